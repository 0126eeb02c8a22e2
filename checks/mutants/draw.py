"""Lists the small changes that can be made to the code that the prover sees, and draws among them.

It leans on clang-format: a binary operator, and no other, has a space on each side.
"""

import itertools
import random
import re
import shlex
import subprocess
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import neighbours  # noqa: F401
import additions
from additions import Edit
from trusted import audit, source

LAYERS = ["block", "core", "decoder", "format"]
# It also searches files for salvage, seeking and threads, of which the theorem says nothing.
SHARED_LAYER = "format"
ADDED = "added statement"
KINDS = ["operator", "constant", "dropped statement", "swapped operands", ADDED]
AS_THE_PROVER = ["-std=c11", "-D__FRAMAC__", "-x", "c"]
STRICT = ["-Werror=int-conversion", "-Werror=incompatible-pointer-types", "-Werror=div-by-zero",
          "-Werror=missing-braces", "-Werror=pointer-arith", "-Werror=return-type"]

OTHER_OPERATORS = {
    "+": "-", "-": "+", "*": "+", "/": "%", "%": "/", "<<": ">>", ">>": "<<", "&": "|", "|": "&",
    "^": "|", "<": "<= >=", "<=": "< >", ">": ">= <=", ">=": "> <", "==": "!=", "!=": "==",
    "&&": "||", "||": "&&", "+=": "-= =", "-=": "+= =", "|=": "&= =", "&=": "|= =", "^=": "|=",
    "<<=": ">>=", ">>=": "<<=", "*=": "+=", "/=": "%="}
RANKS = {each: rank for rank, level in enumerate(
    ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"], 1)
    for each in level.split()}
ORDERED = ["-", "/", "%", "<<", ">>", "<", "<=", ">", ">="]

BINARY = re.compile(r"(?<=\s)(?:[-+*/%&|^<>=!]{1,3}|[?:])(?=\s)")
NUMBER = re.compile(r"\b(0x[0-9A-Fa-f]+|\d+)(?=[UL]*\b)")
NAMED_CONSTANT = re.compile(r"\b(?!NULL\b|UNROLLED\b)[A-Z][A-Z0-9_]+\b(?!\()")
SEPARATOR = re.compile(rf"[][(){{}},;]|\breturn\b|{BINARY.pattern}")
STATEMENT = re.compile(r"^ +((?:(?:return|break|continue)\b|"
                       r"\*?\w+(?:->|[.[(]|\+\+|--| [-+*/|&^<>]*= ))"
                       r"(?:[^;{}]|\{[^;]*\})*;?)", re.M)
NO_OPERATION = re.compile(r"\(\(void\)\d\)")
CONDITIONAL = re.compile(r"^(?=[ \t]*#[ \t]*(?:if|el|endif))", re.M)
MACRO = re.compile(r"^#define (\w+)((?:\\\n|.)*)", re.M)
TABLE = re.compile(r"^static const [^=;(]*?(\w+)\[[^=;]*= (\{[^;]*\});", re.M)


@dataclass(frozen=True)
class Mutant:
    kind: str
    file: str
    line: int
    owner: str  # The function, macro or table, with #2 and so on where it has the same line again.
    before: str
    after: str
    edit: Edit
    to_prove: tuple[tuple[str, str], ...]  # Functions, each after its file.
    is_inert: bool = False  # It lies in a function that has no effect, or in a call of one.
    form: str = ""  # Of an added statement.

    @property
    def key(self) -> tuple[str, str, str]:
        return self.owner, self.before, self.after

    def text(self, root: Path) -> str:
        original = (root / self.file).read_text(encoding="utf-8")
        return original[:self.edit[0]] + self.edit[2] + original[self.edit[1]:]


def operators(code: str) -> Iterator[Edit]:
    for found in BINARY.finditer(code):
        yield from ((*found.span(), other) for other in OTHER_OPERATORS.get(found[0], "").split())
    for found in re.finditer(r"\+\+|--|!(?!=)", code):
        yield *found.span(), {"++": "--", "--": "++", "!": ""}[found[0]]


def numbers(code: str) -> Iterator[Edit]:
    for found in NUMBER.finditer(code):
        value, form = int(found[0], 0), "0x{:X}" if "x" in found[0] else "{}"
        yield from ((*found.span(), form.format(other))
                    for other in (value - 1, value + 1) if other >= 0)


def constants(code: str) -> Iterator[Edit]:
    yield from numbers(code)
    for found in NAMED_CONSTANT.finditer(code):
        yield from ((*found.span(), f"({found[0]} {sign} 1)") for sign in "+-")
    for found in re.finditer(r"\b(?:true|false)\b", code):
        yield *found.span(), "false" if found[0] == "true" else "true"


def dropped_statements(code: str) -> Iterator[Edit]:
    """A function's last `return` stays, and so does each declaration."""
    for found in STATEMENT.finditer(code):
        is_first_line = re.search(r"(?:[;{}):]|\belse)$", code[:found.start()].rstrip())
        is_result = found[1].startswith("return") and not code[found.end():].strip(" \n}")
        if is_first_line and found[1].endswith(";") and not is_result:
            yield *found.span(1), ";"


def operand_end(marks: list[re.Match[str]], closing: str, rank: int) -> re.Match[str]:
    """The first of the marks that closes a bracket around them, or binds no tighter than rank."""
    depth = 0
    for mark in marks:
        if mark[0] in "([{}])":
            depth += -1 if mark[0] in closing else 1
        elif depth == 0 and RANKS.get(mark[0], 0) <= rank:
            return mark
        if depth < 0:
            return mark
    return marks[-1]


def swapped_operands(code: str) -> Iterator[Edit]:
    """Those of an operator for which the order matters, or two undesignated neighbours."""
    marks = list(SEPARATOR.finditer(code))
    for at, mark in enumerate(marks):
        if mark[0] not in [*ORDERED, ","]:
            continue
        rank = RANKS.get(mark[0], 0)
        first = operand_end(marks[at - 1::-1], "([{", max(rank - 1, 0))
        last = operand_end(marks[at + 1:], ")]}", rank)
        left, right = code[first.end():mark.start()], code[mark.end():last.start()]
        span = mark.start() - len(left.lstrip()), mark.end() + len(right.rstrip())
        left, right = left.strip(), right.strip()
        if not left or not right or left == right or left[0] == right[0] == ".":
            continue
        if mark[0] != ",":
            yield *span, f"{right} {mark[0]} " + (f"({left})" if BINARY.search(left) else left)
        elif first[0] in "({," and last[0] in ",})":
            yield *span, f"{right}, {left}"


def run_compiler(compiler: str, root: Path, text: str, *flags: str) -> str | None:
    command = [*shlex.split(compiler), *AS_THE_PROVER, f"-I{root / 'src'}", *flags, "-"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    return done.stdout if done.returncode == 0 else None


def seen_by_prover(compiler: str, root: Path, path: Path) -> str:
    """The file's text, with blanks for what an #if hides."""
    parts = CONDITIONAL.split(path.read_text(encoding="utf-8"))
    marked = "".join(f"{part}\nvlz_part_{number}_seen\n" for number, part in enumerate(parts))
    output = run_compiler(compiler, root, marked, "-E", "-P")
    if output is None:
        raise OSError(f"`{compiler} -E` cannot read {path}")
    return "".join(part if f"vlz_part_{number}_seen" in output else re.sub(".", " ", part)
                   for number, part in enumerate(parts))


def in_decoder(functions: list[source.Function]) -> list[source.Function]:
    """All but those of the SHARED_LAYER that no other layer calls, at any depth."""
    reached = [each for each in functions if each.path.parent.name != SHARED_LAYER]
    others = [each for each in functions if each.path.parent.name == SHARED_LAYER]
    for caller in reached:
        words = set(re.findall(r"\w+", caller.body or ""))
        called = [each for each in others if each.name in words and (
            each.path == caller.path or each.path.suffix == ".h" or not each.is_static)]
        reached += called
        others = [each for each in others if each not in called]
    return [each for each in functions if each not in others]


def take_turns(queues: Iterable[Iterator[Mutant]]) -> Iterator[Mutant]:
    return filter(None, itertools.chain.from_iterable(itertools.zip_longest(*queues)))


class Population:
    """Every change to a proved function of the LAYERS, or to a macro or table that one uses."""

    def __init__(self, root: Path, compiler: str) -> None:
        self.root, self.compiler = root, compiler
        self.texts = {str(path.relative_to(root)): seen_by_prover(compiler, root, path)
                      for path in sorted(source.proved_sources(root)) if path.parent.name in LAYERS}
        trusted = audit.trusted_functions(root)
        self.functions = in_decoder([each for file, text in self.texts.items()
                                     for each in source.functions_of(root / file, text)
                                     if each.body and each.name not in trusted])
        self.bodies = [(str(each.path.relative_to(root)), each.name, each.end - len(each.body),
                        each.body) for each in self.functions if each.body]
        self.inert = {each.name for file in self.texts for each in source.functions(root / file)
                      if each.head.endswith("void") and "assigns \\nothing;" in each.contract}
        self.macros = {found[1]: found[2] for text in self.texts.values()
                       for found in MACRO.finditer(text)}
        self.repeats: Counter[tuple[str, ...]] = Counter()
        self.mutants = [*self.in_bodies(), *self.in_constants(), *self.added()]

    def mutant(self, kind: str, file: str, owner: str, offset: int, edit: Edit,
               to_prove: tuple[tuple[str, str], ...], form: str = "") -> Mutant:
        text, start, end = self.texts[file], offset + edit[0], offset + edit[1]
        head, tail = text[text.rfind("\n", 0, start) + 1:start], text[end:text.index("\n", end)]
        before, after = (" ".join((head + middle + tail.partition("/*")[0]).split())
                         for middle in (text[start:end], edit[2]))
        self.repeats[owner, before, after] += 1
        count = self.repeats[owner, before, after]
        call = kind != ADDED and re.fullmatch(r"(\w+)\([^()]*\);", before)
        is_inert = owner in self.inert or bool(call and call[1] in self.inert)
        return Mutant(kind, file, text.count("\n", 0, start) + 1,
                      owner if count == 1 else f"{owner}#{count}", before, after,
                      (start, end, edit[2]), to_prove, is_inert, form)

    def in_bodies(self) -> Iterator[Mutant]:
        finders = [operators, constants, dropped_statements, swapped_operands]
        for file, name, offset, body in self.bodies:
            for kind, finder in zip(KINDS, finders):
                yield from (self.mutant(kind, file, name, offset, edit, ((file, name),))
                            for edit in finder(body))

    def added(self) -> Iterator[Mutant]:
        members = additions.members_by_type(self.functions)
        for function, (file, name, offset, _) in zip(self.functions, self.bodies):
            yield from (self.mutant(ADDED, file, name, offset, edit, ((file, name),), form)
                        for form, edit in additions.added_statements(function, members))

    def users(self, constant: str, home: str) -> tuple[tuple[str, str], ...]:
        """The functions whose code names it, perhaps through other macros, and then their callers:
        a contract that names it too changes with the code. In each group, the shortest first."""
        names = [constant]
        for name in names:
            names += [macro for macro, value in self.macros.items()
                      if macro not in names and re.search(rf"\b{name}\b", value)]
        direct = [each for each in self.mentioning(names) if home.endswith(".h") or each[0] == home]
        return tuple(dict.fromkeys(direct + self.mentioning([name for _, name in direct])))

    def mentioning(self, words: list[str]) -> list[tuple[str, str]]:
        by_length = sorted(self.bodies, key=lambda each: len(each[3]))
        return [(file, name) for file, name, _, body in by_length
                if not set(words).isdisjoint(re.findall(r"\w+", body))]

    def in_constants(self) -> Iterator[Mutant]:
        for file, text in self.texts.items():
            for found in [*MACRO.finditer(text), *TABLE.finditer(text)]:
                if users := self.users(found[1], file):
                    yield from (self.mutant("constant", file, found[1], found.start(2), edit, users)
                                for edit in numbers(source.blank(found[2])))

    def is_viable(self, mutant: Mutant) -> bool:
        """It compiles with its users, and is more than a change to what a macro throws away, or
        an added statement that the compiler does."""
        changed = mutant.text(self.root)
        original = (self.root / mutant.file).read_text(encoding="utf-8")
        one, other = (
            NO_OPERATION.sub("", run_compiler(self.compiler, self.root, text, "-E", "-P", "-dD")
                             or "").split() for text in (changed, original))
        is_header = mutant.file.endswith(".h")
        users = sorted({file for file, _ in mutant.to_prove if is_header} - {mutant.file})
        units = [changed, *(f'{changed}#include "{self.root / file}"\n' for file in users)]
        if one == other or None in (
                run_compiler(self.compiler, self.root, unit, "-fsyntax-only", *STRICT, view)
                for unit in units for view in ("-D__FRAMAC__", "-U__FRAMAC__")):
            return False
        return mutant.kind != ADDED or (self.compiled(changed, mutant)
                                        != self.compiled(original, mutant))

    def compiled(self, text: str, mutant: Mutant) -> str:
        """Optimised, so that a dead store or a needless `return` makes no difference."""
        kept = f"void (*vlz_kept)(void) = (void (*)(void)){mutant.to_prove[0][1]};\n"
        assembly = run_compiler(self.compiler, self.root, text + kept, "-O1", "-S", "-o", "-")
        if assembly is None:
            raise OSError(f"`{self.compiler} -S` cannot compile {mutant.file}")
        return re.sub(r"(\.L[A-Z]*|\.)\d+", r"\1", assembly)

    def within(self, folders: list[str]) -> list[Mutant]:
        files = {file for file in self.texts if Path(file).parent.name in folders}
        return [each for each in self.mutants if each.file in files]

    def draw(self, seed: int, count: int, folders: list[str] = LAYERS) -> list[Mutant]:
        """The kinds take turns, and so do a kind's forms. A greater count only adds to the end."""
        generator, mutants = random.Random(seed), self.within(folders)

        def queue(kind: str, form: str) -> Iterator[Mutant]:
            pool = [each for each in mutants if (each.kind, each.form) == (kind, form)]
            return filter(self.is_viable, generator.sample(pool, len(pool)))

        kinds = [take_turns([queue(kind, form) for form in (
            additions.FORMS if kind == ADDED else [""])]) for kind in KINDS]
        return list(itertools.islice(take_turns(kinds), count))
