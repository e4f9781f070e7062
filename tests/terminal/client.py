"""What the tests of the preview share: talking to the daemon, and the pictures to expect."""

import os
import re
import socket
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from emulator import Color, Dots

PROGRAM = os.path.abspath(os.environ["FBSCENE"])
PATIENCE = 60  # seconds until something that is awaited counts as never coming


def eventually(complaint: Callable[[], object]) -> None:
    """Waits until there is nothing to complain of."""
    deadline = time.monotonic() + PATIENCE
    while problem := complaint():
        assert time.monotonic() < deadline, problem
        time.sleep(0.005)


class Control:
    """A connection to the daemon's socket. `meanwhile` is called until there is one."""

    def __init__(self, path: Path, meanwhile: Callable[[], object] = lambda: None) -> None:
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.settimeout(PATIENCE)

        def refusal() -> int:
            meanwhile()
            return self.socket.connect_ex(os.path.relpath(path))

        eventually(refusal)
        self.lines = self.socket.makefile("rb")

    def close(self) -> None:
        self.lines.close()
        self.socket.close()

    def line(self) -> str:
        return self.lines.readline().decode().rstrip("\n")

    def send(self, request: str) -> None:
        self.socket.sendall(f"{request}\n".encode())

    def ask(self, request: str) -> str:
        self.send(request)
        reply = self.line()
        assert reply.startswith("ok"), f"{request}: {reply}"
        return reply[3:]

    def size(self) -> str:
        return str(re.findall(r"\d+x\d+", self.ask("status"))[-1])


@dataclass
class Picture:
    width: int
    height: int
    pixels: list[Color]

    @staticmethod
    def render(folder: Path, *arguments: str) -> "Picture":
        subprocess.run([PROGRAM, "render", *arguments, "-o", "out.ppm"], cwd=folder, check=True)
        data = (folder / "out.ppm").read_bytes()
        width, height = map(int, data.split()[1:3])
        rgb = data[-3 * width * height :]
        return Picture(width, height, list(zip(rgb[0::3], rgb[1::3], rgb[2::3])))

    def scaled(self, width: int, height: int) -> "Picture":
        """Each new pixel is the mean of the area that it covers."""

        def shares(new: int, old: int) -> list[list[tuple[int, int]]]:
            return [
                [
                    (i, min((i + 1) * new, (k + 1) * old) - max(i * new, k * old))
                    for i in range(k * old // new, -(-(k + 1) * old // new))
                ]
                for k in range(new)
            ]

        def mean(across: list[tuple[int, int]], down: list[tuple[int, int]]) -> Color:
            parts = [(self.pixels[y * self.width + x], a * b) for y, b in down for x, a in across]
            whole = self.width * self.height
            r, g, b = ((sum(p[c] * w for p, w in parts) + whole // 2) // whole for c in range(3))
            return r, g, b

        if (width, height) == (self.width, self.height):
            return self
        columns, rows = shares(width, self.width), shares(height, self.height)
        return Picture(width, height, [mean(across, down) for down in rows for across in columns])

    def at(self, left: int, top: int) -> Dots:
        return {
            (left + i % self.width, top + i // self.width): p for i, p in enumerate(self.pixels)
        }


def difference(found: Dots, wanted: Dots, tolerance: int) -> str | None:
    if found.keys() != wanted.keys():
        return f"{len(found)} dots, not the {len(wanted)} from {min(wanted, default=None)}"
    for place, color in wanted.items():
        if found[place] != color and any(
            abs(a - b) > tolerance for a, b in zip(found[place], color)
        ):
            return f"{found[place]}, not {color}, at {place}"
    return None
