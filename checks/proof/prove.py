#!/usr/bin/env python3
"""Proves the proved layer with Frama-C's WP. docs/proof.md is the manual.

Exit status 0: all is proved; 1: a goal is open or a rule is broken; 2: no verdict.
"""

import argparse
import json
import os
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

import neighbours  # noqa: F401
import agreement
import audit
import coq
import equations
import lock
import macros
import report
import source
from framac import FramaC, ToolError, digest
from report import Result
from smt import ScriptError
from unit import Target, Unit

# Characters of program for one Frama-C process: enough to repay its start, and few enough to share
# a large file between the cores.
BATCH_SIZE = 12_000


def parse_arguments() -> argparse.Namespace:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "vlzcat-proof"
    parser = argparse.ArgumentParser(description=__doc__,
                                     epilog="After --, give the -D and -I flags of the build.")
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="prove what these hold (default: PROVED_SOURCES)")
    add("--function", default="", metavar="NAME,...", help="prove only these functions or lemmas")
    add("--only", choices=["safety", "model"], help="make only that pass")
    add("--scripts", type=Path, metavar="DIR",
        help="keep each open goal of the model as SMT-LIB, and each statement for Coq")
    add("--hypotheses", action="store_true", help="print the hypotheses of each open goal")
    add("--quick", dest="effort", action="store_const", const="quick", default="normal",
        help="try only the first prover, briefly")
    add("--patient", dest="effort", action="store_const", const="patient",
        help="give a goal one more, long, try")
    add("--max-open", type=int, default=4, metavar="N",
        help="leave a function after N open goals (default: 4)")
    add("--slowest", type=int, default=5, metavar="N", help="list the N slowest goals (default: 5)")
    add("--jobs", type=int, default=1, metavar="N", help="processes at once; 0 is one a core")
    add("--json", type=Path, metavar="FILE", help="write the report as JSON too")
    add("--root", type=Path, default=Path(__file__).parents[2], help="the top of the tree to prove")
    add("--cache", type=Path, default=cache, metavar="DIR", help="default: %(default)s")
    add("--cold", action="store_true", help="prove all anew, and leave the cache as it is")
    add("--whole", action="store_true", help="the FILEs are the whole layer: check audit and lock")
    add("--audit-only", action="store_true", help="check the audit and the lock, and prove nothing")
    add("--write-lock", action="store_true", help="freeze the specifications, and prove nothing")
    words = sys.argv[1:]
    end = words.index("--") if "--" in words else len(words)
    options = parser.parse_intermixed_args(words[:end])
    options.cppflags = words[end + 1:]
    options.root = options.root.resolve()
    options.names = [name for name in options.function.split(",") if name]
    options.whole = (options.whole or not options.files) and not options.names and not options.only
    if options.write_lock and not options.whole:
        parser.error("--write-lock needs the whole layer")
    return options


def chosen_files(options: argparse.Namespace) -> list[Path]:
    files = [(options.root / name if (options.root / name).exists() else Path(name)).resolve()
             for name in options.files] or source.proved_sources(options.root)

    def holds_a_name(path: Path) -> bool:
        text = path.read_text(encoding="utf-8")
        return (any(each.body and each.name in options.names for each in source.functions(path))
                or any(f"lemma {name}" in text for name in options.names))

    return [path for path in dict.fromkeys(files) if not options.names or holds_a_name(path)]


def batches(targets: list[Target]) -> list[list[Target]]:
    found: list[list[Target]] = []
    for target in targets:
        if (not found or found[-1][0].file != target.file
                or found[-1][0].is_model != target.is_model
                or sum(each.size for each in found[-1]) + target.size > BATCH_SIZE):
            found.append([])
        found[-1].append(target)
    return found


def prove(tool: FramaC, pool: ThreadPoolExecutor, targets: list[Target],
          options: argparse.Namespace) -> Iterator[Result]:
    def key(target: Target) -> str:
        return digest(target.key, *coq.inputs(tool.root / target.file)) if target.names_coq \
            else target.key

    keys = {target: key(target) for target in targets}

    def prove_batch(batch: list[Target]) -> list[Result]:
        answers = tool.prove(tool.root / batch[0].file, batch[0].is_model,
                             {each.name: each.context for each in batch}, options.effort,
                             options.max_open, options.scripts)
        results = [Result(target, answers[target.name], cached=False) for target in batch]
        for result in results:
            # A failure is worked out again, so that the lines that it names are today's.
            if result.passed:
                tool.remember(keys[result.target], answers[result.target.name])
        return results

    fresh = []
    for target in targets:
        answer = tool.recall(keys[target])
        if answer is None:
            fresh.append(target)
        else:
            yield Result(target, answer, cached=True)
    for done in as_completed([pool.submit(prove_batch, batch) for batch in batches(fresh)]):
        yield from done.result()


def chosen_targets(units: list[Unit], names: list[str]) -> list[Target]:
    targets = [each for unit in units for each in unit.targets() if not names or each.name in names]
    missing = set(names) - {target.name for target in targets}
    if missing:
        raise ToolError(f"the prover sees no function or lemma named {', '.join(sorted(missing))}")
    return targets


def conclude(tool: FramaC, units: list[Unit], results: list[Result],
             options: argparse.Namespace) -> bool:
    problems = audit.missing_contracts(units, options.names) + audit.assumed_of_model(units)
    problems += sorted({warning for result in results for warning in result.warnings})
    assumed = []
    if results and options.slowest:
        report.print_slowest(results, options.slowest)
    if options.whole:
        assumed = audit.entries(options.root)[0]
        report.print_assumptions(assumed)
        problems += audit.unlisted_and_stale(options.root, units)
        problems += audit.misplaced(options.root, units) + audit.circular_lemmas(units)
        problems += equations.problems(tool, units)
        problems += agreement.unproved(units) + agreement.ambiguous(units)
        problems += macros.problems(tool, [options.root / unit.file for unit in units])
        problems += audit.broken_composition(units) + lock.differences(options.root, units)
    for result in results:
        report.print_failures(options.root, result, options.hypotheses)
    document = report.as_json(results, assumed, problems)
    if options.json:
        options.json.write_text(json.dumps(document, indent=1) + "\n", encoding="utf-8")
    verdict = "PASSED" if document["passed"] else "FAILED"
    print("", *problems, f"{verdict}: {report.summary(results)}; {len(problems)} other problems",
          sep="\n")
    return bool(document["passed"])


def run(options: argparse.Namespace, pool: ThreadPoolExecutor) -> bool:
    tool = FramaC(options.root, options.cache.resolve(), options.cppflags,
                  audit.trusted_functions(options.root))
    files = chosen_files(options)
    views = [(path, False) for path in files
             if options.only != "model" and not source.is_model(path)]
    views += [(path, True) for path in files if options.only != "safety" and tool.sees_model(path)]

    def describe(view: tuple[Path, bool]) -> Unit:
        return Unit(str(view[0]).removeprefix(f"{options.root}/"), tool.describe(*view), view[1])

    passes = list(pool.map(describe, views))
    # The model's pass sees all that the other does.
    units = list({unit.file: unit for unit in passes}.values())
    if options.write_lock:
        lock.write(options.root, units)
        return True
    results = []
    if not options.audit_only:
        targets = chosen_targets(passes, options.names)
        print(report.HEADING)
        for result in prove(tool, pool, targets, options):
            print(result.line(), flush=True)
            results.append(result)
    results.sort(key=lambda result: (result.target.file, result.target.line))
    return conclude(tool, units, results, options)


def main() -> int:
    options = parse_arguments()
    pool = ThreadPoolExecutor(options.jobs or os.cpu_count())
    empty_cache = tempfile.TemporaryDirectory()
    if options.cold:
        options.cache = Path(empty_cache.name)
    try:
        return 0 if run(options, pool) else 1
    except (ToolError, ScriptError, OSError, json.JSONDecodeError) as problem:
        print(f"prove.py: {problem}", file=sys.stderr)
        return 2
    finally:
        pool.shutdown(cancel_futures=True)
        empty_cache.cleanup()


if __name__ == "__main__":
    sys.exit(main())
