"""Usage: boot.py FOLDER FBSCENE.deb FBSCENE-PLYMOUTH.deb [WORD...]

Boots a whole Debian with the packages. Words choose the cases whose names hold one. The folder
keeps the guests' roots, and the screens of the last run."""

import re
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from debian import INSTALL, Roots, make_disk
from debian_guest import CONSOLE_LEVELS, DESKTOP, FIRMWARE, Debian, row_of
from run import report, summarize
from system import HERE, Unavailable

ROOT_KEY, HOME_KEY = "zäh-Y", "zyk4"  # on another keymap than the German, their keys give others
ENCRYPTED_ROOT = "root=/dev/mapper/root"
NO_DRIVER = "modprobe.blacklist=bochs"
LOAD_DRIVER = "MODPROBE_OPTIONS= modprobe bochs"  # the initramfs has it obey the blacklist
SPLASH_PID = "cat /run/plymouth/pid"
PROMPT_OF_HOME = "ls /run/systemd/ask-password/ask.*"

# On a busy host, systemd would give up on devices and units that are only slow.
TIMEOUTS = "/etc/systemd/system.conf /etc/systemd/system/service.d/timeout.conf"
BE_PATIENT = f"""set -- {TIMEOUTS}; mkdir "${{2%/*}}"
echo DefaultDeviceTimeoutSec=600 >>"$1"; printf '[Service]\\nTimeoutStartSec=600\\n' >"$2" """
ENCRYPT_HOME = """echo 'home /dev/vdb none luks' >>/etc/crypttab
echo '/dev/mapper/home /home ext4 defaults 0 2' >>/etc/fstab"""
ENCRYPT_ROOT = """echo 'root /dev/vda none luks,initramfs' >>/etc/crypttab
sed -i 's|/dev/vda|/dev/mapper/root|' /etc/fstab"""
LIGHTDM = f"""{INSTALL} lightdm lightdm-gtk-greeter xserver-xorg-core xserver-xorg-input-libinput
printf '[greeter]\\nbackground=#{DESKTOP}\\n' >/etc/lightdm/lightdm-gtk-greeter.conf"""
# X starts when the host has seen what LightDM left on the screen for it.
HOLD_X = """printf '[Seat:*]\\nxserver-command=/usr/local/bin/held-x\\n' >/etc/lightdm/lightdm.conf
install /dev/stdin /usr/local/bin/held-x <<'END'
#!/bin/sh
[ "$1" = -version ] || echo "$*" >/run/x-waits
while [ -e /run/x-waits ]; do sleep 1; done; exec X "$@"
END"""
# As an updater does, but it waits for the host before it restarts the machine.
UPDATER = """cat >/etc/systemd/system/updater.service <<END
[Unit]
DefaultDependencies=no
After=sysinit.target system-update-pre.target
Before=system-update.target
[Service]
Type=oneshot
ExecStart=sh -c 'plymouth system-update --progress=40; touch /run/updating; sleep infinity'
END
systemctl add-wants system-update.target updater.service"""
# It makes the shutdown last until the host has seen it.
HOLD_SHUTDOWN = "systemd-run -p TimeoutStopSec=infinity -p 'ExecStop=sleep infinity' sleep infinity"


class Lab:
    def __init__(self, folder: Path, plain: Path, stand_in: Path) -> None:
        self.roots = Roots(folder / "roots")
        self.plain, self.both = [plain], [plain, stand_in]
        self.screens = folder / "screens"
        shutil.rmtree(self.screens, ignore_errors=True)
        self.screens.mkdir()
        self.home = make_disk(folder / "home", passphrase=HOME_KEY)
        self.case = ""

    def root(self, name: str, script: str, parent: Path | None = None) -> Path:
        """The script comes before the packages, which must do the rest themselves."""
        install = f"{BE_PATIENT}\n{script}\n{INSTALL} /tmp/*.deb"
        return self.roots.derive(name, parent or self.roots.base, install, self.both)

    def encrypted(self) -> tuple[Path, list[Path]]:
        root = self.root("encrypted", f"{ENCRYPT_ROOT}\n{ENCRYPT_HOME}")
        return root, [self.roots.disk_of(root, ROOT_KEY), self.home]

    def desktop(self) -> tuple[Path, list[Path]]:
        lightdm = self.roots.derive("lightdm", self.roots.base, LIGHTDM)
        root = self.root("desktop", f"{HOLD_X}\n{UPDATER}", lightdm)
        return root, [self.roots.disk_of(root)]

    def dracut(self) -> tuple[Path, list[Path]]:
        parent = self.roots.derive("with-dracut", self.roots.base, f"{INSTALL} dracut-core")
        script = f"""{ENCRYPT_ROOT}
echo update_initramfs=no >/etc/initramfs-tools/update-initramfs.conf
{BE_PATIENT}; {INSTALL} /tmp/*.deb
dracut --force --no-hostonly --omit kernel-modules-extra --compress 'zstd -1' --nostrip \\
    --drivers 'virtio_pci virtio_blk ext4 bochs dm_crypt xts ecb crc32c_generic' \\
    --install '/etc/crypttab {TIMEOUTS}' "$(readlink -f /initrd.img)" "$(ls /lib/modules)"
mkdir /tmp/image; cd /tmp/image; lsinitrd --unpack /boot/initrd.img-*
test -z "$(chroot . fbscene check /usr/share/fbscene/splash/boot.scene 2>&1 || echo failed)" """
        root = self.roots.derive("dracut", parent, script, self.both)
        return root, [self.roots.disk_of(root, ROOT_KEY)]

    def plain_package(self) -> tuple[Path, list[Path]]:
        """Set up as the guide says, with its scene in the initramfs and the default in the root."""
        guide = (HERE.parents[1] / "docs/guide-splash.md").read_text()
        scene = re.findall(r"```scene\n(.*?)```", guide, re.S)[0]
        script = f"""{BE_PATIENT}; {INSTALL} /tmp/*.deb; {ENCRYPT_HOME}
echo 'vault /dev/vdc none luks,initramfs,noauto' >>/etc/crypttab
mkdir -p /etc/fbscene/splash; cat >/etc/fbscene/splash/boot.scene <<'END'\n{scene}END
printf '%s\\n' SPLASH_IN_INITRAMFS=yes SPLASH_SCENE=/etc/fbscene/splash/boot.scene \\
    'KIOSK_OPTIONS=--socket-group video' >>/etc/default/fbscene
update-initramfs -u; systemctl enable fbscene-splash
sed -i /^SPLASH_SCENE/d /etc/default/fbscene"""
        root = self.roots.derive("plain", self.roots.base, script, self.plain)
        vault = make_disk(self.home.with_name("vault"), passphrase=ROOT_KEY)
        return root, [self.roots.disk_of(root), self.home, vault]

    @contextmanager
    def boot(
        self, system: tuple[Path, list[Path]], arguments: str = "root=/dev/vda", uefi: bool = False
    ) -> Iterator[Debian]:
        guest = Debian(*system, arguments, self.screens / f"{self.case}.log", uefi)
        try:
            yield guest
        except AssertionError:
            guest.keep("failure")
            raise
        finally:
            guest.close()


def expect_login(guest: Debian) -> None:
    """It takes keys and shows them, and no splash is left."""
    guest.wait_for_screen("login")
    guest.type("zoe")
    guest.wait_for("grep -q 'login: zoe' /dev/vcs")
    guest.wait_for("! pgrep -x 'fbscene|plymouthd|@?vt-guard' && [ ! -e /run/plymouth/pid ]")
    assert guest.run("systemctl --failed --no-legend") == ""
    assert "ordering cycle" not in guest.run("journalctl -b _PID=1")


def expect_console_font_and_cursor(guest: Debian) -> None:
    guest.wait_for("stty -F /dev/tty1 size | grep -x '40 128'")  # in letters of 10x20
    before = guest.screen()
    guest.watch("blinking cursor", lambda: guest.last != before)


def expect_no_splash_on_isolate(guest: Debian) -> None:
    guest.run("systemctl isolate multi-user.target")
    guest.run("pgrep -x 'fbscene|plymouthd'", 1)
    guest.wait_for_screen("login")


def expect_splash_at_end(guest: Debian, verb: str, mode: str) -> None:
    guest.run(f"{HOLD_SHUTDOWN}; systemctl --no-block {verb}")
    guest.wait_for(f"fbscene ctl get mode | grep {mode}")
    guest.wait_for_screen("splash")
    guest.keep(mode)


def encrypted_root_and_home(lab: Lab) -> None:
    with lab.boot(lab.encrypted(), ENCRYPTED_ROOT) as guest:
        guest.wait_for_shell()
        guest.answer("wrong")
        guest.wait_for("fbscene ctl get message | grep 'bad password'")
        first = guest.run(SPLASH_PID)
        guest.answer(ROOT_KEY)
        guest.wait_for_shell()
        guest.wait_for(PROMPT_OF_HOME)
        assert guest.run(SPLASH_PID) == first, "the splash of the initramfs did not last"
        assert float(guest.run("fbscene ctl get progress")) > 0
        guest.answer(HOME_KEY)
        guest.wait_for("! pgrep -x plymouthd")
        expect_login(guest)
        assert "splash" not in guest.after_first("splash"), guest.kinds
        guest.run("mountpoint /home && [ -s /var/lib/fbscene/boot-times ]")
        guest.run(f"grep -rF -e {ROOT_KEY} -e {HOME_KEY} /run /var/log /var/lib/fbscene", 1)
        expect_console_font_and_cursor(guest)
        expect_no_splash_on_isolate(guest)
        expect_splash_at_end(guest, "poweroff", "shutdown")


def late_driver(lab: Lab) -> None:
    """It comes in the middle of a passphrase."""
    with lab.boot(lab.encrypted(), f"{ENCRYPTED_ROOT} {NO_DRIVER}") as guest:
        guest.wait_for_shell()
        guest.wait_for_text("unlock disk root")
        guest.type(ROOT_KEY[:2])
        guest.wait(10)
        guest.run(LOAD_DRIVER)
        guest.wait_for_dots(2)
        guest.type(f"{ROOT_KEY[2:]}\n")
        guest.wait_for_shell()  # of the root, which is therefore open


def killed_during_prompts(lab: Lab) -> None:
    """First the splash of the initramfs, and then the one that systemd starts in its place."""
    with lab.boot(lab.encrypted(), ENCRYPTED_ROOT) as guest:
        for prompt, passphrase in (("unlock disk root", ROOT_KEY), ("for disk home", HOME_KEY)):
            guest.wait_for_shell()
            guest.wait_for_dots(0)
            guest.type("ab")
            guest.wait_for_dots(2)
            guest.run(f"kill -9 $({SPLASH_PID})")
            guest.wait_for_text(prompt)
            guest.type(f"{passphrase}\n")
        guest.wait_for_screen("login")
        guest.run("mountpoint /home")


def dracut(lab: Lab) -> None:
    with lab.boot(lab.dracut(), ENCRYPTED_ROOT) as guest:
        guest.answer("wrong")
        guest.answer(ROOT_KEY)
        guest.wait_for_shell()
        assert guest.after_first("splash") == [], guest.kinds
        guest.run("plymouth --ping")
        expect_login(guest)
        assert "splash" not in guest.after_first("splash"), guest.kinds


def uefi_and_lightdm(lab: Lab) -> None:
    """The splash starts on the firmware's framebuffer, and moves to the driver's."""
    if not FIRMWARE.exists():
        raise Unavailable(f"{FIRMWARE} is missing; install ovmf")
    with lab.boot(lab.desktop(), f"root=/dev/vda {NO_DRIVER}", uefi=True) as guest:
        guest.watch("logo", lambda: not CONSOLE_LEVELS.issuperset(row_of(guest.last, 0.5)))
        logo = row_of(guest.last, 0.5)
        guest.wait_for_shell()
        guest.wait_for_shell()
        guest.wait_for_screen("splash")
        assert row_of(guest.last, 0.5) == logo, "the firmware's logo is not where it was"
        guest.run(LOAD_DRIVER)
        guest.wait_for("[ -s /run/x-waits ]")
        assert guest.kinds[-1] == "splash", guest.kinds
        guest.run("grep 'Deactivating Plymouth' /var/log/lightdm/lightdm.log && rm /run/x-waits")
        # X's own first frame is black.
        guest.wait_for_screen("desktop")
        assert "text" not in guest.after_first("splash"), guest.kinds
        guest.wait_for("! pgrep -x plymouthd")
        expect_splash_at_end(guest, "reboot", "reboot")


def offline_update(lab: Lab) -> None:
    with lab.boot(lab.desktop(), "root=/dev/vda systemd.unit=system-update.target") as guest:
        guest.wait_for_shell()
        guest.wait_for_shell()
        guest.wait_for("[ -e /run/updating ]")
        guest.run("fbscene ctl get mode | grep updates && fbscene ctl get progress | grep -x 40")
        guest.wait(1)
        guest.keep("updates")
        expect_splash_at_end(guest, "reboot", "reboot")
        assert guest.after_first("splash") == [], guest.kinds


def missing_root_disk(lab: Lab) -> None:
    with lab.boot((lab.encrypted()[0], []), f"{ENCRYPTED_ROOT} rootdelay=3") as guest:
        guest.wait_for_shell()
        guest.wait_for_screen("splash")
        guest.wait_for_text("(initramfs)")
        guest.type("uname\n")
        guest.wait_for_text("Linux")


def shell_as_init(lab: Lab) -> None:
    with lab.boot(lab.desktop(), "root=/dev/vda init=/bin/sh") as guest:
        guest.wait_for_screen("splash")
        guest.wait_for_screen("text")


def plain_package(lab: Lab) -> None:
    root, disks = lab.plain_package()
    with lab.boot((root, disks), "root=/dev/vda splash") as guest:
        guest.wait_for_shell()
        guest.wait_for_screen("splash")
        guest.wait_for("pidof plymouth")
        guest.wait(2)
        guest.keep("prompt")
        guest.type(f"{ROOT_KEY}\n")
        guest.wait_for_shell()
        guest.answer(HOME_KEY)
        expect_login(guest)
        assert "plymouthd:" not in guest.run("dmesg"), "the splash has warned"
        guest.run("[ -s /var/lib/fbscene/boot-times ]")
        expect_console_font_and_cursor(guest)
        expect_no_splash_on_isolate(guest)


def plain_unit_with_late_driver(lab: Lab) -> None:
    with lab.boot(lab.plain_package(), f"root=/dev/vda {NO_DRIVER}") as guest:
        guest.wait_for_shell()
        guest.wait_for_text("unlock disk vault")
        guest.type(f"{ROOT_KEY}\n")
        guest.wait_for_shell()
        guest.wait_for_text("for disk home")
        guest.wait(10)
        guest.run(LOAD_DRIVER)
        guest.answer(HOME_KEY)
        guest.wait_for("[ -e /dev/mapper/home ]")


def replacing_and_removing(lab: Lab) -> None:
    """Not a boot. dpkg itself replaces Plymouth, which is the harder order for our links."""
    parent = lab.roots.derive("with-plymouth", lab.roots.base, f"{INSTALL} plymouth")
    script = f"""{INSTALL} /tmp/fbscene_*.deb; dpkg -i /tmp/fbscene-plymouth_*.deb
plymouth --help; plymouthd --help
lsinitramfs /boot/initrd.img-* >/tmp/files
grep bin/fbscene /tmp/files; grep DejaVuSans.ttf /tmp/files
test -z "$(grep libply /tmp/files)"
apt-get purge -y fbscene fbscene-plymouth
lsinitramfs /boot/initrd.img-* >/tmp/files
test -z "$(grep -e fbscene -e bin/plymouth /tmp/files)"
test -z "$(find /etc /usr /var/lib/fbscene* -name '*fbscene*' -o -name 'plymouth-*.service')" """
    shutil.rmtree(lab.roots.derive("removed", parent, script, lab.both))


CASES: list[Callable[[Lab], None]] = [
    encrypted_root_and_home,
    late_driver,
    killed_during_prompts,
    missing_root_disk,
    dracut,
    uefi_and_lightdm,
    offline_update,
    shell_as_init,
    plain_package,
    plain_unit_with_late_driver,
    replacing_and_removing,
]


def main(paths: list[Path], words: list[str]) -> int:
    lab = None
    for case in CASES:
        if words and not any(word in case.__name__ for word in words):
            continue
        try:
            lab = lab or Lab(*paths)
            lab.case = case.__name__
            case(lab)
            report("passed", case.__name__)
        except Unavailable as reason:
            report("skipped", case.__name__, reason)
        except (AssertionError, OSError, EOFError, subprocess.CalledProcessError) as reason:
            report("failed", case.__name__, f"{reason!r}; see {paths[0]}/screens")
    return summarize()


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    sys.exit(main([Path(word).resolve() for word in sys.argv[1:4]], sys.argv[4:]))
