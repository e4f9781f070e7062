"""fbdev: depths, palettes, padded rows, and the move to a DRM driver."""

import base64
import gzip

from harness import Guest, case, eventually, precision
from picture import Picture
from setups import BOCHS, CIRRUS, TEXT, VESA_8, VESA_15, VESA_16, VESA_24, VIRTIO


def check_fbdev(guest: Guest, size: str, pixel_format: str) -> None:
    guest.show("--backend fbdev")
    guest.expect(size, pixel_format)
    guest.run("chvt 2")
    guest.expect_console()
    guest.run("chvt 1")
    guest.expect(size, pixel_format)
    assert guest.stop() == ""
    guest.expect_console()

    assert guest.run("fbscene show card.scene --once") == ""
    guest.expect(size, pixel_format)


@case(VESA_8)
def fbdev_with_a_palette(guest: Guest) -> None:
    check_fbdev(guest, "1024x768", "rgb332")


@case(VESA_15)
def fbdev_at_15_bits(guest: Guest) -> None:
    check_fbdev(guest, "1024x768", "xrgb1555")


@case(VESA_16, CIRRUS)
def fbdev_at_16_bits(guest: Guest) -> None:
    check_fbdev(guest, "1024x768", "rgb565")


@case(VESA_24)
def fbdev_at_24_bits(guest: Guest) -> None:
    check_fbdev(guest, "1024x768", "rgb888")


@case(VIRTIO)
def fbdev_over_virtio(guest: Guest) -> None:
    check_fbdev(guest, "1366x768", "xrgb8888")


@case(VESA_16)
def fbdev_rotates_without_dither(guest: Guest) -> None:
    guest.show("--rotate 90 --dither off")
    guest.expect_picture(guest.render("768x1024", "rgb565", "--dither off").turned(90), "rgb565")


@case(VESA_16)
def a_second_fbscene_is_refused(guest: Guest) -> None:
    guest.show()
    guest.expect("1024x768", "rgb565")
    assert "fb0 is in use" in guest.run("fbscene show -e 'background red' --socket /tmp/s", 1)
    guest.expect("1024x768", "rgb565")


@case(BOCHS)
def a_failure_leaves_the_picture(guest: Guest) -> None:
    guest.run("fbscene show card.scene --once")
    guest.run("fbscene show -e 'circel 1 2 3'", 1)
    guest.run("fbscene show card.scene --mode 1x1", 1)
    guest.expect("1280x800")


@case(TEXT)
def no_display_is_explained(guest: Guest) -> None:
    assert "no display found" in guest.run("fbscene show card.scene", 1)
    assert "no displays found" in guest.run("fbscene info")


# The offset and length of red, green and blue that vfb has at each depth.
VFB_DEPTHS = {
    1: ("mono01", ((0, 1), (0, 1), (0, 1))),
    8: ("rgb332", ((5, 3), (2, 3), (0, 2))),
    16: ("bgr565", ((0, 5), (5, 6), (11, 5))),
    24: ("bgr888", ((0, 8), (8, 8), (16, 8))),
    32: ("xbgr8888", ((0, 8), (8, 8), (16, 8))),
}


def read_vfb(guest: Guest, depth: int, top: int) -> Picture:
    """Decodes 333x200 pixels of video memory, since no emulated screen shows vfb."""
    stride = int(guest.run("cat /sys/class/graphics/fb0/stride"))
    packed = guest.run(f"dd if=/dev/fb0 bs={stride} skip={top} count=200 2>&- | gzip | base64")
    memory = gzip.decompress(base64.b64decode(packed))
    rgb = bytearray()
    for y in range(200):
        row = int.from_bytes(memory[y * stride : (y + 1) * stride], "little")
        for x in range(333):
            value = (row >> x * depth) % (1 << depth) ^ (depth == 1)  # MONO01: 1 is black
            for offset, length in VFB_DEPTHS[depth][1]:
                rgb.append((value >> offset) % (1 << length) * 255 // ((1 << length) - 1))
    return Picture(333, 200, bytes(rgb))


def check_vfb(guest: Guest, depth: int) -> None:
    pixel_format = VFB_DEPTHS[depth][0]
    guest.run(f"fbset -g 333 200 360 400 {depth}; echo 0,50 >/sys/class/graphics/fb0/pan")
    assert guest.run("cat /sys/class/graphics/fb0/pan") == "0,50"
    guest.run("fbscene show card.scene --once")
    expected = guest.render("333x200", pixel_format)
    difference = read_vfb(guest, depth, 50).difference(expected, precision(pixel_format))
    assert not difference, f"at {depth} bits, {difference}"


@case(TEXT, spoils=True)
def vfb_in_bgr_with_padded_rows_and_panning(guest: Guest) -> None:
    guest.load("vfb vfb_enable=1")
    guest.run("echo 0 >/sys/class/vtconsole/vtcon1/bind")
    for depth in VFB_DEPTHS:
        check_vfb(guest, depth)


@case(TEXT, spoils=True)
def one_bit_pixels_are_in_the_kernels_order(guest: Guest) -> None:
    """The console's own letter L, read as the case above reads, has its stem on the left."""
    guest.load("vfb vfb_enable=1")
    guest.run(r"fbset -g 333 200 360 400 1; printf '\033cL' >/dev/tty1")

    def complaint() -> str | None:
        red = read_vfb(guest, 1, 0).rgb[::3]
        ink = [sum(red[y * 333 + x] != red[20] for y in range(16)) for x in range(8)]
        return None if sum(ink[:4]) > sum(ink[4:]) > 0 else f"the columns have {ink} pixels"

    eventually(complaint)


@case(BOCHS)
def a_palette_and_blue_noise_reach_the_screen(guest: Guest) -> None:
    options = "--palette black,white,red --dither blue"
    for backend in ("kms", "fbdev"):
        guest.show(f"--backend {backend} {options}")
        guest.expect_picture(guest.render("1280x800", options=options))
        assert guest.stop() == ""


@case(BOCHS)
def fbdev_of_a_drm_driver_notices_a_new_master(guest: Guest) -> None:
    """Its frames end with no pan, which is the usual way to find that out."""
    scene = "-e 'background navy' -e 'circle (t%9*50) 200 40 fill=orange'"
    guest.show("--backend fbdev", scene)
    guest.wait_for("fbscene ctl status")
    guest.start_modetest()
    guest.wait_for("grep -q 'in use by a compositor' /tmp/log")
    guest.stop_modetest()
