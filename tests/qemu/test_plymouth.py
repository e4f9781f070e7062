"""Plymouth's protocol, spoken by the distribution's own client and by ours, and typed prompts."""

import shlex
import socket
import struct
import tempfile

from harness import CARD, PATIENCE, Guest, case, eventually
from setups import BOCHS, TEXT, VESA_24
from test_splash import SIZE, pixel, put

SCENE = "boot.scene"
THEIRS = "env LD_LIBRARY_PATH=/plymouth /plymouth/plymouth"
OURS = "plymouth"
PID = "$(cat /run/plymouth/pid)"

LOGO_SCENE = b"""var firmware_logo ""
var firmware_x 0
var firmware_y 0
var progress 0
rect 0 0 (10 * progress) 10 fill=red
if (firmware_logo != "") {
  image firmware_x firmware_y "/sys/firmware/acpi/bgrt/{firmware_logo}"
}
"""

# Prints the flags of each private, writable mapping of process $1 that holds the text $2.
SEARCH_MEMORY = rb"""
awk '/^[0-9a-f]+-/ { range = $1; mode = $2 } /^VmFlags/ && mode == "rw-p" { print range, $0 }' \
    /proc/$1/smaps | while IFS='- ' read -r start end flags; do
    dd if=/proc/$1/mem bs=4096 skip=$((0x$start / 4096)) count=$(((0x$end - 0x$start) / 4096)) \
        2>/dev/null | tr -d '\0' | grep -q "$2" && echo "$flags"
done; true
"""


def start(guest: Guest, scene: str = SCENE, options: str = "", show: bool = True) -> None:
    guest.run("for name in plymouth plymouthd; do ln -sf fbscene /bin/$name; done")
    flags = f"--attach-to-session --pid-file=/run/plymouth/pid --debug-file=/tmp/log {options}"
    guest.run(f"SPLASH_SCENE=/{scene} plymouthd {flags} && others={PID}")
    if show:
        guest.run(f"{THEIRS} show-splash")


def finish(guest: Guest, client: str = THEIRS) -> None:
    guest.run(f"{client} quit && [ ! -e /run/plymouth/pid ]")
    guest.run(f"{client} --ping", 1)
    guest.wait_for("! pidof plymouthd vt-guard")
    guest.run("others=")


def expect(guest: Guest, size: str = SIZE, **values: object) -> None:
    settings: dict[str, object] = {"mode": "boot", **values}
    options = " ".join(shlex.quote(f"--set={name}={value}") for name, value in settings.items())
    guest.expect_picture(guest.render(size, options=options, scene=SCENE))


def ask(guest: Guest, command: str, name: str = "answer") -> None:
    guest.run(f"{command} >/tmp/{name} 2>/tmp/{name}.error & {name}=$!")


def answer(guest: Guest, status: int = 0, name: str = "answer") -> str:
    guest.wait_for(f"[ ! -e /proc/${name}/exe ]")
    guest.run(f"wait ${name}", status)
    return guest.run(f"cat /tmp/{name}")


def expect_text(guest: Guest, text: str) -> None:
    guest.wait_for(f"grep -qF {shlex.quote(text)} /dev/vcs")


def echoes(guest: Guest) -> None:
    guest.wait_for("stty -a -F /dev/tty1 | grep ' icanon .* echo '")


def speak_every_request(guest: Guest, client: str) -> None:
    start(guest, show=False)
    guest.run(f"{client} --ping")
    guest.expect_console()
    guest.run(f"{client} --show-splash && {client} --has-active-vt")
    guest.run(f"{client} update --status=a.service && {client} message --text='Résumé'")
    expect(guest, status="a.service", message="Résumé")
    guest.run(f"{client} display-message --text=two && {client} hide-message --text=other")
    guest.run(f"{client} update-root-fs --read-write && {client} change-mode --firmware-upgrade")
    guest.run(f"{client} system-update --progress=40 && {client} report-error")
    guest.run(f"{client} pause-progress && {client} unpause-progress")
    expect(guest, status="a.service", message="two", mode="updates")
    guest.run(f"{client} hide-message --text=two && {client} update --status=b")
    guest.run(f"{client} change-mode --boot-up")
    guest.run(f"su user -c '{client} --ping'", 1)

    ask(guest, f"{client} ask-for-password --prompt='Disk one: '")
    expect(guest, status="b", prompt="Disk one:")
    guest.type("pw 1\n")
    assert answer(guest) == "pw 1"
    ask(guest, f"{client} ask-question --prompt=Name?")
    expect(guest, status="b", prompt="Name? ")
    guest.type("me")
    expect(guest, status="b", prompt="Name? me")
    guest.type("\n")
    assert answer(guest) == "me"

    # The cached password is tried first, and is no try of the two.
    put(guest, "/tmp/unlock", b'read -r word; echo "$word" >>/tmp/tried; [ "$word" = right ]')
    unlock = f"{client} ask-for-password --prompt=P --command='sh /tmp/unlock' --number-of-tries=2"
    for words, status in (("a b", 1), ("c right", 0), ("", 0)):
        ask(guest, unlock)
        for word in words.split():
            expect(guest, status="b", prompt="P")
            guest.type(word)
            expect(guest, status="b", prompt="P", typed=len(word))
            guest.type("\n")
        answer(guest, status)
    tried = ["pw 1", "a", "b", "b", "a", "pw 1", "c", "right", "right"]
    assert guest.run("cat /tmp/tried").splitlines() == tried

    def is_unanswered() -> str | None:
        guest.type("xy")
        return None if guest.run("cat /tmp/answer") else "no key is reported"

    ask(guest, f"{client} watch-keystroke --keys=ny")
    eventually(is_unanswered)
    assert answer(guest) == "y"
    ask(guest, f"{client} watch-keystroke --keys=q")
    guest.wait_for(f"{client} ignore-keystroke --keys=q && [ ! -e /proc/$answer/exe ]")

    guest.run(f"{client} --hide-splash")
    guest.expect_console()
    echoes(guest)
    guest.run(f"{client} show-splash")
    expect(guest, status="b")
    guest.run("chvt 2")
    guest.run(f"{client} --has-active-vt", 1)
    guest.run(f"chvt 1 && {client} deactivate && fbscene ctl status | grep state=released")
    expect(guest, status="b")
    guest.run(f"{client} reactivate && {client} update --status=c")
    expect(guest, status="c")

    ask(guest, f"{client} --wait")
    guest.run(f"{client} --ping && [ -e /proc/$answer/exe ]")
    finish(guest, client)
    answer(guest)
    guest.run(f"{client} --wait")
    guest.run(f"{client} ask-for-password", 1)
    assert guest.run(f"echo own | {client} ask-for-password --command=cat") == "own"
    guest.expect_console()
    echoes(guest)


@case(BOCHS)
def plymouths_own_client_is_served(guest: Guest) -> None:
    speak_every_request(guest, THEIRS)


@case(BOCHS)
def our_plymouth_client_does_the_same(guest: Guest) -> None:
    speak_every_request(guest, OURS)


@case(BOCHS)
def prompts_are_edited_queued_and_cancelled(guest: Guest) -> None:
    start(guest)
    ask(guest, f"{THEIRS} ask-for-password --prompt=First")
    expect(guest, prompt="First")
    ask(guest, "fbscene ctl ask Second", "second")
    guest.type("wrong")
    guest.press("ctrl", "u")
    guest.type("abx")
    for key in ("backspace", "left", "f1", "delete", "caps_lock", "c"):
        guest.press(key)
    expect(guest, prompt="First", typed=3, capslock=1)
    guest.press("caps_lock")

    guest.run(f"{THEIRS} update --status=slow.service")
    guest.press("esc")
    expect_text(guest, "slow.service")
    expect_text(guest, "First ***")
    guest.type("d")
    expect_text(guest, "First ****")
    guest.press("esc")
    expect(guest, prompt="First", typed=4, status="slow.service")

    # systemd resets the console when it starts.
    guest.run("stty -F /dev/tty1 sane")
    guest.wait_for("stty -a -F /dev/tty1 | grep -e -icanon")
    guest.type("\n")
    assert answer(guest) == "abCd"
    guest.run("! grep abCd /dev/vcs /tmp/log")
    expect(guest, prompt="Second", status="slow.service")
    guest.press("ctrl", "c")
    assert answer(guest, 1, "second") == ""

    ask(guest, f"{THEIRS} ask-for-password --prompt=Third")
    expect(guest, prompt="Third", status="slow.service")
    guest.run("kill $answer")
    expect(guest, status="slow.service")
    finish(guest)


@case(BOCHS)
def a_plain_show_asks_over_its_scene(guest: Guest) -> None:
    guest.show()
    guest.expect(SIZE)
    plain = guest.screen()
    guest.type("early")
    ask(guest, "fbscene ctl ask 'Your PIN'")
    eventually(lambda: "there is no prompt" if guest.screen() == plain else None)
    guest.type("1234")
    eventually(lambda: None if pixel(guest.screen(), 680, 590) == b"\xff" * 3 else "no dots")
    (guest.folder / "prompt.ppm").write_bytes(guest.screen().to_ppm())
    guest.type("\n")
    assert answer(guest) == "1234"
    guest.expect(SIZE)
    guest.stop()
    echoes(guest)


@case(BOCHS)
def a_killed_splash_leaves_a_text_prompt(guest: Guest) -> None:
    start(guest)
    guest.run("mkdir /tmp/root /tmp/root/dev && mount -o bind /dev /tmp/root/dev")
    guest.run(f"{THEIRS} update-root-fs --new-root-dir=/tmp/root")
    assert guest.run(f"readlink /proc/{PID}/root; umount -l /tmp/root/dev") == "/tmp/root"
    guest.run(f"for pid in {PID} $(pidof vt-guard); do grep -q ^@ /proc/$pid/cmdline; done")
    ask(guest, f"{OURS} ask-for-password --prompt=Again")
    expect(guest, prompt="Again")
    guest.run(f"kill -KILL {PID}; rm /run/plymouth/pid; others=")
    expect_text(guest, "Again")
    guest.expect_console()
    guest.type("ok\n")
    assert answer(guest) == "ok"
    echoes(guest)

    # With no client to help, the guard finds the terminal in a /dev that has moved.
    start(guest)
    expect(guest)
    guest.run(
        "mkdir /tmp/dev; mount --move /dev /tmp/dev; kill -KILL $(pidof plymouthd); others=;"
        "while pidof vt-guard; do usleep 50000; done; mount --move /tmp/dev /dev"
    )
    guest.expect_console()
    echoes(guest)


@case(BOCHS)
def a_bad_scene_leaves_the_boot_in_text(guest: Guest) -> None:
    for name, text in (
        ("unreadable", b"no such statement"),
        ("undrawable", b"var w 2\nline 0 0 (W > 640 ? 30 : 0) 0 width=w dash=1e-9"),
    ):
        put(guest, "/tmp/bad.scene", text)
        start(guest, "tmp/bad.scene")
        ask(guest, f"{THEIRS} ask-for-password --prompt={name}")
        expect_text(guest, name)
        guest.expect_console()
        guest.type("ok\n")
        assert answer(guest) == "ok"
        guest.run(f"fbscene ctl load {CARD}")
        guest.expect(SIZE)
        finish(guest)


@case(BOCHS)
def a_prompt_after_deactivation_comes_back_as_text(guest: Guest) -> None:
    start(guest)
    expect(guest)
    guest.run(f"{THEIRS} deactivate")
    ask(guest, f"{THEIRS} ask-for-password --prompt=Forgotten")
    expect_text(guest, "Forgotten")
    guest.expect_console()
    guest.type("ok\n")
    assert answer(guest) == "ok"
    finish(guest)


@case(BOCHS)
def a_passphrase_leaves_no_trace_in_memory(guest: Guest) -> None:
    put(guest, "/tmp/search", SEARCH_MEMORY)
    start(guest)
    ask(guest, f"{THEIRS} ask-for-password --prompt=Secret")
    expect(guest, prompt="Secret")
    guest.type("qzjxqzjx")
    expect(guest, prompt="Secret", typed=8)
    # Locked, not dumped, and wiped in a child.
    assert {"lo", "dd", "wf"} <= set(guest.run(f"sh /tmp/search {PID} qzjxqzjx").split())
    guest.type("\n")
    assert answer(guest) == "qzjxqzjx"
    expect(guest)
    assert guest.run(f"sh /tmp/search {PID} qzjxqzjx") == ""
    finish(guest)


@case(BOCHS)
def the_bar_moves_beside_the_firmware_logo(guest: Guest) -> None:
    """The emulator's BIOS has no logo, so files stand in for the table's."""
    header = struct.pack("<2sI4xIIiiHH24x", b"BM", 102, 54, 40, 4, 4, 1, 24)
    folder = "/sys/firmware/acpi/bgrt"
    guest.run(f"mount -t tmpfs none /sys/firmware && mkdir -p {folder} /var/lib")
    put(guest, f"{folder}/image", header + b"\0\xff\0" * 16)
    guest.run(f"echo 638 >{folder}/xoffset; echo 200 >{folder}/yoffset")
    put(guest, "/tmp/logo.scene", LOGO_SCENE)
    start(guest, "tmp/logo.scene")
    guest.run(f"{THEIRS} update --status=one.service")

    def complaint() -> str | None:
        screen = guest.screen()
        found = [pixel(screen, *at).hex() for at in ((637, 199), (638, 200), (641, 203), (20, 0))]
        return None if found == ["000000", "00ff00", "00ff00", "ff0000"] else str(found)

    eventually(complaint)
    finish(guest)
    guest.run("umount /sys/firmware; grep '^[0-9]* one.service$' /var/lib/fbscene/boot-times")
    guest.run("rm -r /var/lib/fbscene; [ ! -s /tmp/log ]")


@case(BOCHS)
def show_serves_plymouth_until_ctrl_c(guest: Guest) -> None:
    guest.start(f"setsid sh -c 'exec <>/dev/tty1; exec fbscene show {SCENE} --plymouth'")
    expect(guest)
    guest.run(f"{THEIRS} message --text=hello")
    expect(guest, message="hello")
    second = guest.run(f"fbscene show {SCENE} --plymouth --socket /tmp/second", 1)
    assert "another splash is running" in second
    guest.press("ctrl", "c")
    guest.wait_for(f"! {THEIRS} --ping")
    guest.run("wait $main && main=")
    guest.expect_console()
    echoes(guest)


@case(BOCHS)
def a_successor_finds_the_picture(guest: Guest) -> None:
    start(guest, options="--mode=reboot")
    expect(guest, mode="reboot")
    guest.run(f"{THEIRS} deactivate && {THEIRS} quit --retain-splash")
    guest.run(f"{THEIRS} --ping", 1)
    expect(guest, mode="reboot")
    guest.show()
    guest.expect(SIZE)
    guest.wait_for("! pidof plymouthd")
    guest.run("others=")


@case(VESA_24, spoils=True)
def the_splash_moves_to_the_real_driver(guest: Guest) -> None:
    start(guest)
    ask(guest, f"{THEIRS} ask-for-password --prompt=Disk")
    expect(guest, "1024x768", prompt="Disk")
    guest.type("ab")
    guest.load("bochs")
    expect(guest, prompt="Disk", typed=2)
    guest.type("c\n")
    assert answer(guest) == "abc"


@case(TEXT, spoils=True)
def prompts_work_with_no_display_and_on_a_serial_console(guest: Guest) -> None:
    start(guest)
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as listener:
        listener.bind(path := f"{folder}/serial")
        listener.listen()
        address = {"addr": {"type": "unix", "data": {"path": path}}, "server": False}
        guest.ask("chardev-change", id="serial0", backend={"type": "socket", "data": address})
        serial = listener.accept()[0]
    serial.settimeout(PATIENCE)

    def expect_on_serial(text: bytes) -> None:
        seen = b""
        while text not in seen:
            seen += serial.recv(1)

    with serial:
        ask(guest, f"{THEIRS} ask-for-password --prompt=Serial:")
        expect_on_serial(b"Serial: ")
        serial.sendall("grüß\x7f\x1b[Dn\r".encode())
        assert answer(guest) == "grün"
        guest.run(f"{THEIRS} message --text='bad password'")
        expect_on_serial(b"bad password")
    guest.wait_for("stty -a -F /dev/ttyS0 | grep ' icanon .* echo '")

    ask(guest, f"{THEIRS} ask-for-password --prompt=Late:")
    expect_text(guest, "Late:")
    guest.type("ab")
    expect_text(guest, "Late: **")
    guest.load("bochs")
    expect(guest, prompt="Late:", typed=2, message="bad password")
    guest.type("c\n")
    assert answer(guest) == "abc"
    finish(guest)
    echoes(guest)
