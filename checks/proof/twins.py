#!/usr/bin/env python3
"""Holds the run-time checks to the specifications: usage: twins.py [FILE...]

Each named `requires` or `ensures` has a twin of that name in the function's body, or an entry in
the folder's untwinned.txt; and each twin has its clause. With FILEs, only those are reported on.
"""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import lists
import source
from source import Function

TWIN_OF = {"requires": "REQUIRES", "ensures": "ENSURES", "invariant": "INVARIANT",
           "assert": "INVARIANT"}
CLAUSE = re.compile(r"\b(requires|ensures|invariant|assert)\s+(\w+)\s*:")
TWIN = re.compile(r"\b(REQUIRES|ENSURES|INVARIANT)\s*\(\s*(\w+)")


def clauses(annotations: str) -> set[tuple[str, str]]:
    """Each named clause, as the macro and the name that its twin would have."""
    text = re.sub(r"//.*", "", annotations)
    return {(TWIN_OF[keyword], name) for keyword, name in CLAUSE.findall(text)}


def twins(function: Function) -> set[tuple[str, str]]:
    return set(TWIN.findall(function.body or ""))


def definitions(files: list[Path]) -> Iterator[tuple[Function, set[tuple[str, str]]]]:
    """Each function with a body, and its clauses, which may stand at a declaration."""
    everything = [function for path in files for function in source.functions(path)]
    for function in everything:
        if function.body:
            declarations = [each for each in everything if each.name == function.name
                            and (each.path == function.path or not (each.is_static or each.body))]
            yield function, clauses("\n".join(each.annotations for each in declarations))


def problems(root: Path, files: list[Path]) -> list[str]:
    found = []
    excuses: dict[tuple[Path, str], str] = {}
    for path in sorted(root.glob("src/**/untwinned.txt")):
        entries, malformed = lists.read(root, [path])
        excuses |= {(path.parent, entry.subject): entry.place for entry in entries}
        found += malformed
    used = set()
    for function, specified in definitions(files):
        place = f"{function.path.relative_to(root)}:{function.line}: {function.name}"
        found += [f"{place}: {macro}({name}) has no ACSL clause of that name"
                  for macro, name in sorted(twins(function) - specified)]
        for macro, name in sorted(specified - twins(function)):
            if macro == "INVARIANT":  # A loop's invariants need no twins.
                continue
            keys = {(function.path.parent, f"{owner}.{name}") for owner in (function.name, "*")}
            used |= keys
            if not keys & excuses.keys():
                found.append(f"{place}: clause `{name}` has no {macro} twin, and is not in "
                             "untwinned.txt")
    return found + [f"{place}: `{key[1]}` excuses no clause"
                    for key, place in excuses.items() if key not in used]


def main() -> int:
    root = Path(os.environ.get("VLZ_SRCDIR") or Path(__file__).parents[2]).resolve()
    files = source.proved_sources(root)
    found = [line for line in problems(root, files) if line.startswith(tuple(sys.argv[1:]) or "")]
    count = sum(len(twins(function)) for function, _ in definitions(files))
    print(*found, f"{count} twins, {len(found)} problems", sep="\n")
    return 1 if found or count == 0 else 0


if __name__ == "__main__":
    sys.exit(main())
