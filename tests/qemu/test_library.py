"""Programs that open a display through libfbscene."""

import input_devices as dev
from harness import Guest, case, eventually
from setups import BOCHS, INPUT, TWO_CARDS
from system import Unavailable

ACTIVE = "cat /sys/class/tty/tty0/active"


def start(guest: Guest, command: str) -> None:
    if guest.attempt("test -e /bin/viewer")[0]:
        raise Unavailable("this build has no shared library")
    guest.start(command)


def switch_away(guest: Guest) -> None:
    guest.press("alt", "f2")
    guest.wait_for(f"{ACTIVE} | grep tty2")
    guest.expect_console()


@case(BOCHS)
def the_readme_example_draws(guest: Guest) -> None:
    scene = (
        "-e 'circle 640 400 266 fill=#3fa7ff' "
        "-e 'text 640 400 \"Hello\" size=48 align=center fill=white'"
    )
    picture = guest.render("1280x800", scene=scene)
    start(guest, "disc")
    guest.expect_picture(picture)
    guest.run("chvt 2; chvt 1")
    guest.expect_picture(picture)
    assert guest.run("wait $main && main= && cat /tmp/log") == ""
    guest.expect_console()
    assert "/dev/fb7: cannot open it" in guest.run("FRAMEBUFFER=/dev/fb7 disc", 1)


@case(BOCHS)
def a_library_program_need_not_answer_a_switch(guest: Guest) -> None:
    start(guest, "viewer sleeps /dev/dri/card0")
    guest.expect("1280x800")
    assert guest.run("grep -c '^Sig\\(Blk\\|Cgt\\):.*00000000$' /proc/$main/status") == "2"
    guest.wait_for("grep -q poll /proc/$main/task/*/wchan")
    switches = "grep ctxt /proc/$main/task/*/status"
    assert guest.run(switches) == guest.run(f"sleep 0.3; {switches}")
    assert "in use by" in guest.run("viewer sleeps", 1)
    switch_away(guest)
    guest.run("chvt 1")
    assert guest.stop("TERM", 143) == ""
    guest.expect_console()

    start(guest, "viewer spins /dev/fb0")
    guest.expect("1280x800")
    switch_away(guest)
    guest.run("chvt 1")
    guest.expect("1280x800")
    assert guest.stop("TERM", 143) == ""
    guest.expect_console()


@case(BOCHS)
def a_library_program_that_dies_leaves_the_console_working(guest: Guest) -> None:
    settings = guest.run("stty -g -F /dev/tty1")
    for name, signal, status in (("", "SEGV", 139), ("/dev/fb0", "KILL", 137)):
        start(guest, f"viewer sleeps {name}")
        guest.expect("1280x800")
        assert guest.run("stty -g -F /dev/tty1") != settings
        guest.stop(signal, status)
        guest.wait_for("! pidof vt-guard")
        guest.expect_console()
        assert guest.run("stty -g -F /dev/tty1") == settings
        switch_away(guest)
        guest.run("chvt 1")

    # A user at the console, who cannot suspend it, and ends it with Ctrl-C.
    guest.run("chown user /dev/tty1 /dev/dri/card0")
    guest.run("""echo 'exec su user -c "exec viewer spins"' >/tmp/s""")
    guest.log_in()
    guest.type("sh /tmp/s\n")
    guest.expect("1280x800")
    guest.press("ctrl", "z")
    switch_away(guest)
    guest.run("chvt 1")
    guest.expect("1280x800")
    guest.press("ctrl", "c")
    guest.wait_for("! pidof viewer vt-guard")
    guest.expect_console()
    guest.type("touch /tmp/b\n")
    guest.wait_for("test -e /tmp/b")
    guest.run("chown root /dev/tty1 /dev/dri/card0")


def expect_line(guest: Guest, line: str) -> None:
    guest.wait_for(f"tail -n 1 /tmp/log | grep -x '{line}'")


@case(INPUT)
def a_library_program_gets_its_events_through_one_descriptor(guest: Guest) -> None:
    dev.require(guest)
    start(guest, "viewer polls")
    guest.expect("1280x800")
    with dev.virtual(guest, "fingers"):
        dev.wait_until_open(guest, "fingers")
        dev.send(guest, *dev.finger_down((0.25, 0.5)), *dev.finger_up())
        expect_line(guest, "release 320 400")
    guest.press("left")
    expect_line(guest, "key Left")
    switch_away(guest)
    expect_line(guest, "hidden")
    guest.run("chvt 1")
    expect_line(guest, "redraw 1280x800")
    guest.expect("1280x800")
    guest.press("q")
    expect_line(guest, "closed")
    guest.expect_console()
    guest.run("! pidof vt-guard && ! ls -l /proc/$main/fd | grep -e dri -e input -e socket -e tty")
    assert guest.run("ls /proc/$main/task | wc -l") == "1"
    assert guest.stop().splitlines() == [
        *("press 320 400", "release 320 400", "key Left"),
        *("key Alt_L", "hidden", "redraw 1280x800", "key q", "closed"),
    ]

    # With the keyboard grabbed.
    start(guest, "viewer polls")
    guest.expect("1280x800")
    guest.press("s")
    guest.run("wait $main", 139)
    guest.run("main=")
    guest.expect_console()
    switch_away(guest)


@case(TWO_CARDS, spoils=True)
def a_library_program_follows_cards(guest: Guest) -> None:
    def expect_second(scene: str) -> None:
        picture = guest.render("800x600", scene=scene)
        eventually(lambda: guest.screen(device="second").difference(picture, (8, 8, 8)))

    dev.require(guest)
    start(guest, "viewer polls")
    guest.expect("1280x800")
    guest.load("virtio_pci")
    guest.load("virtio_gpu")
    whole = guest.folder / "whole.ppm"
    whole.write_bytes(guest.render("1280x800").to_ppm())
    expect_second(f"""-e 'image 0 50 800 500 "{whole}"'""")
    guest.run("cd /sys/bus/pci/drivers/bochs-drm; echo 0000:* >unbind; cd /")
    expect_line(guest, "redraw 800x600")
    expect_second("card.scene")
    guest.press("q")
    expect_line(guest, "closed")
    guest.stop()
