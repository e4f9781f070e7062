"""What a test case is made of: `@case(SETUP)` on a function that takes a Guest."""

import re
import shlex
import subprocess
import time
from collections.abc import Callable

import counts
from machine import Machine, Setup
from picture import Picture
from system import HERE

PATIENCE = 30  # seconds until something that is awaited counts as never coming
CARD = "card.scene"  # the files of guest/ are in the guest's working folder


def eventually(complaint: Callable[[], str | None]) -> None:
    """Waits until there is nothing to complain of."""
    deadline = time.monotonic() + PATIENCE
    while problem := complaint():
        assert time.monotonic() < deadline, problem
        time.sleep(0.1)


def precision(pixel_format: str) -> tuple[int, int, int]:
    """The bits of red, green and blue that a format's name promises."""
    if digits := re.search(r"(\d)(\d)(\d)$", pixel_format):
        return int(digits[1]), int(digits[2]), int(digits[3])
    return 8, 8, 8


class Guest(Machine):
    def start(self, command: str) -> None:
        """Starts the case's main program in the background."""
        self.run(f"{command} >/tmp/log 2>&1 & main=$!")

    def show(self, options: str = "", scene: str = CARD) -> None:
        self.start(f"fbscene show {scene} {options}")

    def stop(self, signal: str = "TERM", status: int = 0) -> str:
        """Ends the main program, and gives what it printed."""
        self.run(f"kill -{signal} $main; wait $main", status)
        return self.run("main=; cat /tmp/log")

    def wait_for(self, condition: str) -> None:
        eventually(lambda: f"never true: {condition}" if self.attempt(condition)[0] else None)

    def render(
        self, size: str, pixel_format: str = "xrgb8888", options: str = "", scene: str = CARD
    ) -> Picture:
        """What the same program draws offscreen, on the host."""
        path = self.folder / "expected.ppm"
        words = shlex.split(f"render {scene} --size {size} --format {pixel_format} {options}")
        subprocess.run([self.system.program, *words, "-o", path], cwd=HERE / "guest", check=True)
        return Picture.from_ppm(path.read_bytes())

    def expect_picture(
        self, picture: Picture, pixel_format: str = "xrgb8888", head: int = 0
    ) -> None:
        eventually(lambda: self.screen(head).difference(picture, precision(pixel_format)))

    def expect(self, size: str, pixel_format: str = "xrgb8888", head: int = 0) -> None:
        """Waits for the test card to be on screen."""
        self.expect_picture(self.render(size, pixel_format), pixel_format, head)

    def expect_console(self) -> None:
        """Waits for the terminal in front to show new text: a red page, then a black one."""
        for attribute, red in (("41", True), ("0", False)):
            self.run(rf"printf '\033[{attribute}m\033[2J' >/dev/tty0")

            def complaint(red: bool = red) -> str | None:
                screen = self.screen()
                middle = 3 * (screen.height // 2 * screen.width + screen.width // 2)
                r, g, b = screen.rgb[middle : middle + 3]
                return None if (r > 128, g, b) == (red, 0, 0) else "the console does not show"

            eventually(complaint)

    def log_in(self, tty: int = 1) -> None:
        """Starts a shell on a virtual terminal, which reads what type() types."""
        self.run(f"setsid sh -c 'exec sh -i <>/dev/tty{tty} >&0 2>&0' & others=\"$others $!\"")
        self.wait_for(f"grep -q '#' /dev/vcs{tty}")

    def start_modetest(self) -> None:
        """Another master of the bochs card, which shows its own picture at 640x480."""
        modetest = "modetest -M bochs-drm"
        connector = self.run(f"{modetest} -c | awk '/Virtual-1/ {{ print $1 }}'")
        self.run("mkfifo /tmp/hold")
        self.run(f"{modetest} -s {connector}:640x480 <>/tmp/hold &>/dev/null & others=$!")
        eventually(lambda: None if self.screen().width == 640 else "modetest shows nothing")

    def stop_modetest(self) -> None:
        self.run("echo >/tmp/hold; wait $others; others=")

    def tidy(self) -> None:
        """Ends what a case has left running, and puts the first terminal in front."""
        self.attempt("for job in $others; do kill -KILL $job; wait $job; done; others=")
        self.attempt("for job in $main; do kill $job; wait $job; done; main=")
        self.run(r"chvt 1; printf '\033c' >/dev/tty1; rm -rf /tmp/*")

    def collect_counts(self) -> None:
        """Of coverage. A process writes them as it exits, so none may be left."""
        if self.system.measures_coverage:
            self.wait_for("! kill $(pidof fbscene vt-guard psplash fbsplash)")
            counts.merge(self.run(counts.PACK))


Case = Callable[[Guest], None]
CASES: dict[Setup, list[tuple[Case, bool]]] = {}


def case(*setups: Setup, spoils: bool = False) -> Callable[[Case], Case]:
    """Runs a function on each set-up. Cases share a boot, until one `spoils` it."""

    def register(function: Case) -> Case:
        for setup in setups:
            CASES.setdefault(setup, []).append((function, spoils))
        return function

    return register
