"""
A terminal emulator, written from the descriptions of xterm's control sequences, of sixel and of the
kitty graphics protocol. It fails on any sequence that it does not know.
"""

import base64
import re
import zlib
from dataclasses import dataclass, field

Color = tuple[int, int, int]
Dots = dict[tuple[int, int], Color]  # by x and y; the terminal's own background is left out

TOKEN = re.compile(
    rb"\x1b\[(?P<csi>[?]?)(?P<numbers>[\d;]*)(?P<final>\$?[@-~])"
    rb"|\x1b(?P<string>[P_])(?P<body>[^\x1b]*)\x1b\\"
    rb"|(?P<text>[\r\n -~]|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2})"
    rb"|\x1b\\"
    rb"|(?:\x1b(?:\[[?\d;$]*)?|[\xc2-\xef][\x80-\xbf]?)(?=\x1b)"  # cut short by the next one
)
UNFINISHED = re.compile(rb"\x1b(\[[?\d;$]*|[P_][^\x1b]*\x1b?)?|[\xc2-\xef][\x80-\xbf]?|")
FIRST_MODES = {7, 25}  # wrapping, and the cursor
KNOWN_MODES = FIRST_MODES | {1000, 1002, 1004, 1006, 1016, 1049, 2026}


def decode_sixel(body: str, registers: int) -> Dots:
    head = re.match(r'0;1;0q"1;1;(\d+);(\d+)', body)
    assert head, body[:20]
    width, height = int(head[1]), int(head[2])
    assert max(width, height) <= 1000, "xterm would cut it off"
    palette: dict[int, Color] = {}
    dots: Dots = {}
    x = top = current = 0
    pattern = r"#(\d+)(?:;2;(\d+);(\d+);(\d+))?|(?:!(\d+))?([?-~])|([$-])|(.)"
    for number, r, g, b, count, sixel, move, other in re.findall(pattern, body[head.end() :]):
        assert not other, other
        if number:
            current = int(number)
            assert current < registers
            if r:
                palette[current] = (
                    round(int(r) * 2.55),
                    round(int(g) * 2.55),
                    round(int(b) * 2.55),
                )
        elif move:
            x, top = 0, top + (6 if move == "-" else 0)
        else:
            end = x + int(count or 1)
            for row in range(6):
                if (ord(sixel) - 63) >> row & 1:
                    assert end <= width and top + row < height
                    dots.update(((i, top + row), palette[current]) for i in range(x, end))
            x = end
    assert len(dots) == width * height
    return dots


@dataclass
class Cell:
    character: str
    foreground: Color | None
    background: Color | None


@dataclass
class Emulator:
    kind: str = "blocks"  # or "sixel", "kitty", or "mute" for one that answers nothing
    columns: int = 30
    rows: int = 10
    cell: tuple[int, int] = (4, 8)
    registers: int = 256
    has_pixel_mouse: bool = False
    is_utf8: bool = True
    replies: bytes = b""
    received: int = 0  # bytes
    frames: int = 0
    may_be_cut: bool = False  # an image may be broken off
    modes: set[int] = field(default_factory=lambda: set(FIRST_MODES))
    main_text: str = ""  # all that was printed outside the alternate screen
    cells: dict[tuple[int, int], Cell] = field(default_factory=dict)
    sixels: Dots = field(default_factory=dict)
    images: dict[int, tuple[int, Dots]] = field(default_factory=dict)  # by id: z, and the dots
    upload: tuple[dict[str, str], str] | None = None
    unread: bytes = b""
    x: int = 0
    y: int = 0
    foreground: Color | None = None
    background: Color | None = None

    def feed(self, data: bytes) -> None:
        self.received += len(data)
        data, at = self.unread + data, 0
        while token := TOKEN.match(data, at):
            at = token.end()
            if token["final"]:
                numbers = [int(n or 0) for n in token["numbers"].split(b";")]
                self.control((token["csi"] + token["final"]).decode(), numbers)
            elif token["text"]:
                self.print(token["text"].decode("utf-8" if self.is_utf8 else "latin-1"))
            elif token["string"] == b"_":
                self.kitty(token["body"].decode())
            elif token["string"] and not self.may_be_cut:
                assert self.kind == "sixel"
                self.sixels.update(self.place(decode_sixel(token["body"].decode(), self.registers)))
        self.unread = data[at:]
        assert UNFINISHED.fullmatch(self.unread), self.unread[:40]

    def reply(self, text: str) -> None:
        if self.kind != "mute":
            self.replies += f"\x1b{text}".encode()

    def print(self, text: str) -> None:
        if 1049 not in self.modes:
            self.main_text += text
        for character in text:
            if character == "\n":
                assert 1049 not in self.modes, "a newline among the picture"
            elif character == "\r":
                self.x = 0
            else:
                self.cells[self.x, self.y] = Cell(character, self.foreground, self.background)
                self.x = min(self.x + 1, self.columns - 1)

    def control(self, name: str, numbers: list[int]) -> None:
        width, height = self.cell
        if name == "H":
            self.y, self.x = numbers[0] - 1, (numbers + [1])[1] - 1
        elif name == "m":
            self.set_colors(numbers)
        elif (name, numbers) == ("J", [2]):
            self.cells, self.sixels = {}, {}
        elif name == "K":
            first = 0 if numbers == [2] else self.x
            self.cells = {k: v for k, v in self.cells.items() if k[1] != self.y or k[0] < first}
        elif name in ("?h", "?l"):
            assert numbers[0] in KNOWN_MODES, numbers
            self.frames += name == "?h" and numbers == [2026]
            (self.modes.add if name == "?h" else self.modes.discard)(numbers[0])
        elif name == "c":
            self.reply("[?62;4;22c" if self.kind == "sixel" else "[?4;22c")
        elif name == "n":
            self.reply("[0n" if numbers == [5] else f"[{self.y + 1};{self.x + 1}R")
        elif (name, numbers) == ("t", [14]):
            self.reply(f"[4;{self.rows * height};{self.columns * width}t")
        elif (name, numbers) == ("t", [16]):
            self.reply(f"[6;{height};{width}t")
        elif (name, numbers) == ("?S", [1, 1, 0]):
            self.reply(f"[?1;0;{self.registers}S")
        else:
            assert (name, numbers) == ("?$p", [1016]), (name, numbers)
            self.reply(f"[?1016;{2 * self.has_pixel_mouse}$y")

    def set_colors(self, numbers: list[int]) -> None:
        match numbers:
            case [38, 2, r, g, b]:
                self.foreground = r, g, b
            case [48, 2, r, g, b]:
                self.background = r, g, b
            case [49]:
                self.background = None
            case [0]:
                self.foreground = self.background = None
            case _:
                assert numbers == [7], numbers

    def place(self, dots: Dots) -> Dots:
        left, top = self.x * self.cell[0], self.y * self.cell[1]
        return {(left + x, top + y): color for (x, y), color in dots.items()}

    def kitty(self, body: str) -> None:
        if self.may_be_cut and "a=d" not in body:
            return
        control, _, payload = body.removeprefix("G").partition(";")
        keys = dict(re.findall(r"(\w)=(\w+)", control))
        if keys.get("a") == "q":
            if self.kind == "kitty":
                self.reply(f"_Gi={keys['i']};OK\x1b\\")
            return
        assert self.kind == "kitty" and keys["q"] == "2" and len(payload) <= 4096
        if keys.get("a") == "d":
            assert keys["d"] == "A" or self.images.pop(int(keys["i"]))
            self.images = {} if keys["d"] == "A" else self.images
            return
        first, text = self.upload or (keys, "")
        self.upload = (first, text + payload) if keys["m"] == "1" else None
        if not self.upload:
            assert (first["a"], first["f"], first["C"]) == ("T", "24", "1")
            rgb = base64.b64decode(text + payload, validate=True)
            rgb = zlib.decompress(rgb) if first.get("o") == "z" else rgb
            width = int(first["s"])
            assert len(rgb) == 3 * width * int(first["v"])
            pixels = enumerate(zip(rgb[0::3], rgb[1::3], rgb[2::3]))
            dots = {(i % width, i // width): color for i, color in pixels}
            self.images[int(first["i"])] = int(first["z"]), self.place(dots)

    def dots(self) -> Dots:
        """The pixels of its images, or else the halves of its cells."""
        dots = dict(self.sixels)
        for _, image in sorted(self.images.values(), key=lambda entry: entry[0]):
            dots.update(image)
        for (x, y), cell in self.cells.items():
            upper = cell.foreground if cell.character == "\u2580" else cell.background
            for half, color in enumerate((upper, cell.background)):
                if color:
                    dots[x, 2 * y + half] = color
        return dots

    def last_row(self) -> str:
        row = [self.cells.get((x, self.rows - 1)) for x in range(self.columns)]
        return "".join(cell.character if cell else " " for cell in row).rstrip()
