"""Keeps one daemon busy with every kind of change, and prints its memory and descriptors.

It gets new text, photos, pushes, JSON, taps, keys, reloads, screenshots and clients that come and
go, as fast as it takes them. It needs libjpeg's cjpeg, and a build with Jansson and expat.
"""

import argparse
import json
import os
import random
import shutil
import time
from pathlib import Path

from photos import PHOTOS, Bench, Client, mebibytes
from programs import HERE, print_row

ROWS = 12

SCENE = """size 1920 1080
record train to="" late=0
var trains [] of=train
var load [] keep=600
var photo "0"
var caption ""
var zoom 1
var taps 0 ease=0.2
image 0 0 (W * zoom) (H * zoom) "{photo}.jpg" fit=cover filter=fast
image 1500 40 384 288 "{photo}.jpg"
image 1500 360 (200 * zoom) (200 * zoom) "logo.svg"
text 60 900 "{caption}" size=(40 * zoom) wrap=1800
plot 60 600 900 200 load kind=area fill=teal
layer shadow=4,4,6 {
  repeat i len(trains) { text 60 (60 + i*40) "{trains[i].to} {trains[i].late}" size=30 }
}
rect 1000 600 200 (80 + taps % 50) radius=12 fill=(pressed("button") ? gray : navy) tap="button"
on tap "button" set taps (taps + 1)
on key "Left" set taps (taps - 1)
"""


class Load:
    def __init__(self, client: Client, scene: Path, socket: Path) -> None:
        self.client, self.scene, self.socket = client, scene, socket
        self.chance = random.Random(1)
        self.rounds = 0

    def words(self, count: int) -> str:
        bits = self.chance.getrandbits
        return " ".join(f"{bits(self.chance.randint(4, 40)):x}" for _ in range(count))

    def set_json(self) -> None:
        trains = [{"to": self.words(2), "late": i} for i in range(self.chance.randrange(12))]
        text = json.dumps({"trains": trains})
        self.client.ask(f"upload 0 {json.dumps(text)}")
        self.client.ask(f"commit {len(text)} trains.json")

    def visit(self) -> None:
        """One client reads events, and the other leaves without reading its reply."""
        reader, leaver = Client(self.socket), Client(self.socket)
        reader.ask("events")
        self.client.ask("tap 1100 640")
        if not reader.replies.readline().startswith("tap button"):
            raise RuntimeError("a tap was lost")
        leaver.socket.sendall(b"screenshot\n")
        for client in reader, leaver:
            client.replies.close()
            client.socket.close()

    def run_round(self) -> None:
        self.rounds += 1
        self.client.ask(f'set caption="{self.words(20)}" zoom={self.chance.uniform(1, 1.3)}')
        for _ in range(10):
            self.client.ask(f"push load={self.chance.uniform(0, 100)}")
        self.set_json()
        self.visit()
        self.client.ask("key Left")
        if self.rounds % 4 == 0:
            self.client.ask(f"set photo={self.rounds // 4 % PHOTOS}")
        if self.rounds % 16 == 0:
            self.client.ask("reload")
        if self.rounds % 16 == 8:
            self.scene.write_text(f"{SCENE}# {self.rounds}\n")


def soak(bench: Bench) -> None:
    scene = bench.make_album() / "soak.scene"
    scene.write_text(SCENE)
    shutil.copy(HERE.parent / "examples/logo.svg", scene.parent)
    state = bench.work / "soak.json"
    state.unlink(missing_ok=True)
    print_row(["Seconds", "Rounds", "Least MiB", "Most MiB", "Descriptors"])
    print_row(["---"] * 5)
    with bench.show(scene, "--watch", f"--state={state}") as daemon:
        load, pid = Load(daemon.client, scene, bench.work / "socket"), daemon.process.pid
        start = time.monotonic()
        for row in range(1, ROWS + 1):
            sizes: list[float] = []
            descriptors: list[int] = []
            while not sizes or time.monotonic() < start + bench.seconds * row / ROWS:
                load.run_round()
                sizes.append(mebibytes(pid, "VmRSS"))
                descriptors.append(len(os.listdir(f"/proc/{pid}/fd")))
            elapsed = time.monotonic() - start
            figures = elapsed, load.rounds, min(sizes), max(sizes), min(descriptors)
            print_row(f"{figure:.0f}" for figure in figures)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("fbscene", type=Path)
    parser.add_argument("--seconds", type=float, default=3600)
    parser.add_argument("--work", type=Path, default=Path("bench-work"), help="keeps the photos")
    options = parser.parse_args()
    options.work.mkdir(parents=True, exist_ok=True)
    soak(Bench(options.fbscene.resolve(), options.work, options.seconds))


if __name__ == "__main__":
    main()
