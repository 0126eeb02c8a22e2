"""Checks that some file meets each witness, so that what is proved of one is not empty."""

from . import equations
from .unit import Term, Unit

BLOCK = "Witnesses"
TRUTHS = (["true"], ["false"])  # Frama-C compares a boolean with one of these.


def fixed(conjunct: Term, free: set[str]) -> str | None:
    """The value that it fixes, if it has the form `f(numbers) == number`, `f` or `!f`."""
    kind, *parts = conjunct
    if kind == "!" and parts[0][-1] in TRUTHS:
        return fixed(parts[0], free)
    if kind not in ("==", "!=") or parts[0][0] != "call" or parts[0][1] not in free:
        return None
    (_, name, *arguments), value = parts
    if all(each[0] == "number" for each in arguments) and (
            value in TRUTHS or (kind, value[0]) == ("==", "number")):
        return " ".join([name, *(each[1] for each in arguments)])
    return None


def problems(units: list[Unit]) -> list[str]:
    """Values that nothing defines can be any, as long as none is fixed twice."""
    free = {each.names[0] for each in equations.undefined(units)
            if each.logic["result"] in ("integer", "boolean")}
    found = []
    for each in equations.ours(units):
        if each.names[1:] == [BLOCK]:
            body = each.logic["body"] if each.kind == "logic" else None
            values = [fixed(part, free) for part in equations.conjuncts(body or ["other"])]
            if None in values or len(set(values)) < len(values):
                found.append(equations.complaint(
                    each, "a witness may only give numbers to undefined functions, once each"))
    return found
