"""Programs that use the library, for the guest: programs/viewer.c, and the README's as `disc`."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parent.parent


def unpack(packages: list[str], root: Path) -> list[str]:
    """Installs the library's Debian packages, and gives the flags that pkg-config then gives."""
    for package in packages:
        subprocess.run(["dpkg-deb", "-x", package, root], check=True)
    folder = next(root.rglob("fbscene.pc")).parent
    settings = {"PKG_CONFIG_SYSROOT_DIR": str(root), "PKG_CONFIG_LIBDIR": str(folder)}
    settings |= {"PKG_CONFIG_ALLOW_SYSTEM_CFLAGS": "1", "PKG_CONFIG_ALLOW_SYSTEM_LIBS": "1"}
    command = ["pkg-config", "--cflags", "--libs", "fbscene"]
    return shlex.split(subprocess.check_output(command, env=os.environ | settings, text=True))


def install(build: Path, root: Path) -> list[Path]:
    """Gives the library; or nothing, with no programs, if the build has no shared one."""
    library = build / ".libs/libfbscene.so.0"
    if packages := os.environ.get("FBSCENE_TEST_PACKAGES", "").split():
        flags = unpack(packages, root)
        library = next(root.rglob(library.name))
    elif library.exists():
        flags = [f"-I{TOP / 'include'}", str(library)]
        (root / "lib").mkdir(exist_ok=True)
        shutil.copy(library, root / "lib")
    else:
        return []
    sources = {"viewer": (HERE / "programs/viewer.c").read_text()}
    (sources["disc"],) = re.findall(r"```c\n(.*?)```", (TOP / "README.md").read_text(), re.S)
    for name, text in sources.items():
        command = ["cc", "-x", "c", "-", "-x", "none", *flags, "-o", str(root / "bin" / name)]
        subprocess.run(command, input=text, text=True, check=True)
    return [library]
