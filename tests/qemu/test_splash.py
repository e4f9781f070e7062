"""Init scripts drive the program under the names psplash and fbsplash."""

import base64
import gzip
import shlex

from harness import Guest, case, eventually
from picture import Picture
from setups import BOCHS
from system import HERE

WIDTH, HEIGHT = 1280, 800
SIZE = f"{WIDTH}x{HEIGHT}"
Color = tuple[int, int, int]

SCENE = """background navy
var progress 0
var message ""
rect 10 20 (100 + progress) 30 fill=lime
text 10 90 "{message}" font=builtin
"""
LOGO = Picture(
    50, 30, bytes(v for y in range(30) for x in range(50) for v in (5 * x, 8 * y, x ^ y))
)
INI = """# where things go
IMG_LEFT=600
IMG_TOP=300
BAR_LEFT=470
BAR_TOP=320
BAR_WIDTH=333
BAR_HEIGHT=24
BAR_R=81
BAR_G=130
BAR_B=255
"""


def put(guest: Guest, path: str, data: bytes) -> None:
    text = base64.b64encode(gzip.compress(data)).decode()
    guest.run(f"echo {text} | base64 -d | zcat >{shlex.quote(path)}")


def install(guest: Guest, scene: str | None = None) -> None:
    guest.run("for name in psplash psplash-write fbsplash; do ln -sf fbscene /bin/$name; done")
    guest.run("rm -rf /etc/fbscene; mkdir /etc/fbscene")
    if scene:
        put(guest, "/etc/fbscene/psplash.scene", scene.encode())


def wait_for_exit(guest: Guest, name: str) -> None:
    guest.wait_for(f"[ ! -e /proc/$(cat /tmp/{name}.pid)/exe ]")


def own_scene(guest: Guest, size: str, options: str = "") -> Picture:
    path = guest.folder / "psplash.scene"
    path.write_text(SCENE)
    return guest.render(size, options=options, scene=shlex.quote(str(path)))


def pixel(picture: Picture, x: int, y: int) -> bytes:
    at = 3 * (y * picture.width + x)
    return picture.rgb[at : at + 3]


def expect_default_scene(guest: Guest, bar: str, has_message: bool) -> None:
    """`bar` has a character for each tenth, which is # if it is lit."""

    def complaint() -> str | None:
        screen = guest.screen()
        tenths = (pixel(screen, x, 540) for x in range(415, 890, 50))
        found = "".join("#" if c[2] > 200 else "-" if c[2] > 40 else "?" for c in tenths)
        lettered = any(pixel(screen, x, 610)[0] > 128 for x in range(WIDTH))
        return None if (found, lettered) == (bar, has_message) else f"{found}, text: {lettered}"

    eventually(complaint)


@case(BOCHS)
def psplash_shows_its_default_scene(guest: Guest) -> None:
    install(guest)
    guest.run("./psplash.init start")
    expect_default_scene(guest, "----------", False)
    guest.run("./psplash.init step 60 network")
    expect_default_scene(guest, "######----", True)
    (guest.folder / "psplash.ppm").write_bytes(guest.screen().to_ppm())
    guest.run("./psplash.init step -30 shutdown")
    expect_default_scene(guest, "-------###", True)
    guest.run("./psplash.init step 400 everything")
    expect_default_scene(guest, "##########", True)
    guest.run("./psplash.init stop")
    wait_for_exit(guest, "psplash")
    guest.expect_console()
    guest.run("[ ! -e /tmp/psplash_fifo ]")
    assert guest.run("./psplash.init stop", 255) == ""


@case(BOCHS)
def psplash_turns_counter_clockwise(guest: Guest) -> None:
    install(guest, SCENE)
    guest.run("./psplash.init start -a 90 -f 0; ./psplash.init step 70 udev")
    upright = own_scene(guest, "800x1280", "--set progress=70 --set 'message=Starting udev'")
    guest.expect_picture(upright.turned(270))
    guest.run("./psplash.init stop")
    wait_for_exit(guest, "psplash")


@case(BOCHS)
def psplash_has_its_fifo_in_run(guest: Guest) -> None:
    install(guest, SCENE)
    guest.start("psplash --drm --angle 180")
    guest.expect_picture(own_scene(guest, SIZE).turned(180))
    assert guest.run("stat -c '%F %a' /run/psplash_fifo") == "fifo 660"
    assert guest.stop() == ""
    guest.expect_console()
    assert "/dev/fb3" in guest.run("psplash -f 3", 1)
    guest.run("[ ! -e /run/psplash_fifo ]")


@case(BOCHS)
def psplash_can_leave_the_console_alone(guest: Guest) -> None:
    install(guest, SCENE)
    guest.log_in()  # which would otherwise send the splash to a terminal of its own
    guest.run("./psplash.init start -n; psplash-write QUIT", 255)  # the wrong folder
    guest.run("echo 'PROGRESS 5' >/tmp/psplash_fifo")
    picture = own_scene(guest, SIZE, "--set progress=5")
    guest.expect_picture(picture)
    assert guest.run("cat /sys/class/tty/tty0/active") == "tty1"
    guest.run("./psplash.init stop")
    wait_for_exit(guest, "psplash")
    guest.expect_picture(picture)


def as_busybox_draws(progress: int | None, left: int = 600, top: int = 300) -> Picture:
    """The logo, and INI's bar unless `progress` is None, a pixel at a time."""
    rgb = bytearray(3 * WIDTH * HEIGHT)

    def plot(x: int, y: int, color: Color | bytes) -> None:
        rgb[3 * (y * WIDTH + x) : 3 * (y * WIDTH + x + 1)] = bytes(color)

    for y in range(LOGO.height):
        for x in range(min(LOGO.width, WIDTH - left)):
            plot(left + x, top + y, pixel(LOGO, x, y))
    if progress is not None:
        for y in range(24):
            for x in range(333):
                if x in (0, 332) or y in (0, 23):
                    plot(470 + x, 320 + y, (40, 65, 127))
                elif x <= 330 * progress // 100:
                    level = 100 + (22 - y) * 100 // 21
                    plot(470 + x, 320 + y, (level, level, level))
                else:
                    plot(470 + x, 320 + y, (81, 130, 255))
    return Picture(WIDTH, HEIGHT, bytes(rgb))


def install_theme(guest: Guest) -> None:
    install(guest)
    put(guest, "/tmp/logo.ppm", LOGO.to_ppm())
    put(guest, "/tmp/splash.ini", INI.encode())


@case(BOCHS)
def fbsplash_draws_its_bar(guest: Guest) -> None:
    install_theme(guest)
    guest.run("./fbsplash.init start")
    guest.expect_picture(as_busybox_draws(None))
    for progress in (0, 67, 33):
        guest.run(f"./fbsplash.init step {progress}; ./fbsplash.init step 101")
        guest.expect_picture(as_busybox_draws(progress))
    (guest.folder / "fbsplash.ppm").write_bytes(guest.screen().to_ppm())
    guest.run("./fbsplash.init stop")
    wait_for_exit(guest, "fbsplash")
    guest.expect_picture(as_busybox_draws(100))
    assert guest.run("cat /tmp/log") == "\033[?25l\033[?25h"


@case(BOCHS)
def fbsplash_draws_while_another_runs(guest: Guest) -> None:
    install_theme(guest)
    guest.run("./fbsplash.init start; ./fbsplash.init step 20")
    guest.expect_picture(as_busybox_draws(20))
    assert guest.run("fbsplash -s /tmp/logo.ppm") == ""
    guest.expect_picture(as_busybox_draws(None, 0, 0))
    guest.run("./fbsplash.init stop")
    wait_for_exit(guest, "fbsplash")


@case(BOCHS)
def fbsplash_takes_its_files_in_every_way(guest: Guest) -> None:
    install_theme(guest)
    odd_name = shlex.quote('/tmp/{t} "a\\n}.ppm')
    guest.run(f"cp /tmp/logo.ppm {odd_name}; gzip </tmp/logo.ppm >/tmp/logo.ppm.gz")
    for command, picture in (
        ("fbsplash -cs /tmp/logo.ppm -i /tmp/splash.ini", as_busybox_draws(None)),
        ("cat /tmp/logo.ppm | fbsplash -s - -d/dev/fb0", as_busybox_draws(None, 0, 0)),
        ("echo 9 | fbsplash -s tmp/logo.ppm.gz -i tmp/splash.ini -f -", as_busybox_draws(9)),
        (f"echo IMG_LEFT=1260 | fbsplash -s {odd_name} -i -", as_busybox_draws(None, 1260, 0)),
    ):
        assert guest.run(command) == ""
        guest.expect_picture(picture)
    assert "/dev/fb3" in guest.run("fbsplash -s /tmp/logo.ppm -d /dev/fb3", 1)


@case(BOCHS)
def initramfs_scripts_run_the_splash(guest: Guest) -> None:
    install(guest, SCENE)
    guest.run("for name in plymouth plymouthd; do ln -sf fbscene /bin/$name; done")
    for name in ("start", "stop"):
        put(guest, f"/tmp/{name}", (HERE.parents[1] / "packaging/initramfs" / name).read_bytes())
    guest.run("mkdir -p /conf")
    put(guest, "/conf/fbscene", b"/etc/fbscene/psplash.scene\n--rotate 180\nno\n")
    guest.run("sh /tmp/start && [ ! -e /run/plymouth/pid ]")
    guest.run("echo quiet splash >/tmp/cmdline; mount --bind /tmp/cmdline /proc/cmdline")
    guest.run("sh /tmp/start >/tmp/log 2>&1; umount /proc/cmdline")
    guest.wait_for("psplash-write 'PROGRESS 20'")
    guest.expect_picture(own_scene(guest, SIZE, "--set progress=20").turned(180))
    guest.run("sh /tmp/stop && [ ! -e /run/psplash_fifo ]")
    guest.expect_console()
