"""The daemon as its clients meet it: the protocol, its limits, and what it costs to keep running."""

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
# With n at 1e5, a frame takes minutes.
SLOW = "size 2000 2000\nvar n 0\nrepeat i (n) {\ncircle 1000 1000 (900+i%7) fill=#12345601\n}\n"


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
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.path = self.folder / "socket"

    def start(self, scene: str, *options: str) -> Client:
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
                env={**os.environ, "NOTIFY_SOCKET": str(notify), "ASAN_OPTIONS": sanitizer},
            )
            self.addCleanup(self.process.wait)
            self.addCleanup(self.process.kill)
            self.assertIn(b"READY=1", manager.recv(99).split(b"\n"))
        notify.unlink()
        self.proc = Path(f"/proc/{self.process.pid}")
        return self.connect()

    def connect(self) -> Client:
        client = Client(self.path)
        self.addCleanup(client.close)
        return client

    def eventually(self, condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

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
            'set s="open': 'error "a quote is not closed"',
            'set s="\\x00"': 'error "the escapes are',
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
        client = self.start(BAR)
        client.send("".join(f"set n={n % 30}\n" for n in range(1000)))
        self.assertEqual([client.hear() for _ in range(1000)], ["ok"] * 1000)
        self.assertLess(client.frames(), 500)

    def test_a_moving_scene_shows_a_change_before_it_is_answered(self) -> None:
        client = self.start(BAR + "point (t) 99\n", "--fps=20")
        for n in range(2, 5):
            self.assertEqual(client.ask(f"set n={n}"), "ok")
            picture = client.replies.read(int(client.ask("screenshot").split()[1]))
            self.assertEqual(picture.count(b"\xff\0\0"), 5 * n)

    def test_an_idle_daemon_never_wakes(self) -> None:
        client = self.start(BAR, "--watch")
        client.ask("set n=2")
        time.sleep(0.1)
        before = self.sleeps()
        time.sleep(1.1)
        self.assertEqual(self.sleeps(), before)

    def test_a_clock_wakes_once_a_second(self) -> None:
        client = self.start("size 64 8\npoint (second) 1\n")
        first, frames, sleeps = int(time.time()), client.frames(), self.sleeps()
        self.eventually(lambda: self.sleeps() >= sleeps + 3)
        self.assertGreaterEqual(int(time.time()) - first, 2)
        self.assertIn(client.frames() - frames, range(2, int(time.time()) - first + 2))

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

    def test_the_33rd_client_is_refused_unless_another_has_stalled(self) -> None:
        clients = [self.start(BAR), *(self.connect() for _ in range(31))]
        for client in clients:
            self.assertEqual(client.ask("get n"), "ok 1")
        self.assertIn("limit of 32 clients", self.connect().hear())
        clients[7].send("get")
        status = [FBSCENE, "ctl", "--socket", str(self.path), "status"]
        self.eventually(lambda: subprocess.run(status, capture_output=True).returncode == 0)
        self.assertIn("limit of 32 clients", clients[7].hear())

    def start_slow_frame(self) -> Client:
        client = self.start(SLOW)
        client.send("set n=1e5\n")
        self.eventually(lambda: int((self.proc / "stat").read_text().split()[13]) > 10)
        return client

    def test_quit_cuts_a_slow_frame_short(self) -> None:
        client = self.start_slow_frame()
        ctl = [FBSCENE, "ctl", "--socket", str(self.path), "--timeout=0.05", "status"]
        self.assertIn(b"did not answer", subprocess.run(ctl, capture_output=True).stderr)
        self.assertEqual(self.connect().ask("quit"), "ok")
        self.assertFalse(self.path.exists())
        self.assertIn("quit before showing", client.hear())
        self.assertEqual(self.process.wait(PATIENCE), 0)

    def test_a_signal_cuts_a_slow_frame_short(self) -> None:
        client = self.start_slow_frame()
        self.process.send_signal(signal.SIGTERM)
        self.assertIn("quit before showing", client.hear())
        self.assertEqual(self.process.wait(PATIENCE), 0)

    @unittest.skipUnless(os.geteuid() == 0, "only root can act as another user")
    def test_group_members_may_only_set_and_ask(self) -> None:
        self.start(BAR, f"--socket-group={NOBODY}").close()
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
        for request in ("set n=2", "get n", "status", "screenshot"):
            self.assertRegex(members[-1].ask(request), "^ok")
        self.assertEqual(self.connect().ask("quit"), "ok")


if __name__ == "__main__":
    unittest.main()
