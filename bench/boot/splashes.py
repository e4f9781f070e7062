#!/usr/bin/python3
"""Boots Debian 12 under QEMU with Plymouth and with fbscene in turn, and prints what each costs.

It needs root, and what `scripts/test boot` needs."""

import argparse
import statistics
import sys
import time
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "tests/qemu"))

from debian import INSTALL, SMALL_INITRAMFS, Roots
from debian_guest import Debian
from system import Unavailable

COLUMNS = ["Login, s", "Splash's CPU time, s", "Its peak memory, MiB"]

# Just before the splash is told to quit: the ticks and the KiB of each of its processes.
COMMON = rf"""rm {SMALL_INITRAMFS}; rm /etc/initramfs-tools/scripts/*/shell
cat >/usr/local/sbin/measure <<'END'
#!/bin/sh
for pid in $(pgrep 'plymouthd|vt-guard'); do
    cut -d ' ' -f 14,15 /proc/$pid/stat
    sed -n 's/VmHWM:\(.*\)kB/\1/p' /proc/$pid/status
done >/run/costs
END
chmod +x /usr/local/sbin/measure
printf '[Service]\nExecStartPre=/usr/local/sbin/measure\n' |
    install -D -m 644 /dev/stdin /etc/systemd/system/plymouth-quit.service.d/measure.conf"""
PLYMOUTH = f"""{INSTALL} plymouth plymouth-themes; plymouth-set-default-theme spinner
update-initramfs -u"""
TICKS = 100  # in a second, in /proc


def boot(root: Path, disk: Path, log: Path) -> list[float]:
    """The figures of COLUMNS. The login counts from power-on until it is on the screen."""
    start = time.monotonic()
    guest = Debian(root, [disk], "root=/dev/vda splash", log)
    try:
        guest.wait_for_screen("login")
        login = time.monotonic() - start
        assert "splash" in guest.kinds, f"there was no splash: {guest.kinds}"
        guest.wait_for_shell()
        costs = [int(word) for word in guest.run("cat /run/costs").split()]
    finally:
        guest.close()
    assert costs, "the splash ended before it was measured"
    return [login, (sum(costs[0::3]) + sum(costs[1::3])) / TICKS, sum(costs[2::3]) / 1024]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", nargs="+", type=Path, help="of scripts/build-deb --plymouth")
    parser.add_argument("-n", "--boots", type=int, default=5, help="with each splash (5)")
    parser.add_argument("--folder", type=Path, default=Path("build-test/boot"), help="for roots")
    options = parser.parse_args()
    if options.boots < 1:
        parser.error("--boots must be 1 or more")
    folder = options.folder.resolve()
    try:
        roots = Roots(folder / "roots")
    except Unavailable as reason:
        sys.exit(str(reason))
    (folder / "screens").mkdir(exist_ok=True)

    common = roots.derive("bench", roots.base, f"{COMMON}\nupdate-initramfs -u")
    systems = {
        "Plymouth": roots.derive("bench-plymouth", common, PLYMOUTH),
        "fbscene": roots.derive("bench-fbscene", common, f"{INSTALL} /tmp/*.deb", options.packages),
    }
    disks = {name: roots.disk_of(root) for name, root in systems.items()}
    figures: dict[str, list[list[float]]] = {name: [] for name in systems}
    for _ in range(options.boots):
        for name, root in systems.items():
            figures[name].append(boot(root, disks[name], folder / f"screens/{name}.log"))
            print(name, *(f"{figure:.2f}" for figure in figures[name][-1]), file=sys.stderr)

    print(f"| Median (range) of {options.boots} |", " | ".join(COLUMNS), "| Initramfs, MB added |")
    print("|---" * (len(COLUMNS) + 2) + "|")
    for name, root in systems.items():
        added = (root / "initrd.img").stat().st_size - (common / "initrd.img").stat().st_size
        cells = [
            f"{statistics.median(column):.2f} ({min(column):.2f} to {max(column):.2f})"
            for column in zip(*figures[name])
        ]
        print(f"| {name} |", " | ".join(cells), f"| {added / 1e6:.1f} |")


if __name__ == "__main__":
    main()
