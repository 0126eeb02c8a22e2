"""Reads the audit.txt lists that lie beside the sources.

An entry is `KIND NAME, ...: reason`. It may go on in indented lines; # starts a comment line.
"""

import re
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Entry:
    subject: str
    reason: str
    place: str

    @property
    def subjects(self) -> list[str]:
        kind, _, names = self.subject.partition(" ")
        return [f"{kind} {name}" for name in names.split(", ")]


def read(root: Path, paths: list[Path]) -> tuple[list[Entry], list[str]]:
    """The entries, and a complaint for each line that is not one."""
    entries, problems = [], []
    for path in paths:
        text = path.read_text(encoding="utf-8")
        for found in re.finditer(r"^[^#\s].*(?:\n[ \t]+\S.*)*", text, re.M):
            line = text.count("\n", 0, found.start()) + 1
            place = f"{path.relative_to(root)}:{line}"
            subject, _, reason = " ".join(found[0].split()).partition(": ")
            if reason:
                entries.append(Entry(subject, reason, place))
            else:
                problems.append(f"{place}: expected `SUBJECT: reason`")
    return entries, problems
