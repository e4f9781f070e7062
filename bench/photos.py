"""Measures photos in the real daemon, on the memory back end. It needs libjpeg's cjpeg.

    slideshow  frames a second, and the longest gap, of examples/slideshow.scene on 12 megapixels
    memory     the peak memory of a 50-megapixel JPEG at 800x480, and of one of 200
"""

import argparse
import os
import random
import shutil
import socket
import struct
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from programs import HERE, print_row

PHOTOS = 4
SECONDS_A_SLIDE = 3
SAMPLE_PERIOD = 0.001
TURNED = 6  # EXIF's code for a camera that was held upright


def exif_marker(orientation: int) -> bytes:
    body = b"Exif\0\0MM\0*" + struct.pack(">IHHHIHHI", 8, 1, 0x112, 3, 1, orientation, 0, 0)
    return b"\xff\xe1" + struct.pack(">H", len(body) + 2) + body


def make_photo(path: Path, width: int, height: int, orientation: int = 1) -> Path:
    """Soft stripes with grain, which compress to about two bits a pixel."""
    if path.exists():
        return path
    chance = random.Random(path.name)
    tints = [chance.uniform(0.02, 0.2) for _ in range(3)]
    strips = [
        bytes(
            int(abs(x * tint % 400 - 200)) + grain
            for x in range(2 * width)
            for grain in [chance.randrange(20)]
            for tint in tints
        )
        for _ in range(7)
    ]
    with subprocess.Popen(
        ["cjpeg", "-quality", "90", "-outfile", path], stdin=subprocess.PIPE
    ) as encoder:
        assert encoder.stdin
        encoder.stdin.write(f"P6 {width} {height} 255\n".encode())
        for y in range(height):
            encoder.stdin.write(chance.choice(strips)[3 * (y % width) :][: 3 * width])
    jpeg = path.read_bytes()
    path.write_bytes(jpeg[:2] + exif_marker(orientation) + jpeg[2:])
    return path


def mebibytes(pid: int, name: str) -> float:
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.split(f"{name}:")[1].split()[0]) / 1024


class Client:
    def __init__(self, path: Path) -> None:
        self.socket = socket.socket(socket.AF_UNIX)
        self.socket.connect(str(path))
        self.replies = self.socket.makefile("r")

    def ask(self, request: str) -> str:
        self.socket.sendall(f"{request}\n".encode())
        reply = self.replies.readline()
        if not reply.startswith("ok") or "error=" in reply:
            raise RuntimeError(f"{request}: {reply}")
        return reply

    def frames(self) -> int:
        return int(self.ask("status").split("frames=")[1])


@dataclass
class Daemon:
    process: "subprocess.Popen[bytes]"
    client: Client

    def is_decoding(self) -> bool:
        """A decoder's thread is the only one that has lowered its priority."""
        own = os.getpriority(os.PRIO_PROCESS, self.process.pid)
        try:
            threads = map(int, os.listdir(f"/proc/{self.process.pid}/task"))
            return any(os.getpriority(os.PRIO_PROCESS, thread) != own for thread in threads)
        except ProcessLookupError:
            return True


@dataclass
class Bench:
    fbscene: Path
    work: Path
    seconds: float

    @contextmanager
    def show(self, scene: Path, *options: str) -> Iterator[Daemon]:
        path = self.work / "socket"
        with subprocess.Popen(
            [self.fbscene, "show", scene, "--backend=memory", f"--socket={path}", *options]
        ) as process:
            try:
                while not path.exists() and process.poll() is None:
                    time.sleep(0.01)
                daemon = Daemon(process, Client(path))
                daemon.client.frames()
                yield daemon
            finally:
                process.terminate()

    def make_album(self) -> Path:
        album = self.work / "slides"
        album.mkdir(exist_ok=True)
        for i in range(PHOTOS):
            make_photo(album / f"{i}.jpg", 4032, 3024)
        return album

    def slideshow(self) -> None:
        self.make_album()
        scene = Path(shutil.copy(HERE.parent / "examples/slideshow.scene", self.work))
        settings = [f"--set=count={PHOTOS}", f"--set=period={SECONDS_A_SLIDE}", "--set=type=jpg"]
        gaps: dict[bool, list[tuple[float, int]]] = {False: [], True: []}
        with self.show(scene, *settings) as daemon:
            frames, last = daemon.client.frames(), time.monotonic()
            end = last + self.seconds
            while last < end:
                time.sleep(SAMPLE_PERIOD)
                count, now = daemon.client.frames(), time.monotonic()
                if count > frames:
                    gaps[daemon.is_decoding()].append((now - last, count - frames))
                    frames, last = count, now
            peak = mebibytes(daemon.process.pid, "VmHWM")
        print_row(["Slideshow", "Frames", "A second", "Longest gap, ms"])
        print_row(["---"] * 4)
        for name, some in ("all", gaps[False] + gaps[True]), ("while a photo loads", gaps[True]):
            count, seconds = sum(count for _, count in some), sum(gap for gap, _ in some)
            longest = max(gap for gap, _ in some)
            print_row([name, count, f"{count / seconds:.1f}", f"{longest * 1000:.1f}"])
        print(f"\nPeak memory: {peak:.0f} MiB")

    def render_peak(self, scene: Path) -> float:
        """It stops while it writes its picture to a pipe, and so can be asked."""
        pipe = self.work / "pipe.raw"
        pipe.unlink(missing_ok=True)
        os.mkfifo(pipe)
        with subprocess.Popen([self.fbscene, "render", scene, "-o", pipe]) as process:
            with pipe.open("rb") as picture:
                picture.read(1)
                peak = mebibytes(process.pid, "VmHWM")
                picture.read()
        return peak

    def memory(self) -> None:
        photos = {
            "50 megapixels": make_photo(self.work / "50.jpg", 8160, 6120),
            "50 megapixels, turned": make_photo(self.work / "50-turned.jpg", 8160, 6120, TURNED),
            "200 megapixels": make_photo(self.work / "200.jpg", 16320, 12240),
        }
        scene = self.work / "photo.scene"
        print_row(["At 800x480", "Attributes", "render, MiB", "show, MiB"])
        print_row(["---"] * 4)
        for name, photo in photos.items():
            for attributes in "fit=contain", "fit=cover", "fit=cover filter=fast":
                scene.write_text(f'size 800 480\nimage 0 0 W H "{photo.name}" {attributes}\n')
                with self.show(scene) as daemon:
                    shown = mebibytes(daemon.process.pid, "VmHWM")
                print_row([name, attributes, f"{self.render_peak(scene):.1f}", f"{shown:.1f}"])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("fbscene", type=Path)
    parser.add_argument("measure", choices=["slideshow", "memory"])
    parser.add_argument("--seconds", type=float, default=30, help="of the slideshow")
    parser.add_argument("--work", type=Path, default=Path("bench-work"), help="keeps the photos")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    getattr(Bench(options.fbscene.resolve(), options.work, options.seconds), options.measure)()


if __name__ == "__main__":
    main()
