"""Pictures that can be spelled both as a scene and as the plain list that the peers read."""

from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

WIDTH, HEIGHT = 1920, 1080
BACKGROUND = 0x101820FF
BORDER_WIDTH = 2

# It has no kerning, so every library sets a line alike.
FONT = Path("/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf")


def spell(numbers: Sequence[float]) -> str:
    return " ".join(f"{number:.2f}".rstrip("0").rstrip(".") for number in numbers)


def path_data(numbers: Sequence[float]) -> str:
    data, start = "", 0
    for end in range(8, len(numbers) + 1, 2):
        closed = numbers[end - 2 : end] == numbers[start : start + 2]
        if (end - start) % 6 == 2 and end > start + 2 and (closed or end == len(numbers)):
            first, curves = numbers[start : start + 2], numbers[start + 2 : end]
            data, start = data + f"M{spell(first)}C{spell(curves)}" + "Z" * closed, end
    return data


@dataclass
class Shape:
    """One fill or one stroke.

    The kinds are the scene language's, with the same numbers. A rect may have a fifth, its radius.
    A path is a point and then cubic curves, six numbers each. A curve that returns to that point
    closes the contour, and another may follow.
    """

    kind: str
    numbers: Sequence[float]
    color: int  # 0xRRGGBBAA
    width: float | None = None  # None fills; 0 is a hairline
    crisp: bool = False
    even_odd: bool = False
    rounded: bool = False  # caps and joins
    fade_to: int | None = None  # of a rect: the colour at its bottom
    border: int | None = None  # of a fill: the colour of a stroke over it

    def geometry(self) -> str:
        if self.kind == "path":
            return f'path "{path_data(self.numbers)}"'
        if self.kind == "rect" and len(self.numbers) == 5:
            return f"rect {spell(self.numbers[:4])} radius={spell(self.numbers[4:])}"
        return f"{self.kind} {spell(self.numbers)}"

    def as_scene(self, name: str) -> str:
        """`name` is for the gradient, if it needs one."""
        paint, before = f"#{self.color:08x}", ""
        if self.fade_to is not None:
            _, y, _, height = self.numbers[:4]
            axis = spell([0, y, 0, y + height])
            before = f"gradient {name} linear {axis} 0 {paint} 1 #{self.fade_to:08x}\n"
            paint = name
        words = [self.geometry(), f"{'fill' if self.width is None else 'stroke'}={paint}"]
        words += [f"width={self.width:g}"] if self.width else []
        words += [f"stroke=#{self.border:08x} width={BORDER_WIDTH}"] if self.border else []
        words += ["aa=off"] * self.crisp + ["rule=evenodd"] * self.even_odd
        words += ["cap=round join=round"] * self.rounded
        return before + " ".join(words)

    def as_listing(self) -> str:
        bottom = self.color if self.fade_to is None else self.fade_to
        width = -1 if self.width is None else self.width
        flags = f"{self.crisp:d} {self.even_odd:d} {self.rounded:d}"
        line = f"{self.kind} {self.color} {bottom} {width:g} {flags} {spell(self.numbers)}"
        if self.border:
            line += "\n" + Shape(self.kind, self.numbers, self.border, BORDER_WIDTH).as_listing()
        return line


@dataclass
class Text:
    x: float
    y: float  # of the baseline
    size: float
    letters: str  # with no quotes or braces
    color: int

    def as_scene(self, _: str) -> str:
        style = f'size={self.size} font="{FONT}" fill=#{self.color:08x}'
        return f'text {self.x} {self.y} "{self.letters}" {style}'

    def as_listing(self) -> str:
        shape = Shape("text", [self.x, self.y, self.size], self.color)
        return f'{shape.as_listing()} "{FONT}" "{self.letters}"'


@dataclass
class Image:
    box: Sequence[float]  # x, y, width, height
    file: Path  # a PNG
    opacity: float = 1

    def as_scene(self, _: str) -> str:
        return f'image {spell(self.box)} "{self.file}" fit=stretch opacity={self.opacity}'

    def as_listing(self) -> str:
        return f'{Shape("image", [*self.box, self.opacity], 0).as_listing()} "{self.file}"'


@dataclass
class Gradient:
    """Fills the frame."""

    kind: str  # linear or radial, with the scene language's numbers
    numbers: Sequence[float]
    stops: dict[float, int]

    def as_scene(self, name: str) -> str:
        stops = " ".join(f"{offset} #{color:08x}" for offset, color in self.stops.items())
        paint = f"gradient {name} {self.kind} {spell(self.numbers)} {stops}"
        return f"{paint}\nrect 0 0 {WIDTH} {HEIGHT} fill={name}"

    def as_listing(self) -> str:
        stops = [number for stop in self.stops.items() for number in stop]
        return Shape(self.kind, [*self.numbers, *stops], 0).as_listing()


@dataclass
class Motion:
    """How the whole picture moves as time passes. Motion in peers/peer.hpp has the same formulas."""

    sway: float = 0  # pixels to either side
    speed: float = 0  # pixels a second, to the left
    scroll: int = 0  # it rises a pixel a frame, and starts again after this many
    angle: float = 0  # degrees, constant
    zoom: float = 0  # growth a second

    def as_scene(self) -> str:
        x = f"({self.sway} * sin(97 * t) - {self.speed} * t)"
        y = f"(-(round(60 * t) % {self.scroll}))" if self.scroll else "0"
        return f"group translate={x},{y} rotate={self.angle} scale=(1 + {self.zoom} * t)"

    def as_listing(self) -> str:
        return f"{self.sway} {self.speed} {self.scroll} {self.angle} {self.zoom}"


@dataclass
class Picture:
    shapes: Sequence[Shape | Text | Image | Gradient]
    clip: Shape | None = None  # applies to all the shapes
    motion: Motion | None = None  # likewise, and the clip stays still

    def as_scene(self) -> str:
        lines = [shape.as_scene(f"fade{i}") for i, shape in enumerate(self.shapes)]
        if self.motion:
            lines = [f"{self.motion.as_scene()} {{", *lines, "}"]
        if self.clip:
            lines = [f"clip {self.clip.geometry()} {{", *lines, "}"]
        return "\n".join([f"size {WIDTH} {HEIGHT}", f"background #{BACKGROUND:08x}", *lines, ""])

    def as_listing(self) -> str:
        shapes = [self.clip, *self.shapes] if self.clip else self.shapes
        motion = (self.motion or Motion()).as_listing()
        header = f"{WIDTH} {HEIGHT} {BACKGROUND} {self.clip is not None:d} {motion}"
        return "\n".join([header, *(shape.as_listing() for shape in shapes), ""])
