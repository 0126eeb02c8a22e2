"""Restates a contract, as plugin/terms.ml gives it, on the values and the memory of a machine."""

from collections.abc import Iterator
from typing import Any

from .machine import WORD, Machine, Unknown, Value, low, number
from .unit import Term, Unit, subterms

Scope = dict[str, Any]  # The value of each variable, or for a struct a scope of its members.

RELATIONS = {"<": "bvslt", "<=": "bvsle", ">": "bvsgt", ">=": "bvsge", "==": "=", "!=": "distinct"}
CONNECTIVES = {"&&": "and", "||": "or", "==>": "=>", "<==>": "=", "!": "not", "?": "ite"}


class Contract:
    def __init__(self, unit: Unit, machine: Machine) -> None:
        self.unit, self.machine = unit, machine

    def unfolded(self, term: Term, scope: Scope, is_old: bool) -> tuple[Term, Scope]:
        """The body of a `\\let` or of a definition."""
        if term[0] == "let":
            return term[3], scope | {term[1][1]: self.value(term[2], scope, is_old)}
        found = [each.logic for each in self.unit.by_name.get(term[1], []) if each.kind == "logic"]
        if len(found) != 1 or found[0]["body"] is None or found[0]["labels"]:
            raise Unknown(f"{term[1]}, which is not one definition that reads no memory")
        return found[0]["body"], {name: self.value(argument, scope, is_old) for (name, _), argument
                                  in zip(found[0]["parameters"], term[2:], strict=True)}

    def value(self, term: Term, scope: Scope, is_old: bool) -> Any:
        if term[0] in ("let", "call"):
            return self.value(*self.unfolded(term, scope, is_old), is_old)
        if term[0] == "old":
            return self.value(term[1], scope, True)
        parts = [self.value(part, scope, is_old) for part in subterms(term)]
        machine = self.machine
        match term, parts:
            case ["number", digits], _:
                return number(int(digits))
            case ["variable", name] | ["result" as name], _ if name in scope:
                return scope[name]
            case ["member", _, name], [struct]:
                return struct[name]
            case ["unsigned", bits, _], [a]:
                return low(a, bits)
            case ["read", _, size], [address]:
                return machine.memory(address, size, is_old)
            case ["shift", _, _, size], [address, index]:
                return self.sum("bvadd", address, machine.product(index, number(size)))
            case ["+" | "-" as kind, *_], [a, b]:
                return self.sum("bvadd" if kind == "+" else "bvsub", a, b)
            case ["*", *_], [a, b]:
                return machine.product(a, b)
            case ["/", *_], [a, b]:
                return machine.quotient(a, b)
            case ["?", *_], [test, Value() as yes, Value() as no]:
                return machine.choose(test, yes, no)
            case [kind, *_], [Value() as a, Value() as b] if kind in RELATIONS:
                return f"({RELATIONS[kind]} {a} {b})"
            case [kind, *_], _ if kind in CONNECTIVES and all(isinstance(a, str) for a in parts):
                return f"({CONNECTIVES[kind]} {' '.join(parts)})"
        raise Unknown(f"a term of the kind `{term[0]}`")

    def sum(self, operator: str, a: Value, b: Value) -> Value:
        return self.machine.named(f"({operator} {a} {b})", max(a.bits, b.bits) + 1)

    def conjuncts(self, term: Term, scope: Scope, is_old: bool) -> Iterator[tuple[Term, Scope]]:
        if term[0] in ("let", "call"):
            yield from self.conjuncts(*self.unfolded(term, scope, is_old), is_old)
        elif term[0] == "&&":
            for part in subterms(term):
                yield from self.conjuncts(part, scope, is_old)
        else:
            yield term, scope

    def extent(self, cells: Term, size: int, scope: Scope) -> tuple[Value, Value]:
        """The first address of a pointer's cell or cells, and the one after the last."""
        ends = [cells] * 2
        if cells[0] == "shift" and cells[2][0] == "range":
            ends = [["shift", cells[1], end, size] for end in cells[2][1:]]
        first, last = (self.value(end, scope, True) for end in ends)
        return first, self.sum("bvadd", last, number(size))

    def assume(self, requires: list[Term], scope: Scope) -> list[tuple[str, Value, Value]]:
        """Gives the kind and the extent of what is valid. No object wraps round."""
        valid = []
        for clause in requires:
            for term, inner in self.conjuncts(clause, scope, True):
                if term[0] in ("valid", "valid_read"):
                    first, end = self.extent(term[1], term[2], inner)
                    valid.append((term[0], first, end))
                    fact = (f"(=> (bvslt {first} {end}) (and (bvsgt {first} {number(0)}) "
                            f"(bvsle {end} {number(2**WORD)})))")
                else:
                    fact = self.value(term, inner, True)
                self.machine.assume(fact)
        return valid
