"""Decides whether an agent's change may be taken. It starts from two commits and an empty cache."""

import re
import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from trusted import audit, lock, source
from trusted.layer import Layer, open_tree
from trusted.results import Goal, Result
from trusted.tools import ToolError
from trusted.unit import Target

from . import annotations, changes
from .explain import short_title

EVERY_GOAL = 10_000
SPLICE = re.compile(r"(?:\\|\?\?/)[^\S\n]*\n")
MODEL_INCLUDES = re.compile(r'^#ifdef __FRAMAC__\n(?:#include "[\w/]*model/\w+\.h"\n)+#endif$',
                            re.M)
C_TOKEN = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\n"""
                     r"""|(?:(?!/[*/])[^\s"'])+|\S""", re.S)


class Refusal(Exception):
    pass


@dataclass(frozen=True)
class Task:
    file: str
    name: str = ""  # A function or a lemma. With none, the task is to optimise the file.

    def covers(self, target: Target) -> bool:
        return target.file == self.file and self.name in ("", target.name)

    def model(self) -> Path:
        folder = Path(self.file).parent
        return folder if source.is_model(Path(self.file)) else folder / "model"

    def files(self, root: Path) -> list[str]:
        """Its own, and those that have the contracts of its functions."""
        names = {each.name for each in source.functions(root / self.file)
                 if each.body and self.name in ("", each.name)}
        headers = source.included(root / self.file, [root / "src"], for_prover=False)
        return [str(path.relative_to(root)) for path in headers if path == root / self.file or any(
            each.name in names and each.contract for each in source.functions(path))]


@dataclass(frozen=True)
class Approval:
    goals_open: int  # Of the task.
    digests: dict[str, str]  # What the lock gains.
    gain: str  # Of an optimisation.


def compiled(text: str) -> list[str]:
    """All that the compiler reads. Only a directive's end tells one line from the next."""
    found, is_directive = [], False
    for token in C_TOKEN.findall(MODEL_INCLUDES.sub("", SPLICE.sub("", text))):
        if token == "\n":
            found += ["\n"] * is_directive
            is_directive = False
        elif token[:2] not in ("/*", "//"):
            is_directive = is_directive or token.startswith(("#", "%:", "??="))
            found.append(token)
    return found


def read(root: Path, file: str) -> str:
    return (root / file).read_text(encoding="utf-8") if (root / file).exists() else ""


def changed_files(root: Path, old: str, new: str) -> dict[str, str]:
    """The new mode of each."""
    words = changes.git_bytes(root, "diff-tree", "-r", "-z", "--no-renames", old, new).decode(
        errors="replace").split("\0")
    return {name: modes.split()[1] for modes, name in zip(words[::2], words[1::2])}


def check_code(before: Path, after: Path, changed: dict[str, str]) -> None:
    """Only annotations, and proofs in Coq, may differ."""
    layer = {str(path.relative_to(before)) for path in source.proved_sources(before)}
    for file, mode in changed.items():
        is_model = source.is_model(Path(file))
        if is_model and re.fullmatch(r"src/[\w/]+\.v", file) and mode in ("100644", "000000"):
            continue
        if file not in layer or mode != "100644":
            raise Refusal(f"it adds, removes or changes {file}, which is not the text of a proof")
        if not is_model and compiled(read(before, file)) != compiled(read(after, file)):
            raise Refusal(f"it changes the C of {file}")


def affected(before: Path, after: Path, file: str) -> Iterator[str]:
    """The files whose proofs or whose rules a change to that one can reach."""
    old, new = read(before, file), read(after, file)
    is_local = file.endswith(".v") or (annotations.specification(before / file, old)
                                       == annotations.specification(after / file, new))
    contracts = {(each.name, each.contract) for each in source.functions_of(before / file, old)}
    names = {each.name for each in source.functions_of(after / file, new)
             if (each.name, each.contract) not in contracts}
    for path in source.proved_sources(after):
        name = str(path.relative_to(after))
        if file.endswith(".v"):
            is_reached = Task(name).model() == Path(file).parent
        elif is_local:
            is_reached = name == file or any(each.body and each.name in names
                                             for each in source.functions(path))
        else:
            is_reached = any(root / file in source.included(root / name, [root / "src"])
                             for root in (before, after))
        if is_reached:
            yield name


def check_parsed_code(before: Layer, after: Layer) -> None:
    """The prover must go on reading what the compiler reads."""
    for old in before.units:
        if not set(old.code) <= set(after.unit(old.file).code):
            raise Refusal(f"it changes the C that the prover reads in {old.file}, or moves a "
                          "clause that is locked")


def check_lock(before: Layer, after: Layer) -> dict[str, str]:
    old, new = lock.current(before.units), lock.current(after.units)
    known = lock.read(before.tool.root) | old
    for name in sorted(old.keys() | new.keys()):
        if (old[name] != new.get(name) if name in old
                else name in known and not lock.is_part(new[name], known[name])):
            raise Refusal(f"it changes a locked specification: {name}")
        if name not in known and name.split()[0] not in ("lemma", "logic"):
            raise Refusal(f"it adds more than a lemma or a definition: {name}")
    return {name: value for name, value in new.items() if name not in known}


def check_rules(before: Layer, after: Layer) -> None:
    files = {str(path.relative_to(before.tool.root))
             for path in source.proved_sources(before.tool.root)}
    listed = {each for entry in audit.entries(before.tool.root)[0] for each in entry.subjects}

    def faults(layer: Layer) -> set[str]:
        made = dict(audit.assumptions(layer.tool.root, files, layer.units)).keys() - listed
        broken = [*layer.broken_rules(files), *audit.assumed_of_model(layer.units),
                  *audit.missing_contracts(layer.units, [])]
        return ({f"it adds to the audit: {each}" for each in made}
                | {"it breaks a rule: " + re.sub(r":\d+:", ":", each) for each in broken})

    if added := faults(after) - faults(before):
        raise Refusal("\n".join(sorted(added)))


def prove_anew(layer: Layer, targets: list[Target]) -> list[Result]:
    shutil.rmtree(layer.tool.verdicts)
    layer.tool.verdicts.mkdir()
    return list(layer.prove(targets, "patient", EVERY_GOAL, is_remembered=False))


def open_goals(root: Path, result: Result) -> Counter[str]:
    """An assertion goes by its text. A count alone would let `assert \\false` stand in for any."""
    def name(goal: Goal) -> str:
        text = read(root, goal.file) if goal.title.startswith("Assertion") else ""
        return " ".join([short_title(goal), *(
            word for each in annotations.on_line(text, goal.line) if each.text.startswith("assert")
            for word in annotations.without(text[:each.end], each.hints())[each.start:].split())])

    names = [name(goal) for goal in result.goals if goal.status != "proved"]
    return Counter([] if result.passed else names or ["a warning from WP"])


def check_goals(before: Layer, after: Layer, results: list[Result]) -> None:
    failed = {(each.target.file, each.target.title): open_goals(after.tool.root, each)
              for each in results if not each.passed}
    old = {(each.target.file, each.target.title): open_goals(before.tool.root, each)
           for each in prove_anew(before, [each for each in before.targets()
                                           if (each.file, each.title) in failed])}
    for (file, title), goals in failed.items():
        if more := goals - old.get((file, title), Counter()):
            raise Refusal(f"it leaves more open in {title}: {', '.join(more)}")


def gain(before: Layer, after: Layer, changed: list[str], results: list[Result]) -> str:
    old, new = (sum(annotations.size(read(layer.tool.root, file)) for file in changed
                    if not file.endswith(".v")) for layer in (before, after))
    if new < old:
        return f"{old - new} tokens of ACSL fewer"
    proved = {(each.target.file, each.target.title) for each in results}
    then = sum(each.seconds for each in prove_anew(
        before, [each for each in before.targets() if (each.file, each.title) in proved]))
    now = sum(each.seconds for each in results)
    if now > 0.9 * then - 1:  # Less than that could be noise.
        raise Refusal(f"it is no shorter, and no sooner: {now:.1f} s, against {then:.1f} s")
    return f"{now:.1f} s, from {then:.1f} s"


def review(root: Path, old: str, new: str, task: Task, cppflags: list[str], jobs: int) -> Approval:
    changed = changed_files(root, old, new)
    with tempfile.TemporaryDirectory() as work, ThreadPoolExecutor(jobs) as pool:
        trees = [changes.export(root, old, Path(work, "before"))]
        allowed = task.files(trees[0])
        for file in changed:
            if file not in allowed and Path(file).parent != task.model():
                raise Refusal(f"it touches {file}, which is not assigned to it")
        try:
            trees.append(changes.export(root, new, Path(work, "after")))
            check_code(trees[0], trees[1], changed)
            files = {task.file, *(name for file in changed
                                  for name in affected(trees[0], trees[1], file))}
            before, after = (Layer(open_tree(tree, Path(work, "cache").resolve(), cppflags),
                                   [tree / name for name in sorted(files)], pool) for tree in trees)
            digests = check_lock(before, after)
            check_rules(before, after)
            check_parsed_code(before, after)
            own = [each for each in after.targets() if task.name and task.covers(each)]
            results = prove_anew(after, list(dict.fromkeys(own + after.changed_since(before))))
            check_goals(before, after, results)
            left = sum(open_goals(trees[1], each).total() for each in results
                       if task.covers(each.target))
            return Approval(left, digests,
                            "" if task.name else gain(before, after, list(changed), results))
        except (ToolError, UnicodeDecodeError) as problem:
            raise Refusal(f"it cannot be checked: {str(problem)[-1500:]}") from None
