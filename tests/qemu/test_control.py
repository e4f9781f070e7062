"""A daemon through a boot: commands, late displays, lending the screen and handing it over."""

from harness import Guest, case
from picture import Picture
from setups import BOCHS, TEXT, VESA_8, VESA_24, VIRTIO

BAR = "-e 'include \"card.scene\"' -e 'var n 10' -e 'rect 10 150 (n) 20 fill=white'"


def bar(guest: Guest, n: int, size: str = "1280x800", pixel_format: str = "xrgb8888") -> Picture:
    return guest.render(size, pixel_format, f"--set n={n}", BAR)


def expect_exit(guest: Guest) -> None:
    guest.wait_for("! grep -q '(fbscene) [^Z]' /proc/$main/stat")
    assert guest.run("wait $main && main= && cat /tmp/log") == ""


@case(BOCHS, VIRTIO)
def a_set_value_arrives_on_screen(guest: Guest) -> None:
    size = f"{guest.screen().width}x{guest.screen().height}"
    for backend in ("kms", "fbdev"):
        guest.run(f"fbscene show {BAR} --backend {backend} --daemonize")
        assert guest.run("stat -c %a /run/fbscene/control") == "600"
        assert f"backend={backend}" in guest.run("fbscene ctl status")
        for n in (200, 50, 120):
            guest.run(f"fbscene ctl set n={n}")
            guest.expect_picture(bar(guest, n, size))
        guest.run("seq 120 | sed 's/^/set n=/' | fbscene ctl -")
        guest.run(f"fbscene render {BAR} --set n=120 --size {size} -o /tmp/a.ppm")
        guest.run("fbscene ctl screenshot /tmp/b.ppm && cmp /tmp/a.ppm /tmp/b.ppm")
        guest.run("fbscene ctl quit && test ! -e /run/fbscene/control")
        guest.expect_console()


@case(BOCHS)
def each_user_has_a_socket(guest: Guest) -> None:
    memory = f"fbscene show {BAR} --backend memory --daemonize"
    guest.run(f"{memory} --socket-group video")
    assert "in use by a running daemon" in guest.run(memory, 1)
    guest.run("su user -c 'fbscene ctl set n=3'")
    assert "permission denied" in guest.run("su user -c 'fbscene ctl quit'", 1)

    plain = "fbscene show card.scene --backend memory"
    own = "export XDG_RUNTIME_DIR=/tmp"
    assert "scene=card" in guest.run(f"su user -c '{own}; {plain} --daemonize; fbscene ctl status'")
    assert guest.run(f"su user -c '{own}; fbscene ctl quit; fbscene ctl get n'") == "3"
    guest.run("fbscene ctl quit")

    guest.start(f"su user -c 'exec {plain}'")
    guest.wait_for("grep XDG_RUNTIME_DIR /tmp/log")
    guest.stop()


@case(TEXT, spoils=True)
def a_late_display_shows_what_was_set_meanwhile(guest: Guest) -> None:
    assert "no display found" in guest.run("fbscene show card.scene --wait 0.3 --daemonize", 1)
    guest.show("--wait 60", BAR)
    guest.wait_for("fbscene ctl status | grep state=waiting")
    guest.run("fbscene ctl set n=200")
    guest.load("bochs")
    guest.expect_picture(bar(guest, 200))
    assert guest.stop() == ""
    guest.expect_console()


@case(VESA_24, spoils=True)
def a_driver_replaces_the_boot_framebuffer(guest: Guest) -> None:
    guest.show(scene=BAR)
    guest.wait_for("fbscene ctl set n=200")
    guest.expect_picture(bar(guest, 200, "1024x768", "rgb888"))
    guest.load("bochs")
    guest.expect_picture(bar(guest, 200))
    guest.stop()
    guest.expect_console()


@case(BOCHS)
def the_screen_is_lent_and_taken_back(guest: Guest) -> None:
    guest.show(scene=BAR)
    guest.wait_for("fbscene ctl release")
    guest.run("fbscene ctl set n=200")
    guest.expect_picture(bar(guest, 10))
    guest.start_modetest()
    assert "in use" in guest.run("fbscene ctl acquire", 1)
    guest.run("fbscene ctl release")
    guest.stop_modetest()
    guest.run("fbscene ctl acquire")
    guest.expect_picture(bar(guest, 200))

    # This borrower takes the terminal too, and leaves it in text mode.
    guest.run("fbscene ctl release && fbscene show card.scene --socket /tmp/s --daemonize")
    guest.expect("1280x800")
    guest.run("fbscene ctl --socket /tmp/s quit && fbscene ctl acquire")
    guest.run("chvt 2; fbscene ctl set n=50")
    guest.expect_console()
    guest.run("chvt 1")
    guest.expect_picture(bar(guest, 50))
    guest.stop()
    guest.expect_console()


@case(BOCHS)
def the_picture_is_held_until_modetest_shows_its_own(guest: Guest) -> None:
    guest.show(scene=BAR)
    guest.wait_for("printf 'set n=200\\nquit --keep\\n' | fbscene ctl -")
    guest.run("sleep 0.6; grep '(fbscene) [^Z]' /proc/$main/stat")
    guest.expect_picture(bar(guest, 200))
    guest.start_modetest()
    expect_exit(guest)
    assert guest.screen().width == 640
    guest.stop_modetest()
    guest.run("chvt 2")
    guest.expect_console()
    guest.wait_for("! pidof vt-guard")
    guest.run("chvt 1")
    guest.expect_console()


@case(BOCHS)
def a_frame_too_slow_to_keep_leaves_the_one_before(guest: Guest) -> None:
    slow = "-e 'var n 3' -e 'repeat i n {' -e 'circle 640 400 600 fill=#0000ff40' -e '}'"
    guest.show(scene=slow)
    guest.wait_for("fbscene ctl status")
    guest.run("fbscene ctl --timeout 1 set n=300000", 1)
    guest.run("fbscene ctl --timeout 60 quit --keep")
    guest.expect_picture(guest.render("1280x800", scene=slow))
    assert guest.stop() == ""
    guest.expect_console()


def hand_over_to_fbscene(guest: Guest, size: str, pixel_format: str) -> None:
    guest.show(scene=BAR)
    guest.wait_for("fbscene ctl quit --keep")
    guest.expect_picture(bar(guest, 10, size, pixel_format), pixel_format)
    guest.run("fbscene show card.scene --daemonize")
    expect_exit(guest)
    guest.run("echo a kernel message >/dev/tty1")
    guest.expect(size, pixel_format)
    guest.run("fbscene ctl quit")
    guest.expect_console()


@case(BOCHS)
def a_successor_keeps_the_terminal_on_kms(guest: Guest) -> None:
    hand_over_to_fbscene(guest, "1280x800", "xrgb8888")


@case(VESA_8)
def a_successor_keeps_the_terminal_on_fbdev(guest: Guest) -> None:
    hand_over_to_fbscene(guest, "1024x768", "rgb332")
