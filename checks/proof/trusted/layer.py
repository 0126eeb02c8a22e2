"""The proved layer of one tree: what there is to prove, its proof, and the rules that it keeps."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from . import agreement, assembly, audit, coq, equations, framac, lock, macros, smt, source
from . import witnesses
from .results import Result
from .tools import digest
from .unit import Target, Unit

# Characters of program for one Frama-C process: enough to repay its start, and few enough to share
# a large file between the cores.
BATCH_SIZE = 12_000


def batches(targets: list[Target]) -> list[list[Target]]:
    found: list[list[Target]] = []
    for target in targets:
        if (not found or (found[-1][0].file, found[-1][0].way) != (target.file, target.way)
                or sum(each.size for each in found[-1]) + target.size > BATCH_SIZE):
            found.append([])
        found[-1].append(target)
    return found


def open_tree(root: Path, cache: Path, cppflags: list[str]) -> framac.FramaC:
    return framac.FramaC(root, cache, cppflags, audit.trusted_functions(root))


class Layer:
    """Of those files, in both passes or in the one that is named."""

    def __init__(self, tool: framac.FramaC, files: list[Path], pool: ThreadPoolExecutor,
                 only: str | None = None) -> None:
        self.tool, self.pool, self.only = tool, pool, only
        views = [(path, False) for path in files if only != "model" and not source.is_model(path)]
        views += [(path, True) for path in files if only != "safety" and tool.sees_model(path)]
        self.views = list(pool.map(lambda view: Unit(
            str(view[0]).removeprefix(f"{tool.root}/"), tool.read(view[0], view[1], "describe"),
            view[1]), views))
        # The model's pass sees all that the other does.
        self.units = list({unit.file: unit for unit in self.views}.values())

    def targets(self) -> list[Target]:
        return [*(each for unit in self.views for each in unit.targets()),
                *([] if self.only else assembly.targets(self.tool, self.units))]

    def unit(self, file: str) -> Unit:
        return next(each for each in self.units if each.file == file)

    def key(self, target: Target) -> str:
        return digest(target.key, *coq.inputs(self.tool.root / target.file)) if target.names_coq \
            else target.key

    def changed_since(self, before: "Layer") -> list[Target]:
        """Those whose body, contract, callees' contracts or definitions differ."""
        known = {(each.file, each.name, before.key(each)) for each in before.targets()}
        return [each for each in self.targets()
                if (each.file, each.name, self.key(each)) not in known]

    def answers(self, batch: list[Target], effort: str, max_open: int) -> Any:
        first, tool = batch[0], self.tool
        if first.way in assembly.MACHINES:
            return {each.name: assembly.prove(tool, self.unit(first.file), each, max_open)
                    for each in batch}
        return tool.prove(tool.root / first.file, first.is_model,
                          {each.name: each.context for each in batch},
                          (smt if first.is_model else framac).EFFORTS[effort], max_open)

    def prove(self, targets: list[Target], effort: str, max_open: int,
              is_remembered: bool = True) -> Iterator[Result]:
        keys = {target: self.key(target) for target in targets}
        fresh = []
        for target in targets:
            answer = self.tool.recall(keys[target]) if is_remembered else None
            if answer is None:
                fresh.append(target)
            else:
                yield Result(target, answer, cached=True)

        def prove_batch(batch: list[Target]) -> list[Result]:
            answers = self.answers(batch, effort, max_open)
            results = [Result(target, answers[target.name], cached=False) for target in batch]
            for result in results:
                # A failure is worked out again, so that the lines that it names are today's.
                if result.passed:
                    self.tool.remember(keys[result.target], answers[result.target.name])
            return results

        for done in as_completed([self.pool.submit(prove_batch, each) for each in batches(fresh)]):
            yield from done.result()

    def broken_rules(self, files: set[str]) -> list[str]:
        """All but the audit and the lock. The files are those of the whole layer."""
        units = self.units
        return [*audit.misplaced(self.tool.root, files, units), *audit.circular_lemmas(units),
                *equations.problems(self.tool, units), *witnesses.problems(units),
                *agreement.unproved(units), *agreement.ambiguous(units),
                *macros.problems(self.tool, units), *audit.broken_composition(units)]

    def problems(self, is_whole: bool) -> list[str]:
        """One pass alone does not see the specifications whole, so it is not held to the lock."""
        root, files = self.tool.root, {unit.file for unit in self.units}
        found = audit.assumed_of_model(self.units)
        if is_whole:
            found += audit.unlisted_and_stale(root, files, self.units) + self.broken_rules(files)
        return found + ([] if self.only else lock.differences(root, self.units, is_whole))
