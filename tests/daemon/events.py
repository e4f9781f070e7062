"""Handlers, and the clients that read and inject events."""

import os
import socket
import subprocess
import time
import unittest

from clients import FBSCENE, NOBODY, OVER, PATIENCE, Client, Daemon

BUTTON = 'size 100 50\nvar n 0\nrect 0 0 50 50 fill=red tap="a"\non tap "a" set n (n + 1)\n'


class Handlers(Daemon):
    def values(self, client: Client, names: str) -> str:
        return " ".join(client.ask(f"get {name}").removeprefix("ok ") for name in names.split())

    def test_all_see_the_old_values_and_the_last_wins(self) -> None:
        client = self.start(
            'var a 1\nvar b 2\nvar c 0\non key "x" set a b\non key "x" set b a\n'
            'repeat i 3 {\non key "x" set c (c + i)\n}\n'
            'if (a == 2) {\non key "x" set c 50\n}\non tap "x" set a 99\n'
        )
        self.assertEqual(client.ask("key x"), "ok")
        self.assertEqual(self.values(client, "a b c"), "2 1 2")
        self.assertEqual([client.ask("key X"), client.ask("key x")], ["ok", "ok"])
        self.assertEqual(self.values(client, "a b c"), "1 2 50")

    def test_each_type_can_be_set(self) -> None:
        client = self.start(
            'record r n=1\nvar s "a"\nvar c red\nvar xs [] keep=2\nvar ws ["w"]\nvar one r\n'
            "var on 0\nvar pressed 0\n"
            'def bind key v value {\non key key set v value\n}\nbind "F1" c lime\n'
            'repeat i 3 {\non key "F{i + 1}" set s "{s}{{{i}"\n}\n'
            'on key "Page_Up" set xs [1, len(s), W]\non key "BTN_0" set ws []\n'
            'on key "Next" set one r\non key "Next" set on (pressed + pressed("a") + 1)\n',
            "--size=64x48",
        )
        for key in ("F1", "F3", "Prior", "BTN_0", "Page_Down"):
            self.assertEqual(client.ask(f"key {key}"), "ok")
        self.assertEqual(self.values(client, "s c xs ws on"), "a{0{2 #00ff00 [5,64] [] 1")

    def test_a_set_eases_and_a_handler_sees_where_it_is_going(self) -> None:
        client = self.start(
            'var n 0 ease=1e6\nvar seen []\non key "Up" set n (n + 1)\nrect 0 0 (n) 9 fill=red\n'
            'on key "s" set seen [old(n), phase(n) < 0.1, age(n) < t]\n',
            "--size=9x9",
        )
        for key in ("Up", "Up", "Up", "s"):
            self.assertEqual(client.ask(f"key {key}"), "ok")
        self.assertEqual(self.values(client, "n seen"), "3 [2,1,1]")
        picture = client.replies.read(int(client.ask("screenshot").split()[1]))
        self.assertNotIn(b"\xff", picture)

    def test_the_sets_are_made_together_or_not_at_all(self) -> None:
        client = self.start(
            OVER + 'var a 0\nvar b 0\nvar xs []\nrepeat i 3 {\non key "{i}" set a 1\n}\n'
            'on key "0" set b (1 / b)\non key "1" set heavy 1\non key "2" set xs [0 / b]\n'
        )
        reader = self.connect()
        reader.ask("events")
        self.assertRegex(client.ask("key 0"), "^error .*a.scene:11:1: .*'b' is not finite")
        self.assertRegex(client.ask("key 1"), "^error .*over the limit")
        self.assertRegex(client.ask("key 2"), "^error .*'xs' is not finite")
        self.assertEqual(self.values(client, "a b heavy xs"), "0 0 0 []")
        self.assertEqual([reader.hear() for _ in range(3)], ["key 0", "key 1", "key 2"])
        self.assertNotIn("error", client.ask("status"))

    def test_a_set_survives_a_reload_and_a_restart(self) -> None:
        client = self.start(BUTTON, "--state=state", "--size=100x50")
        for request in ("tap 9 9", "reload", "tap 9 9", "quit"):
            self.assertEqual(client.ask(request), "ok")
        self.process.wait(PATIENCE)
        self.assertEqual(self.start(BUTTON, "--state=state").ask("get n"), "ok 2")

    def test_appended_targets_and_handlers_count_until_they_are_cleared(self) -> None:
        client = self.start(BUTTON, "--size=100x50")
        for request in (
            'draw circle 9 9 5 fill=blue tap="b"',
            'draw on tap "b" set n (n + 10)',
            *("tap 9 9", "clear", "tap 9 9", "release", "tap 9 9"),
        ):
            self.assertEqual(client.ask(request), "ok")
        self.assertEqual(client.ask("get n"), "ok 12")

    def test_an_image_is_hit_by_its_box(self) -> None:
        (self.folder / "a.ppm").write_bytes(b"P6 4 2 255 " + bytes(24))
        client = self.start(
            'var n 0\nvar f "a"\non tap "i" set n (n + 1)\nstyle tap="i"\n'
            'image 0 0 "a.ppm"\nimage 10 0 "{f}.ppm"\nimage 20 0 4 40 "a.ppm"\n'
        )
        hits = {"3 1": 1, "4 1": 0, "3 2": 0, "13 1": 1, "14 1": 0, "23 39": 1, "24 20": 0}
        for place, count in hits.items():
            self.assertEqual([client.ask("set n=0"), client.ask(f"tap {place}")], ["ok", "ok"])
            self.assertEqual(client.ask("get n"), f"ok {count}", place)


class Readers(Daemon):
    def listen(self) -> Client:
        reader = self.connect()
        self.assertEqual(reader.ask("events"), "ok")
        return reader

    def run_ctl_events(self, client: Client) -> "subprocess.Popen[bytes]":
        ctl = [FBSCENE, "ctl", f"--socket={self.path}", "events"]
        process = subprocess.Popen(ctl, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        self.eventually(lambda: "readers=" in client.ask("status"))
        return process

    def test_a_tap_is_given_in_the_units_of_the_scene(self) -> None:
        scene = BUTTON + 'rect 50 0 50 50 fill=red tap="b \\"c\\"\\n"\n'
        client = self.start(scene, "--size=300x200", "--rotate=90")
        readers = [self.listen(), self.listen()]
        readers[1].socket.shutdown(socket.SHUT_WR)
        frames = client.frames()
        for request in ("tap 30 24", "tap 30 25", "tap 299.5 174", "key space"):
            self.assertEqual(client.ask(request), "ok")
        for reader in readers:
            heard = [reader.hear() for _ in range(3)]
            self.assertEqual(heard, ["tap a 10 0", 'tap "b \\"c\\"\\n" 99.833 49.667', "key space"])
        self.assertEqual(client.frames(), frames)
        self.assertEqual([client.ask("quit"), readers[0].hear()], ["ok", "ok"])

    def test_bad_requests_inject_nothing(self) -> None:
        client = self.start(BUTTON, "--size=100x50")
        reader = self.listen()
        for request, complaint in {
            "tap 1": "tap takes X and Y",
            "tap 1 1px": "not '1px'",
            "tap nan 1": "not 'nan'",
            "tap 100 0": "outside the output, which is 100x50",
            "tap 0 -1": "outside the output",
            "tap 1e999 0": "outside the output",
            "key": "key takes one NAME",
            "key left": "did you mean 'Left'?",
            "key Enter": "did you mean 'Return'?",
            'key ""': "no key called ''",
            'key "a\\nkey b"': "no key called",
            "key " + "KEY_" * 16: "no key called",
            "events now": "events takes nothing more",
        }.items():
            self.assertIn(complaint, client.ask(request))
        self.assertEqual([client.ask("key a"), reader.hear()], ["ok", "key a"])

    def test_a_reader_costs_nothing_and_is_dropped_when_it_hangs_up(self) -> None:
        client = self.start(BUTTON)
        client.ask("status")
        descriptors = self.descriptors()
        readers = [self.listen() for _ in range(3)]
        readers[1].socket.shutdown(socket.SHUT_WR)
        readers[2].send("quit\n" * 14000)
        self.assertIn("readers=3", client.ask("status"))

        def is_asleep() -> bool:
            before = self.sleeps()
            time.sleep(0.2)
            return self.sleeps() == before

        self.eventually(is_asleep)
        for reader in readers:
            reader.close()
        self.eventually(lambda: self.descriptors() == descriptors)

    def test_a_reader_that_falls_behind_is_told_so(self) -> None:
        client = self.start('var s ""\nrect 0 0 99 99 fill=red tap=s\n', "--set=s=" + "x" * 999)
        slow = self.run_ctl_events(client)
        quick, sent = self.listen(), 0
        while "readers=2" in client.ask("status"):
            self.assertEqual(client.ask(f"tap {sent % 99} 0"), "ok")
            self.assertEqual(quick.hear(), f"tap {'x' * 999} {sent % 99} 0")
            sent += 1
            self.assertLess(sent, 5000)
        printed, said = slow.communicate(timeout=PATIENCE)
        self.assertGreater(len(printed), 65536)
        places = [int(line.split()[2]) for line in printed.splitlines()]
        self.assertEqual(places, [n % 99 for n in range(sent - 1)])
        self.assertIn(b"fell behind", said)
        self.assertEqual(slow.returncode, 1)

    def test_ctl_prints_at_once_and_ends_with_its_pipe(self) -> None:
        client = self.start(BUTTON)
        ctl = self.run_ctl_events(client)
        assert ctl.stdout
        client.ask("key Left")
        self.assertEqual(ctl.stdout.readline(), b"key Left\n")
        self.proc = self.proc.with_name(str(ctl.pid))
        self.sleeps()
        ctl.stdout.close()
        self.assertEqual(ctl.wait(PATIENCE), 0)

    def test_ctl_fails_if_the_events_just_stop(self) -> None:
        ctl = [FBSCENE, "ctl", f"--socket={self.path}", "events"]
        with socket.socket(socket.AF_UNIX) as server:
            server.bind(str(self.path))
            server.listen()
            server.settimeout(PATIENCE)
            with subprocess.Popen(ctl, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as reader:
                with server.accept()[0] as connection:
                    self.assertEqual(connection.recv(99), b"events\n")
                    connection.sendall(b"ok\nkey a\nkey Le")
                printed, said = reader.communicate()
        self.assertEqual((printed, reader.returncode), (b"key a\n", 1))
        self.assertIn(b"hung up", said)

    @unittest.skipUnless(os.geteuid() == 0, "only root can act as another user")
    def test_a_group_member_gets_only_taps(self) -> None:
        owner = self.start(BUTTON, "--size=100x50", f"--socket-group={NOBODY}")
        self.folder.chmod(0o755)
        os.setegid(NOBODY)
        os.seteuid(NOBODY)
        try:
            member, reader = self.connect(), self.listen()
        finally:
            os.seteuid(0)
            os.setegid(0)
        self.assertIn("permission denied", member.ask("key a"))
        self.assertEqual([owner.ask("key a"), member.ask("tap 1 2")], ["ok", "ok"])
        self.assertEqual(reader.hear(), "tap a 1 2")


class Typing(Daemon):
    def start_on_terminal(self) -> Client:
        self.keyboard, terminal = os.openpty()
        self.addCleanup(os.close, self.keyboard)
        self.addCleanup(os.close, terminal)
        return self.start('var prompt ""\nvar typed 0\n', keys=terminal)

    def open_prompt(self, watcher: Client, prompt: str) -> Client:
        asker = self.connect()
        asker.send(f"ask {prompt}\n")
        self.eventually(lambda: watcher.ask("get prompt") == f"ok {prompt}")
        return asker

    def answer_to(self, asker: Client) -> bytes:
        return asker.replies.read(int(asker.hear().split()[1]))

    def test_the_end_of_a_line_does_not_answer_the_next_prompt(self) -> None:
        watcher = self.start_on_terminal()
        first, second = self.open_prompt(watcher, "A"), self.connect()
        second.send("ask B\n")
        for _ in range(2):
            watcher.ask("status")
        os.write(self.keyboard, b"one\r\n")
        self.assertEqual(self.answer_to(first), b"one")
        self.eventually(lambda: watcher.ask("get prompt") == "ok B")
        os.write(self.keyboard, b"two\r")
        self.assertEqual(self.answer_to(second), b"two")

    def test_a_lone_esc_takes_no_later_keys_with_it(self) -> None:
        watcher = self.start_on_terminal()
        asker = self.open_prompt(watcher, "A")
        os.write(self.keyboard, b"x\x1b")
        self.eventually(lambda: watcher.ask("get typed") == "ok 1")
        time.sleep(0.6)
        os.write(self.keyboard, b"Open\r")
        self.assertEqual(self.answer_to(asker), b"xOpen")


if __name__ == "__main__":
    unittest.main()
