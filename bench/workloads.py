"""Frames of one kind of shape, scattered at random.

Smooth shapes are translucent, with fractional coordinates. Crisp ones are opaque, with whole ones.
"""

import math
from random import Random

from picture import HEIGHT, WIDTH, Picture, Shape

SHAPES_BY_SIZE = {16: 20_000, 64: 5_000, 256: 1_000}

# The workload's name: its geometry and its stroke's width, None for a fill.
KINDS: dict[str, tuple[str, float | None]] = {
    "crisp-line": ("line", 0),
    "crisp-circle": ("circle", 0),
    "crisp-ellipse": ("ellipse", 0),
    "crisp-polygon": ("polygon", None),
    "line": ("line", 0),
    "wide-polyline": ("polyline", 3),
    "disc": ("circle", None),
    "ring": ("circle", 3),
    "ellipse": ("ellipse", None),
    "rect": ("rect", None),
    "polygon": ("polygon", None),
    "clipped-polygon": ("polygon", None),
}


def star(x: float, y: float, radii: list[tuple[float, float]], corners: int) -> list[float]:
    """A polygon round (x, y) whose corners take the pairs of radii in turn."""
    numbers = []
    for i in range(corners):
        rx, ry = radii[i % len(radii)]
        angle = math.tau * i / corners
        numbers += [x + rx * math.cos(angle), y + ry * math.sin(angle)]
    return numbers


def scatter(geometry: str, size: int, random: Random) -> list[float]:
    """The numbers of a shape that fits a square of that size, somewhere in the frame."""
    reach = size / 2
    x, y = random.uniform(reach, WIDTH - reach), random.uniform(reach, HEIGHT - reach)
    if geometry == "rect":
        return [x - reach, y - reach, size, size]
    if geometry == "circle":
        return [x, y, random.uniform(0.8 * reach, reach)]
    if geometry == "ellipse":
        return [x, y, random.uniform(0.3 * reach, reach), random.uniform(0.3 * reach, reach)]
    if geometry == "line":
        angle = random.uniform(0, math.tau)
        dx, dy = reach * math.cos(angle), reach * math.sin(angle)
        return [x - dx, y - dy, x + dx, y + dy]
    corners = 10 if geometry == "polygon" else 6
    return [middle + random.uniform(-reach, reach) for middle in [x, y] * corners]


def random_shape(kind: str, size: int, random: Random) -> Shape:
    geometry, width = KINDS[kind]
    numbers, rgb = scatter(geometry, size, random), random.getrandbits(24) << 8
    if kind.startswith("crisp"):
        whole = [math.floor(number) for number in numbers]
        return Shape(geometry, whole, rgb | 255, width, crisp=True, even_odd=width is None)
    return Shape(geometry, numbers, rgb | random.randint(64, 224), width)


def workload(kind: str, size: int, seed: int) -> Picture:
    random = Random(f"{seed}/{kind}/{size}")
    picture = Picture([random_shape(kind, size, random) for _ in range(SHAPES_BY_SIZE[size])])
    if kind.startswith("clipped"):
        outline = star(WIDTH / 2, HEIGHT / 2, [(900, 530), (500, 300)], 14)
        picture.clip = Shape("polygon", outline, 0xFFFFFFFF)
    return picture
