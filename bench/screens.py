"""Frames of what real screens hold: text, photos, sprites, gradients, cards and icons."""

import math
import string
from pathlib import Path
from random import Random
from typing import Callable

import images
import realistic
from picture import HEIGHT, WIDTH, Gradient, Image, Motion, Picture, Shape, Text

FRAME = [0, 0, WIDTH, HEIGHT]
SWAYING = Motion(sway=5)


def light_color(random: Random, alpha: int = 255) -> int:
    return int.from_bytes(bytes([*(random.randint(96, 255) for _ in range(3)), alpha]), "big")


def grid(step_x: int, step_y: int) -> list[tuple[int, int]]:
    columns, rows = range(8, WIDTH - step_x, step_x), range(8, HEIGHT - step_y, step_y)
    return [(x, y) for y in rows for x in columns]


def text_line(y: int, size: int, length: int, random: Random) -> Text:
    letters = random.choices(string.ascii_letters + string.digits + 12 * " ", k=length)
    return Text(20, y, size, "".join(letters), light_color(random))


def full_frame_photo(path: Path, width: int, random: Random, opacity: float = 1) -> Image:
    return Image(FRAME, images.photo(path, width, width * HEIGHT // WIDTH, random), opacity)


def scrolling_text(random: Random, _: Path) -> Picture:
    lines = [text_line(y, 16, 190, random) for y in range(20, HEIGHT, 20)]
    return Picture(lines, motion=Motion(scroll=20))


def large_text(random: Random, _: Path) -> Picture:
    return Picture([text_line(y, 56, 55, random) for y in range(70, HEIGHT, 70)])


def wallpaper(random: Random, folder: Path) -> Picture:
    return Picture([full_frame_photo(folder / "photo.png", WIDTH, random)])


def cross_fade(random: Random, folder: Path) -> Picture:
    below = full_frame_photo(folder / "photo.png", WIDTH, random)
    return Picture([below, full_frame_photo(folder / "next.png", WIDTH, random, opacity=0.4)])


def zooming_photo(random: Random, folder: Path) -> Picture:
    photo = full_frame_photo(folder / "photo.png", 1280, random)
    return Picture([photo], motion=Motion(zoom=0.005))


def reduced_photo(random: Random, folder: Path) -> Picture:
    return Picture([full_frame_photo(folder / "photo.png", 3200, random)])


def sprites(random: Random, folder: Path) -> Picture:
    sprite = images.logo(folder / "logo.png", 64, random)
    return Picture([Image([x, y, 64, 64], sprite) for x, y in grid(70, 70)])


def turned_logo(random: Random, folder: Path) -> Picture:
    logo = Image([700, -100, 720, 720], images.logo(folder / "logo.png", 720, random))
    return Picture([logo], motion=Motion(sway=5, angle=17))


def three_stops(random: Random) -> dict[float, int]:
    return {offset: light_color(random) for offset in (0, 0.4, 1)}


def linear_gradient(random: Random, _: Path) -> Picture:
    return Picture([Gradient("linear", FRAME, three_stops(random))])


def radial_gradient(random: Random, _: Path) -> Picture:
    return Picture([Gradient("radial", [WIDTH / 2, HEIGHT / 2, 1100], three_stops(random))])


def cards(random: Random, _: Path) -> Picture:
    shapes = [
        Shape("rect", [x, y, 220, 110, 14], light_color(random, 80), border=light_color(random))
        for x, y in grid(236, 126)
    ]
    return Picture(shapes, motion=SWAYING)


def wobbly_loop(x: float, y: float, radius: float, turn: int, random: Random) -> list[float]:
    """Eight cubic curves round (x, y), clockwise if `turn` is 1."""
    numbers = []
    for i in range(24):
        reach, angle = radius * random.uniform(0.7, 1), turn * math.tau * i / 24
        numbers += [x + reach * math.cos(angle), y + reach * math.sin(angle)]
    return numbers + numbers[:2]


def vector_icons(random: Random, _: Path) -> Picture:
    shapes = []
    for x, y in grid(56, 56):
        outline = wobbly_loop(x + 24, y + 24, 22, 1, random)
        hole = wobbly_loop(x + 24, y + 24, 9, -1, random)
        shapes.append(Shape("path", outline + hole, light_color(random)))
    return Picture(shapes, motion=SWAYING)


def ticker(random: Random, _: Path) -> Picture:
    """Lines longer than the frame is wide, which move 1.618 pixels a frame."""
    lines = [text_line(y, 40, 160, random) for y in range(200, HEIGHT, 200)]
    return Picture(lines, motion=Motion(speed=97.08))


def dashboard(random: Random, _: Path) -> Picture:
    return realistic.dashboard(random)


# Each writes the images that it needs into the folder.
Screen = Callable[[Random, Path], Picture]


def by_name(*screens: Screen) -> dict[str, Screen]:
    return {screen.__name__.replace("_", "-"): screen for screen in screens}


AVERAGED = by_name(
    *(scrolling_text, large_text, wallpaper, cross_fade, zooming_photo, reduced_photo),
    *(sprites, turned_logo, linear_gradient, radial_gradient, cards, vector_icons),
)
SCREENS = AVERAGED | by_name(ticker, dashboard)
