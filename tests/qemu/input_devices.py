"""Input devices to plug into a guest: the emulator's own on USB, and virtual ones of its kernel."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from harness import Guest
from system import XKB_DATA, Unavailable, output_of

Point = tuple[float, float]
Event = tuple[int, int, int]  # the kernel's type, code and value

SYN = (0, 0, 0)
EV_KEY, EV_ABS = 1, 3
KEY_RIGHT, BTN_0, BTN_TRIGGER, BTN_TOUCH = 106, 0x100, 0x120, 0x14A
ABS_X, ABS_Y, MT_SLOT, MT_X, MT_Y, MT_TRACKING_ID = 0, 1, 0x2F, 0x35, 0x36, 0x39
USB_NAMES = {"tablet": "QEMU USB Tablet", "mouse": "QEMU USB Mouse", "kbd": "QEMU USB Keyboard"}


def require(guest: Guest) -> None:
    libraries = output_of(guest.system.program, "info", "--libraries")
    if not re.search(r"evdev: (/|linked).*xkbcommon: (/|linked)", libraries, re.S):
        raise Unavailable("input needs libevdev and libxkbcommon")
    if not XKB_DATA.exists():
        raise Unavailable("input needs xkb-data")
    guest.load("evdev")
    guest.load("uinput")


def node_named(name: str) -> str:
    """Shell words for the name of its node, such as event3."""
    return f"$(grep -l '{name}$' /sys/class/input/event*/device/name | cut -d / -f 5)"


def wait_until_open(guest: Guest, name: str) -> None:
    """Until the main program has it open, and has gone back to sleep."""
    guest.wait_for(f'ls -l /proc/$main/fd | grep -q "/dev/input/{node_named(name)}$"')
    guest.wait_for("grep -q poll /proc/$main/wchan")


@contextmanager
def usb(guest: Guest, *kinds: str) -> Iterator[None]:
    for kind in kinds:
        # Bound to the screen, the tablet gets only the events that name the screen.
        bound = {"display": "screen"} if kind == "tablet" else {}
        guest.ask("device_add", driver=f"usb-{kind}", id=kind, **bound)
    try:
        yield
    finally:
        for kind in kinds:
            guest.ask("device_del", id=kind)
        guest.wait_for("! grep -q 'QEMU USB' /proc/bus/input/devices")


def emulate(guest: Guest, kind: str, parts: list[dict[str, Any]], **target: str) -> None:
    guest.ask("input-send-event", events=[{"type": kind, "data": data} for data in parts], **target)


def click(guest: Guest, **target: str) -> None:
    for down in (True, False):
        emulate(guest, "btn", [{"button": "left", "down": down}], **target)


def tap_tablet(guest: Guest, at: Point) -> None:
    """Here and below, a place is in fractions of the panel's width and height."""
    axes = [{"axis": axis, "value": int(part * 32767)} for axis, part in zip("xy", at)]
    emulate(guest, "abs", axes, device="screen")
    click(guest, device="screen")


def move_mouse(guest: Guest, dx: int, dy: int) -> None:
    emulate(guest, "rel", [{"axis": "x", "value": dx}, {"axis": "y", "value": dy}])


def hold_keys(guest: Guest, down: bool, *keys: str) -> None:
    emulate(guest, "key", [{"down": down, "key": {"type": "qcode", "data": key}} for key in keys])


@contextmanager
def virtual(guest: Guest, kind: str) -> Iterator[None]:
    """One of programs/uinput.c, which send() works."""
    guest.run(f"exec 7<>/dev/uinput; uinput create {kind} <&7")
    try:
        yield
    finally:
        guest.run("uinput destroy <&7; exec 7<&-")


def send(guest: Guest, *events: Event, times: int = 1) -> None:
    guest.run(f"uinput send {times} {' '.join(str(n) for event in events for n in event)} <&7")


def finger_at(at: Point, codes: tuple[int, int] = (MT_X, MT_Y)) -> list[Event]:
    return [*((EV_ABS, code, int(part * 4096)) for code, part in zip(codes, at)), SYN]


def finger_down(at: Point, slot: int = 0) -> list[Event]:
    return [(EV_ABS, MT_SLOT, slot), (EV_ABS, MT_TRACKING_ID, slot + 1), *finger_at(at)]


def finger_up(slot: int = 0) -> list[Event]:
    return [(EV_ABS, MT_SLOT, slot), (EV_ABS, MT_TRACKING_ID, -1), SYN]


def stroke(code: int) -> list[Event]:
    return [(EV_KEY, code, 1), SYN, (EV_KEY, code, 0), SYN]
