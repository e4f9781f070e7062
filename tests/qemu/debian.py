"""A whole Debian 12 for the emulator: its roots and disks, which are cached, and the guest."""

import hashlib
import os
import platform
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

from system import HERE, Unavailable, output_of

PACKAGES = """systemd-sysv udev dbus login kmod procps zstd busybox linux-image-amd64
    initramfs-tools cryptsetup-initramfs console-setup kbd fonts-dejavu-core""".split()
INSTALL = "apt-get install -y --no-install-recommends"
# A small initramfs is made and unpacked much sooner.
SMALL_INITRAMFS = "/etc/initramfs-tools/conf.d/small"


def run(*command: str | Path, feed: str = "") -> None:
    """Prints its output only if it fails."""
    done = subprocess.run(
        command, input=feed, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    if done.returncode:
        print(done.stdout[-4000:])
    done.check_returncode()


def run_inside(root: Path, script: str) -> None:
    """The root's /proc is mounted in a namespace that ends with the script, as its processes do."""
    namespace = ["unshare", "--mount", "--pid", "--fork", f"--mount-proc={root}/proc"]
    settings = ["PATH=/usr/sbin:/usr/bin", "DEBIAN_FRONTEND=noninteractive"]
    run(*namespace, "chroot", root, "env", "-i", *settings, "sh", "-exc", script)


def encrypt(disk: Path, passphrase: str) -> None:
    """In place, with a key that is quick to derive. The header takes room at the end."""
    os.truncate(disk, disk.stat().st_size + (8 << 20))
    flags = "--encrypt --reduce-device-size=8M --resilience=none --disable-locks -q --key-file=-"
    quick = "--pbkdf=pbkdf2 --pbkdf-force-iterations=1000"
    subprocess.run(
        ["cryptsetup", "reencrypt", *flags.split(), *quick.split(), disk],
        input=passphrase.encode(),
        cwd=disk.parent,  # where it keeps the header meanwhile
        stdout=subprocess.DEVNULL,
        check=True,
    )


def make_disk(disk: Path, root: Path | None = None, passphrase: str = "") -> Path:
    """An ext4 file system with the files of `root`."""
    megabytes = 24 + (int(output_of("du", "-sm", root).split()[0]) * 5 // 4 + 100 if root else 0)
    disk.unlink(missing_ok=True)
    run("mke2fs", "-q", "-t", "ext4", *(["-d", str(root)] if root else []), disk, f"{megabytes}M")
    if passphrase:
        encrypt(disk, passphrase)
    return disk


class Roots:
    """Each is made from its parent by a script, and kept until either of those changes."""

    def __init__(self, cache: Path) -> None:
        if platform.machine() != "x86_64" or os.geteuid() != 0:
            raise Unavailable("a guest's root is made by root, on x86-64")
        for tool in ("mmdebstrap", "cryptsetup", "mke2fs", "qemu-system-x86_64"):
            if not shutil.which(tool):
                raise Unavailable(f"{tool} is missing; see docs/testing.md")
        self.cache = cache
        cache.mkdir(parents=True, exist_ok=True)
        self.base = self.derive("base", None, "/tmp/base", sorted((HERE / "debian").iterdir()))

    def derive(
        self, name: str, parent: Path | None, script: str, files: Sequence[Path] = ()
    ) -> Path:
        """The script finds the files in /tmp."""
        recipe = f"{parent.name if parent else PACKAGES}\n{script}".encode()
        digest = hashlib.sha256(recipe + b"".join(file.read_bytes() for file in files))
        root, draft = self.cache / f"{name}.{digest.hexdigest()[:12]}", self.cache / f"{name}.draft"
        if root.exists():
            return root
        run("rm", "-rf", *self.cache.glob(f"{name}.*"))
        if parent:
            run("cp", "-a", "--reflink=auto", parent, draft)
        else:
            self.bootstrap(draft)
        for file in files:
            shutil.copy(file, draft / "tmp")
        run_inside(draft, f"{script}\napt-get clean; rm -rf /tmp/*")
        return draft.rename(root)

    @staticmethod
    def bootstrap(root: Path) -> None:
        mirrors = output_of("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian")
        write = f'install -D /dev/stdin "$1"{SMALL_INITRAMFS}'
        run(
            *("mmdebstrap", "--variant=apt", f"--include={','.join(PACKAGES)}"),
            "--skip=cleanup/apt/lists",
            "--dpkgopt=force-unsafe-io",
            f"--setup-hook=printf 'MODULES=list\nCOMPRESSLEVEL=1\n' | {write}",
            *("bookworm", str(root), *mirrors.split()[:1]),
        )

    @staticmethod
    def disk_of(root: Path, passphrase: str = "") -> Path:
        disk = root.with_name(f"{root.name}.{'luks' if passphrase else 'ext4'}")
        if not disk.exists():
            make_disk(root.with_name(f"{root.name}.draft"), root, passphrase).rename(disk)
        return disk
