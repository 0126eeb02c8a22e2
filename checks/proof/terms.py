"""Reads as much of the logic that Frama-C prints as it takes to see which call is under which test.

A term is a tuple of words. What stands in brackets is an inner tuple that starts with its bracket.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

Term = tuple[Any, ...]

TOKEN = re.compile(r"\\?\w+|<[=-]{2}>|[=-]{2}>|->|\.\.|<<|>>|[<>=!]=|&&|\|\||\^\^|\S")
NAME = re.compile(r"[A-Za-z_]\w*")
BINDERS = ("\\forall", "\\exists", "\\lambda", "\\let")
# Those that bind more tightly than a comparison.
ARITHMETIC = re.compile(r"[-+*/%~!.]|<<|>>|->|\\?\w+")


@dataclass(frozen=True)
class Use:
    name: str
    arguments: tuple[Term, ...]
    tests: tuple[tuple[Term, bool], ...]  # Each test above it, and the branch that it is in.


def parse(text: str) -> Term:
    """Labels are left out."""
    stack: list[list[Any]] = [[]]
    for word in TOKEN.findall(re.sub(r"\{[\w, ]*\}", "", text)):
        if word in ("(", "[", "{"):
            stack.append([word])
        else:
            done = tuple(stack.pop()) if word in (")", "]", "}") else word
            stack[-1].append(done)
    return tuple(stack[0])


def is_bracket(part: Any) -> bool:
    return isinstance(part, tuple) and part[0] == "("


def bare(term: Term) -> Term:
    """Without outer brackets, or the mark that the plug-in puts on an equation's left side."""
    while len(term) == 1 and is_bracket(term[0]):
        term = term[0][1:]
    return bare(term[2:]) if term[:2] == ("TRIGGER", ":") else term


def split(term: Term, *marks: str) -> list[Term]:
    parts: list[Term] = [()]
    for part in term:
        parts = [*parts, ()] if part in marks else [*parts[:-1], (*parts[-1], part)]
    return parts


def words(term: Term) -> list[str]:
    return [word for part in term for word in ([part] if isinstance(part, str) else words(part))]


def is_operand(term: Term) -> bool:
    return bool(term) and all(isinstance(part, tuple) or (
        ARITHMETIC.fullmatch(part) and part not in BINDERS) for part in term)


def arguments(rest: Term) -> tuple[Term, ...]:
    """Of the name that [rest] follows."""
    return tuple(map(bare, split(rest[0][1:], ","))) if rest and is_bracket(rest[0]) else ()


def variables(declarations: Term) -> dict[str, str]:
    """The type of each name in `integer n, uint8_t *bytes`."""
    found = {}
    for each in filter(None, split(declarations, ",")):
        name = [word for word in each if isinstance(word, str)][-1]
        found[name] = " ".join(words(each[:each.index(name, 1)] if name in each[1:] else each))
    return found


def bound(term: Term) -> set[str]:
    """The names that are bound anywhere in it."""
    found = set()
    for at, part in enumerate(term):
        if isinstance(part, tuple):
            found |= bound(part)
        elif part == "\\let":
            found.add(term[at + 1])
        elif part in BINDERS:
            found |= variables(split(term[at + 1:], ";")[0]).keys()
    return found


def implied(test: Term, holds: bool) -> list[tuple[Term, bool]]:
    """Each part of a conjunction that holds, or of a disjunction that does not."""
    looser = ("==>", "<==>", "?", *BINDERS, *(("||", "^^") if holds else ()))
    parts = [test] if set(test) & set(looser) else split(test, "&&" if holds else "||")
    return [(bare(part), holds) for part in parts]


def uses(term: Term, tests: tuple[tuple[Term, bool], ...] = ()) -> Iterator[Use]:
    """Each name but those of members. A test that is missed can only cost a false alarm."""
    for piece in split(term, ";", ","):
        piece = piece[3:] if piece[:1] == ("\\let",) else piece
        if "?" in piece and piece.count("?") == piece.count(":"):
            start = piece.index("?")
            end = next(at for at in range(start, len(piece))
                       if piece[start:at + 1].count("?") == piece[start:at + 1].count(":"))
            test = bare(piece[:start])
            yield from uses(test, tests)
            yield from uses(piece[start + 1:end], (*tests, *implied(test, True)))
            yield from uses(piece[end + 1:], (*tests, *implied(test, False)))
            continue
        for at, part in enumerate(piece):
            if isinstance(part, tuple):
                yield from uses(part[1:], tests)
            elif NAME.fullmatch(part) and (at == 0 or piece[at - 1] not in (".", "->")):
                yield Use(part, arguments(piece[at + 1:]), tests)
