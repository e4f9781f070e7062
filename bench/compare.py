"""Times fbscene beside the other renderers that are installed, and prints Markdown tables.

Everything draws the same 1920x1080 frames on one thread, with parsing left out. The programs take
turns for a few rounds, and each one's best median counts. BLEND2D_PREFIX says where Blend2D is.
"""

import argparse
import os
import platform
import re
import statistics
import sys
from functools import partial
from pathlib import Path
from random import Random
from typing import Callable

import figures
import realistic
import workloads
from picture import Picture
from programs import Bench, print_row, run

# How far a peer's picture may be from ours; see mismatch() in peers/main.cpp. Crisp shapes get more
# room, because libraries differ in which pixels a thin line has, and Blend2D always smooths them.
SMOOTH_MISMATCH, CRISP_MISMATCH = 0.08, 0.35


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


def race(bench: Bench, peers: dict[str, Path], picture: Picture) -> tuple[dict[str, float], float]:
    """Milliseconds for each program that can draw the picture, and the largest mismatch."""
    scene, listing = bench.write(picture)
    reference = bench.work / "picture.raw"
    bench.ours("render", scene, "-o", reference)
    allowed = CRISP_MISMATCH if picture.shapes[0].crisp else SMOOTH_MISMATCH
    samples: dict[str, list[float]] = {}
    worst = 0.0
    for _ in range(bench.rounds):
        samples.setdefault("fbscene", []).append(bench.frame_ms(scene))
        for name, program in peers.items():
            if values := run(program, listing, reference):
                mismatch = float(values["mismatch"])
                if not mismatch <= allowed:
                    sys.exit(f"{name} drew something other than {scene}: {mismatch:.0%} off")
                worst = max(worst, mismatch)
                samples.setdefault(name, []).append(float(values["median_ms"]))
    return {name: min(times) for name, times in samples.items()}, worst


def print_comparison(bench: Bench, pictures: dict[str, Callable[[], Picture]]) -> None:
    peers = bench.build_peers()
    columns = ["fbscene", *peers]
    print("Milliseconds a frame. The ratio is the fastest peer's time over fbscene's.\n")
    print_row(["Workload", *columns, "Ratio", "Mismatch"])
    print_row(["---", *["--:"] * (len(columns) + 2)])
    ratios = {}
    for name, make in pictures.items():
        times, mismatch = race(bench, peers, make())
        cells = [f"{times[column]:.2f}" if column in times else "-" for column in columns]
        if rivals := [times[peer] for peer in peers if peer in times]:
            ratios[name] = min(rivals) / times["fbscene"]
            print_row([name, *cells, f"{ratios[name]:.2f}", f"{mismatch:.1%}"])
        else:
            print_row([name, *cells, "-", "-"])
    if scattered := [ratio for name, ratio in ratios.items() if name not in realistic.SCENES]:
        mean = statistics.geometric_mean(scattered)
        print(f"\nGeometric mean of {len(scattered)} random workloads: {mean:.2f}.", end="")
    if ratios:
        lowest = min(ratios, key=lambda name: ratios[name])
        print(f"\nLowest ratio: {ratios[lowest]:.2f} ({lowest}).")
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fbscene", type=Path, help="the program to measure")
    parser.add_argument("--work", type=Path, default=Path("bench-work"), help="a scratch folder")
    parser.add_argument("--only", default="", metavar="REGEX", help="picks workloads and figures")
    parser.add_argument("--rounds", type=int, default=3, choices=range(1, 100), metavar="N")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    pictures = {n: p for n, p in all_pictures(options.seed).items() if re.search(options.only, n)}
    chosen = [f for name, f in figures.FIGURES.items() if re.search(options.only, name)]
    if not pictures and not chosen:
        parser.error(f"nothing matches; the figures are {', '.join(figures.FIGURES)}")
    options.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(options.fbscene.resolve(), options.work.resolve(), options.rounds)
    print(f"{describe_machine(bench)}.\n")
    if pictures:
        print_comparison(bench, pictures)
    if chosen:
        figures.print_figures(bench, chosen)


if __name__ == "__main__":
    main()
