#!/usr/bin/env python3
"""Reads faults.txt, and finds where each fault goes.

Run as a program, it checks that each still has its place, which `make check` does.
"""

import re
import sys
from dataclasses import dataclass
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
CATALOG = Path(__file__).with_name("faults.txt")
FAULTS_MIN = 20
LAYERS = ["block", "core", "decoder", "digest", "filter", "format", "liblzma"]
STANZA = re.compile(r"(fault|memory fault): (.+)\n +in (\w+)\n +- (.+)\n +\+ ?(.*)")


class CatalogError(Exception):
    pass


@dataclass(frozen=True)
class Fault:
    name: str
    memory: bool  # The proof must leave a goal open.
    function: str
    before: str
    after: str

    def plant(self) -> tuple[str, str]:
        """The file, from the top of the tree, and its text with the fault in it."""
        definition = re.compile(rf"^(?:\w[^\n;(]*[ *])?{self.function}\([^;{{]*\n{{\n.*?^}}",
                                re.M | re.S)
        fragment = re.compile(r"\s+".join(map(re.escape, self.before.split())))
        places = []
        for path in sorted(path for layer in LAYERS for path in SOURCE.glob(f"src/{layer}/*.[ch]")):
            text = path.read_text(encoding="utf-8")
            for body in definition.finditer(text):
                for found in fragment.finditer(text, body.start(), body.end()):
                    places.append((str(path.relative_to(SOURCE)),
                                   text[:found.start()] + self.after + text[found.end():]))
        if len(places) != 1:
            raise CatalogError(f"the fault '{self.name}' needs `{self.before}` "
                               f"once in {self.function}(), and it is there {len(places)} times")
        return places[0]


def faults(path: Path = CATALOG) -> list[Fault]:
    text = path.read_text(encoding="utf-8")
    found = []
    for stanza in re.sub(r"^#.*\n", "", text, flags=re.M).strip().split("\n\n"):
        fields = STANZA.fullmatch(stanza.strip())
        if not fields:
            raise CatalogError(f"{path}: cannot read:\n{stanza}")
        found.append(Fault(fields[2], fields[1] != "fault", fields[3], fields[4], fields[5]))
    return found


def main() -> int:
    everything = faults()
    problems = [f"fewer than {FAULTS_MIN} faults"] * (len(everything) < FAULTS_MIN)
    for fault in everything:
        try:
            fault.plant()
        except CatalogError as problem:
            problems.append(str(problem))
    print("\n".join(problems) or f"each of the {len(everything)} faults has its place")
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
