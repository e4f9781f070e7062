"""The guest's software: the distribution's kernel, and an initramfs round the program."""

import platform
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import counts
import programs

HERE = Path(__file__).resolve().parent
TOOLS = {
    "qemu-system-x86_64": "qemu-system-x86",
    "busybox": "busybox-static",
    "cpio": "cpio",
    "depmod": "kmod",
    "fbset": "fbset",
    "modetest": "libdrm-tests",
    "apt-get": "apt",
    "cc": "gcc",
}
KERNEL_PACKAGES = ["linux-image-amd64", "linux-image-generic"]  # Debian's, Ubuntu's
MODULES = ["bochs", "cirrus", "cirrus_qemu", "virtio_pci", "virtio_gpu", "vfb"]
MODULES += ["evdev", "uinput", "xhci_pci", "usbhid", "hid_generic"]
EXAMPLE = str(HERE.parents[1] / "examples/touch.scene")
XKB_DATA = Path("/usr/share/X11/xkb")


class Unavailable(Exception):
    """This machine or this kernel lacks something that a test needs, so it is skipped."""


@dataclass(frozen=True)
class System:
    program: Path  # on the host, where it renders the expected pictures
    kernel: Path
    initramfs: Path
    modules: frozenset[str]  # of MODULES, those that this kernel has
    measures_coverage: bool


def find_tool(name: str) -> str:
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin:/sbin")
    if not path:
        raise Unavailable(f"{name} is missing; install {TOOLS[name]}")
    return path


def output_of(*command: str | Path, cwd: Path | None = None) -> str:
    """Standard output, which is empty if the command fails."""
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False)
    return result.stdout if result.returncode == 0 else ""


def dependencies(package: str, pattern: str) -> list[str]:
    return re.findall(rf"Depends: ({pattern})$", output_of("apt-cache", "depends", package), re.M)


def kernel_packages() -> list[str]:
    """The image and its modules, which some releases put in packages of their own."""
    part = r"linux-(?:image|binary|modules|modules-extra)-\d\S*"
    for meta in KERNEL_PACKAGES:
        if found := dependencies(meta, part):
            return sorted({*found, *(name for one in found for name in dependencies(one, part))})
    raise Unavailable("apt knows of no kernel package; run apt-get update")


def fetch_kernel(cache: Path) -> None:
    """Leaves in `cache` the kernel, and a root with only the modules that the tests load."""
    download, tree, staged = (cache.with_name(name) for name in ("download", "tree", "staged"))
    download.mkdir(parents=True, exist_ok=True)
    subprocess.run(["apt-get", "-qq", "download", *kernel_packages()], cwd=download, check=True)
    for stale in (tree, staged):
        shutil.rmtree(stale, ignore_errors=True)
    for package in download.glob("*.deb"):
        subprocess.run(["dpkg-deb", "-x", package, tree], check=True)

    if not (tree / "lib").exists():
        (tree / "lib").symlink_to("usr/lib")
    release = next((tree / "lib/modules").iterdir())
    subprocess.run([find_tool("depmod"), "-b", tree, release.name], check=True)
    modprobe = Path(find_tool("depmod")).with_name("modprobe")

    # Each module becomes a list of files to insert, so the guest needs no module tools.
    modules = staged / "root/modules"
    modules.mkdir(parents=True)
    for name in MODULES:
        plan = output_of(modprobe, "-C", "/dev/null", "-d", tree, "-S", release.name, "-D", name)
        if plan:
            files = [unpack(Path(path), modules) for path in re.findall(r"insmod (\S+)", plan)]
            (modules / name.removesuffix("_qemu")).write_text(" ".join(files))
    shutil.copy(next(path for path in tree.rglob("vmlinuz*") if path.is_file()), staged / "vmlinuz")
    (staged / "wanted").write_text(" ".join(MODULES))
    shutil.rmtree(cache, ignore_errors=True)
    staged.rename(cache)
    shutil.rmtree(tree)
    shutil.rmtree(download)


def unpack(module: Path, folder: Path) -> str:
    name = module.name.partition(".ko")[0] + ".ko"
    reader = {".xz": "xzcat", ".zst": "zstdcat"}.get(module.suffix, "cat")
    with (folder / name).open("wb") as out:
        subprocess.run([reader, module], stdout=out, check=True)
    return name


def linked_libraries(*files: str | Path) -> list[str]:
    return [path for file in files for path in re.findall(r"(/\S+) \(0x", output_of("ldd", file))]


def loaded_libraries(fbscene: Path) -> list[str]:
    """Those that the program loads on first use, which ldd does not see, and those they link."""
    loaded = re.findall(r"^library \S+ (/.*)", output_of(fbscene, "info", "--libraries"), re.M)
    return loaded + linked_libraries(*loaded)


def install_libraries(libraries: list[str], root: Path) -> None:
    """Copies them to where they are on this machine."""
    for library in set(libraries):
        target = root / library.lstrip("/")
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(library, target)


def install_preload(name: str, root: Path) -> None:
    source, library = HERE / f"preload/{name}.c", root / f"lib/{name}.so"
    library.parent.mkdir(exist_ok=True)
    flags = ["-D_GNU_SOURCE", "-O1", "-shared", "-fPIC", "-I/usr/include/libdrm"]
    subprocess.run(["cc", *flags, "-o", library, source], check=True)


def install_input(fbscene: Path, root: Path) -> None:
    """The example with its font, the layouts, and a program that makes virtual devices."""
    shutil.copy(EXAMPLE, root)
    files = subprocess.check_output([fbscene, "check", "--files", EXAMPLE], text=True)
    install_libraries(files.splitlines()[1:], root)
    if XKB_DATA.exists():
        unused = shutil.ignore_patterns("geometry", "*.xml", "*.lst")
        shutil.copytree(XKB_DATA, root / XKB_DATA.relative_to("/"), ignore=unused)
    subprocess.run(["cc", "-O1", "-o", root / "bin/uinput", HERE / "programs/uinput.c"], check=True)


def install_plymouth_client(cache: Path, root: Path) -> None:
    """The distribution's own client, as /plymouth/plymouth, with the library that it needs."""
    if not cache.exists():
        download = cache.with_name("plymouth-download")
        shutil.rmtree(download, ignore_errors=True)
        (download / "kept").mkdir(parents=True)
        packages = ["plymouth", *dependencies("plymouth", r"libplymouth\d+")]
        subprocess.run(["apt-get", "-qq", "download", *packages], cwd=download, check=True)
        for package in download.glob("*.deb"):
            subprocess.run(["dpkg-deb", "-x", package, download], check=True)
        for pattern in ("bin/plymouth", "libply.so.?"):
            shutil.copy(next(download.rglob(pattern)), download / "kept")
        (download / "kept").rename(cache)
        shutil.rmtree(download)
    shutil.copytree(cache, root / "plymouth")
    install_libraries(linked_libraries(*cache.glob("libply*")), root)


def prepare(build: Path) -> System:
    if platform.machine() != "x86_64":
        raise Unavailable("the guest runs this machine's programs, so it must be x86-64")
    tools = {name: Path(find_tool(name)) for name in TOOLS}
    work = build / "qemu"
    cache, root, initramfs = work / "kernel", work / "root", work / "initramfs"
    if not (cache / "wanted").exists() or (cache / "wanted").read_text().split() != MODULES:
        fetch_kernel(cache)

    shutil.rmtree(root, ignore_errors=True)
    shutil.copytree(cache / "root", root)
    shutil.copytree(HERE / "guest", root, dirs_exist_ok=True)
    (root / "bin").mkdir(exist_ok=True)
    for program in (build / "fbscene", tools["busybox"], tools["fbset"], tools["modetest"]):
        shutil.copy(program, root / "bin")
        install_libraries(linked_libraries(program), root)
    install_libraries(loaded_libraries(build / "fbscene"), root)
    install_plymouth_client(work / "plymouth", root)
    install_libraries(linked_libraries(*programs.install(build, root)), root)
    install_preload("fail_calls", root)
    install_input(build / "fbscene", root)
    if count_files := counts.files_of(build):
        install_preload("count_exits", root)
    for path in (root, *root.rglob("*")):  # whatever the umask, a user in the guest may run them
        path.chmod(0o755)
    counts.make_room(count_files, root)
    with initramfs.open("wb") as out:
        names = "\n".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
        command = ["cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0"]
        subprocess.run(command, input=names.encode(), cwd=root, stdout=out, check=True)
    modules = frozenset(path.name for path in (root / "modules").iterdir() if not path.suffix)
    shutil.rmtree(root)  # gcovr would trip over its empty files
    return System(build / "fbscene", cache / "vmlinuz", initramfs, modules, bool(count_files))
