"""Builds and runs the programs that are measured."""

import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable

from picture import Picture

HERE = Path(__file__).resolve().parent
PKG_CONFIG_NAMES = {"cairo": "cairo-ft", "agg": "libagg", "gd": "gdlib"}
CANNOT_DRAW = 77

Values = dict[str, str]


def run(*command: object, environment: dict[str, str] | None = None) -> Values | None:
    """The NAME=VALUE lines that a program prints, or None if it cannot draw the picture."""
    words = [str(word) for word in command]
    done = subprocess.run(
        words, stdout=subprocess.PIPE, text=True, env={**os.environ, **(environment or {})}
    )
    if done.returncode == CANNOT_DRAW:
        return None
    if done.returncode != 0:
        sys.exit(f"failed with status {done.returncode}: {shlex.join(words)}")
    return dict(line.split("=", 1) for line in done.stdout.splitlines() if "=" in line)


def library_flags(peer: str) -> list[str] | None:
    if peer == "blend2d":
        prefix = os.environ.get("BLEND2D_PREFIX")
        if not prefix:
            return None
        return [f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-lblend2d"]
    query = ["pkg-config", "--cflags", "--libs", PKG_CONFIG_NAMES[peer]]
    found = subprocess.run(query, capture_output=True, text=True)
    return shlex.split(found.stdout) if found.returncode == 0 else None


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


@dataclass
class Bench:
    fbscene: Path
    work: Path
    rounds: int
    baseline: Path | None  # another build of fbscene

    def compile(self, name: str, command: list[str]) -> Path:
        """Runs a compiler, unless neither its command nor any source has changed."""
        program, record = self.work / name, self.work / f"{name}.command"
        newest = max(source.stat().st_mtime for source in HERE.rglob("*.[ch]*"))
        wanted = f"{newest} {shlex.join(command)}"
        if not (program.exists() and record.exists() and record.read_text() == wanted):
            run(*command, "-o", program)
            record.write_text(wanted)
        return program

    def build_peer(self, name: str, flags: list[str]) -> Path:
        # AGG is templates, so it gets every advantage that the compiler can give.
        compiler = [*shlex.split(os.environ.get("CXX", "c++")), "-std=c++17", "-O3"]
        sources = [str(HERE / "peers" / f"{part}.cpp") for part in ("main", name)]
        return self.compile(name, [*compiler, "-march=native", *sources, *flags])

    def build_peers(self, names: Iterable[str]) -> dict[str, Path]:
        peers = {}
        for name in names:
            flags = library_flags(name)
            if flags is None:
                print(f"{name} is not installed, and is left out.", file=sys.stderr)
            else:
                peers[name] = self.build_peer(name, flags)
        return peers

    def write(self, picture: Picture) -> tuple[Path, Path]:
        """Returns the scene, and the listing for the peers."""
        scene, listing = self.work / "picture.scene", self.work / "picture.txt"
        scene.write_text(picture.as_scene())
        listing.write_text(picture.as_listing())
        return scene, listing

    def ours(self, *arguments: object, environment: dict[str, str] | None = None) -> Values:
        return run(self.fbscene, *arguments, environment=environment) or {}

    def frame_ms(self, scene: Path, threads: int = 1) -> float:
        return float(self.ours("bench", scene, "--threads", threads)["median_ms"])
