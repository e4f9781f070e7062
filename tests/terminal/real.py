"""
Usage: FBSCENE=PROGRAM real.py FOLDER [NAME...]. Runs the preview in real terminals, on an X server
of its own, and judges that server's screenshots. The last of each step is left in the folder.
"""

import os
import shlex
import shutil
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from client import PROGRAM, Control, Picture, difference, eventually

SCENE = str(Path(__file__).resolve().parents[2] / "examples/touch.scene")
DESIGN, NEXT_BUTTON = (800, 480), (340, 424)
FONT = "DejaVu Sans Mono"
XTERM = ["xterm", "-u8", "-fa", FONT, "-fs", "10", "-b", "0", "-bw", "0", "-geometry", "100x30+0+0"]
KITTY = [
    *("kitty", "--config", "NONE", "-o", "cursor_blink_interval=0", "-o", "font_size=10"),
    *("-o", "placement_strategy=top-left", "-o", "remember_window_size=no"),
    *("-o", "initial_window_width=100c", "-o", "initial_window_height=30c"),
]


@dataclass(frozen=True)
class Terminal:
    name: str
    command: list[str]
    tolerance: int  # in each channel, of 255
    has_images: bool = True


TERMINALS = [
    Terminal("xterm-blocks", [*XTERM, "-ti", "vt420", "-e"], 0, has_images=False),
    Terminal("xterm-sixel", [*XTERM, "-ti", "vt340", "-e"], 16),
    Terminal("kitty", KITTY, 1),
]


@contextmanager
def running(command: list[str], **options: Any) -> Iterator["subprocess.Popen[Any]"]:
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def xdotool(*words: object) -> str:
    command = ["xdotool", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


class Trial:
    def __init__(self, terminal: Terminal, folder: Path, results: Path) -> None:
        self.terminal, self.folder, self.results = terminal, folder, results

    def screenshot(self, step: str) -> Picture:
        dump = (self.results / "Xvfb_screen0").read_bytes()  # in the format of xwd
        width, height, _, byte_order = struct.unpack(">4I", dump[16:32])
        assert (byte_order, *struct.unpack(">2I", dump[44:52])) == (0, 32, 4 * width)
        bgrx, rgb = dump[-4 * width * height :], bytearray(3 * width * height)
        rgb[0::3], rgb[1::3], rgb[2::3] = bgrx[2::4], bgrx[1::4], bgrx[0::4]
        path = self.results / f"{self.terminal.name}.{step}.ppm"
        path.write_bytes(b"P6 %d %d 255\n" % (width, height) + rgb)
        return Picture(width, height, list(zip(rgb[0::3], rgb[1::3], rgb[2::3])))

    def expect(self, step: str, size: str, cell: tuple[int, int], options: str = "") -> None:
        """Images are compared in every pixel, and half-blocks in the middle of each half."""
        picture = Picture.render(self.folder, SCENE, "--size", size, *options.split())
        if self.terminal.has_images:
            wanted = picture.at(0, 0)
        else:
            halves = picture.scaled(picture.width // 8, picture.height // 8).at(0, 0).items()
            wanted = {
                ((2 * x + 1) * cell[0] // 2, (2 * y + 1) * cell[1] // 4): c for (x, y), c in halves
            }

        def complaint() -> str | None:
            screen = self.screenshot(step)
            found = {(x, y): screen.pixels[y * screen.width + x] for x, y in wanted}
            problem = difference(found, wanted, self.terminal.tolerance)
            return problem and f"{step}: {problem}"

        eventually(complaint)

    def use(self, control: Control, window: str) -> None:
        width, height = map(int, xdotool("getwindowgeometry", window).split()[-1].split("x"))
        cell, size = (width // 100, height // 30), control.size()
        self.expect("first", size, cell)

        # The design is centred in the picture, and as large as fits.
        extent = list(map(int, size.split("x")))
        shown = extent if self.terminal.has_images else [width, height]
        zoom = min(e / d for e, d in zip(extent, DESIGN))
        axes = zip(NEXT_BUTTON, DESIGN, extent, shown)
        place = [round((0.5 + (b - d / 2) * zoom / e) * s) for b, d, e, s in axes]
        xdotool("mousemove", *place, "click", 1)
        self.expect("clicked", size, cell, "--set page=1")
        xdotool("key", "Left")
        self.expect("typed", size, cell)

        # xterm keeps only so many images, and repaints a window from those.
        for drink in [1, 2, 3, 0] * 6:
            control.ask(f"set drink={drink}")
        self.expect("changed", size, cell)
        xdotool(
            "windowunmap", "--sync", window, "windowmap", "--sync", window, "windowfocus", window
        )
        self.expect("uncovered", size, cell)
        xdotool("windowsize", window, 60 * cell[0], 20 * cell[1])
        eventually(lambda: control.size() == size and "the size stays")
        self.expect("resized", control.size(), cell)
        xdotool("windowsize", window, width, height)
        eventually(lambda: control.size() != size and "the size does not return")

    def run(self) -> None:
        show = shlex.join([PROGRAM, "show", SCENE, "--backend", "terminal", "--socket", "socket"])
        script = f"""trap : INT; stty -echo; echo Some text; stty -g >before; read -r line
            {show}; echo $? >status; stty -g >after; read -r line; echo "$line" >typed"""
        with running([*self.terminal.command, "sh", "-c", script], cwd=self.folder):
            search = ("search", "--onlyvisible", "--class", self.terminal.command[0])
            eventually(lambda: not (xdotool(*search) and self.read("before")) and "no window")
            window = xdotool(*search).split()[0]
            xdotool("mousemove", 200, 200, "windowfocus", "--sync", window, "key", "Return")
            with closing(Control(self.folder / "socket")) as control:
                self.use(control, window)
            xdotool("key", "ctrl+c")
            eventually(lambda: not self.read("after") and "Ctrl-C does not end it")
            assert (self.read("status"), self.read("after")) == ("0\n", self.read("before"))
            eventually(lambda: self.complain_of_picture(self.screenshot("ended")))
            xdotool("mousemove", 200, 200, "click", 1, "key", "x", "Return")
            eventually(lambda: not self.read("typed") and "the shell reads nothing")
            assert self.read("typed") == "x\n", f"the shell read {self.read('typed')!r}"

    def complain_of_picture(self, screen: Picture) -> str | None:
        """The text must be back in the first row, and below the cursor there is only background."""
        rows = [set(screen.pixels[y * screen.width :][:400]) for y in range(300)]
        if len(set().union(*rows[:12])) < 3:
            return "the text is not back"
        return "some of the picture is left" if len(set().union(*rows[50:])) > 1 else None

    def read(self, name: str) -> str:
        return (self.folder / name).read_text() if (self.folder / name).exists() else ""


def main(results: Path, names: list[str]) -> int:
    results.mkdir(parents=True, exist_ok=True)
    server = [
        "Xvfb",
        "-displayfd",
        "1",
        "-nolisten",
        "tcp",
        "-noreset",
        "-screen",
        "0",
        "900x600x24",
    ]
    failed = False
    with running([*server, "-nocursor", "-fbdir", str(results)], stdout=subprocess.PIPE) as xvfb:
        assert xvfb.stdout
        os.environ.pop("WAYLAND_DISPLAY", None)
        os.environ.update(DISPLAY=f":{int(xvfb.stdout.readline())}", LC_ALL="C.UTF-8")
        for terminal in (t for t in TERMINALS if not names or t.name in names):
            if not shutil.which(terminal.command[0]):
                print(f"SKIP: {terminal.name}: it is not installed")
                continue
            with tempfile.TemporaryDirectory() as folder:
                os.environ["HOME"] = folder
                try:
                    Trial(terminal, Path(folder), results).run()
                    print(f"PASS: {terminal.name}", flush=True)
                except AssertionError as reason:
                    print(f"FAIL: {terminal.name}: {reason}; see {results}", flush=True)
                    failed = True
    return int(failed)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
