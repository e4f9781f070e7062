"""Random scenes with lists, records and plots draw the same bytes as their written-out forms."""

import json
import math
import os
import random
import subprocess
import sys

HEAD = """size 96 64
style font=builtin size=8
record tag name="-" ink=gray
record row x=3 size=4 tag=tag marks=[]
"""
INKS = ["red", "lime", "#3366ffaa", "gold"]


def render(scene: str, *options: str, values: bytes = b"") -> bytes:
    command = [os.environ["FBSCENE"], "render", "-e", HEAD + scene, "-o", "out.raw", *options]
    done = subprocess.run(command, input=values, capture_output=True, check=False)
    if done.returncode or done.stderr:
        sys.exit(f"{scene}\n{done.stderr.decode()}")
    with open("out.raw", "rb") as picture:
        return picture.read()


def written_plot(xs: list[float], kind: str, slots: int, low: float, high: float) -> str:
    """The plot's box is 8 8 64 48, and every quotient here is exact."""
    placed = list(enumerate(xs, slots - len(xs)))[-slots:]
    tops = [(i, 56 - 48 * min(max((x - low) / (high - low), 0), 1)) for i, x in placed]
    if kind == "bars":
        step = 64 / slots
        return "".join(
            f"rect {8 + step * (i + 0.125)} {y} {step * 0.75} {56 - y} fill=teal\n" for i, y in tops
        )
    points = [(8 + 64 * i / (slots - 1), y) for i, y in tops]
    if kind == "area":
        points += [(72, 56), (points[0][0], 56)]
    numbers = " ".join(f"{x} {y}" for x, y in points)
    return f"polygon {numbers} fill=teal\n" if kind == "area" else f"polyline {numbers} width=2\n"


def check(seed: int) -> None:
    chance = random.Random(seed)
    xs = [chance.randint(-40, 300) / 4 for _ in range(chance.randint(2, 40))]
    keep = chance.randint(2, 50)
    kept = xs[-keep:]
    kind = chance.choice(["line", "area", "bars"])
    slots = chance.choice([2, 8, 32]) + (kind != "bars")
    low, high = chance.choice([(0, 64), (16, 48), (64, 0)])
    index = chance.randint(-100, 100) / 2
    scene = f"""var xs [] keep={keep}
var rows [] of=row
plot 8 8 64 48 xs kind={kind} slots={slots} range={low},{high} \
{"width=2" if kind == "line" else "fill=teal"}
text 0 62 "{{xs[{index}]}} {{len(xs)}} {{sum(xs)}} {{min(xs)}} {{max(xs)}}"
def draw r y {{
  text r.x y r.tag.name fill=r.tag.ink
  repeat j len(r.marks) {{ circle r.marks[j] y r.size }}
}}
repeat i (len(rows) + 1) {{ draw rows[i] (8 + i * 9) }}
"""
    place = math.floor(index)
    item = kept[place] if -len(kept) <= place < len(kept) else 0
    written = written_plot(kept, kind, slots, low, high)
    written += f'text 0 62 "{item:g} {len(kept)} {sum(kept):g} {min(kept):g} {max(kept):g}"\n'
    rows = []
    count = chance.randint(0, 5)
    for i in range(count + 1):
        given = [i < count and chance.random() < 0.7 for _ in range(5)]
        x = chance.randint(0, 80) if given[0] else 3
        size = chance.randint(1, 6) if given[1] else 4
        name = chance.choice(["Bern", "Köln", "7"]) if given[2] else "-"
        ink = chance.choice(INKS) if given[3] else "gray"
        marks = [chance.randint(0, 96) for _ in range(3 * given[4])]
        tag = {"name": name if given[2] else None} | ({"ink": ink} if given[3] else {})
        row: dict[str, object] = {"size": str(size) if given[1] else None, "tag": tag, "more": [1]}
        rows.append(row | ({"x": x} if given[0] else {}) | ({"marks": marks} if marks else {}))
        written += f'text {x} {8 + i * 9} "{name}" fill={ink}\n'
        written += "".join(f"circle {mark} {8 + i * 9} {size}\n" for mark in marks)
    rows.pop()

    wanted = render(written)
    encoding = chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
    text = json.dumps({"xs": xs, "rows": rows}, ensure_ascii=chance.random() < 0.5, indent=1)
    if render(scene, "--json", "-", values=text.encode(encoding)) != wanted:
        sys.exit(f"seed {seed}: --json differs\n{scene}\n{text}\n{written}")
    if render(scene, "--set", f"xs={xs}", "--set", f"rows={json.dumps(rows)}") != wanted:
        sys.exit(f"seed {seed}: --set differs\n{scene}\n{text}\n{written}")


FIRST = int(os.environ.get("FBSCENE_TEST_SEED", "1"))
ROUNDS = math.ceil(40 * float(os.environ.get("FBSCENE_TEST_ROUNDS", "1")))
for each in range(FIRST, FIRST + ROUNDS):
    check(each)
