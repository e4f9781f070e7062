"""Touch screens, tablets, mice, keyboards and buttons, and what the console sees of their keys."""

import input_devices as dev
from harness import Guest, case, eventually
from input_devices import Point, send, usb, virtual, wait_until_open
from picture import Picture
from setups import INPUT, SIDEWAYS
from system import EXAMPLE, Unavailable

ACTIVE = "cat /sys/class/tty/tty0/active"
OPEN_DEVICES = "ls -l /proc/$main/fd | grep -q /dev/input/"
BUILT_IN_KEYBOARD = "AT Translated Set 2 keyboard"
WIDTH, HEIGHT = 640, 480
BUTTONS = [(340, 424), (120, 424)]  # on each page of the example, the one that turns it
HALVES = """-e 'rect 0 0 W H fill=red tap="right"' -e 'rect 0 0 (W/2) H fill=blue tap="left"'"""
LEFT, RIGHT = (0.25, 0.5), (0.75, 0.5)


def start(guest: Guest, options: str = "", scene: str = HALVES, prefix: str = "") -> None:
    """Shows a scene, and logs its events."""
    dev.require(guest)
    guest.start(f"{prefix} fbscene show {scene} --mode {WIDTH}x{HEIGHT} {options}")
    wait_until_open(guest, BUILT_IN_KEYBOARD)
    guest.run(': >/tmp/events; fbscene ctl events >>/tmp/events 2>/dev/null & others="$others $!"')
    guest.wait_for("fbscene ctl key Clear; grep -q Clear /tmp/events")


def events(guest: Guest) -> list[str]:
    names = [line.split()[1] for line in guest.run("cat /tmp/events").splitlines()]
    return [name for name in names if name != "Clear"]


def expect_events(guest: Guest, names: str) -> None:
    """Exactly these since the last call. The last of them shows that no other is on its way."""
    eventually(lambda: None if (got := events(guest)) == names.split() else f"{got}, not {names}")
    guest.run(": >/tmp/events")


def switch_to(guest: Guest, number: int) -> None:
    guest.press("ctrl", "alt", f"f{number}")
    guest.wait_for(f"{ACTIVE} | grep -x tty{number}")


class Example:
    """The two pages of examples/touch.scene, on a panel that shows them turned."""

    def __init__(self, guest: Guest, rotation: int) -> None:
        self.guest, self.rotation, self.page = guest, rotation, 0
        self.width, self.height = (HEIGHT, WIDTH) if rotation % 180 else (WIDTH, HEIGHT)
        self.mouse = (self.width // 2, self.height // 2)
        size = f"{self.width}x{self.height}"
        self.pages = [guest.render(size, options=f"--set page={n}", scene=EXAMPLE) for n in (0, 1)]
        self.expect()

    def button(self) -> tuple[int, int]:
        """In upright pixels. The design is 800x480, and fills the width."""
        scale, (x, y) = self.width / 800, BUTTONS[self.page]
        return int(x * scale), int(self.height / 2 + (y - 240) * scale)

    def button_on_panel(self) -> Point:
        x, y = self.button()
        u, v = x / self.width, y / self.height
        return {0: (u, v), 90: (1 - v, u), 180: (1 - u, 1 - v), 270: (v, 1 - u)}[self.rotation]

    def expect(self, pointer: tuple[int, int] | None = None) -> None:
        def complaint() -> str | None:
            screen = self.guest.screen().turned(-self.rotation % 360)
            if pointer:
                return pointer_complaint(screen, self.pages[self.page], pointer)
            return screen.difference(self.pages[self.page], (8, 8, 8))

        eventually(complaint)

    def turn_page(self, device: str) -> None:
        if device == "tablet":
            dev.tap_tablet(self.guest, self.button_on_panel())
        elif device == "fingers":
            send(self.guest, *dev.finger_down(self.button_on_panel(), 2), *dev.finger_up(2))
        elif device == "kbd":
            self.guest.press("left" if self.page else "right")
        else:
            (x, y), self.mouse = self.mouse, self.button()
            dev.move_mouse(self.guest, self.mouse[0] - x, self.mouse[1] - y)
            dev.click(self.guest)
        self.page = 1 - self.page
        self.expect(self.mouse if device == "mouse" else None)


def pointer_complaint(screen: Picture, plain: Picture, tip: tuple[int, int]) -> str | None:
    """Unless the two differ, and only in the box of a pointer at that place."""
    rgb = bytearray(screen.rgb)
    for row in range(tip[1], tip[1] + 21):
        at = 3 * (row * screen.width + tip[0])
        rgb[at : at + 3 * 13] = plain.rgb[at : at + 3 * 13]
    if rgb == screen.rgb:
        return "no pointer shows"
    return Picture(screen.width, screen.height, bytes(rgb)).difference(plain, (8, 8, 8))


@case(INPUT)
def each_device_works_the_example_in_each_rotation(guest: Guest) -> None:
    dev.require(guest)
    for rotation in (0, 90, 180, 270):
        guest.show(f"--mode {WIDTH}x{HEIGHT} --rotate {rotation}", "touch.scene")
        example = Example(guest, rotation)
        with usb(guest, *dev.USB_NAMES), virtual(guest, "fingers"):
            for name in (*dev.USB_NAMES.values(), "fingers"):
                wait_until_open(guest, name)
            # Each turns the page once each way, and a touch follows the mouse to hide its pointer.
            for device in ("kbd", "mouse", "tablet", "fingers"):
                example.turn_page(device)
            switch_to(guest, 2)
            switch_to(guest, 1)
            example.expect()
            for device in ("mouse", "fingers", "kbd", "tablet"):
                example.turn_page(device)
        assert guest.stop() == ""


@case(SIDEWAYS)
def touch_follows_the_panel_and_the_calibration(guest: Guest) -> None:
    """The panel's right side is up, so the picture's left is the panel's top."""
    dev.require(guest)
    with virtual(guest, "finger"):
        for options, names in (("", "left right"), ("--calibration 1,0,0,0,-1,1", "right left")):
            start(guest, options)
            for at in ((0.9, 0.25), (0.9, 0.75)):
                send(guest, *dev.finger_at(at, (dev.ABS_X, dev.ABS_Y)), *dev.stroke(dev.BTN_TOUCH))
            expect_events(guest, names)
            assert guest.stop() == ""


@case(INPUT)
def fingers_that_are_lost_make_no_tap(guest: Guest) -> None:
    start(guest)
    with virtual(guest, "fingers"):
        wait_until_open(guest, "fingers")
        send(guest, *dev.finger_down(LEFT), *dev.finger_down(RIGHT, 1), *dev.finger_up(1))
        expect_events(guest, "right")

        # The kernel's queue overflows, and loses the first finger's end and a second's start.
        guest.run("kill -STOP $main")
        send(guest, *dev.finger_up(), *dev.finger_down(LEFT, 1))
        send(guest, *dev.finger_at((0.2, 0.2)), *dev.finger_at(LEFT), times=2000)
        guest.run("kill -CONT $main; fbscene ctl status")
        send(guest, *dev.finger_up(1), *dev.finger_down(RIGHT), *dev.finger_up())
        send(guest, *dev.finger_down(LEFT, 1), *dev.finger_up(1))
        expect_events(guest, "right left")

        send(guest, *dev.finger_down(LEFT))
        guest.run("chvt 2; chvt 1")
        wait_until_open(guest, "fingers")
        send(guest, *dev.finger_up(), *dev.finger_down(RIGHT), *dev.finger_up())
        send(guest, *dev.finger_down(LEFT))
        expect_events(guest, "right")
    with virtual(guest, "buttons"):
        wait_until_open(guest, "buttons")
        send(guest, *dev.stroke(dev.KEY_RIGHT), *dev.stroke(dev.BTN_0))
        expect_events(guest, "Right BTN_0")
    with virtual(guest, "joystick"):
        wait_until_open(guest, "joystick")
        send(guest, *dev.finger_at(LEFT, (dev.ABS_X, dev.ABS_Y)), *dev.stroke(dev.BTN_TRIGGER))
        expect_events(guest, "BTN_TRIGGER")
    assert guest.stop() == ""


@case(INPUT)
def keys_have_the_systems_layout_and_repeat(guest: Guest) -> None:
    guest.run("mkdir -p /etc/default; echo 'XKBLAYOUT=\"de\"' >/etc/default/keyboard")
    start(guest)
    guest.run("rm /etc/default/keyboard")
    guest.press("y")
    guest.press("shift", "y")
    expect_events(guest, "z Shift_L Z")
    with usb(guest, "kbd"):
        wait_until_open(guest, dev.USB_NAMES["kbd"])
        dev.hold_keys(guest, True, "a")
        eventually(lambda: None if events(guest)[:3] == ["a"] * 3 else "the key does not repeat")
    assert guest.stop() == ""

    for setting, name, warning in (
        ("XKB_DEFAULT_LAYOUT=nowhere", "y", '"nowhere"'),
        ("XKB_CONFIG_ROOT=/nowhere", "KEY_Y", "xkb-data"),
    ):
        start(guest, prefix=setting)
        guest.press("y")
        expect_events(guest, name)
        assert warning in guest.stop()


@case(INPUT)
def devices_are_open_only_while_they_are_wanted(guest: Guest) -> None:
    dev.require(guest)
    guest.run("""printf 'var n 0\\non key "a" set n 1' >/tmp/keys.scene""")
    guest.show()
    guest.wait_for("fbscene ctl status")
    guest.run(f"! {OPEN_DEVICES} && ! grep libevdev /proc/$main/maps")
    for command, wanted in (
        ("fbscene ctl load /tmp/keys.scene", True),
        ("fbscene ctl release", False),
        ("fbscene ctl acquire", True),
        ("chvt 2", False),
        ("chvt 1", True),
        ("fbscene ctl load /card.scene", False),
    ):
        guest.run(command)
        guest.wait_for(OPEN_DEVICES if wanted else f"! {OPEN_DEVICES}")
    assert guest.stop() == ""
    for options, status in (("", 1), ("--input", 0)):
        guest.show(f"--backend memory {options}", "/tmp/keys.scene")
        guest.wait_for("fbscene ctl set n=0")
        guest.run(OPEN_DEVICES, status)
        assert guest.stop() == ""


@case(INPUT)
def keys_stay_off_a_console_that_works_afterwards(guest: Guest) -> None:
    """Only the grab keeps them from this shell, whose terminal is named."""
    guest.log_in()
    start(guest, "--tty 1")
    guest.type("id\n")
    expect_events(guest, "i d Return")
    switch_to(guest, 2)
    guest.type("x")
    # Coming back with the keys still down, which the console must see go up.
    dev.hold_keys(guest, True, "ctrl", "alt", "f1")
    wait_until_open(guest, BUILT_IN_KEYBOARD)
    dev.hold_keys(guest, False, "f1", "alt", "ctrl")
    guest.wait_for("fbscene ctl status")
    guest.type("id\n")
    expect_events(guest, "Control_L Alt_L i d Return")
    guest.run("kill -KILL $main; wait $main; main=")
    guest.wait_for("! pidof vt-guard")
    guest.type("touch /tmp/b\n")
    guest.wait_for("test -e /tmp/b")
    guest.run("! grep -e '# id' -e uid /dev/vcs1")

    guest.run("echo 'exec fbscene show /card.scene --input' >/tmp/s")
    guest.type("sh /tmp/s\n")
    guest.expect("1280x800")
    guest.press("ctrl", "c")
    guest.wait_for("! pidof fbscene")
    guest.expect_console()


@case(INPUT)
def a_passphrase_is_no_event(guest: Guest) -> None:
    start(guest)
    plain = guest.render(f"{WIDTH}x{HEIGHT}", scene=HALVES)
    guest.expect_picture(plain)
    guest.run("fbscene ctl ask Word >/tmp/answer & asker=$!")
    eventually(lambda: "no prompt shows" if guest.screen() == plain else None)
    guest.type("word\n")
    guest.run("wait $asker; grep -x word /tmp/answer")
    guest.press("x")
    expect_events(guest, "x")


@case(INPUT)
def a_slow_frame_gives_way_to_a_grabbed_switch(guest: Guest) -> None:
    slow = "-e 'var n 0' -e 'repeat i n {' -e 'circle 320 240 600 fill=#ff000040' -e '}'"
    start(guest, "--input", slow)
    guest.run("fbscene ctl --timeout 0.5 set n=900000", 1)
    switch_to(guest, 2)
    assert guest.stop() == ""


@case(INPUT)
def a_user_without_a_terminal_is_not_trapped(guest: Guest) -> None:
    dev.require(guest)
    show = "su user -c 'exec fbscene show card.scene --input --socket /tmp/socket'"
    guest.run("chgrp video /dev/dri/card0; chmod 660 /dev/dri/card0")
    guest.start(show)
    guest.wait_for("grep -q 'join the input group' /tmp/log")
    guest.run("chmod o+r /dev/input/event*")  # as udev grants access, after the node has appeared
    wait_until_open(guest, BUILT_IN_KEYBOARD)
    guest.press("ctrl", "alt", "f2")
    guest.wait_for("grep -q 'leaving the keyboard to the console' /tmp/log")
    switch_to(guest, 2)
    guest.run("chmod 600 /dev/dri/card0 /dev/input/event*")


@case(INPUT)
def the_pointer_repaints_only_its_box(guest: Guest) -> None:
    dev.require(guest)
    guest.show("--backend fbdev --input")
    guest.expect("1280x800")
    card, above = guest.render("1280x800"), 4 * 1280 * 390
    with usb(guest, "mouse"):
        wait_until_open(guest, dev.USB_NAMES["mouse"])
        dev.move_mouse(guest, 10, 0)
        eventually(lambda: pointer_complaint(guest.screen(), card, (650, 400)))
        # A larger repaint would overwrite these zeros.
        guest.run(f"head -c {above} /dev/zero | tee /tmp/zeros >/dev/fb0")
        frames = guest.run("fbscene ctl status | grep frames=")
        dev.move_mouse(guest, 10, 0)
        guest.wait_for(f"! fbscene ctl status | grep -x {frames}")
        guest.run(f"head -c {above} /dev/fb0 | cmp - /tmp/zeros")


@case(INPUT)
def a_missing_library_is_named(guest: Guest) -> None:
    dev.require(guest)
    if "evdev: linked" in guest.run("fbscene info --libraries"):
        raise Unavailable("this build links its libraries")
    guest.run("xkb=$(find / -xdev -name 'libxkbcommon.*'); mv $xkb /tmp/xkb")
    start(guest)
    guest.press("left")
    expect_events(guest, "KEY_LEFT")
    assert "libxkbcommon" in guest.stop()
    guest.run("evdev=$(find / -xdev -name 'libevdev.*'); mv $evdev /tmp/evdev")
    assert "libevdev" in guest.run("fbscene show card.scene --input", 1)
    guest.show(scene=HALVES)
    guest.wait_for("fbscene ctl tap 1 1")
    assert "libevdev" in guest.stop()
    guest.run("mv /tmp/xkb $xkb; mv /tmp/evdev $evdev")


@case(INPUT, spoils=True)
def the_folder_may_come_later_and_hold_too_many(guest: Guest) -> None:
    start(guest)
    for _ in range(2):
        guest.run("rm -r /dev/input")
        with virtual(guest, "buttons"):
            wait_until_open(guest, "buttons")
            send(guest, *dev.stroke(dev.KEY_RIGHT))
            expect_events(guest, "Right")
        guest.run("mkdir -p /dev/input")
    hold = "{ uinput create buttons && exec sleep 999; } <>/dev/uinput"
    guest.run(f"for n in $(seq 65); do {hold} & done")
    guest.wait_for("grep -q 'Too many open files' /tmp/log")
    guest.run("fbscene ctl status")
    assert guest.run("ls -l /proc/$main/fd | grep -c /dev/input/") == "64"


@case(INPUT)
def open_devices_never_wake_an_idle_daemon(guest: Guest) -> None:
    start(guest)
    with usb(guest, *dev.USB_NAMES), virtual(guest, "fingers"):
        for name in (*dev.USB_NAMES.values(), "fingers"):
            wait_until_open(guest, name)
        dev.move_mouse(guest, -20, 5)
        dev.click(guest)
        expect_events(guest, "left")
        guest.press("a")
        expect_events(guest, "a")
        # The key's release may still be on its way.
        switches = "cat /proc/$main/task/*/status | grep ctxt"
        guest.wait_for(f'[ "$({switches})" = "$(sleep 2; {switches})" ]')
        guest.run("grep -q poll /proc/$main/wchan")
