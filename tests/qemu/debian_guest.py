"""A running Debian, and what its screen has shown."""

import itertools
import select
import time
from collections.abc import Callable
from pathlib import Path

from machine import Emulator
from picture import Picture

PATIENCE = 400  # seconds; only a hang should reach it, however slow the host
FIRMWARE = Path("/usr/share/ovmf/OVMF.fd")
CONSOLE_LEVELS = {0, 0x55, 0x57, 0xA8, 0xAA, 0xFF}  # all that the 16 colours of text are made of
DESKTOP, FIELD, DOT = "c04080", "141d2c", "eaf2fb"  # the last two are the default splash's
GERMAN_KEYS = {"z": "y", "y": "z", "Y": "shift+z", "ä": "apostrophe", "-": "slash", "\n": "ret"}


def row_of(picture: Picture, share: float) -> bytes:
    size = 3 * picture.width
    return picture.rgb[round(share * picture.height) * size :][:size]


def kind_of(picture: Picture) -> str:
    """login, desktop, splash, text or black."""
    red, green, blue = row_of(picture, 0.005)[12:15]
    bar = row_of(picture, 0.72) + row_of(picture, 0.7)  # our bar, and Plymouth's spinner
    if (red, blue) == (0, 0) and green in (0xA8, 0xAA):
        return "login"
    if bar[:3].hex() == DESKTOP:
        return "desktop"
    if not CONSOLE_LEVELS.issuperset(bar):
        return "splash"
    # Text starts at the top. A logo or a pointer in the middle is none.
    return "text" if picture.rgb[: len(picture.rgb) // 4].strip(b"\0") else "black"


def dots_of(picture: Picture) -> int | None:
    """How many the default splash's prompt shows, or None if there is no prompt."""
    colours = row_of(picture, 0.72).hex(" ", 3).split()
    starts = sum(left != DOT == right for left, right in zip(colours, colours[1:]))
    return starts if FIELD in colours else None


class Debian(Emulator):
    def __init__(
        self, root: Path, disks: list[Path], arguments: str, log: Path, uefi: bool = False
    ) -> None:
        words = ["-m", "1024", "-display", "none", "-nic", "none", "-device", "VGA,id=screen"]
        words += ["-kernel", f"{root}/vmlinuz", "-initrd", f"{root}/initrd.img"]
        words += ["-append", f"ro quiet no_timer_check {arguments}"]
        words += ["-bios", str(FIRMWARE)] if uefi else []
        for disk in disks:
            words += ["-drive", f"file={disk},format=raw,if=virtio,snapshot=on"]
        super().__init__(words, log)
        self.name = log.stem
        self.kinds: list[str] = []  # of the screens so far, without repeats
        self.last = Picture(0, 0, b"")
        self.kept = 0

    def keep(self, label: str) -> None:
        """Saves the last screen, for people to look at."""
        self.kept += 1
        (self.folder / f"{self.name}.{self.kept:02}.{label}.ppm").write_bytes(self.last.to_ppm())

    def watch(self, what: str, has_come: Callable[[], object]) -> None:
        """Looks at the screen four times a second until something has come."""
        deadline = time.monotonic() + PATIENCE
        while True:
            self.last = self.screen()
            if [kind := kind_of(self.last)] != self.kinds[-1:]:
                self.kinds.append(kind)
                self.keep(kind)
            if has_come():
                return
            assert time.monotonic() < deadline, f"no {what}; the screens were {self.kinds}"
            time.sleep(0.25)

    def wait_for_screen(self, kind: str) -> None:
        self.watch(kind, lambda: self.kinds[-1] == kind)

    def wait_for_shell(self) -> None:
        """That of the initramfs comes first, and then that of the root."""
        self.watch("shell", lambda: select.select([self.shell], [], [], 0)[0])
        self.read_answer()

    def wait_for(self, condition: str) -> None:
        """The guest is asked seldom, as each new process holds up its boot."""
        turns = itertools.count()
        self.watch(condition, lambda: next(turns) % 8 == 0 and self.attempt(condition)[0] == 0)

    def wait_for_text(self, text: str) -> None:
        self.wait_for(f"grep -q '{text}' /dev/vcs")
        self.wait_for_screen("text")

    def wait_for_dots(self, count: int | None) -> None:
        self.watch(f"prompt with {count} dots", lambda: dots_of(self.last) == count)

    def wait(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        self.watch("end", lambda: time.monotonic() > end)

    def type(self, text: str) -> None:
        for character in text:
            self.press(*GERMAN_KEYS.get(character, character).split("+"))

    def answer(self, passphrase: str) -> None:
        """At the default splash's prompt, which must show a dot for each character."""
        self.wait_for_dots(0)
        self.type(passphrase)
        self.wait_for_dots(len(passphrase))
        self.keep("prompt")
        self.type("\n")
        self.watch("end of the prompt", lambda: not dots_of(self.last))

    def after_first(self, kind: str) -> list[str]:
        return self.kinds[self.kinds.index(kind) + 1 :]
