"""Usage: run.py BUILD-FOLDER [WORD...]. Runs the cases whose names hold one of the words."""

import importlib
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

from harness import CASES, Case, Guest
from machine import Setup
from system import HERE, System, Unavailable, prepare

results: Counter[str] = Counter()


def name_of(setup: Setup, function: Case) -> str:
    return f"{setup.name}.{function.__name__}"


def report(outcome: str, name: str, reason: object = None) -> None:
    results[outcome] += 1
    print(f"{outcome}: {name}" + (f": {reason}" if reason else ""), flush=True)


def summarize() -> int:
    """Gives the exit status."""
    print(", ".join(f"{results[kind]} {kind}" for kind in ("passed", "failed", "skipped")))
    return 1 if results["failed"] or not results.total() else 0


def gather_evidence(guest: Guest, name: str) -> str:
    path = guest.folder / f"{name}.ppm"
    path.write_bytes(guest.screen().to_ppm())
    return f"\n  screen: {path}\n  output: {guest.attempt('cat /tmp/log')[1]}"


def run_setup(system: System, setup: Setup, cases: list[tuple[Case, bool]], folder: Path) -> None:
    guest = None
    try:
        ordered = sorted(cases, key=lambda entry: entry[1])
        for function, spoils in ordered:
            name = name_of(setup, function)
            reusable = False
            try:
                guest = guest or Guest(system, setup, folder)
                function(guest)
                if not spoils:
                    guest.tidy()
                if spoils or function is ordered[-1][0]:
                    guest.collect_counts()
                reusable = not spoils
                report("passed", name)
            except Unavailable as reason:
                report("skipped", name, reason)
            except AssertionError as reason:
                report("failed", name, f"{reason}{gather_evidence(guest, name) if guest else ''}")
            except (OSError, EOFError, subprocess.CalledProcessError) as reason:
                report("failed", name, f"{reason}; see {folder / setup.name}.log")
            if guest and not reusable:
                guest.close()
                guest = None
    finally:
        if guest:
            guest.close()


def main(build: Path, words: list[str]) -> int:
    for path in sorted(HERE.glob("test_*.py")):
        importlib.import_module(path.stem)
    chosen = {
        setup: [c for c in cases if not words or any(w in name_of(setup, c[0]) for w in words)]
        for setup, cases in CASES.items()
    }
    folder = build / "qemu/results"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    try:
        system = prepare(build)
    except Unavailable as reason:
        print(f"skipping the device tests: {reason}")
        results["skipped"] = sum(map(len, chosen.values()))
    except (OSError, subprocess.CalledProcessError) as reason:
        report("failed", "preparing the guest", reason)
    else:
        for setup, cases in chosen.items():
            run_setup(system, setup, cases, folder)
    return summarize()


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
