"""Frozen specifications: a digest of each contract, predicate, logic function and lemma, of what a
function checks or admits, of the hypotheses on memory that WP adds to a contract, and of the logic
that comes with Frama-C's C library."""

from pathlib import Path

from .tools import digest
from .unit import Unit

PATH = "checks/proof/contracts.lock"
HEADER = "# Written by `make lock-contracts`: a new digest is a new specification.\nversion 2\n"
KINDS = {"logic": "logic", "logic type": "logic", "abstract type": "logic", "lemma": "lemma",
         "axiom": "axiom"}


def current(units: list[Unit]) -> dict[str, str]:
    """The text is Frama-C's own print: layout, comments and hints do not count, and macros do."""
    texts: dict[str, set[str]] = {}
    for unit in units:
        for function in unit.own_functions():
            for kind, text in [*function.assumed, *(["check", each] for each in function.checks)]:
                texts.setdefault(f"{kind} {function.name} in {unit.file}", set()).add(text)
            for name in [function.name, *function.callees]:
                texts.setdefault(f"contract {name}", set()).add(unit.functions[name].contract)
                for clause in unit.functions[name].hypotheses:
                    texts.setdefault(f"hypotheses {name}", set()).add(clause)
        for each in unit.definitions:
            if each.kind in KINDS:
                kind = "library" if Path(each.file).is_absolute() else KINDS[each.kind]
                texts.setdefault(f"{kind} {each.names[0]}", set()).add(each.text)
    return {name: ",".join(sorted({digest(" ".join(text.split()))[:16] for text in texts[name]}))
            for name in sorted(texts)}


def is_part(part: str, whole: str) -> bool:
    """A name has several digests if two files each have their own use for it."""
    return set(part.split(",")) <= set(whole.split(","))


def read(root: Path) -> dict[str, str]:
    return parse((root / PATH).read_text(encoding="utf-8") if (root / PATH).exists() else "")


def parse(text: str) -> dict[str, str]:
    if not text.startswith(HEADER):
        return {}
    return {name: value for name, _, value in
            (line.rpartition(" ") for line in text.removeprefix(HEADER).splitlines())}


def write(root: Path, digests: dict[str, str]) -> None:
    lines = [f"{name} {value}\n" for name, value in sorted(digests.items())]
    (root / PATH).write_text(HEADER + "".join(lines), encoding="utf-8")


def differences(root: Path, units: list[Unit], is_whole: bool) -> list[str]:
    """A part of the layer is held to the digests of what it has."""
    frozen, now = read(root), current(units)
    if not frozen:
        missing = f"{PATH}: missing, or of another version; `make lock-contracts` writes it"
        return [missing] if is_whole else []
    files = {unit.file for unit in units}

    def is_held(name: str) -> bool:
        """What is new in a part is work in progress, unless it is assumed."""
        if name not in now:
            return name.rpartition(" in ")[2] in files
        if name not in frozen:
            return name.split()[0] not in ("contract", "logic", "lemma", "check")
        return not is_part(now[name], frozen[name])

    names = [name for name in frozen.keys() | now.keys() if is_whole or is_held(name)]
    return [f"{PATH}: {name} "
            + ("is new" if name not in frozen else "is gone" if name not in now else "has changed")
            + "; if that is meant, run `make lock-contracts`"
            for name in sorted(names) if frozen.get(name) != now.get(name)]
