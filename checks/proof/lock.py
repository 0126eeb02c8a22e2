"""Frozen specifications: a digest of each contract, predicate, logic function and lemma,
and of the hypotheses on memory that WP adds to a contract."""

from pathlib import Path

from framac import digest
from unit import Unit

PATH = "checks/proof/contracts.lock"
HEADER = "# Written by `make lock-contracts`: a new digest is a new specification.\nversion 1\n"


def current(units: list[Unit]) -> dict[str, str]:
    """The text is Frama-C's own print: layout and comments do not count, and macros do."""
    texts: dict[str, set[str]] = {}
    for unit in units:
        for function in unit.own_functions():
            for name in [function.name, *function.callees]:
                texts.setdefault(f"contract {name}", set()).add(unit.functions[name].contract)
                for clause in unit.functions[name].hypotheses:
                    texts.setdefault(f"hypotheses {name}", set()).add(clause)
        for each in unit.definitions:
            if each.kind in ("logic", "lemma", "axiom") and not Path(each.file).is_absolute():
                texts.setdefault(f"{each.kind} {each.names[0]}", set()).add(each.text)
    return {name: digest(*sorted(" ".join(text.split()) for text in texts[name]))[:16]
            for name in sorted(texts)}


def write(root: Path, units: list[Unit]) -> None:
    lines = [f"{name} {value}\n" for name, value in current(units).items()]
    (root / PATH).write_text(HEADER + "".join(lines), encoding="utf-8")


def differences(root: Path, units: list[Unit]) -> list[str]:
    text = (root / PATH).read_text(encoding="utf-8") if (root / PATH).exists() else ""
    if not text.startswith(HEADER):
        return [f"{PATH}: missing, or of another version; `make lock-contracts` writes it"]
    frozen = {name: value for name, _, value in
              (line.rpartition(" ") for line in text.removeprefix(HEADER).splitlines())}
    now = current(units)
    return [f"{PATH}: {name} "
            + ("is new" if name not in frozen else "is gone" if name not in now else "has changed")
            + "; if that is meant, run `make lock-contracts`"
            for name in sorted(frozen.keys() | now.keys()) if frozen.get(name) != now.get(name)]
