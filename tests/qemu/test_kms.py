"""KMS: modes, formats, several screens, and other masters."""

from harness import Guest, case, eventually
from setups import BOCHS, CIRRUS, SIDEWAYS, VIRTIO


@case(BOCHS)
def kms_keeps_the_mode(guest: Guest) -> None:
    guest.show()
    guest.expect("1280x800")
    guest.run("ls -l /proc/$main/fd | grep /dev/dri/card0")
    assert guest.stop() == ""
    guest.expect_console()


@case(BOCHS)
def kms_sets_a_mode(guest: Guest) -> None:
    guest.show("--mode 800x600 --connector virtual-1 --device /dev/dri/card0")
    guest.expect("800x600")
    guest.stop()
    guest.expect_console()
    assert guest.screen().width == 1280


@case(BOCHS)
def kms_rotates(guest: Guest) -> None:
    guest.show("--rotate 270")
    guest.expect_picture(guest.render("800x1280").turned(270))


@case(SIDEWAYS)
def panel_orientation_adds_to_rotation(guest: Guest) -> None:
    guest.show()
    guest.expect_picture(guest.render("800x1280").turned(90))
    guest.stop()
    guest.show("--rotate 90")
    guest.expect_picture(guest.render("1280x800").turned(180))


@case(CIRRUS)
def kms_formats(guest: Guest) -> None:
    for pixel_format in ("xrgb8888", "rgb565", "rgb888"):
        guest.show(f"--backend kms --format {pixel_format}")
        guest.expect("1024x768", pixel_format)
        guest.stop()
        guest.expect_console()


@case(VIRTIO)
def kms_at_an_odd_width(guest: Guest) -> None:
    guest.show("--backend kms")
    guest.expect("1366x768")
    guest.stop()
    guest.expect_console()


@case(BOCHS, VIRTIO)
def moving_shapes_leave_no_trail(guest: Guest) -> None:
    """By page flips on bochs, and by DirtyFB on virtio."""
    scene = "-e 'background navy' -e 'circle (50+min(t,2)*200) 200 40 fill=orange'"
    for backend in ("kms", "fbdev"):
        screen = guest.screen()
        guest.show(f"--backend {backend}", scene)
        size = f"{screen.width}x{screen.height}"
        guest.expect_picture(guest.render(size, options="--time 2", scene=scene))
        assert guest.stop() == ""
        guest.expect_console()


@case(VIRTIO, spoils=True)
def a_second_screen_is_plugged_in(guest: Guest) -> None:
    guest.show()
    guest.expect("1366x768")
    guest.run("cd /sys/class/drm; echo on >card0-Virtual-2/status; echo change >card0/uevent; cd /")
    guest.expect("1024x768", head=1)
    guest.expect("1366x768")
    guest.stop()

    guest.show("--connector Virtual-2 --mode 800x600")
    guest.expect("800x600", head=1)
    guest.expect_picture(guest.render("1366x768", scene="-e 'background black'"))


@case(CIRRUS)
def a_refused_mode_gives_way_to_a_lower_one(guest: Guest) -> None:
    """That card cannot scan rows of 1600 pixels at 24 bits."""
    connector = guest.run("modetest -M cirrus -c | awk '/VGA-1/ { print $1 }'")
    guest.run("mkfifo /tmp/hold")
    guest.run(f"modetest -M cirrus -d -s {connector}:1600x900 <>/tmp/hold &>/dev/null & others=$!")
    eventually(lambda: None if guest.screen().width == 1600 else "modetest shows nothing")
    guest.wait_for("! fbscene info | grep 'in use'")  # -d leaves the mode, and lets go of the card
    guest.show("--backend kms --format rgb888")
    guest.expect("1024x768")
    (warning,) = guest.stop().splitlines()
    assert "VGA-1 shows 1024x768" in warning, warning
    guest.stop_modetest()
    message = guest.run("fbscene show card.scene --backend kms --mode 1600x900 --format rgb888", 1)
    assert "cannot set the mode" in message, message
    guest.expect_console()


@case(BOCHS)
def a_rival_master_is_named(guest: Guest) -> None:
    guest.start_modetest()
    before = guest.screen()
    for options in ("", "--once", "--backend fbdev"):
        assert "in use by a compositor" in guest.run(f"fbscene show card.scene {options}", 1)
    assert "in use by another program" in guest.run("fbscene info")
    assert guest.screen() == before


@case(BOCHS)
def impossible_requests_say_why(guest: Guest) -> None:
    for options, words in {
        "--mode 123x45": "Virtual-1 has no 123x45 mode",
        "--format rgb332": "Virtual-1 cannot show rgb332",
        "--connector HDMI-A-1": "no screen is connected to HDMI-A-1",
        "--device /dev/fb7": "/dev/fb7: cannot open it",
        "--device /dev/null": "/dev/null is not a",
        "--backend fbdev --mode 800x600": "fbdev keeps its mode",
    }.items():
        message = guest.run(f"fbscene show card.scene {options}", 1)
        assert words in message, message
    assert "cannot stay" in guest.run("fbscene show card.scene --once --backend kms")
    guest.expect_console()


@case(BOCHS)
def info_lists_both_interfaces(guest: Guest) -> None:
    info = guest.run("fbscene info")
    for words in ("card0 (kms)", "connected, showing 1280x800", " 640x480", "/dev/fb0 (fbdev)"):
        assert words in info, info
    assert "instruction set: scalar" not in info, info
    assert ": missing: " not in info, info
