"""For a build with gcc's --coverage: adds the lines that ran in the guest to the build's counts."""

import base64
import gzip
import subprocess
import tempfile
from pathlib import Path

FOLDER = "counts"  # in the guest's root, where guest/init points GCOV_PREFIX at it
PACK = f"cd /{FOLDER}; find . -type f -size +0 | cpio -o -H newc 2>&- | gzip | base64; cd /"


def files_of(build: Path) -> list[Path]:
    """Where the program writes its counts. There are none unless it was built to count."""
    return [notes.with_suffix(".gcda") for notes in (build / "src").rglob("*.gcno")]


def within(folder: Path, path: Path) -> Path:
    return folder / path.relative_to("/")


def make_room(files: list[Path], root: Path) -> None:
    """The files must be there already, or the first user to exit would lock the others out."""
    for path in (within(root / FOLDER, file) for file in files):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        path.chmod(0o666)
    for folder in (root / FOLDER, *(root / FOLDER).rglob("*")):
        if folder.is_dir():
            folder.chmod(0o755)


def merge(packed: str) -> None:
    """Adds what PACK printed to the build's own files."""
    with tempfile.TemporaryDirectory() as scratch:
        host, guest, both = (Path(scratch, name) for name in ("host", "guest", "both"))
        guest.mkdir()
        archive = gzip.decompress(base64.b64decode(packed))
        subprocess.run(["cpio", "--quiet", "-id"], input=archive, cwd=guest, check=True)
        counted = ["/" / file.relative_to(guest) for file in guest.rglob("*.gcda")]
        if known := [file for file in counted if file.exists()]:
            for file in known:
                within(host, file).parent.mkdir(parents=True, exist_ok=True)
                within(host, file).write_bytes(file.read_bytes())
            subprocess.run(["gcov-tool", "merge", "-o", both, host, guest], check=True)
        for file in counted:
            file.write_bytes(within(both if known else guest, file).read_bytes())
