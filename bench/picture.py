"""Pictures that can be spelled both as a scene and as the plain list that the peers read."""

from dataclasses import dataclass
from typing import Sequence

WIDTH, HEIGHT = 1920, 1080
BACKGROUND = 0x101820FF


def spell(numbers: Sequence[float]) -> str:
    return " ".join(f"{number:.2f}".rstrip("0").rstrip(".") for number in numbers)


@dataclass
class Shape:
    """One fill or one stroke.

    The kinds are the scene language's, with the same numbers. A rect may have a fifth, its radius.
    A path is a point and then cubic curves, six numbers each.
    """

    kind: str
    numbers: Sequence[float]
    color: int  # 0xRRGGBBAA
    width: float | None = None  # None fills; 0 is a hairline
    crisp: bool = False
    even_odd: bool = False
    rounded: bool = False  # caps and joins
    fade_to: int | None = None  # of a rect: the colour at its bottom

    def geometry(self) -> str:
        if self.kind == "path":
            return f'path "M{spell(self.numbers[:2])}C{spell(self.numbers[2:])}"'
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
        words += ["aa=off"] * self.crisp + ["rule=evenodd"] * self.even_odd
        words += ["cap=round join=round"] * self.rounded
        return before + " ".join(words)

    def as_listing(self) -> str:
        bottom = self.color if self.fade_to is None else self.fade_to
        width = -1 if self.width is None else self.width
        flags = f"{self.crisp:d} {self.even_odd:d} {self.rounded:d}"
        return f"{self.kind} {self.color} {bottom} {width:g} {flags} {spell(self.numbers)}"


@dataclass
class Picture:
    shapes: list[Shape]
    clip: Shape | None = None  # applies to all the shapes

    def as_scene(self) -> str:
        lines = [shape.as_scene(f"fade{i}") for i, shape in enumerate(self.shapes)]
        if self.clip:
            lines = [f"clip {self.clip.geometry()} {{", *lines, "}"]
        return "\n".join([f"size {WIDTH} {HEIGHT}", f"background #{BACKGROUND:08x}", *lines, ""])

    def as_listing(self) -> str:
        shapes = ([self.clip] if self.clip else []) + self.shapes
        header = f"{WIDTH} {HEIGHT} {BACKGROUND} {self.clip is not None:d}"
        return "\n".join([header, *(shape.as_listing() for shape in shapes), ""])
