"""An agent that needs no model: it drops each assertion and hint that a proof can do without.

A removal stays only if the proof needs no stronger prover than before, and little more time.
"""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from trusted import framac, smt, source
from trusted.layer import Layer, open_tree
from trusted.results import Result
from trusted.tools import ToolError
from workbench import annotations, command
from workbench.annotations import Clause, Span
from workbench.guard import Task

WIDTH = 100


@dataclass(frozen=True)
class Removal:
    file: str
    clause: Clause
    hint: Span | None  # With none, the whole assertion goes.

    def is_of_safety(self) -> bool:
        return not annotations.HINTED.match(self.clause.text)


def owner(path: Path, text: str, clause: Clause) -> str:
    """The lemma, or the function whose contract or body has the clause."""
    return clause.defines() or next(
        (each.name for each in source.functions_of(path, text) if clause.end < each.end), "")


def removals(root: Path, texts: dict[str, str]) -> dict[str, list[Removal]]:
    """For each function, in the order of trying. A later assertion may need an earlier one."""
    found: dict[str, list[Removal]] = {}
    for file, text in texts.items():
        for clause in annotations.clauses(text):
            if clause.text.startswith("assert"):
                found.setdefault(owner(root / file, text, clause), []).insert(
                    0, Removal(file, clause, None))
            for hint in clause.hints():
                found.setdefault(owner(root / file, text, clause), []).append(
                    Removal(file, clause, hint))
    return found


def without_hints(text: str, clause: Clause, dropped: set[Span | None]) -> tuple[Span, str]:
    """The hints that are kept, and the line after them, fill the lines anew."""
    hints = clause.hints()
    start, end = len(text[:hints[0][0]].rstrip()), text.index("\n", hints[-1][1])
    end = min(end, clause.end)
    column = start - text.rfind("\n", 0, start) - 1
    indent = clause.start - text.rfind("\n", 0, clause.start) + 1
    if text.startswith("//@", clause.comment[0]):
        column = -sys.maxsize
    filled = ""
    kept = [text[first:last].strip() for first, last in hints if (first, last) not in dropped]
    for part in [*kept, text[hints[-1][1]:end]]:
        is_full = column + len(part) + 1 + 3 * text.startswith(" */", end) > WIDTH
        filled += ("\n" + " " * indent if is_full else " ") + part
        column = (indent if is_full else column + 1) + len(part)
    return (start, end), filled


def without_assertion(text: str, clause: Clause) -> tuple[Span, str]:
    """Its comment goes too if it holds no more, and its lines if they hold no more."""
    start, end = clause.comment
    if text[start + 3:end].removesuffix("*/").strip() != clause.text:
        return (clause.start, clause.end), ""
    line = text.rfind("\n", 0, start) + 1
    is_alone = not text[line:start].strip() and text.startswith("\n", end)
    return ((line, end + 1) if is_alone else (start, end)), ""


def edited(text: str, chosen: list[Removal]) -> str:
    for clause in sorted({each.clause for each in chosen}, key=lambda each: -each.start):
        dropped = {each.hint for each in chosen if each.clause == clause}
        (start, end), new = without_assertion(text, clause) if None in dropped \
            else without_hints(text, clause, dropped)
        text = text[:start] + new + text[end:]
    return text


def needed_provers(result: Result) -> list[str]:
    provers = (smt.EFFORTS if result.target.is_model else framac.EFFORTS)["patient"]
    used = [provers.index(goal.prover) for goal in result.goals if goal.prover in provers]
    return provers[:1 + max([int(result.target.is_model), *used])]


class Pruner:
    def __init__(self, layer: Layer, texts: dict[str, str], names: set[str]) -> None:
        self.tool, self.texts, self.kept = layer.tool, texts, list[Removal]()
        targets = [each for each in layer.targets() if each.name in names]
        self.before = [each for each in layer.prove(targets, "patient", 1) if each.passed]
        self.names = {each.name for each in targets} - {
            each.name for each in set(targets) - {result.target for result in self.before}}

    def write(self, chosen: list[Removal]) -> None:
        for file, text in self.texts.items():
            (self.tool.root / file).write_text(
                edited(text, [each for each in chosen if each.file == file]), encoding="utf-8")

    def attempt(self, tried: dict[str, Removal]) -> None:
        """One removal in each function at once, since none bears on another function's proof."""
        self.write([*self.kept, *tried.values()])
        for is_model in (True, False):
            groups: dict[tuple[str, ...], list[Result]] = {}
            for old in self.before:
                if (old.target.name in tried and old.target.is_model == is_model
                        and (is_model or tried[old.target.name].is_of_safety())):
                    groups.setdefault(tuple(needed_provers(old)), []).append(old)
            for provers, group in groups.items():
                answers = self.tool.prove(
                    self.tool.root / group[0].target.file, is_model,
                    {old.target.name: old.target.context for old in group}, list(provers), 1)
                for old in group:
                    new = Result(old.target, answers[old.target.name], cached=False)
                    if new.proved < len(new.goals) or new.seconds > 1.2 * old.seconds + 0.5:
                        del tried[old.target.name]
        self.kept += tried.values()
        self.write(self.kept)

    def run(self, queues: dict[str, list[Removal]]) -> None:
        while tried := {name: queue.pop(0) for name, queue in queues.items()
                        if queue and name in self.names}:
            self.attempt(tried)
            gone = {each.clause for each in self.kept if each.hint is None}
            queues = {name: [each for each in queue if each.clause not in gone]
                      for name, queue in queues.items()}


def main() -> int:
    parser = command.parser(__doc__)
    parser.add_argument("file", nargs="?", default=os.environ.get("VLZ_FILE"),
                        help="from the top of the tree (default: VLZ_FILE)")
    options = command.parse(parser)
    if not options.file:
        parser.error("name a file")
    root = options.root
    texts = {file: (root / file).read_text(encoding="utf-8")
             for file in Task(options.file).files(root)}
    if not (queues := removals(root, texts)):
        return 0
    with ThreadPoolExecutor(1) as pool:
        layer = Layer(open_tree(root, options.cache, options.cppflags), [root / options.file], pool)
        pruner = Pruner(layer, texts, set(queues))
    try:
        pruner.run(queues)
    except ToolError as problem:
        print(f"prune.py: {problem}", file=sys.stderr)
        return 2
    finally:
        pruner.write(pruner.kept)
    whole = sum(each.hint is None for each in pruner.kept)
    print(f"{options.file}: {whole} assertions and {len(pruner.kept) - whole} hints dropped")
    return 0


if __name__ == "__main__":
    sys.exit(main())
