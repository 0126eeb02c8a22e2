"""Checks that the preprocessor cannot make the prover read other code than the compiler does, or
hide a specification from the audit."""

import re
import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import source
from .framac import PRELUDE, FramaC
from .tools import run
from .unit import Unit

WORD = re.compile(r"[A-Za-z_]\w*")
TOKEN = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'""", re.S)
DIRECTIVE = re.compile(r"^[^\S\n]*(?:#|%:|\?\?=)[^\S\n]*(\w*)[^\S\n]*(\w*)|\b(_Pragma)\b", re.M)
SYSTEM_HEADER = re.compile(r"^\s*#\s*include\s*(<[^>\n]+>)", re.M)
# The prover's preprocessor knows no trigraph, and the cache follows only a header that is named.
UNREADABLE = re.compile(r"""\?\?[=/'()!<>-]|^[^\S\n]*#[^\S\n]*include(?![^\S\n]*["<])""", re.M)
HARMLESS = ("include", "if", "ifdef", "ifndef", "elif", "else", "endif")


def code_of(path: Path) -> str:
    """With lines joined, and with no comment or literal, so with no ACSL."""
    return TOKEN.sub(" ", path.read_text(encoding="utf-8").replace("\\\n", ""))


def system_macros(tool: FramaC, code: str) -> set[str]:
    """The code can use one of these through another, and never name it."""
    with tempfile.NamedTemporaryFile("w", suffix=".c") as probe:
        probe.writelines(f"#if __has_include({header})\n#include {header}\n#endif\n"
                         for header in sorted(set(SYSTEM_HEADER.findall(code))))
        probe.flush()
        listing = run(["gcc", "-E", "-dM", *tool.defines, probe.name], tool.root)
    return set(re.findall(r"^#define (\w+)", listing, re.M))


def faults(path: Path, taken: set[str]) -> Iterator[str]:
    if source.blank(path.read_text(encoding="utf-8")).strip():
        yield "hold C"
    for directive, name, operator in DIRECTIVE.findall(code_of(path)):
        if directive in ("define", "undef"):
            if name in taken or name.startswith("_"):
                yield f"#{directive} {name}, a name of the code or of the C library"
        elif directive not in HARMLESS:
            yield f"use {operator or '#' + directive}"


def outside(tool: FramaC, units: list[Unit]) -> set[str]:
    """The audit passes over files with an absolute path: Frama-C's, and the system's."""
    library = run(["frama-c", "-no-autoload-plugins", "-print-share-path"], tool.root).strip()
    return {f"{each.file}: {each.kind} {each.names[0]} lies outside the tree"
            for unit in units for each in unit.definitions
            if Path(each.file).is_absolute() and each.kind not in ("type", "union", "constant")
            and not Path(each.file).is_relative_to(library) and each.file != f"/{PRELUDE}"}


def problems(tool: FramaC, units: list[Unit]) -> list[str]:
    files = [tool.root / unit.file for unit in units]
    read = {each for path in files for each in source.included(path, tool.folders)}
    compiled = {each for path in files if not source.is_model(path)
                for each in source.included(path, tool.folders, for_prover=False)
                if not source.is_model(each)}
    code = "\n".join(map(code_of, compiled))
    taken = set(WORD.findall(code)) | system_macros(tool, code)
    unreadable = {f"{str(path).removeprefix(f'{tool.root}/')}: it has a trigraph, or an #include "
                  "of a macro" for path in read if UNREADABLE.search(path.read_text("utf-8"))}
    return sorted(outside(tool, units) | unreadable | {
        f"{str(path).removeprefix(f'{tool.root}/')}: a file that only the prover reads may not "
        + fault for path in read - compiled for fault in faults(path, taken)})
