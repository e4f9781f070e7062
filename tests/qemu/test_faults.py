"""The whole program, with each of its system calls failing in turn: see preload/fail_calls.c."""

import json
import re
from typing import Any

from harness import Guest, case
from setups import BOCHS, VESA_8

BATCH = 20  # runs to a command, which must not take so long as to pass for a hang


def check(run: dict[str, Any]) -> None:
    assert run["status"] in (0, 1), f"it crashed: {run}"
    if run["message"] or run["status"] or not run["shown"]:
        assert re.search("Cannot allocate memory|out of memory", run["message"]), f"no cause: {run}"
    assert run["switches"], f"the user is stranded: {run}"
    assert run["terminal_restored"] or run["terminal_excused"], f"terminal not restored: {run}"
    assert run["display_restored"] or run["display_excused"], f"display not restored: {run}"


def run_failing(guest: Guest, backend: str, calls: list[int], lasting: bool) -> list[Any]:
    runs = []
    for start in range(0, len(calls), BATCH):
        plan = " ".join(map(str, [int(lasting), *calls[start : start + BATCH]]))
        output = guest.run(
            f'FAIL_CALLS="{plan}" LD_PRELOAD="/lib/fail_calls.so $LD_PRELOAD" '
            f"fbscene show -e 'background white' --backend {backend} --threads 1"
        )
        runs += [json.loads(line) for line in output.splitlines()]
    assert [run["call"] for run in runs] == calls
    for run in runs:
        check(run)
    return runs


def fail_each_call(guest: Guest, backend: str) -> None:
    (clean,) = run_failing(guest, backend, [0], False)
    assert clean["shown"] and clean["calls"] > 50, clean
    runs = run_failing(guest, backend, list(range(1, clean["calls"] + 1)), False)
    for words in ("cannot watch for screens", "cannot listen for signals"):
        assert any(words in run["message"] for run in runs), f"never said: {words}"
    # Then for good, from the first of each kind that recurs.
    kinds = [run["failed"] for run in runs]
    firsts = {kinds.index(kind) + 1 for kind in kinds if kinds.count(kind) > 1}
    run_failing(guest, backend, sorted(firsts), True)
    guest.expect_console()


@case(BOCHS)
def each_call_may_fail_on_kms(guest: Guest) -> None:
    fail_each_call(guest, "kms")


@case(VESA_8)
def each_call_may_fail_on_fbdev(guest: Guest) -> None:
    fail_each_call(guest, "fbdev")
