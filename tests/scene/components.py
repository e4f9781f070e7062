"""Random scenes with components draw the same bytes as their written-out form."""

import os
import random
import subprocess
import sys
from dataclasses import dataclass

NAMES = ["a", "b", "c", "d"]  # few, so that they often hide one another


@dataclass
class Component:
    parameters: list[str]
    seed: int  # the body is generated again from this wherever it is written
    names: dict[str, str]
    components: dict[str, "Component"]


class Writer:
    """Written out, each declaration gets a name of its own, so no rule of scope is relied on."""

    def __init__(self, written_out: bool) -> None:
        self.written_out = written_out
        self.lines: list[str] = []

    def declare(self, names: dict[str, str], name: str) -> str:
        names[name] = f"{name}{len(self.lines)}" if self.written_out else name
        return names[name]

    def call(self, name: str, component: Component, values: list[str], attributes: str) -> None:
        if not self.written_out:
            self.lines.append(f"{name} {' '.join(values)} {attributes}")
            return
        names = dict(component.names)
        self.lines.append(f"group {attributes} {{")
        for parameter, value in zip(component.parameters, values):
            self.lines.append(f"let {self.declare(names, parameter)} {value}")
        self.block(random.Random(component.seed), names, component.components, 1)
        self.lines.append("}")

    def block(
        self, rng: random.Random, names: dict[str, str], known: dict[str, Component], depth: int
    ) -> None:
        def number() -> str:
            name = names[rng.choice(NAMES)]
            return rng.choice([name, f"(({name}*7 + t) % 30)", str(rng.randrange(300) / 10)])

        def style() -> str:
            return rng.choice(["", f"fill=hsl({number()}*12, 1, 0.5)", "stroke=#fff8 width=2"])

        for _ in range(rng.randint(2, 4)):
            kind = rng.randrange(8)
            if kind == 0:
                value = number()
                self.lines.append(f"let {self.declare(names, rng.choice(NAMES))} {value}")
            elif kind == 1:
                self.lines.append(f"style {style()}")
            elif kind == 2 and depth > 0:
                inner = dict(names)
                self.lines.append(f"repeat {self.declare(inner, rng.choice(NAMES))} 2 {{")
                self.block(rng, inner, known, depth - 1)
                self.lines.append("}")
            elif kind == 3:
                self.lines.append(f'text {number()} 20 "{{{number()}:.1f}}" font=builtin')
            elif kind < 7 and known:
                name = rng.choice(sorted(known))
                values = [number() for _ in known[name].parameters]
                place = rng.choice(["", f"translate={number()},3", "rotate=9 opacity=0.6"])
                self.call(name, known[name], values, f"{place} {style()}")
            else:
                self.lines.append(f"circle {number()} {number()} 6 {style()}")

    def scene(self, seed: int) -> str:
        rng = random.Random(seed)
        names: dict[str, str] = {}
        known: dict[str, Component] = {}
        for name in NAMES:
            self.lines.append(f"var {self.declare(names, name)} {rng.randrange(30)}")
        for i in range(4):
            parameters = rng.sample(NAMES, rng.randrange(4))
            component = Component(parameters, rng.getrandbits(32), dict(names), dict(known))
            if not self.written_out:
                self.lines.append(f"def part{i} {' '.join(parameters)} {{")
                self.block(random.Random(component.seed), dict(names), known, 1)
                self.lines.append("}")
            known[f"part{i}"] = component
            self.block(rng, names, known, 1)
        return "\n".join(self.lines)


def render(scene: str) -> bytes:
    command = [os.environ["FBSCENE"], "render", "-", "--size", "64x48", "--time", "1.5"]
    subprocess.run([*command, "-o", "out.raw"], input=scene.encode(), check=True)
    with open("out.raw", "rb") as file:
        return file.read()


def main() -> None:
    pictures = set()
    for seed in range(100):
        short, long = Writer(False).scene(seed), Writer(True).scene(seed)
        picture = render(short)
        if picture != render(long):
            sys.exit(f"seed {seed} differs:\n{short}\n\n{long}")
        pictures.add(picture)
    if len(pictures) < 95:
        sys.exit(f"only {len(pictures)} different pictures were drawn")


main()
