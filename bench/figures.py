"""Measurements of fbscene against itself: how it scales, and what it costs."""

import math
import os
import shlex
import time
from pathlib import Path
from random import Random
from typing import Callable, Iterator

import realistic
import screens
import workloads
from picture import HEIGHT, WIDTH, Picture, Shape
from programs import HERE, Bench, Values, print_row, run

MIB = 1024 * 1024
INK = 0x3FA7FFC0
SPLASH = HERE.parent / "examples/splash.scene"

Rows = Iterator[tuple[str, str]]


def best_ms(bench: Bench, picture: Picture, threads: int = 1) -> float:
    scene, _ = bench.write(picture)
    return min(bench.frame_ms(scene, threads) for _ in range(bench.rounds))


def against(first: float, second: float, unit: str = "ms") -> str:
    return f"{first:.2f} against {second:.2f} {unit}: {first / second:.2f} times"


def threads(bench: Bench) -> Rows:
    pictures = {
        "polygon 64": workloads.workload("polygon", 64, 1),
        "wide-polyline 16": workloads.workload("wide-polyline", 16, 1),
        "map": realistic.road_map(Random(1)),
    }
    for name, picture in pictures.items():
        one, two = best_ms(bench, picture), best_ms(bench, picture, threads=2)
        yield f"One thread against two: {name}", against(one, two)


def background(bench: Bench) -> Rows:
    ours = best_ms(bench, Picture([]))
    memset, (_, listing) = bench.build_peer("memset", []), bench.write(Picture([]))
    times = [float((run(memset, listing) or {})["median_ms"]) for _ in range(bench.rounds)]
    yield "Only a background, against memset", against(ours, min(times))


def wavy_polygon(corners: int, radius: float, y: float) -> Picture:
    radii = [radius + 20 * math.sin(math.tau * 50 * i / corners) for i in range(corners)]
    outline = workloads.star(WIDTH / 2, y, list(zip(radii, radii)), corners)
    return Picture([Shape("polygon", outline, INK)])


def vertices(bench: Bench) -> Rows:
    few = best_ms(bench, wavy_polygon(1_000, 500, HEIGHT / 2))
    many = best_ms(bench, wavy_polygon(100_000, 500, HEIGHT / 2))
    hidden = best_ms(bench, wavy_polygon(100_000, 50_000, 50_000 + HEIGHT / 2))
    yield "A polygon with 100,000 vertices, against 1,000", against(many, few)
    yield "The same with 99% of them off screen, against all on", against(hidden, many)


def off_screen(bench: Bench) -> Rows:
    def ms(kind: str, numbers: list[float], width: float | None) -> float:
        return best_ms(bench, Picture([Shape(kind, numbers, INK, width)] * 50))

    middle = HEIGHT / 2 + 0.3
    circle = [WIDTH / 2, 900_000 + middle, 900_000]
    yield "50 discs of radius 900,000, against rectangles of the visible size", against(
        ms("circle", circle, None), ms("rect", [0, middle, WIDTH, HEIGHT], None)
    )
    yield "50 such rings, against lines of the visible length", against(
        ms("circle", circle, 3), ms("line", [0, middle, WIDTH, middle + 1], 3)
    )


def sink(bench: Bench) -> Path:
    """An output file that keeps nothing."""
    link = bench.work / "nothing.raw"
    link.unlink(missing_ok=True)
    link.symlink_to(os.devnull)
    return link


def render_with_meter(bench: Bench, scene: Path) -> tuple[float, Values]:
    """The milliseconds from start to exit, and the peaks that heap.c reports."""
    compiler = shlex.split(os.environ.get("CC", "cc"))
    meter = bench.compile("heap.so", [*compiler, "-O2", "-shared", "-fPIC", str(HERE / "heap.c")])
    render = ["render", scene, "--threads", 1, "-o", sink(bench)]
    start = time.perf_counter()
    peaks = bench.ours(*render, environment={"LD_PRELOAD": str(meter)})
    return 1000 * (time.perf_counter() - start), peaks


def write_crowd(bench: Bench, count: int) -> Path:
    """A scene of that many small shapes, of every kind. They repeat after 100,000."""
    random, kinds = Random(1), list(workloads.KINDS)
    shapes = [workloads.random_shape(random.choice(kinds), 16, random) for _ in range(100_000)]
    lines = "".join(shape.as_scene("") + "\n" for shape in shapes)
    scene = bench.work / "crowd.scene"
    scene.write_text(Picture([]).as_scene() + lines * (count // len(shapes)))
    return scene


def growth(bench: Bench) -> Rows:
    ms, resident = [], []
    for count in (1_000_000, 100_000):
        scene = write_crowd(bench, count)
        runs = [render_with_meter(bench, scene) for _ in range(bench.rounds)]
        ms.append(min(elapsed for elapsed, _ in runs))
        resident.append(int(runs[0][1]["peak_resident"]) / MIB)
    yield "1,000,000 shapes against 100,000: start to exit", against(ms[0], ms[1])
    yield "The same: peak resident memory", against(resident[0], resident[1], "MiB")


def parsing(bench: Bench) -> Rows:
    scene = write_crowd(bench, 100_000)
    ms = min(float(bench.ours("bench", scene)["parse_ms"]) for _ in range(bench.rounds))
    megabytes = scene.stat().st_size / 1e6
    yield f"Reading and parsing {megabytes:.0f} MB of shapes", f"{1000 * megabytes / ms:.0f} MB/s"


def heap(bench: Bench) -> Rows:
    scene, _ = bench.write(realistic.splash(Random(1)))
    _, peaks = render_with_meter(bench, scene)
    beyond = int(peaks["peak_heap"]) - int(peaks["largest_block"])
    yield "Peak heap of the splash, beyond its pixels", f"{beyond / MIB:.2f} MiB"


def progress(bench: Bench) -> Rows:
    program = bench.fbscene.resolve().parent / "bench/step"
    runs = [run(program, SPLASH) or {} for _ in range(bench.rounds)]
    step, full = (min(float(times[name]) for times in runs) for name in ("step_ms", "full_ms"))
    share = f"{step:.3f} against {full:.2f} ms: {100 * step / full:.1f}%"
    yield "A progress step on the 1920x1080 splash, against a full frame", share


def start_to_exit(bench: Bench, repeats: int, *arguments: object) -> str:
    """The best time, and that of the baseline if there is one. The two take turns."""

    def ms(program: Path) -> float:
        start = time.perf_counter()
        run(program, *arguments)
        return 1000 * (time.perf_counter() - start)

    if not bench.baseline:
        return f"{min(ms(bench.fbscene) for _ in range(repeats)):.1f} ms"
    ours, theirs = zip(*((ms(bench.fbscene), ms(bench.baseline)) for _ in range(repeats)))
    return against(min(ours), min(theirs))


def first_frame(bench: Bench) -> Rows:
    show = ["show", SPLASH, "--once", "--backend", "memory", "--size", f"{WIDTH}x{HEIGHT}"]
    result = start_to_exit(bench, 20 * bench.rounds, *show)
    yield "From exec to the splash's first frame in memory, and exit", result


def one_frame(bench: Bench) -> Rows:
    if not bench.baseline:
        return
    for name, make in screens.SCREENS.items():
        scene, _ = bench.write(make(Random(1), bench.work))
        render = ["render", scene, "--threads", 1, "-o", sink(bench)]
        result = start_to_exit(bench, 2 * bench.rounds, *render)
        yield f"Loading and drawing {name} once, against the baseline", result


FIGURES: dict[str, Callable[[Bench], Rows]] = {
    figure.__name__: figure
    for figure in (threads, background, vertices, off_screen, growth, parsing, heap)
    + (progress, first_frame, one_frame)
}


def print_figures(bench: Bench, figures: list[Callable[[Bench], Rows]]) -> None:
    print_row(["Measurement", "Result"])
    print_row(["---", "---"])
    for figure in figures:
        for row in figure(bench):
            print_row(row)
