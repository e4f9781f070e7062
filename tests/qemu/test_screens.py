"""Several cards at once, and blanking."""

from harness import Guest, case, eventually
from picture import Picture
from setups import BOCHS, TWO_CARDS, VESA_16

MOVING = "-e 'var n 9' -e 'background navy' -e 'rect 0 0 (n) 50 fill=orange' -e 'point -9 (t)'"


def expect_second(guest: Guest, picture: Picture) -> None:
    eventually(lambda: guest.screen(device="second").difference(picture, (8, 8, 8)))


def expect_dark(guest: Guest) -> None:
    eventually(lambda: "the screen is lit" if any(guest.screen().rgb) else None)


def expect_power(guest: Guest, *states: str) -> None:
    """Of each card's screen, as the kernel has it."""
    wanted = " ".join(states)
    guest.wait_for(f"test \"$(cat /sys/class/drm/card*-*/dpms | xargs)\" = '{wanted}'")


@case(TWO_CARDS, spoils=True)
def cards_come_and_go(guest: Guest) -> None:
    def picture(size: str, n: int) -> Picture:
        return guest.render(size, options=f"--set n={n}", scene=MOVING)

    guest.show(scene=MOVING)
    guest.expect_picture(picture("1280x800", 9))

    # One that arrives at night stays dark.
    guest.run("fbscene ctl blank on")
    guest.load("virtio_pci")
    guest.load("virtio_gpu")
    guest.wait_for("fbscene ctl status | grep 'Virtual-2 800x600'")
    expect_power(guest, "Off", "Off")
    guest.run("fbscene ctl blank off && fbscene ctl set n=100")
    guest.expect_picture(picture("1280x800", 100))
    expect_second(guest, picture("800x600", 100))
    guest.run("! ls -l /proc/$main/fd | grep /dev/fb")
    guest.run("fbscene ctl screenshot /tmp/a.ppm Virtual-2")
    guest.run(f"fbscene render {MOVING} --set n=100 --size 800x600 --expect /tmp/a.ppm")

    guest.run("chvt 2")
    guest.expect_console()
    guest.run("fbscene ctl set n=200; chvt 1")
    guest.expect_picture(picture("1280x800", 200))
    expect_second(guest, picture("800x600", 200))
    assert guest.stop() == ""
    guest.expect_console()

    guest.show("--device /dev/dri/card1")
    expect_second(guest, guest.render("800x600"))
    assert guest.run("fbscene ctl status | grep -c output=") == "1"
    guest.stop()

    # A card that is another program's is left out, and taken once it is free.
    guest.start_modetest()
    guest.show(scene=MOVING)
    expect_second(guest, picture("800x600", 9))
    guest.stop_modetest()
    guest.run("echo change >/sys/class/drm/card0/uevent")
    guest.expect_picture(picture("1280x800", 9))

    # That one came second, and now moves up.
    guest.run("echo virtio0 >/sys/bus/virtio/drivers/virtio_gpu/unbind")
    guest.wait_for("! fbscene ctl status | grep card1")
    guest.run("fbscene ctl set n=300")
    guest.expect_picture(picture("1280x800", 300))
    (warning,) = guest.stop().splitlines()
    assert "going on without a card: /dev/dri/card0 is in use" in warning, warning
    guest.expect_console()


@case(BOCHS)
def blank_screens_rest_until_they_are_wanted(guest: Guest) -> None:
    for backend in ("kms", "fbdev"):
        guest.show(f"--backend {backend}", MOVING)
        guest.wait_for("fbscene ctl blank on")
        expect_power(guest, "Off")
        expect_dark(guest)
        guest.run("fbscene ctl set n=100")
        guest.wait_for("grep -q poll /proc/$main/wchan")
        switches = "grep ctxt /proc/$main/status"
        assert guest.run(switches) == guest.run(f"sleep 0.3; {switches}")

        guest.run("chvt 2")
        guest.expect_console()
        guest.run("chvt 1")
        expect_power(guest, "Off")
        guest.run("echo change >/sys/class/drm/card0/uevent; fbscene ctl status | grep blank=on")
        expect_power(guest, "Off")

        guest.run("fbscene ctl blank off")
        expect_power(guest, "On")
        guest.expect_picture(guest.render("1280x800", options="--set n=100", scene=MOVING))
        guest.run("fbscene ctl blank on")
        assert guest.stop(*(("TERM", 0) if backend == "kms" else ("KILL", 137))) == ""
        guest.expect_console()


@case(VESA_16)
def a_screen_that_cannot_power_down_is_black(guest: Guest) -> None:
    guest.show()
    guest.expect("1024x768", "rgb565")
    guest.run("fbscene ctl blank on")
    expect_dark(guest)
    guest.run("fbscene ctl blank off")
    guest.expect("1024x768", "rgb565")
