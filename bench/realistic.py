"""Frames like the ones that people draw, so that tuning does not fit only random shapes."""

import math
from random import Random

from picture import HEIGHT, WIDTH, Picture, Shape
from workloads import star

INKS = [0x3FA7FFFF, 0x43D9A3FF, 0xFFC857FF, 0xFF6B6BFF]


def faint(color: int, alpha: int) -> int:
    return color & ~255 | alpha


def splash(random: Random) -> Picture:
    x, y, blue = WIDTH / 2, 430, INKS[0]
    shapes = [Shape("rect", [0, 0, WIDTH, HEIGHT], 0x0B1020FF, fade_to=0x1D3557FF)]
    for _ in range(120):
        place = [random.uniform(0, WIDTH), random.uniform(0, HEIGHT), random.uniform(1, 3)]
        shapes.append(Shape("circle", place, faint(0xFFFFFFFF, random.randint(40, 200))))
    shapes += [Shape("circle", [x, y, radius], faint(blue, 20)) for radius in (300, 250, 200)]
    shapes += [
        Shape("circle", [x, y, 170], blue, width=12),
        Shape("arc", [x, y, 135, 200, 100], 0xFFFFFFFF, width=12, rounded=True),
        Shape("polygon", star(x, y, [(90, 90), (40, 40)], 12), 0xFFFFFFFF),
        Shape("rect", [560, 820, 800, 24, 12], 0xFFFFFF20),
        Shape("rect", [560, 820, 520, 24, 12], blue),
    ]
    return Picture(shapes)


def gauge(x: float, y: float, ink: int, random: Random) -> list[Shape]:
    x, y = x + 226, y + 180
    shapes = [
        Shape("arc", [x, y, 110, 135, 270], 0xFFFFFF20, width=18, rounded=True),
        Shape("arc", [x, y, 110, 135, random.uniform(40, 260)], ink, width=18, rounded=True),
        Shape("circle", [x, y, 10], 0xFFFFFFFF),
    ]
    inner, outer = star(x, y, [(130, 130)], 48), star(x, y, [(142, 142)], 48)
    for i in range(0, len(inner), 2):
        shapes.append(Shape("line", inner[i : i + 2] + outer[i : i + 2], 0xFFFFFF80, width=2))
    return shapes


def chart(x: float, y: float, ink: int, random: Random) -> list[Shape]:
    shapes = [
        Shape("line", [x + 20, level, x + 432, level], 0xFFFFFF20, width=0)
        for level in range(int(y) + 30, int(y) + 320, 40)
    ]
    numbers, value = [], 0.5
    for i in range(207):
        value = min(max(value + random.gauss(0, 0.04), 0), 1)
        numbers += [x + 20 + 2 * i, y + 30 + 270 * value]
    shapes.append(Shape("polygon", [*numbers, x + 432, y + 310, x + 20, y + 310], faint(ink, 50)))
    shapes.append(Shape("polyline", numbers, ink, width=2, rounded=True))
    return shapes


def bars(x: float, y: float, ink: int, random: Random) -> list[Shape]:
    heights = [random.uniform(30, 280) for _ in range(24)]
    return [
        Shape("rect", [x + 24 + 17 * i, y + 310 - height, 13, height, 3], ink)
        for i, height in enumerate(heights)
    ]


def dashboard(random: Random) -> Picture:
    shapes = []
    for row, panel in enumerate([gauge, chart, bars]):
        for column, ink in enumerate(INKS):
            x, y = 23 + 474 * column, 20 + 353 * row
            shapes.append(Shape("rect", [x, y, 452, 333, 14], 0x1C2733FF))
            shapes += panel(x, y, ink, random)
    return Picture(shapes)


def wander(steps: int, stride: float, random: Random) -> list[float]:
    """A winding line that may start and end outside the frame, as a map's do."""
    x, y = random.uniform(-200, WIDTH + 200), random.uniform(-200, HEIGHT + 200)
    heading, numbers = random.uniform(0, math.tau), []
    for _ in range(steps):
        numbers += [x, y]
        heading += random.gauss(0, 0.2)
        x, y = x + stride * math.cos(heading), y + stride * math.sin(heading)
    return numbers


def region(random: Random) -> list[float]:
    radius, radii = random.uniform(30, 160), []
    for _ in range(240):
        radius *= random.uniform(0.97, 1.03)
        radii.append((radius, radius))
    return star(random.uniform(0, WIDTH), random.uniform(0, HEIGHT), radii, len(radii))


def road_map(random: Random) -> Picture:
    land = [0x1F3B2CFF, 0x26323FFF, 0x17405CFF]
    shapes = [Shape("polygon", region(random), random.choice(land)) for _ in range(120)]
    shapes += [Shape("path", wander(151, 12, random), 0x8A7B5C80, width=1) for _ in range(80)]
    shapes += [Shape("path", wander(91, 20, random), 0x2F7FB5FF, width=5) for _ in range(12)]
    shapes += [
        Shape("polyline", wander(80, 8, random), 0x76838FFF, width=1.5, rounded=True)
        for _ in range(400)
    ]
    highways = [wander(300, 7, random) for _ in range(40)]
    for color, width in ((0x000000FF, 8), (0xF2B84BFF, 5)):
        shapes += [Shape("polyline", road, color, width, rounded=True) for road in highways]
    return Picture(shapes)


SCENES = {"splash": splash, "dashboard": dashboard, "map": road_map}
