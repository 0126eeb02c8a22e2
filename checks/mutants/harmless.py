"""Reads harmless.txt."""

import re
from pathlib import Path

from draw import Mutant

LIST = Path(__file__).with_name("harmless.txt")
STANZA = re.compile(r"in (\S+)\n +- (.+)\n +\+ (.+)\n +because ((?:.+\n?)+)")

Reasons = dict[tuple[str, str, str], str]


def read(text: str) -> Reasons:
    reasons = {}
    for stanza in filter(None, re.sub(r"^#.*\n", "", text, flags=re.M).strip().split("\n\n")):
        fields = STANZA.fullmatch(stanza.strip())
        if not fields:
            raise ValueError(f"{LIST.name}: cannot read:\n{stanza}")
        reasons[fields[1], fields[2], fields[3]] = " ".join(fields[4].split())
    return reasons


def stale(reasons: Reasons, mutants: list[Mutant]) -> list[tuple[str, str, str]]:
    return sorted(reasons.keys() - {each.key for each in mutants})


def stanza(mutant: Mutant) -> str:
    """An entry for the list, but for its reason."""
    return f"in {mutant.owner}\n  - {mutant.before}\n  + {mutant.after}"
