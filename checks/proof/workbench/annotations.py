"""Finds the clauses of ACSL in a file's text, and among them the assertions and the hints."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from trusted import source

TOKEN = re.compile(r"//[^\n]*|'(?:\\.|[^'\\])'|\\?\w+|\S")
BINDERS = ("\\forall", "\\exists", "\\let", "\\lambda")
# What stands before a clause's first name.
HINTED = re.compile(r"(?:ensures|assert|check|loop\s+invariant)\s+model\s*:\s*|lemma\s[^:]*:\s*")
HINT = re.compile(r"(\w+)\s*:\s*")
DEFINED = re.compile(r"(predicate|logic|lemma|axiom|type)\s[^({=:;]*?(\w+)\s*[({=:;]")

Span = tuple[int, int]


@dataclass(frozen=True)
class Clause:
    start: int
    end: int
    text: str
    block: str  # The axiomatic block that holds it, if any.
    comment: Span  # The annotation that holds it.

    def hints(self) -> list[Span]:
        found, last = [], HINTED.match(self.text)
        while last and (last := HINT.match(self.text, last.end())):
            found.append((self.start + last.start(), self.start + last.end()))
        return found

    def defines(self) -> str:
        found = DEFINED.match(self.text)
        return found[2] if found else ""


def comments(text: str) -> list[Span]:
    return [each.span() for each in source.LEXEME.finditer(text) if each[0][:3] in ("/*@", "//@")]


def clauses(text: str) -> Iterator[Clause]:
    """A clause ends at a semicolon that is in no bracket, and that no binder takes."""
    for first, last in comments(text):
        end = last - 2 if text.startswith("/*", first) else last
        tokens = (each for each in TOKEN.finditer(text, first + 3, end) if each[0][:2] != "//")
        block = ""
        for head in tokens:
            if head[0] in ("axiomatic", "}"):
                block = next(tokens)[0] if head[0] == "axiomatic" else ""
            elif head[0] != "{":
                depth = binders = 0
                for token in tokens:
                    depth += (token[0] in "([{") - (token[0] in ")]}")
                    binders += (depth == 0) * ((token[0] in BINDERS) - (token[0] == ";"))
                    if binders < 0:
                        yield Clause(head.start(), token.end(), text[head.start():token.end()],
                                     block, (first, last))
                        break


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def quoted(text: str, clause: Clause) -> str:
    """With the indentation of its first line taken off all."""
    line = text[text.rfind("\n", 0, clause.start) + 1:clause.start]
    margin = len(line) - len(line.lstrip(" /*@"))
    return re.sub(rf"\n {{0,{margin}}}", "\n", clause.text)


def on_line(text: str, line: int) -> list[Clause]:
    return [each for each in clauses(text)
            if line_of(text, each.start) <= line <= line_of(text, each.end)]


def without(text: str, spans: list[Span]) -> str:
    for start, end in sorted(spans, reverse=True):
        text = text[:start] + text[end:]
    return text


def specification(path: Path, text: str) -> str:
    """The file without its hints, and without the annotations within its functions. One of those
    that may define a macro stays."""
    bodies = [(each.end - len(each.body), each.end) for each in source.functions_of(path, text)
              if each.body]
    text = without(text, [span for span in comments(text) if "#" not in text[span[0]:span[1]]
                          and any(start < span[0] < end for start, end in bodies)])
    hints = [span for each in clauses(text) for span in each.hints()]
    return " ".join(without(text, hints).split())


def size(text: str) -> int:
    """In tokens, so that layout does not count."""
    return sum(not token.startswith("//") for each in clauses(text)
               for token in TOKEN.findall(each.text))
