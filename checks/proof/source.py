"""Reads functions, contracts and twins from the text of C files, with no tool but Python."""

import re
from dataclasses import dataclass
from pathlib import Path

LEXEME = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
                    r"|^[ \t]*\#(?:\\\n|/\*.*?\*/|[^\n])*", re.S | re.M)
ATTRIBUTE = re.compile(r"__attribute__\s*\(\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)\)")
DECLARATOR = re.compile(r"(\w+)\s*\(((?:[^()]|\([^()]*\))*)\)\s*$")
INCLUDE = re.compile(r'^\s*#\s*include\s+"([^"]+)"', re.M)


@dataclass(frozen=True)
class Function:
    """A declaration or a definition, in whichever branch of an #if it stands."""

    name: str
    parameters: str
    path: Path
    line: int
    annotations: str  # The ACSL comments before it and in it.
    body: str | None
    is_static: bool


def blank(text: str) -> str:
    """Blanks comments, literals and directives, and keeps every offset."""
    return LEXEME.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


def functions(path: Path) -> list[Function]:
    text = path.read_text(encoding="utf-8")
    code = blank(text)
    found = []
    depth = start = opening = 0
    for mark in re.finditer(r"[{};]", code):
        if mark[0] == "{" and depth == 0:
            opening = mark.start()
        depth += {"{": 1, "}": -1, ";": 0}[mark[0]]
        if depth > 0:
            continue
        head_end = opening if mark[0] == "}" else mark.start()
        head = ATTRIBUTE.sub(lambda attribute: " " * len(attribute[0]), code[start:head_end])
        declarator = DECLARATOR.search(head)
        if declarator and not re.search(r"=|\btypedef\b|_Static_assert", head):
            comments = [c for c in LEXEME.findall(text[start:mark.end()]) if c[2:3] == "@"]
            line = text.count("\n", 0, start + declarator.start()) + 1
            body = code[opening:mark.end()] if mark[0] == "}" else None
            found.append(Function(declarator[1], declarator[2], path, line, "\n".join(comments),
                                  body, "static" in head.split()))
        start = mark.end()
    return found


def included(path: Path, folders: list[Path]) -> list[Path]:
    """The file, and each file of the project that it includes at any depth."""
    found = [path]
    for current in found:
        for name in INCLUDE.findall(current.read_text(encoding="utf-8")):
            places = ((folder / name).resolve() for folder in [current.parent, *folders])
            header = next((place for place in places if place.is_file()), None)
            if header and header not in found:
                found.append(header)
    return found


def proved_sources(root: Path) -> list[Path]:
    """PROVED_SOURCES, as the Automake fragments give it."""
    names = []
    for fragment in sorted(root.glob("src/**/local.mk")):
        text = fragment.read_text(encoding="utf-8").replace("\\\n", " ")
        for words in re.findall(r"^PROVED_SOURCES\s*\+=(.*)", text, re.M):
            names += words.split()
    return [root / name for name in names]
