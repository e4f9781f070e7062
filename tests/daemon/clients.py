"""The daemon as its clients meet it: the protocol, its limits, and what it costs to keep running."""

import fcntl
import itertools
import os
import re
import signal
import socket
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path

FBSCENE = os.environ["FBSCENE"]
PATIENCE = 60  # seconds until something that is awaited counts as never coming
NOBODY = 65534
BAR = 'size 32 16\nvar n 1\nvar s "a"\nrect 0 0 (n) 5 fill=red\n'
OVER = "var heavy 0\nif heavy {\nline 0 0 30 9 width=2 dash=1e-9\n}\n"  # a limit, if it is set
# Each takes from most of a second to many minutes, once n is 1.
SLOW = {
    "evaluation": "repeat i (n*1e9) {\nlet a (pow(sin(i), cos(i)))\n}\n",
    "outlining": "repeat i (n*9000) {\nellipse 999 1e6 999500 999000 width=2 dash=1e4\n}\n",
    "painting": "repeat i (n*1e4) {\ncircle 1000 1000 (900+i%7) fill=#12345601\n}\n",
    "flood": "repeat i (n*1e4) {\nflood 0 0 fill=rgb(i%2,0,0)\n}\n",
}


class Client:
    def __init__(self, path: Path) -> None:
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)
        self.socket.connect(str(path))
        self.replies = self.socket.makefile("rb")

    def send(self, text: str) -> None:
        self.socket.sendall(text.encode())

    def hear(self) -> str:
        return self.replies.readline().decode().removesuffix("\n")

    def ask(self, request: str) -> str:
        self.send(request + "\n")
        return self.hear()

    def frames(self) -> int:
        return int(self.ask("status").split("frames=")[1])

    def close(self) -> None:
        self.replies.close()
        self.socket.close()


class Daemon(unittest.TestCase):
    """Only the means: the tests are in the classes below."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.path = self.folder / "socket"

    def start(
        self, scene: str, *options: str, log: int | None = None, keys: int | None = None
    ) -> Client:
        """Waits for the daemon as a service manager does."""
        (self.folder / "a.scene").write_text(scene)
        notify = self.folder / "notify"
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
            manager.bind(str(notify))
            manager.settimeout(PATIENCE)
            # A sanitizer would otherwise hold on to all that is freed.
            sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":quarantine_size_mb=0"
            self.process = subprocess.Popen(
                [FBSCENE, "show", "a.scene", "--backend=memory", "--socket=socket", *options],
                cwd=self.folder,
                stdin=keys,
                stderr=log,
                env={
                    **os.environ,
                    "NOTIFY_SOCKET": str(notify),
                    "PSPLASH_FIFO_DIR": str(self.folder),
                    "ASAN_OPTIONS": sanitizer,
                },
            )
            self.addCleanup(self.stop, self.process)
            self.assertIn(b"READY=1", manager.recv(99).split(b"\n"))
        notify.unlink()
        self.proc = Path(f"/proc/{self.process.pid}")
        return self.connect()

    def stop(self, process: "subprocess.Popen[bytes]") -> None:
        """Gently, so that a sanitizer can look for leaks."""
        process.terminate()
        try:
            self.assertEqual(process.wait(PATIENCE), 0)
        finally:
            process.kill()

    def connect(self) -> Client:
        client = Client(self.path)
        self.addCleanup(client.close)
        return client

    def eventually(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.002)

    def figure(self, name: str) -> int:
        found = re.search(rf"^{name}:\s*(\d+)", (self.proc / "status").read_text(), re.MULTILINE)
        if not found:
            self.skipTest(f"this kernel does not tell {name}")
        return int(found[1])

    def descriptors(self) -> int:
        return len(os.listdir(self.proc / "fd"))

    def sleeps(self) -> int:
        """How often the daemon has gone to sleep, once it has."""
        self.eventually(lambda: (self.proc / "stat").read_text().split()[2] == "S")
        return self.figure("voluntary_ctxt_switches")

    def ticks(self) -> int:
        """The processor time that it has used, in hundredths of a second."""
        return sum(map(int, (self.proc / "stat").read_text().split()[13:15]))

    def keep_busy(self, client: Client, request: str) -> None:
        ticks = self.ticks()
        client.send(request + "\n")
        self.eventually(lambda: self.ticks() > ticks + 2)

    def start_slow(self, kind: str, *options: str) -> Client:
        return self.start("size 2000 2000\nvar n 0\n" + SLOW[kind], "--format=gray8", *options)

    def start_splash(self, kind: str, option: str) -> Client:
        scene = "size 2000 2000\nvar progress 0\nlet n (progress == 1)\n" + SLOW[kind]
        return self.start(scene, "--format=gray8", option)

    def feed_busy(self, fifo: Path, command: str) -> None:
        ticks = self.ticks()
        fifo.write_text(command)
        self.eventually(lambda: self.ticks() > ticks + 2)


class Working(Daemon):
    def test_replies_are_lines_in_the_order_of_requests(self) -> None:
        client = self.start(BAR)
        talk = {
            'set n=5 s="a \\"b\\"\\n\\x07"': "ok",
            "set m=1": "error \"the scene has no var 'm'",
            "get s\r": 'ok "a \\"b\\"\\n\\x07"',
            "\n  # nothing\nset s=it's n='6'": "ok",
            'draw path "M0 0 L5 5" # as in a scene': "ok",
            'draw "if 1 {\\npoint 1 1\\n}"': "ok",
            "get n": "ok 6",
            r'set s="\u00e9\uD83D\ude00\/\ud800\u0041\u0000\t"': "ok",
            "get s ": 'ok "\u00e9\U0001f600/\ufffdA\ufffd\\x09"',
            r'set s="\u12"': 'error "the escapes are',
            'set s="open': 'error "a quote is not closed"',
            'set s="\\x00"': 'error "the escapes are',
            "get": 'error "get takes one NAME"',
            "xyzzy": "error \"unknown verb 'xyzzy'\"",
            "quit now": 'error "quit takes only --keep"',
            "quit --keeps": 'error "quit takes only --keep"',
            "quit--keep": "error \"unknown verb",
            'draw "point 1 1" 2': 'error "something follows',
            "get n\0": 'error "the request holds a NUL',
            "screenshot stolen.ppm": 'error "the daemon writes no file',
            "set s=" + "x" * (65536 - 6): "ok",
            "set s=" + "x" * (65537 - 6): 'error "the request is over the limit of 64 KiB"',
            "set s=" + "x" * 200_000: 'error "the request is over the limit of 64 KiB"',
            "get  n": "ok 6",
        }
        client.send("".join(request + "\n" for request in talk) + "set n=10")
        client.socket.shutdown(socket.SHUT_WR)
        for reply in [*talk.values(), 'error "the request does not end in a newline"']:
            self.assertEqual(client.hear()[: len(reply)], reply)
        self.assertEqual(client.replies.read(), b"")

    def test_updates_share_frames(self) -> None:
        client = self.start(BAR + "repeat i 5e5 {\nlet a (i)\n}\n")  # slower than a turn
        client.send("".join(f"set n={n % 30}\n" for n in range(1000)))
        self.assertEqual([client.hear() for _ in range(1000)], ["ok"] * 1000)
        self.assertLess(client.frames(), 50)

    def test_only_the_set_at_fault_is_refused(self) -> None:
        client = self.start(BAR + OVER)
        faults = {0: "m=1", 40: "s=b s=c heavy=1", 41: "n=x", 99: "heavy=1 n=0"}
        client.send("".join(f"set {faults.get(n, f'n={n}')}\n" for n in range(100)))
        self.assertEqual([n for n in range(100) if client.hear() != "ok"], list(faults))
        self.assertEqual([client.ask(f"get {v}") for v in "ns"], ["ok 98", "ok a"])
        self.assertNotIn("error", client.ask("status"))
        # What was refused does not count as set, so it follows the file.
        (self.folder / "a.scene").write_text(BAR.replace('"a"', '"z"'))
        self.assertEqual([client.ask("reload"), client.ask("get s")], ["ok", "ok z"])

    def test_a_frame_that_fails_by_itself_leaves_the_last_picture(self) -> None:
        client = self.start(BAR + OVER.replace("if heavy", "if (heavy and age(heavy) > 0.02)"))
        self.eventually(lambda: client.ask("set heavy=1 n=3") == "ok")
        self.eventually(lambda: "error=dashes" in client.ask("status"))
        picture = client.replies.read(int(client.ask("screenshot").split()[1]))
        self.assertEqual(picture.count(b"\xff\0\0"), 5 * 3)
        self.assertIn("over the limit", client.ask("set n=4"))
        self.assertIn("the last picture stays", client.ask("clear"))
        self.assertEqual(client.ask("set heavy=0"), "ok")
        self.assertNotIn("error", client.ask("status"))

    def test_a_moving_scene_shows_a_change_before_it_is_answered(self) -> None:
        client = self.start(BAR + "point (t) 99\n", "--fps=50")
        start = time.monotonic()
        for n in range(2, 8):
            self.assertEqual(client.ask(f"set n={n}"), "ok")
            picture = client.replies.read(int(client.ask("screenshot").split()[1]))
            self.assertEqual(picture.count(b"\xff\0\0"), 5 * n)
        # Nor do changes hurry it. The first may be at a tick, and a late tick is made up.
        self.assertGreater(time.monotonic() - start, 4 / 50)

    def test_nothing_grows(self) -> None:
        client = self.start(BAR, "--watch")
        requests = ["set n={0} s=text{0}", "get s", "set m=1", 'draw path "M0 0 L{0} 5"', "clear"]

        def work(rounds: int) -> tuple[int, int]:
            for _ in range(rounds):
                client.send("".join(f"{r}\n".format(n) for n in range(20) for r in requests))
                self.assertEqual(sum(client.hear().startswith("ok") for _ in range(100)), 80)
                visitor = Client(self.path)
                self.assertEqual(visitor.ask("reload"), "ok")
                visitor.close()
            client.ask("status")
            return self.figure("VmData"), self.descriptors()

        memory, descriptors = work(100)
        memory_after, descriptors_after = work(1000)
        self.assertEqual(descriptors_after, descriptors)
        self.assertLessEqual(memory_after, memory + 256)  # KiB: the allocator's own step

    def test_clients_that_stall_flood_or_vanish_hold_nobody_up(self) -> None:
        client = self.start("size 400 300\nvar n 0\npoint (t*100%400) (n)\n")
        client.ask("status")  # so that its own connection has been accepted, and is counted
        descriptors = self.descriptors()
        nuisances = [self.connect() for _ in range(5)]
        nuisances[0].send("set n=")
        nuisances[1].send("screenshot\n" * 50)
        for flooder, drop in zip(nuisances[2:], (b"status\n", b"set n=1\n", b"x")):
            flooder.socket.setblocking(False)
            flooder.socket.send(drop * 1_000_000)
        for request in ("", "screenshot\n", "set n=2\n", "set n"):
            vanisher = self.connect()
            vanisher.send(request)
            vanisher.close()
        frames = client.frames()
        self.assertEqual(client.ask("set n=3"), "ok")
        self.eventually(lambda: client.frames() > frames + 5)
        for nuisance in nuisances:
            nuisance.close()
        self.eventually(lambda: self.descriptors() == descriptors)

    def test_a_log_that_nobody_reads_holds_nobody_up(self) -> None:
        reader, writer = os.pipe()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        client = self.start(BAR, log=writer)
        filler = b"x" * fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)
        os.write(writer, filler)
        for _ in range(3):
            self.assertEqual(client.ask("draw point (n/0) 1"), "ok")
        self.assertEqual(os.read(reader, 2 * len(filler)), filler)
        self.assertEqual(client.ask("draw point (n/0) 1"), "ok")
        self.assertRegex(os.read(reader, len(filler)), b"warnings were lost.*\n.*: warning: ")

    def test_a_rival_that_has_yet_to_listen_keeps_its_socket(self) -> None:
        show = [FBSCENE, "show", "-e", "point 1 1", "--backend=memory", f"--socket={self.path}"]
        lock = os.open(self.folder, os.O_RDONLY)
        self.addCleanup(os.close, lock)
        fcntl.flock(lock, fcntl.LOCK_EX)
        with socket.socket(socket.AF_UNIX) as rival:
            rival.bind(str(self.path))
            with subprocess.Popen(show, stderr=subprocess.PIPE) as latecomer:
                try:
                    self.proc = Path(f"/proc/{latecomer.pid}")
                    self.sleeps()
                    rival.listen()
                    fcntl.flock(lock, fcntl.LOCK_UN)
                    self.assertIn(b"in use", latecomer.communicate(timeout=PATIENCE)[1])
                finally:
                    latecomer.kill()
        # Nor can whoever holds the lock keep a daemon from starting.
        fcntl.flock(lock, fcntl.LOCK_EX)
        self.assertEqual(self.start(BAR).ask("get n"), "ok 1")

    def cut_short(self, client: Client, request: str, by_signal: bool) -> None:
        self.keep_busy(client, request)
        if by_signal:
            self.process.send_signal(signal.SIGTERM)
        else:
            self.assertEqual(self.connect().ask("quit"), "ok")
            self.assertFalse(self.path.exists())
        self.assertIn("quit before showing", client.hear())
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_quit_and_signals_cut_a_slow_frame_short(self) -> None:
        for kind, by_signal in itertools.product(SLOW, (False, True)):
            with self.subTest(kind=kind, by_signal=by_signal):
                self.cut_short(self.start_slow(kind), "set n=1", by_signal)

    def test_quit_and_signals_cut_a_huge_load_or_draw_short(self) -> None:
        (self.folder / "part").write_text("style fill=red\n" * 7000)
        (self.folder / "huge").write_text('include "part"\n' * 2000 + "a mistake at the end")
        for request, by_signal in itertools.product(
            ("load huge", 'draw include "huge"'), (False, True)
        ):
            with self.subTest(request=request, by_signal=by_signal):
                self.cut_short(self.start(BAR), request, by_signal)

    def test_psplash_quits_in_a_slow_frame(self) -> None:
        fifo = self.folder / "psplash_fifo"
        for kind in SLOW:
            with self.subTest(kind=kind):
                client = self.start_splash(kind, "--psplash")
                self.feed_busy(fifo, "PROGRESS 1\0")
                fifo.write_text("QUIT\0")
                self.assertEqual(client.hear(), "")
                self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_a_splash_value_that_comes_during_a_frame_is_shown_next(self) -> None:
        fifo = self.folder / "psplash_fifo"
        scene = "var progress 0\nrepeat i (progress == 1 ? 5e6 : 0) {\nlet a (sin(i))\n}\n"
        client = self.start(scene + "point (progress) 0\n", "--psplash")
        frames = client.frames()
        self.feed_busy(fifo, "PROGRESS 1\0")
        fifo.write_text("PROGRESS 2\0")
        self.sleeps()  # a request would wake a daemon that had forgotten
        self.assertEqual([client.frames(), client.ask("get progress")], [frames + 2, "ok 2"])

    def test_ctl_gives_up_on_a_busy_daemon(self) -> None:
        self.keep_busy(self.start_slow("painting"), "set n=1")
        ctl = [FBSCENE, "ctl", "--socket", str(self.path), "--timeout=0.02", "status"]
        self.assertIn(b"did not answer", subprocess.run(ctl, capture_output=True).stderr)

    def test_ctl_sees_through_another_program(self) -> None:
        ctl = [FBSCENE, "ctl", "--socket=socket", "--timeout=0", "screenshot", "a.png"]
        answers = {
            b"": b"hung up",
            b"HTTP/1.1 400\n": b"is not fbscene",
            b"ok\n": b"is not fbscene",
            b"ok 9\nP6\n": b"hung up",
            b"ok 9\nP6\n99 99\n": b"malformed picture",
        }
        with socket.socket(socket.AF_UNIX) as server:
            server.bind(str(self.path))
            server.listen()
            server.settimeout(PATIENCE)
            for answer, complaint in answers.items():
                with subprocess.Popen(ctl, cwd=self.folder, stderr=subprocess.PIPE) as asker:
                    with server.accept()[0] as connection:
                        self.assertEqual(connection.recv(99), b"screenshot\n")
                        connection.sendall(answer)
                    self.assertIn(complaint, asker.communicate()[1])
                self.assertEqual(asker.returncode, 1)
        self.assertEqual(os.listdir(self.folder), ["socket"])

    @unittest.skipUnless(os.geteuid() == 0, "only root can act as another user")
    def test_group_members_may_only_set_and_ask(self) -> None:
        self.start_slow("painting", f"--socket-group={NOBODY}").close()
        self.folder.chmod(0o755)
        os.setegid(NOBODY)
        os.seteuid(NOBODY)
        try:
            members = [self.connect() for _ in range(32)]
        finally:
            os.seteuid(0)
            os.setegid(0)
        for request in ("reload", "load a", "draw point 1 1", "clear", "release", "acquire", "quit"):
            self.assertIn("permission denied", members[-1].ask(request))
        for request in ("set n=0", "get n", "status", "screenshot"):
            self.assertRegex(members[-1].ask(request), "^ok")
        # Nor can they keep root out, with every place taken and a slow frame.
        self.keep_busy(members[0], "set n=1")
        self.assertEqual(self.connect().ask("quit"), "ok")
        self.assertIn("quit before showing", members[0].hear())


# These wait for seconds, so clients.sh runs each beside the rest.
class Idle(Daemon):
    def test_an_idle_daemon_never_wakes(self) -> None:
        client = self.start(BAR, "--watch")
        client.ask("set n=2")
        time.sleep(0.1)
        before = self.sleeps()
        time.sleep(1.1)
        self.assertEqual(self.sleeps(), before)

    def test_nor_does_one_whose_ease_has_ended(self) -> None:
        client = self.start("size 64 8\nvar n 0 ease=0.2\npoint n 1\npoint (phase(n)) 2\n")
        frames = client.frames()
        client.ask("set n=50")
        self.assertEqual(client.ask("get n"), "ok 50")

        def is_asleep() -> bool:
            before = self.sleeps()
            time.sleep(0.5)
            return self.sleeps() == before

        self.eventually(is_asleep)
        self.assertGreater(client.frames(), frames)


class Clock(Daemon):
    def test_a_clock_wakes_once_a_second(self) -> None:
        client = self.start("size 64 8\npoint (second) 1\n")
        first, frames, sleeps = int(time.time()), client.frames(), self.sleeps()
        self.eventually(lambda: self.sleeps() >= sleeps + 3)
        self.assertGreaterEqual(int(time.time()) - first, 2)
        self.assertIn(client.frames() - frames, range(2, int(time.time()) - first + 2))

    def test_a_clock_without_seconds_wakes_once_a_minute(self) -> None:
        client = self.start('size 64 8\npoint minute 1\nlet s date("%H:%M")\n')
        first = int(time.time()) // 60
        client.ask("status")
        time.sleep(0.1)
        sleeps = self.sleeps()
        time.sleep(2.1)
        self.assertLessEqual(self.sleeps() - sleeps, int(time.time()) // 60 - first)


class Keeping(Daemon):
    def test_a_quit_that_keeps_the_picture_does_not_wait_for_ever(self) -> None:
        client = self.start_slow("flood")
        self.keep_busy(client, "set n=1")
        self.assertEqual(self.connect().ask(" quit  --keep\r"), "ok")
        self.assertIn("quit before showing", client.hear())
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_nor_does_that_of_fbsplash(self) -> None:
        fifo = self.folder / "fifo"
        os.mkfifo(fifo)
        self.start_splash("flood", "--fbsplash=fifo")
        self.feed_busy(fifo, "1\n")
        fifo.write_text("exit\n")
        self.assertEqual(self.process.wait(PATIENCE), 0)


class Crowd(Daemon):
    def test_the_33rd_client_is_refused_unless_another_has_stalled(self) -> None:
        clients = [self.start(BAR), *(self.connect() for _ in range(31))]
        for client in clients:
            self.assertEqual(client.ask("get n"), "ok 1")
        self.assertIn("limit of 32 clients", self.connect().hear())
        ctl = [FBSCENE, "ctl", "--socket", str(self.path), "status"]
        self.assertIn(b"limit of 32 clients", subprocess.run(ctl, capture_output=True).stderr)
        clients[7].send("get")
        time.sleep(2)
        self.eventually(lambda: subprocess.run(ctl, capture_output=True).returncode == 0)
        self.assertIn("limit of 32 clients", clients[7].hear())


if __name__ == "__main__":
    unittest.main()
