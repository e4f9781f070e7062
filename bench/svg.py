#!/usr/bin/env python3
"""Compares fbscene's pictures of SVG files with rsvg-convert's. It needs NumPy and Pillow.

Usage: bench/svg.py FBSCENE WORK FOLDER [--count 2000] [--size 64] [--expected]

It takes files at even steps through FOLDER, and keeps the reference pictures in WORK. With
--expected, the reference is the PNG beside each file, as in a conformance suite, and both programs
are scored against that. Files that differ are listed in WORK/differing.txt.
"""
import argparse
import hashlib
import io
import subprocess
from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image  # type: ignore

BACKGROUND = "#c0c8d0"
TOLERANCE = 16  # levels of 255 that a pixel may lie outside the range of its neighbours
STRAY_SHARE = 0.002  # of the pixels that may do so
BATCH = 50


def read(path: Path, size: int) -> Any:
    """The picture over the background, as a square array."""
    picture = Image.open(path).convert("RGBA")
    flat = Image.alpha_composite(Image.new("RGBA", picture.size, BACKGROUND), picture)
    return np.asarray(flat.convert("RGB").resize((size, size), Image.BOX), dtype=np.int16)


def strays(one: Any, other: Any) -> Any:
    """The pixels of `one` that no mix of the nine nearest of `other` explains, as at an edge."""
    size = len(one)
    padded = np.pad(other, ((1, 1), (1, 1), (0, 0)), mode="edge")
    near = np.stack([padded[y : y + size, x : x + size] for y in range(3) for x in range(3)])
    return ((one < near.min(0) - TOLERANCE) | (one > near.max(0) + TOLERANCE)).any(2)


def matches(one: Any, other: Any) -> bool:
    if one is None or other is None:
        return False
    return bool((strays(one, other) | strays(other, one)).mean() <= STRAY_SHARE)


def draw_with_rsvg(file: Path, work: Path, size: int) -> Any:
    kept = work / f"{hashlib.sha1(file.read_bytes()).hexdigest()}-{size}.png"
    if not kept.exists():
        command = ["rsvg-convert", "-w", str(size), "-h", str(size), str(file)]
        kept.write_bytes(subprocess.run(command, capture_output=True, check=False).stdout)
    return read(kept, size) if kept.stat().st_size else None


def draw(program: str, files: list[Path], size: int) -> list[Any]:
    """Draws the files in one column. If that fails, it finds which one is to blame."""
    lines = [f'image 0 {i * size} {size} {size} "{f}" fit=stretch' for i, f in enumerate(files)]
    scene = "\n".join([f"background {BACKGROUND}", *lines])
    command = [program, "render", "-e", scene, "--size", f"{size}x{size * len(files)}"]
    done = subprocess.run([*command, "-o", "/dev/stdout"], capture_output=True, check=False)
    if done.returncode == 0:
        column = np.asarray(Image.open(io.BytesIO(done.stdout)).convert("RGB"), dtype=np.int16)
        return list(column.reshape(len(files), size, size, 3))
    if len(files) == 1:
        print(f"status {done.returncode}: {files[0]}: {done.stderr.decode()[-100:].strip()}")
        return [None]
    half = len(files) // 2
    return draw(program, files[:half], size) + draw(program, files[half:], size)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("work", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--size", type=int, default=64)
    parser.add_argument("--expected", action="store_true")
    args = parser.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    files = sorted(f for f in args.folder.resolve().rglob("*.svg*") if not f.is_symlink())
    count = min(args.count, len(files))
    files = [files[i * len(files) // count] for i in range(count)]
    scores: Counter[str] = Counter()
    differing = []
    for start in range(0, count, BATCH):
        batch = files[start : start + BATCH]
        for file, ours in zip(batch, draw(args.program, batch, args.size)):
            reference = theirs = draw_with_rsvg(file, args.work, args.size)
            if args.expected:
                reference = read(file.with_suffix(".png"), args.size)
            we_match, they_match = matches(ours, reference), matches(theirs, reference)
            scores.update(fbscene=we_match, librsvg=they_match)
            if they_match and not we_match:
                differing.append(f"{file}\n")
    (args.work / "differing.txt").write_text("".join(differing))
    print(f"of {count} files, fbscene matches {scores['fbscene']} and librsvg {scores['librsvg']}")


if __name__ == "__main__":
    main()
