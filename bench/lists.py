"""Usage: lists.py FBSCENE. Times pushes to a daemon in memory, and lists of two sizes."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

PROGRAM = os.path.abspath(sys.argv[1])
CTL = [PROGRAM, "ctl", "--socket", "socket", "--timeout", "120"]
ROUNDS = 3


def seconds(command: list[str], text: str = "") -> float:
    start = time.perf_counter()
    subprocess.run(command, input=text.encode(), check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


@contextmanager
def daemon(scene: str) -> Iterator[int]:
    """Gives its process's id."""
    command = [PROGRAM, "show", "-e", scene, "--backend", "memory", "--size", "1920x1080"]
    with subprocess.Popen([*command, "--socket", "socket"]) as process:
        try:
            while subprocess.run([*CTL, "status"], capture_output=True, check=False).returncode:
                if process.poll() is not None:
                    sys.exit("the daemon did not start")
            yield process.pid
        finally:
            process.terminate()


def resident_kib(pid: int) -> int:
    with open(f"/proc/{pid}/status", encoding="ascii") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmRSS"))


def wave(count: int) -> list[float]:
    return [round(50 + 40 * math.sin(i / 37) + 9 * math.sin(i * i), 2) for i in range(count)]


def pushes(count: int) -> str:
    return "".join(f"push xs={x}\n" for x in wave(count))


def time_feed() -> None:
    with daemon("var xs [] keep=600\nplot 60 60 1200 300 xs range=0,100 width=2") as pid:
        for _ in range(ROUNDS):
            rate = 100_000 / seconds([*CTL, "-"], pushes(100_000))
            print(f"a plot of 600 points: {rate:,.0f} pushes a second, {resident_kib(pid):,} KiB")


def time_filling(count: int) -> float:
    with daemon('var xs []\ntext 9 30 "{xs[-1]}" font=builtin'):
        return seconds([*CTL, "-"], pushes(count))


def time_render(scene: str, items: object) -> float:
    command = [PROGRAM, "render", "-e", scene, "--threads", "1", "--json", "-", "-o", "out.raw"]
    return seconds(command, json.dumps({"xs": items}))


def time_plot(kind: str) -> Callable[[int], float]:
    return lambda count: time_render(f"var xs []\nplot 0 0 640 480 xs kind={kind}", wave(count))


def time_records(count: int) -> float:
    scene = 'record r y=0 s=""\nvar xs [] of=r\nrepeat i len(xs) { point (i % 640) xs[i].y }'
    return time_render(scene, [{"y": y, "s": "text"} for y in wave(count)])


def main() -> None:
    cases: dict[str, Callable[[int], float]] = {"pushed": time_filling, "records": time_records}
    cases |= {f"plot, {kind}": time_plot(kind) for kind in ("line", "area", "bars")}
    time_feed()
    print(f"{'items':12}{'10,000':>11}{'100,000':>11}   ratio")
    for name, case in cases.items():
        few, many = (min(case(count) for _ in range(ROUNDS)) for count in (10_000, 100_000))
        print(f"{name:12}{few * 1000:8.1f} ms{many * 1000:8.1f} ms{many / few:8.1f}", flush=True)


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    main()
