"""Times fbscene beside the other renderers that are installed, and prints Markdown tables.

Everything draws the same 1920x1080 frames on one thread, with parsing left out. The programs take
turns for a few rounds, and each one's best median counts. BLEND2D_PREFIX says where Blend2D is.
"""

import argparse
import math
import os
import platform
import re
import statistics
import sys
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from random import Random
from typing import Callable, Collection, Iterable

import figures
import realistic
import screens
import workloads
from picture import FONT, Picture, Shape, Text
from programs import Bench, print_row, run

# How far a peer's picture may be from ours; see mismatch() in peers/main.cpp. Crisp shapes get more
# room, because libraries differ in which pixels a thin line has, and Blend2D always smooths them.
# So does text, because cairo 1.16 moves each glyph to a whole pixel.
SMOOTH_MISMATCH, CRISP_MISMATCH, TEXT_MISMATCH = 0.08, 0.35, 0.15

# The time in seconds of the frame that is compared. It is not 0, so that motion is checked too.
COMPARED_TIME = 0.25

# A peer that takes this many times as long as the fastest is not run in later rounds.
OUT_OF_THE_RACE = 2


def all_pictures(seed: int) -> dict[str, Callable[[], Picture]]:
    pictures: dict[str, Callable[[], Picture]] = {
        f"{kind} {size}": partial(workloads.workload, kind, size, seed)
        for kind in workloads.KINDS
        for size in workloads.SHAPES_BY_SIZE
    }
    for name, make in realistic.SCENES.items():
        pictures[name] = partial(make, Random(seed))
    return pictures


def describe_machine(bench: Bench) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    kernels = bench.ours("bench", "-e", "point 0 0")["simd"]
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {kernels} kernels"


@dataclass
class Race:
    """Each program's best milliseconds for one picture."""

    ms: dict[str, float] = field(default_factory=dict)
    mismatch: float = 0  # the largest

    def record(self, name: str, ms: str | float) -> None:
        self.ms[name] = min(float(ms), self.ms.get(name, math.inf))

    def fastest(self, peers: Iterable[str]) -> float | None:
        return min((self.ms[peer] for peer in peers if peer in self.ms), default=None)

    def ratio(self, peers: Iterable[str]) -> float | None:
        fastest = self.fastest(peers)
        return fastest / self.ms["fbscene"] if fastest else None

    def times(self, names: Iterable[str]) -> list[str]:
        return [f"{self.ms[name]:.2f}" if name in self.ms else "-" for name in names]

    def cells(self, peers: Collection[str]) -> list[str]:
        ratio = self.ratio(peers)
        verdict = [f"{ratio:.2f}", f"{self.mismatch:.1%}"] if ratio else ["-", "-"]
        return self.times(["fbscene", *peers]) + verdict


def allowed_mismatch(picture: Picture) -> float:
    first = picture.shapes[0]
    if isinstance(first, Text):
        return TEXT_MISMATCH
    return CRISP_MISMATCH if isinstance(first, Shape) and first.crisp else SMOOTH_MISMATCH


def race(bench: Bench, peers: dict[str, Path], picture: Picture, two_threads: bool = False) -> Race:
    scene, listing = bench.write(picture)
    reference = bench.work / "picture.raw"
    bench.ours("render", scene, "--time", COMPARED_TIME, "-o", reference)
    result = Race()
    for _ in range(bench.rounds):
        ours = bench.ours("bench", scene, "--threads", 1)
        result.record("fbscene", ours["median_ms"])
        if "first_frame_ms" in ours:
            result.record("First frame", ours["first_frame_ms"])
        if two_threads:
            result.record("Two threads", bench.frame_ms(scene, threads=2))
        cutoff = OUT_OF_THE_RACE * (result.fastest(peers) or math.inf)
        for name, program in peers.items():
            if result.ms.get(name, 0) > cutoff:
                continue
            if values := run(program, listing, reference, COMPARED_TIME):
                mismatch = float(values["mismatch"])
                if not mismatch <= allowed_mismatch(picture):
                    sys.exit(f"{name} drew something other than {scene}: {mismatch:.0%} off")
                result.mismatch = max(result.mismatch, mismatch)
                result.record(name, values["median_ms"])
    return result


def print_heading(columns: list[str]) -> None:
    print("Milliseconds a frame. The ratio is the fastest peer's time over fbscene's.\n")
    print_row(columns)
    print_row(["---", *["--:"] * (len(columns) - 1)])


def print_summary(ratios: dict[str, float], groups: dict[str, Collection[str]]) -> None:
    print()
    for title, names in groups.items():
        if chosen := [ratio for name, ratio in ratios.items() if name in names]:
            mean = statistics.geometric_mean(chosen)
            print(f"Geometric mean of {len(chosen)} {title}: {mean:.2f}.")
    if ratios:
        lowest = min(ratios, key=lambda name: ratios[name])
        print(f"Lowest ratio: {ratios[lowest]:.2f} ({lowest}).\n")


def print_shapes(bench: Bench, pictures: dict[str, Callable[[], Picture]]) -> None:
    peers = bench.build_peers(["blend2d", "cairo", "agg", "gd"])
    print_heading(["Workload", "fbscene", *peers, "Ratio", "Mismatch"])
    ratios = {}
    for name, make in pictures.items():
        result = race(bench, peers, make())
        print_row([name, *result.cells(peers)])
        if ratio := result.ratio(peers):
            ratios[name] = ratio
    scattered = [name for name in pictures if name not in realistic.SCENES]
    unclipped = [name for name in scattered if not name.startswith("clipped")]
    print_summary(ratios, {"random workloads": scattered, "without a clip": unclipped})


def print_screens(bench: Bench, names: list[str], seed: int) -> None:
    peers = bench.build_peers(["blend2d", "cairo"])
    own = ["First frame", "Two threads"]
    print_heading(["Screen", "fbscene", *peers, "Ratio", "Mismatch", *own, "Gain"])
    ratios = {}
    for name in names:
        picture = screens.SCREENS[name](Random(seed), bench.work)
        result = race(bench, peers, picture, two_threads=True)
        gain = result.ms["fbscene"] / result.ms["Two threads"]
        print_row([name, *result.cells(peers), *result.times(own), f"{gain:.2f}"])
        if ratio := result.ratio(peers):
            ratios[name] = ratio
    print_summary(ratios, {"screens, without the ticker and the dashboard": screens.AVERAGED})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fbscene", type=Path, help="the program to measure")
    parser.add_argument("--work", type=Path, default=Path("bench-work"), help="a scratch folder")
    parser.add_argument("--part", choices=["screens", "shapes", "figures"], help="runs one table")
    parser.add_argument("--only", default="", metavar="REGEX", help="picks rows by their names")
    parser.add_argument("--baseline", type=Path, help="another fbscene, to compare start-up with")
    parser.add_argument("--rounds", type=int, default=3, choices=range(1, 100), metavar="N")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    def chosen(part: str, names: Iterable[str]) -> list[str]:
        wanted = options.part in (None, part)
        return [name for name in names if wanted and re.search(options.only, name)]

    pictures = all_pictures(options.seed)
    shape_names = chosen("shapes", pictures)
    screen_names = chosen("screens", screens.SCREENS)
    figure_names = chosen("figures", figures.FIGURES)
    if not shape_names + screen_names + figure_names:
        parser.error(f"nothing matches; the figures are {', '.join(figures.FIGURES)}")
    if screen_names and not FONT.exists():
        parser.error(f"the screens need {FONT}, from fonts-dejavu-core")
    options.work.mkdir(parents=True, exist_ok=True)
    baseline = options.baseline and options.baseline.resolve()
    bench = Bench(options.fbscene.resolve(), options.work.resolve(), options.rounds, baseline)
    print(f"{describe_machine(bench)}.\n")
    if screen_names:
        print_screens(bench, screen_names, options.seed)
    if shape_names:
        print_shapes(bench, {name: pictures[name] for name in shape_names})
    if figure_names:
        figures.print_figures(bench, [figures.FIGURES[name] for name in figure_names])


if __name__ == "__main__":
    main()
