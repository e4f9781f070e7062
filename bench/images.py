"""Stand-ins for photos and logos: smooth blobs of random colour, written as PNG files."""

import math
import struct
import zlib
from pathlib import Path
from random import Random
from typing import Iterator

COLUMNS, ROWS = 32, 18  # of the random colours that are blended
RGB, RGBA = 2, 6  # PNG's colour types


def blend(samples: list[bytes], count: int) -> Iterator[bytes]:
    """`count` strings that fade through the samples, byte by byte."""

    def widen(sample: bytes) -> int:
        # With 16 bits for each byte, one multiplication of a long integer scales them all.
        lanes = bytearray(2 * len(sample))
        lanes[::2] = sample
        return int.from_bytes(lanes, "little")

    wide = [widen(sample) for sample in samples]
    for i in range(count):
        index, weight = divmod(256 * (len(samples) - 1) * i // count, 256)
        mixed = wide[index] * (256 - weight) + wide[index + 1] * weight
        yield mixed.to_bytes(2 * len(samples[0]), "little")[1::2]


def blobs(width: int, height: int, channels: int, random: Random) -> Iterator[bytes]:
    def row() -> bytes:
        return b"".join(blend([random.randbytes(channels) for _ in range(COLUMNS)], width))

    return blend([row() for _ in range(ROWS)], height)


def write_png(path: Path, width: int, color_type: int, rows: list[bytes]) -> Path:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = struct.pack(">IIBB3x", width, len(rows), 8, color_type)
    data = zlib.compress(b"".join(b"\0" + row for row in rows), 1)
    chunks = [b"IHDR" + header, b"IDAT" + data, b"IEND"]
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks)))
    return path


def photo(path: Path, width: int, height: int, random: Random) -> Path:
    return write_png(path, width, RGB, list(blobs(width, height, 3, random)))


def logo(path: Path, side: int, random: Random) -> Path:
    """A disc whose outer sixth fades away."""
    places = [2 * (i + 0.5) / side - 1 for i in range(side)]
    rows = []
    for y, colors in zip(places, blobs(side, side, 4, random)):
        row = bytearray(colors)
        row[3::4] = (int(255 * min(max(6 * (1 - math.hypot(x, y)), 0), 1)) for x in places)
        rows.append(bytes(row))
    return write_png(path, side, RGBA, rows)
