"""Reads functions and contracts from the text of C files, with no tool but Python."""

import os
import re
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

LEXEME = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'"""
                    r"|^[ \t]*\#(?:\\\n|/\*.*?\*/|[^\n])*", re.S | re.M)
ATTRIBUTE = re.compile(r"__attribute__\s*\(\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)\)")
DECLARATOR = re.compile(r"(\w+)\s*\(((?:[^()]|\([^()]*\))*)\)\s*$")
# An ACSL comment is either definitions, or the contract of what follows.
DEFINITIONS = re.compile(r"/[*/]@(?:\s|//.*)*(?:predicate|logic|axiomatic|lemma|ghost)\b")
INCLUDE = re.compile(r'^\s*#\s*include\s*["<]([^">]+)[">]', re.M)
MODEL_CLAUSE = re.compile(r"\b(?:requires|ensures|invariant|assert|check|admit)\s+\(?model\s*:")
PROVER_ONLY = re.compile(r"^#ifdef __FRAMAC__\n(?:#include .*\n)+#endif", re.M)


@dataclass(frozen=True)
class Function:
    """A declaration or a definition, in whichever branch of an #if it stands."""

    name: str
    parameters: str
    path: Path
    line: int
    contract: str  # The text of the ACSL comment before it, if that is one.
    contract_line: int
    body: str | None
    head: str  # The specifiers and the type of the result.
    start: int  # Offsets in the file.
    name_end: int
    end: int

    @property
    def is_static(self) -> bool:
        return "static" in self.head.split()


def is_model(path: Path) -> bool:
    """Whether the file holds definitions or lemmas for the model's pass, and so no code."""
    return path.parent.name in ("definition", "model")


def blank(text: str) -> str:
    """Blanks comments, literals and directives, and keeps every offset."""
    return LEXEME.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


def functions(path: Path) -> list[Function]:
    return functions_of(path, path.read_text(encoding="utf-8"))


@lru_cache(maxsize=None)
def functions_of(path: Path, text: str) -> list[Function]:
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
            contracts = [each for each in LEXEME.finditer(text, start, head_end)
                         if each[0][:3] in ("/*@", "//@") and not DEFINITIONS.match(each[0])]
            found.append(Function(
                declarator[1], declarator[2], path,
                line=text.count("\n", 0, start + declarator.start()) + 1,
                contract=contracts[-1][0][3:].removesuffix("*/") if contracts else "",
                contract_line=text.count("\n", 0, contracts[-1].start() if contracts else 0) + 1,
                body=code[opening:mark.end()] if mark[0] == "}" else None,
                head=" ".join(head[:declarator.start()].split()),
                start=head_end - len(head.lstrip()), name_end=start + declarator.end(1),
                end=mark.end()))
        start = mark.end()
    return found


@lru_cache(maxsize=None)
def resolved(place: str) -> Path:
    return Path(place).resolve()


def included(path: Path, folders: list[Path], for_prover: bool = True) -> list[Path]:
    """The file, and each file of the project that it includes at any depth."""
    found, seen = [path], {path}
    for current in found:
        text = current.read_text(encoding="utf-8")
        for name in INCLUDE.findall(text if for_prover else PROVER_ONLY.sub("", text)):
            places = (os.path.join(folder, name) for folder in [current.parent, *folders])
            header = next((resolved(place) for place in places if os.path.isfile(place)), path)
            if header not in seen:
                seen.add(header)
                found.append(header)
    return found


def proved_sources(root: Path) -> list[Path]:
    """PROVED_SOURCES, as the Automake fragments give it."""
    names = []
    for fragment in sorted(root.glob("src/**/local.mk")):
        text = fragment.read_text(encoding="utf-8").replace("\\\n", " ")
        for words in re.findall(r"^\w*PROVED_SOURCES\s*\+=(.*)", text, re.M):
            names += words.split()
    return [root / name for name in names]
