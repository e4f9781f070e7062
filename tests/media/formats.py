"""Image files against Pillow, and animations against a model of their rules."""

import importlib
import io
import os
import random
import struct
import subprocess
import unittest
import zlib
from typing import Any, NamedTuple

Image: Any = importlib.import_module("PIL.Image")
ImageChops: Any = importlib.import_module("PIL.ImageChops")
ImageCms: Any = importlib.import_module("PIL.ImageCms")
ImageOps: Any = importlib.import_module("PIL.ImageOps")

WIDTH, HEIGHT = 13, 10
BACKGROUND = (0x20, 0x60, 0x90, 255)
KEEP, CLEAR, RESTORE = range(3)
NO_OPTIMIZATION = 0x100

SRGB = (0.43607, 0.22249, 0.01392, 0.38515, 0.71687, 0.09708, 0.14307, 0.06061, 0.7141)
DISPLAY_P3 = (0.51512, 0.2412, -0.00105, 0.29198, 0.69225, 0.04189, 0.1571, 0.06657, 0.78407)
ADOBE_RGB = (0.60974, 0.31111, 0.01947, 0.20528, 0.62567, 0.06087, 0.14919, 0.06322, 0.74457)
D50 = (0.9642, 1, 0.8249)


def noise(mode: str, size: tuple[int, int] = (WIDTH, HEIGHT)) -> Any:
    image = Image.frombytes("RGBA", size, random.randbytes(size[0] * size[1] * 4))
    return image if mode == "RGBA" else image.convert("RGB").convert(mode)


def encode(image: Any, kind: str, **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def decode(data: bytes) -> Any:
    return Image.open(io.BytesIO(data))


def fixed(*numbers: float) -> bytes:
    return b"".join(struct.pack(">i", round(number * 65536)) for number in numbers)


def gamma(exponent: float) -> bytes:
    return b"curv" + struct.pack(">4xIH2x", 1, round(exponent * 256))


SRGB_CURVE = b"para" + struct.pack(">4xH2x", 3) + fixed(2.4, 1 / 1.055, 0.0521, 1 / 12.92, 0.04045)


def profile(model: bytes, tags: dict[bytes, bytes], padding: int = 200) -> bytes:
    tags = {**tags, b"wtpt": b"XYZ \0\0\0\0" + fixed(*D50), b"junk": random.randbytes(padding)}
    table, body, start = struct.pack(">I", len(tags)), b"", 132 + 12 * len(tags)
    for name, tag in tags.items():
        table += name + struct.pack(">II", start + len(body), len(tag))
        body += tag
    kind = b"prtrCMYKLab " if model == b"CMYK" else b"mntr" + model + b"XYZ "
    header = struct.pack(">I4xI12s12x4s28x", start + len(body), 0x2100000, kind, b"acsp")
    return (header + fixed(*D50)).ljust(128, b"\0") + table + body


def rgb_profile(primaries: tuple[float, ...], curve: bytes, padding: int = 200) -> bytes:
    tags = {}
    for i, name in enumerate((b"r", b"g", b"b")):
        tags[name + b"XYZ"] = b"XYZ \0\0\0\0" + fixed(*primaries[3 * i : 3 * i + 3])
        tags[name + b"TRC"] = curve
    return profile(b"RGB ", tags, padding)


def png_chunk(name: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def riff_chunk(name: bytes, data: bytes) -> bytes:
    return name + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)


def triples(*numbers: int) -> bytes:
    return b"".join(number.to_bytes(3, "little") for number in numbers)


class Frame(NamedTuple):
    image: Any
    x: int
    y: int
    disposal: int
    blends: bool
    milliseconds: int


def random_frames(kind: str) -> list[Frame]:
    frames = []
    for _ in range(7):
        whole = random.random() < 0.4
        image = noise("RGBA", (WIDTH, HEIGHT) if whole else (7, 6))
        blends = random.random() < 0.6
        if kind == "gif":
            cut = 128 if blends else 0
            image = image.getchannel("R").point(lambda level: 0 if level < cut else level)
        x, y = (0, 0) if whole else (2 * random.randrange(4), 2 * random.randrange(3))
        disposal = random.randrange(2 if kind == "webp" else 3)
        frames.append(Frame(image, x, y, disposal, blends, random.choice((0, 20, 100, 700))))
    return frames


def make_gif(frames: list[Frame], plays: int) -> bytes:
    data = b"GIF89a" + struct.pack("<HHBxx", WIDTH, HEIGHT, 0x87)
    data += bytes(level for level in range(256) for _ in range(3))
    if plays != 1:
        data += b"!\xff\x0bNETSCAPE2.0\3\1" + struct.pack("<Hx", max(plays - 1, 0))
    for frame in frames:
        flags = (frame.disposal + 1) << 2 | frame.blends
        data += b"!\xf9\4" + struct.pack("<BHxx", flags, frame.milliseconds // 10)
        data += b"," + struct.pack("<4HxB", frame.x, frame.y, *frame.image.size, 8)
        # So few literal codes never outgrow nine bits.
        codes = [256, *frame.image.tobytes(), 257]
        packed = sum(code << 9 * i for i, code in enumerate(codes))
        size = (9 * len(codes) + 7) // 8
        data += bytes([size]) + packed.to_bytes(size, "little") + b"\0"
    return data + b";"


def make_png(frames: list[Frame], plays: int) -> bytes:
    """Its still picture is not one of the frames."""
    still = encode(noise("RGBA"), "PNG")
    data = still[:33] + png_chunk(b"acTL", struct.pack(">II", len(frames), plays)) + still[33:-12]
    for i, frame in enumerate(frames):
        place = struct.pack(">5I", 2 * i, *frame.image.size, frame.x, frame.y)
        timing = struct.pack(">HHBB", frame.milliseconds, 1000, frame.disposal, frame.blends)
        data += png_chunk(b"fcTL", place + timing)
        data += png_chunk(b"fdAT", struct.pack(">I", 2 * i + 1) + encode(frame.image, "PNG")[41:-16])
    return data + still[-12:]


def make_webp(frames: list[Frame], plays: int) -> bytes:
    data = riff_chunk(b"VP8X", b"\x12\0\0\0" + triples(WIDTH - 1, HEIGHT - 1))
    data += riff_chunk(b"ANIM", struct.pack("<4xH", plays))
    for frame in frames:
        width, height = frame.image.size
        head = triples(frame.x // 2, frame.y // 2, width - 1, height - 1, frame.milliseconds)
        head += bytes([frame.disposal | (not frame.blends) << 1])
        data += riff_chunk(b"ANMF", head + encode(frame.image, "WEBP", lossless=True)[12:])
    return riff_chunk(b"RIFF", b"WEBP" + data)


ANIMATORS = {"gif": make_gif, "png": make_png, "webp": make_webp}


def compose(frames: list[Frame]) -> list[Any]:
    pictures, picture = [], Image.new("RGBA", (WIDTH, HEIGHT))
    for frame in frames:
        image, before = frame.image.convert("RGBA"), picture.copy()
        if frame.image.mode == "L" and frame.blends:
            image.putalpha(frame.image.point(lambda level: 255 if level else 0))
        (picture.alpha_composite if frame.blends else picture.paste)(image, (frame.x, frame.y))
        pictures.append(picture.copy())
        if frame.disposal == CLEAR:
            picture.paste(Image.new("RGBA", image.size), (frame.x, frame.y))
        elif frame.disposal == RESTORE:
            picture = before
    return pictures


class Formats(unittest.TestCase):
    def setUp(self) -> None:
        random.seed(1)

    def run_on(self, data: bytes, scene: str, *options: str) -> subprocess.CompletedProcess[str]:
        with open("subject", "wb") as file:
            file.write(data)
        command = [os.environ["FBSCENE"], "render", "-e", "background #206090\n" + scene]
        return subprocess.run([*command, *options, "-o", "out.ppm"], capture_output=True, text=True)

    def check(
        self,
        data: bytes,
        expected: Any,
        tolerance: int = 0,
        warning: str = "",
        scene: str = 'image 0 0 "subject"',
        time: float = 0,
    ) -> None:
        result = self.run_on(data, scene, "--size", "%dx%d" % expected.size, "--time", str(time))
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertTrue(warning in result.stderr if warning else not result.stderr, result.stderr)
        wanted = Image.new("RGBA", expected.size, BACKGROUND)
        wanted.alpha_composite(expected.convert("RGBA"))
        with Image.open("out.ppm") as got:
            extrema = ImageChops.difference(got, wanted.convert("RGB")).getextrema()
        self.assertLessEqual(max(high for _, high in extrema), tolerance)

    def refuse(self, data: bytes, cause: str, scene: str = 'image 0 0 "subject"') -> None:
        result = self.run_on(data, scene, "--size", "8x8")
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertIn(cause, result.stderr)

    def test_stills(self) -> None:
        files = [encode(noise(mode), "BMP") for mode in ("1", "L", "P", "RGB", "RGBA")]
        for size in (WIDTH, HEIGHT), (301, 200):
            for flag in False, True:
                files.append(encode(noise("P", size), "GIF", interlace=flag, transparency=16))
                files += [encode(noise(m, size), "WEBP", lossless=flag) for m in ("RGB", "RGBA")]
        for data in files:
            with self.subTest(data[:16]):
                self.check(data, decode(data), tolerance=decode(data).mode == "RGBA")
                self.refuse(data[:-8], "cut short")

    def test_large_stills_are_reduced(self) -> None:
        colors = Image.frombytes("RGB", (2, 2), bytes(range(0, 240, 20)))
        large = colors.resize((2400, 1800), Image.NEAREST)
        for kind in "BMP", "GIF", "WEBP":
            data = encode(large.quantize(4), kind, lossless=True, method=0)
            for method in "on", "fast":
                scene = f'image -150 -100 200 150 "subject" filter={method}'
                self.check(data, Image.new("RGB", (9, 9), colors.getpixel((1, 1))), scene=scene)

    def test_orientation(self) -> None:
        image, exif = noise("RGB"), Image.Exif()
        for exif[0x112] in range(1, 9):
            webp = encode(image, "WEBP", lossless=True, exif=exif.tobytes())
            upright = ImageOps.exif_transpose(decode(webp))
            plain = encode(image, "PNG")
            self.check(webp, upright)
            self.check(encode(image, "PNG", exif=exif.tobytes()), upright)
            self.check(plain[:-12] + png_chunk(b"eXIf", exif.tobytes()[6:]) + plain[-12:], upright)

    def test_profiles_are_applied(self) -> None:
        inks = b"mft1" + struct.pack(">4xBBBx", 4, 3, 2) + fixed(1, 0, 0, 0, 1, 0, 0, 0, 1)
        inks += bytes(range(256)) * 4
        inks += b"".join(bytes([250 - 14 * i, 120 + i % 4 * 9, 110 + i // 4 * 9]) for i in range(16))
        cases = [
            ("RGB", rgb_profile(DISPLAY_P3, SRGB_CURVE)),
            ("RGB", rgb_profile(ADOBE_RGB, gamma(2.2), padding=150000)),
            ("RGB", rgb_profile(SRGB, gamma(1))),
            ("L", profile(b"GRAY", {b"kTRC": gamma(1.8)})),
            ("CMYK", profile(b"CMYK", {b"A2B0": inks + bytes(range(256)) * 3})),
        ]
        kinds = {"RGB": ("JPEG", "PNG", "WEBP"), "L": ("JPEG", "PNG"), "CMYK": ("JPEG",)}
        for mode, icc in cases:
            for kind in kinds[mode]:
                data = encode(noise(mode), kind, icc_profile=icc)
                srgb = ImageCms.createProfile("sRGB")
                flags = NO_OPTIMIZATION if mode == "L" else 0
                wanted = ImageCms.profileToProfile(
                    decode(data), io.BytesIO(icc), srgb, outputMode="RGB", flags=flags
                )
                with self.subTest((mode, kind)):
                    self.check(data, wanted, tolerance=1)
        clear = Image.new("RGBA", (2, 2), (255, 0, 0, 0))
        self.check(encode(clear, "PNG", icc_profile=cases[0][1]), clear)

    def test_srgb_and_unusable_profiles_change_nothing(self) -> None:
        table = [((i / 25 + 0.055) / 1.055) ** 2.4 if i > 1 else i / 25 / 12.92 for i in range(26)]
        compact = b"curv" + struct.pack(">4xI26H", 26, *(round(v * 65535) for v in table))
        usual = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        for kind in "JPEG", "PNG", "WEBP":
            for icc, warning in (
                (usual, ""),
                (rgb_profile(SRGB, compact), ""),
                (profile(b"RGB ", {}), "without its colour profile"),
                (profile(b"CMYK", {}), "without its colour profile"),
            ):
                data = encode(noise("RGB"), kind, icc_profile=icc)
                self.check(data, decode(data), warning=warning)
        huge = rgb_profile(DISPLAY_P3, SRGB_CURVE, padding=4) + bytes(16 << 20)
        image = noise("RGB")
        for kind in "PNG", "WEBP":
            icc = struct.pack(">I", len(huge)) + huge[4:]
            self.check(encode(image, kind, lossless=True, icc_profile=icc), image, warning="16 MiB")

    def test_animations(self) -> None:
        scene = 'group play=on {\nimage 0 0 "subject"\n}'
        for kind, make in ANIMATORS.items():
            for plays in 0, 1, 2:
                frames = random_frames(kind)
                data, pictures = make(frames, plays), compose(frames)
                lengths = [frame.milliseconds or 100 for frame in frames]
                for i, picture in enumerate(pictures):
                    time = sum(lengths[:i]) + (sum(lengths) + lengths[i] - 1) * (plays != 1)
                    with self.subTest((kind, plays, i)):
                        self.check(data, picture, 2, scene=scene, time=time / 1000)
                late = sum(lengths) * (plays or 1000) / 1000
                self.check(data, pictures[-1 if plays else 0], 2, scene=scene, time=late)
                self.check(data, decode(data) if kind == "png" else pictures[0], 1, time=1)
                self.refuse(data[:-20], "cut short", scene)

    def test_animations_that_pillow_wrote(self) -> None:
        images = [noise("P").convert("RGB") for _ in range(3)]
        scene = 'var name "subject"\nimage 0 0 "{name}" play=on'
        for kind in "GIF", "PNG", "WEBP":
            data = encode(images[0], kind, save_all=True, append_images=images[1:], duration=500)
            animation = decode(data)
            for i in range(3):
                animation.seek(i)
                self.check(data, animation, scene=scene, time=i / 2)
            self.check(encode(images[0], kind), decode(encode(images[0], kind)), scene=scene, time=9)

    def test_limits_of_animations(self) -> None:
        scene = 'image 0 0 "subject" play=on'
        dot = Frame(Image.new("L", (1, 1)), 0, 0, KEEP, False, 20)
        one, two = make_gif([dot], 1)[:-1], make_gif([dot, dot], 1)[:-1]
        small = two[len(one) :]
        large = small[:13] + struct.pack("<HH", 4096, 4096) + small[17:]
        self.check(one + small * 65535, dot.image, scene=scene, time=1e6)
        self.refuse(one + small * 65536, "65536 frames", scene)
        self.refuse(one + large * 256, "4096 megapixels", scene)
        self.refuse(two + b";" + bytes(64 << 20), "64 MiB", scene)
        self.refuse(two[:6] + struct.pack("<HH", 4097, 4096) + two[10:], "16 megapixels", scene)
        self.assertIn("error: cannot play", self.run_on(one + large, scene, "--time", "1").stderr)
        computed = 'var name "subject"\nimage 0 0 "{name}" play=on'
        empty = Image.new("RGBA", (1, 1))
        self.check(one + large, empty, warning="cannot play", scene=computed, time=1)
        self.check(two[:-3], dot.image, warning="drawn still", scene=computed, time=1)


if __name__ == "__main__":
    unittest.main()
