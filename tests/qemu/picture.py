"""Pictures as the emulator, a framebuffer or the program gives them, and their comparison."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Picture:
    width: int
    height: int
    rgb: bytes

    @staticmethod
    def from_ppm(data: bytes) -> "Picture":
        header = re.match(rb"P6\s(\d+)\s(\d+)\s255\s", data)
        assert header, "not a PPM file"
        width, height = int(header[1]), int(header[2])
        # QEMU pads each row to a multiple of four bytes, which shows at a width of 1366.
        stride = (len(data) - header.end()) // height
        starts = range(header.end(), len(data), stride)
        return Picture(width, height, b"".join(data[at : at + 3 * width] for at in starts))

    def to_ppm(self) -> bytes:
        return b"P6\n%d %d\n255\n" % (self.width, self.height) + self.rgb

    def turned(self, degrees: int) -> "Picture":
        """Clockwise, by a multiple of 90."""
        if degrees == 0:
            return self
        rgb = bytearray(len(self.rgb))
        for channel in range(3):
            plane = self.rgb[channel::3]
            rgb[channel::3] = b"".join(plane[x :: self.width][::-1] for x in range(self.width))
        return Picture(self.height, self.width, bytes(rgb)).turned(degrees - 90)

    def difference(self, expected: "Picture", bits: tuple[int, int, int]) -> str | None:
        """The first difference in the top `bits` of red, green and blue, in words.

        Hardware and emulators widen a short channel in different ways, all of which keep those.
        """
        if (self.width, self.height) != (expected.width, expected.height):
            return f"it is {self.width}x{self.height}, not {expected.width}x{expected.height}"
        for channel, count in enumerate(bits):
            top = bytes(value >> (8 - count) for value in range(256))
            ours, theirs = (picture.rgb[channel::3].translate(top) for picture in (self, expected))
            if ours != theirs:
                at = next(i for i, (a, b) in enumerate(zip(ours, theirs)) if a != b)
                found, wanted = (p.rgb[3 * at : 3 * at + 3].hex() for p in (self, expected))
                return f"pixel {at % self.width},{at // self.width} is #{found}, not #{wanted}"
        return None
