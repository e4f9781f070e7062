"""`show --backend terminal`, on a pseudo-terminal whose other end is emulator.py."""

import fcntl
import os
import resource
import select
import shlex
import signal
import struct
import subprocess
import tempfile
import termios
import time
import unittest
from collections.abc import Callable
from pathlib import Path

from client import PATIENCE, PROGRAM, Control, Picture, difference, eventually
from emulator import FIRST_MODES, Dots, Emulator

SHOW = [PROGRAM, "show", "s.scene", "--backend", "terminal", "--socket", "socket"]
SCENE = """var x 8
var ground navy
rect 0 0 W H fill=ground
circle (W/2) (H/2) (H/3) fill=orange
rect x 3 5 4 fill=lime tap="box"
"""
NOISE = """var n 0
repeat i 600 {
  rect (i*37 % W) ((i*11 + n) % H) 9 9 fill=rgb((i*7 + n*50) % 256, i*13 % 256, i % 256)
}
"""
KINDS = ("blocks", "sixel", "kitty")


class Session(unittest.TestCase):
    def start(
        self,
        emulator: Emulator,
        options: str = "",
        scene: str = SCENE,
        command: list[str] = SHOW,
        knows_pixels: bool = True,
        controls: bool = True,
    ) -> None:
        self.doCleanups()
        folder = tempfile.TemporaryDirectory(dir=".")
        self.addCleanup(folder.cleanup)
        self.folder, self.emulator, self.knows_pixels = Path(folder.name), emulator, knows_pixels
        (self.folder / "s.scene").write_text(scene)
        master, self.slave = os.openpty()
        self.master = open(master, "r+b", buffering=0)
        self.addCleanup(self.master.close)
        self.addCleanup(os.close, self.slave)
        self.resize(emulator.columns, emulator.rows)
        self.settings = termios.tcgetattr(self.slave)

        def prepare() -> None:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTSTP):
                signal.signal(number, signal.SIG_DFL)
            if controls:
                fcntl.ioctl(0, termios.TIOCSCTTY, 0)

        self.process = subprocess.Popen(
            command + options.split(),
            cwd=self.folder,
            stdin=self.slave,
            stdout=self.slave,
            stderr=self.slave,
            start_new_session=True,
            preexec_fn=prepare,
        )
        self.addCleanup(self.process.wait)
        self.addCleanup(self.process.kill)
        if command is SHOW and "--once" not in options:
            self.control = self.connect()
            self.until(self.has_whole_frame)

    def has_whole_frame(self) -> bool:
        """In the terminal's own encoding. On a busy machine, half-blocks may come before that."""
        emulator = self.emulator
        drawn = {"sixel": emulator.sixels, "kitty": emulator.images}.get(emulator.kind, True)
        return bool(drawn) and emulator.frames > 0 and 2026 not in emulator.modes

    def connect(self) -> Control:
        control = Control(self.folder / "socket", self.pump)
        self.addCleanup(control.close)
        return control

    def resize(self, columns: int, rows: int) -> None:
        self.emulator.columns, self.emulator.rows = columns, rows
        width, height = self.emulator.cell if self.knows_pixels else (0, 0)
        size = struct.pack("4H", rows, columns, columns * width, rows * height)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, size)

    def pump(self, answers: bool = True) -> None:
        while not self.master.closed and select.select([self.master], [], [], 0)[0]:
            self.emulator.feed(self.master.read(65536))
        if answers and self.emulator.replies:
            self.master.write(self.emulator.replies)
            self.emulator.replies = b""

    def until(self, condition: Callable[[], object]) -> None:
        def complaint() -> str | None:
            self.pump()
            return None if condition() else f"never true; it printed {self.emulator.main_text!r}"

        eventually(complaint)

    def render(self, options: str) -> Picture:
        return Picture.render(self.folder, "s.scene", *options.split())

    def expect(self, wanted: Dots, tolerance: int = 0) -> None:
        def complaint() -> str | None:
            self.pump()
            # Sixel's colours are in percent.
            least = 2 if self.emulator.kind == "sixel" else 0
            return difference(self.emulator.dots(), wanted, max(tolerance, least))

        eventually(complaint)

    def expect_filled(self, options: str = "", tolerance: int = 0) -> None:
        """The scene fills the terminal, but for the rows that images keep off."""
        columns, rows, (width, height) = (
            self.emulator.columns,
            self.emulator.rows,
            self.emulator.cell,
        )
        if self.emulator.kind in ("blocks", "mute"):
            size = f"{8 * columns}x{16 * rows}"
            picture = self.render(f"--size {size} {options}").scaled(columns, 2 * rows)
        else:
            size = f"{columns * width}x{(rows - 1) * height - 5 * (self.emulator.kind == 'sixel')}"
            picture = self.render(f"--size {size} {options}")
        self.expect(picture.at(0, 0), tolerance)
        self.assertEqual(self.control.size(), size)

    def is_restored(self) -> bool:
        emulator = self.emulator
        return (
            emulator.modes == FIRST_MODES
            and not (emulator.images or emulator.unread or emulator.background)
            and termios.tcgetattr(self.slave) == self.settings
        )

    def expect_end(self, status: int = 0) -> None:
        self.until(lambda: self.process.poll() is not None)
        self.pump()
        self.assertEqual(self.process.returncode, status)
        self.assertTrue(self.is_restored(), self.emulator.modes)


class Pictures(Session):
    def test_each_encoding_follows_changes_and_the_size(self) -> None:
        for kind in KINDS:
            self.start(Emulator(kind), knows_pixels=kind != "sixel")
            self.expect_filled()
            first = self.emulator.received
            self.control.ask("set x=14")
            self.expect_filled("--set x=14")
            self.assertLess(self.emulator.received - first, first / 3, kind)
            self.control.ask("set ground=maroon")
            self.expect_filled("--set x=14 --set ground=maroon")
            self.assertLessEqual(len(self.emulator.images), 1)
            self.resize(21, 7)
            self.expect_filled("--set x=14 --set ground=maroon")

    def test_a_change_that_no_dot_shows_sends_nothing(self) -> None:
        self.start(Emulator(), scene="var x 0\nbackground red\nrect x 0 9 9 fill=red")
        self.control.ask("set x=50")
        self.control.send("quit")
        self.expect_end()
        self.assertEqual(self.emulator.frames, 1)

    def test_a_small_panel_is_enlarged_by_whole_pixels(self) -> None:
        for kind, size, zoom, left, top in (
            ("blocks", "13x9", 2, 2, 0),
            ("blocks", "30x19", 1, 0, 0),
            ("sixel", "25x20", 3, 20, 0),
            ("kitty", "50x16", 2, 8, 16),
        ):
            options = f"--size {size} --format mono10"
            self.start(Emulator(kind), options)
            panel = self.render(options)
            self.expect(panel.scaled(zoom * panel.width, zoom * panel.height).at(left, top))

    def test_a_large_panel_is_reduced_by_area(self) -> None:
        for rotation in (0, 90):
            self.start(Emulator(), f"--size 100x47 --rotate {rotation}")
            self.control.ask("set x=71")
            self.expect(self.render("--size 100x47 --set x=71").scaled(30, 15).at(0, 2))

    def test_sixel_keeps_to_the_registers_and_to_the_largest_image(self) -> None:
        ramp = "repeat i 200 {\n  rect (i*W/200) 0 6 H fill=rgb(i, 255 - i, 40)\n}"
        self.start(Emulator("sixel", 150, 2, (7, 12), registers=16), scene=ramp)
        self.expect_filled(tolerance=12)

    def test_without_utf8_cells_are_spaces(self) -> None:
        self.start(Emulator(is_utf8=False), scene="background teal")
        self.expect_filled()

    def test_of_a_huge_window_only_so_much_is_used(self) -> None:
        for emulator, size in (
            (Emulator(columns=2000, rows=1), "8192x16"),
            (Emulator(columns=1, rows=600), "8x8192"),
            (Emulator("kitty", 1000, 2, (10, 1)), "8192x1"),
        ):
            self.start(emulator)
            self.assertEqual(self.control.size(), size)

    def test_blank(self) -> None:
        self.start(Emulator())
        self.control.ask("blank on")
        self.expect({(x, y): (0, 0, 0) for x in range(30) for y in range(20)})
        self.control.ask("blank off")
        self.expect_filled()

    def test_once_leaves_the_picture(self) -> None:
        self.start(Emulator(), "--once --size 25x16")
        self.expect_end()
        self.expect(self.render("--size 25x16").at(0, 0))

    def test_once_waits_for_a_terminal_that_stalls(self) -> None:
        self.start(Emulator("mute", 200, 51), "--once --size 200x100", NOISE)
        time.sleep(3)
        self.expect_end()
        self.expect(self.render("--size 200x100").at(0, 0))


class Input(Session):
    def listen(self) -> Control:
        events = self.connect()
        events.ask("events")
        return events

    def test_keys_have_the_names_of_xkb(self) -> None:
        self.start(Emulator())
        events = self.listen()
        keys = {
            "a": "a", "Q": "Q", "7": "7", " ": "space", "~": "asciitilde", "[": "bracketleft",
            "\r": "Return", "\t": "Tab", "\x7f": "BackSpace", "\x13": "s", "\x1bx": "x",
            "\x1b[D": "Left", "\x1bOA": "Up", "\x1b[1;5C": "Right", "\x1b[H": "Home",
            "\x1b[4~": "End", "\x1b[6~": "Next", "\x1b[3;2~": "Delete", "\x1bOP": "F1",
            "\x1b[1;2R": "F3", "\x1b[[E": "F5", "\x1b[24~": "F12", "\x1b[Z": "ISO_Left_Tab",
            "\x1b]11;rgb:0/0/0\a\x1b[99~\x1bP" + "x" * 300 + "\x1b\\b": "b", "\u6771": "U6771",
            "\x1b": "Escape",
        }  # fmt: skip
        self.master.write("".join(keys).encode())
        self.assertEqual([events.line() for _ in keys], [f"key {name}" for name in keys.values()])
        self.master.write(b"\x1b]")  # Alt and a key, which could also start a control string
        self.assertEqual(events.line(), "key bracketright")
        self.master.write(b"\xc3c\xc3\xa9")
        self.assertEqual(events.line(), "key c")
        self.assertIn(events.line(), ("key eacute", "key U00E9"))  # with libxkbcommon, or not

    def test_a_prompt_is_answered_and_no_key_is_announced(self) -> None:
        self.start(Emulator())
        self.expect_filled()
        events, picture = self.listen(), self.emulator.dots()
        self.control.send("ask Password")
        self.until(lambda: self.emulator.dots() != picture)
        self.master.write("s3x\x7f!\u00e9\rz".encode())
        self.assertEqual(self.control.line(), "ok 5")
        self.assertEqual(self.control.lines.read(5).decode(), "s3!\u00e9")
        self.assertEqual(events.line(), "key z")
        self.expect_filled()

    def test_a_click_is_a_tap(self) -> None:
        """The panel is at cell 2, 0 and doubled; or at pixel 20, 0 and six times as large."""
        cells = "\x1b[<0;14;5M\x1b[<0;14;5m"
        for emulator, size, click, place in (
            (Emulator(), "13x9", cells, (5.75, 4.5)),
            (Emulator(), "13x9", "\x1b[M .%\x1b[M#.%", (5.75, 4.5)),
            (Emulator("kitty"), "13x12", cells, (34 / 6, 6)),
            (
                Emulator("kitty", has_pixel_mouse=True),
                "13x12",
                "\x1b[<0;51;25M\x1b[<0;51;25m",
                (30.5 / 6, 24.5 / 6),
            ),
        ):
            self.start(emulator, f"--size {size} --set x=3")
            self.assertEqual(1016 in emulator.modes, emulator.has_pixel_mouse)
            events = self.listen()
            right_button = cells.replace("<0", "<2")
            dragged_out = "\x1b[<0;14;5M\x1b[<32;1;1M\x1b[<0;1;1m"
            self.master.write(f"{right_button}{dragged_out}k{click}".encode())
            self.assertEqual(events.line(), "key k")
            kind, name, *numbers = events.line().split()
            self.assertEqual((kind, name), ("tap", "box"))
            for found, wanted in zip(numbers, place, strict=True):
                self.assertAlmostEqual(float(found), wanted, delta=0.01)

    def test_a_fault_shows_in_the_last_row_until_it_is_mended(self) -> None:
        for kind in ("blocks", "kitty"):
            self.start(Emulator(kind, 50), "--watch")
            self.expect_filled()
            picture = self.emulator.dots()
            (self.folder / "s.scene").write_text("circel 1 2 3")
            self.until(lambda: "s.scene:1:1: error" in self.emulator.last_row())
            self.expect({k: v for k, v in picture.items() if kind == "kitty" or k[1] < 18})
            self.assertEqual(self.emulator.main_text, "")
            (self.folder / "s.scene").write_text(SCENE.replace("orange", "white"))
            self.expect_filled()
            self.until(lambda: "error" not in self.emulator.last_row())
            self.control.send("quit")
            self.expect_end()
            self.assertIn("circel", self.emulator.main_text)

    def test_warnings_show_in_the_last_row_and_afterwards(self) -> None:
        scene = 'var s ""\ntext 0 9 "{s}" font=pixel fallback=off'
        self.start(Emulator(columns=70), "--watch", scene)
        self.control.ask('set s="\u6771"')
        self.until(lambda: "U+6771" in self.emulator.last_row())
        # Each of these makes a warning of 1 KiB.
        for i in range(35):
            (self.folder / "s.scene").write_text(f'include "{i}-{"x/" * 1100}"')
            self.until(lambda: f"{i}-x" in self.emulator.last_row())
        self.control.send("quit")
        self.expect_end()
        self.assertRegex(self.emulator.main_text, r"(?s)U\+6771.*\d+ more warnings were left out")


class Lag(Session):
    def test_one_that_never_answers_gets_half_blocks(self) -> None:
        self.start(Emulator("mute"))
        self.expect_filled()
        self.emulator.kind = "sixel"
        self.master.write(b"\x1b[?62;4c")
        self.expect_filled()

    def test_a_stalled_terminal_misses_frames(self) -> None:
        self.start(Emulator("mute", 40, 20), "--size 40x40", NOISE)
        for n in range(1, 101):
            self.control.ask(f"set n={n}")
        self.expect(self.render("--size 40x40 --set n=100").at(0, 0))
        self.assertLess(self.emulator.frames, 20)

    def test_a_link_with_deep_buffers_has_two_frames_on_its_way(self) -> None:
        self.start(Emulator())
        self.expect_filled()
        for x in range(20, 220, 10):
            self.control.ask(f"set x={x}")
            self.pump(answers=False)
        self.expect_filled("--set x=210")
        self.assertLess(self.emulator.frames, 10)


class Leaving(Session):
    def test_every_end_restores_the_terminal(self) -> None:
        ends: list[Callable[[], object]] = [
            lambda: self.control.send("quit"),
            lambda: self.control.send("quit --keep"),
            lambda: self.master.write(b"\x03"),
            lambda: self.process.send_signal(signal.SIGTERM),
            lambda: self.process.send_signal(signal.SIGHUP),
        ]
        for i, end in enumerate(ends):
            self.start(Emulator(KINDS[i % 3], has_pixel_mouse=True))
            self.assertFalse(self.is_restored())
            end()
            self.expect_end()
            self.assertEqual(self.emulator.main_text, "")  # a late reply would be echoed

    def test_a_crash_restores_it(self) -> None:
        self.start(Emulator("kitty"))
        self.expect_filled()
        self.process.send_signal(signal.SIGABRT)
        self.expect_end(-signal.SIGABRT)

    def test_ctrl_c_in_a_terminal_that_sends_no_signal(self) -> None:
        self.start(Emulator(), controls=False)
        self.master.write(b"\x03")
        self.expect_end()

    def test_a_hang_up_ends_it(self) -> None:
        for controls in (True, False):
            self.start(Emulator(), controls=controls)
            self.master.close()
            self.assertEqual(self.process.wait(PATIENCE), 0)
            self.assertFalse((self.folder / "socket").exists())

    def test_it_quits_while_the_terminal_is_stalled(self) -> None:
        self.start(Emulator("sixel", 80, 30), scene=NOISE)
        for n in range(1, 9):
            self.control.ask(f"set n={n}")
        self.control.send("quit")
        self.process.wait(PATIENCE)
        self.emulator.may_be_cut = True
        self.expect_end()

    def test_an_error_is_printed_afterwards(self) -> None:
        self.start(Emulator(), command=SHOW[:-1] + ["no/socket"])
        self.expect_end(1)
        self.assertIn("no/socket", self.emulator.main_text)

    def test_job_control(self) -> None:
        self.start(Emulator("kitty"), command=["env", "ENV=", "PS1=", "TERM=dumb", "sh", "-i"])
        self.master.write(f"{shlex.join(SHOW)}\n".encode())
        self.control = self.connect()
        self.expect_filled()
        self.master.write(b"\x1a")
        self.until(lambda: self.emulator.modes == FIRST_MODES and not self.emulator.images)
        self.until(lambda: os.tcgetpgrp(self.master.fileno()) == self.process.pid)
        self.master.write(b"bg; echo $((6 * 7))th\n")
        self.until(lambda: "42th" in self.emulator.main_text)
        self.control.ask("set x=30")
        self.pump()
        self.assertEqual(self.emulator.modes, FIRST_MODES)
        self.resize(20, 8)
        self.master.write(b"fg\n")
        self.expect_filled("--set x=30")
        self.master.write(b"\x03")
        self.until(lambda: not (self.folder / "socket").exists())

    def test_started_in_the_background_it_only_draws(self) -> None:
        script = f"{shlex.join(SHOW)} & wait"
        self.start(Emulator(), command=["sh", "-mc", script])
        self.control = self.connect()
        self.expect_filled()
        self.assertEqual(termios.tcgetattr(self.slave), self.settings)
        self.control.send("quit")
        self.expect_end()


if __name__ == "__main__":
    unittest.main()
