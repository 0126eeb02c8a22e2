#!/usr/bin/env python3
"""Proves the proved layer with Frama-C's WP. docs/proving.md is the manual.

Exit status 0: all is proved; 1: a goal is open or a rule is broken; 2: no verdict.
"""

import argparse
import json
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import report
from trusted import audit, lock, source
from trusted.layer import Layer, open_tree
from trusted.results import Result
from trusted.tools import ToolError
from trusted.unit import Target
from workbench import changes, command


def parse_arguments() -> argparse.Namespace:
    parser = command.parser(__doc__)
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="prove what these hold (default: PROVED_SOURCES)")
    add("--function", default="", metavar="NAME,...", help="prove only these functions or lemmas")
    add("--changed", metavar="REVISION", help="prove only what differs from that revision of git")
    add("--only", choices=["safety", "model"], help="make only that pass")
    add("--scripts", type=Path, metavar="DIR",
        help="where each open goal is kept as the prover got it (default: goals/ in the cache)")
    add("--explain", type=int, default=3, metavar="N", help="explain N open goals (default: 3)")
    add("--goal", default="", metavar="NAME", help="explain only the goal of that name")
    add("--quick", dest="effort", action="store_const", const="quick", default="normal",
        help="try only the first prover, briefly")
    add("--patient", dest="effort", action="store_const", const="patient",
        help="give a goal one more, long, try")
    add("--max-open", type=int, default=4, metavar="N",
        help="leave a function after N open goals (default: 4)")
    add("--slowest", type=int, default=0, metavar="N", help="list the N slowest files and goals")
    add("--json", type=Path, metavar="FILE", help="write the report as JSON too")
    add("--cold", action="store_true", help="prove all anew, and leave the cache as it is")
    add("--whole", action="store_true", help="the FILEs are the whole layer: check audit and lock")
    add("--audit-only", action="store_true", help="check the audit and the lock, and prove nothing")
    add("--write-lock", action="store_true", help="freeze the specifications, and prove nothing")
    options = command.parse(parser)
    options.names = [name for name in options.function.split(",") if name]
    options.whole = (options.whole or not options.files) and not options.names and not options.only
    options.scripts = (options.scripts or options.cache / "goals").resolve()
    if options.write_lock and not options.whole:
        parser.error("--write-lock needs the whole layer")
    return options


def chosen_files(options: argparse.Namespace) -> list[Path]:
    files = [(options.root / name if (options.root / name).exists() else Path(name)).resolve()
             for name in options.files] or source.proved_sources(options.root)

    def holds_a_name(path: Path) -> bool:
        text = path.read_text(encoding="utf-8")
        # A step in assembly is a static function with no body that WP sees.
        return any(name in text and (
            re.search(rf"lemma\s+{re.escape(name)}\b", text)
            or any(each.name == name and (each.body or each.is_static)
                   for each in source.functions(path))) for name in options.names)

    return [path for path in dict.fromkeys(files) if not options.names or holds_a_name(path)]


def likely_to_lack_contracts(files: list[Path]) -> list[Path]:
    """It takes Frama-C a minute to read the layer after a change to a header, so these go first."""
    functions = [each for path in files for each in source.functions(path)]
    specified = {each.name for each in functions if each.contract}
    return list({each.path: None for each in functions if each.body and each.name not in specified})


def new_lemmas(layer: Layer) -> list[str]:
    """A function's proof may rest on these, and no whole run has passed them."""
    frozen = lock.read(layer.tool.root)
    return [each.names[0] for unit in layer.units for each in unit.definitions
            if frozen and each.kind == "lemma" and f"lemma {each.names[0]}" not in frozen
            and not Path(each.file).is_absolute()]


def chosen_targets(layer: Layer, options: argparse.Namespace) -> list[Target]:
    targets = layer.targets()
    if missing := set(options.names) - {target.name for target in targets}:
        raise ToolError(f"the prover sees no function or lemma named {', '.join(sorted(missing))}")
    if options.changed:
        targets = changes.changed_targets(layer, options.changed, options.cache, options.cppflags)
    return [each for each in targets if not options.names or each.name in options.names]


def conclude(layer: Layer, results: list[Result], problems: list[str],
             options: argparse.Namespace) -> bool:
    problems += sorted({warning for result in results for warning in result.warnings})
    passed = all(result.passed for result in results) and not problems
    assumed = audit.entries(options.root)[0] if options.whole else []
    if results and options.slowest and passed:
        report.print_slowest(results, options.slowest)
    if options.audit_only:
        report.print_assumptions(assumed)
    failures = report.failures(layer, results, options.effort, options.explain, options.goal,
                               options.scripts)
    if options.json:
        document = report.as_json(results, failures, assumed, problems, passed)
        options.json.write_text(json.dumps(document, indent=1) + "\n", encoding="utf-8")
    print("", *problems, f"{'PASSED' if passed else 'FAILED'}: {report.summary(results)}; "
          f"{len(problems)} other problems", sep="\n")
    return passed


def run(options: argparse.Namespace, pool: ThreadPoolExecutor) -> bool:
    tool, files = open_tree(options.root, options.cache, options.cppflags), chosen_files(options)
    # The callers of a function with no contract would each fail, and slowly.
    is_proving = not (options.audit_only or options.write_lock)
    for part in [likely_to_lack_contracts(files), files] if is_proving else [files]:
        layer = Layer(tool, part, pool, options.only)
        problems = audit.missing_contracts(layer.units, options.names)
        if problems and is_proving:
            return conclude(layer, [], problems, options)
    if options.names and not options.only and (lemmas := new_lemmas(layer)):
        options.names += lemmas
        layer = Layer(tool, chosen_files(options), pool)
    if options.write_lock:
        lock.write(options.root, lock.current(layer.units))
        return True
    results = []
    if not options.audit_only:
        targets = chosen_targets(layer, options)
        print(report.HEADING)
        for result in layer.prove(targets, options.effort, options.max_open):
            if not (result.cached and options.whole):
                print(report.line(result), flush=True)
            results.append(result)
    results.sort(key=lambda result: (result.target.file, result.target.line))
    return conclude(layer, results, problems + layer.problems(options.whole), options)


def main() -> int:
    options = parse_arguments()
    pool = ThreadPoolExecutor(options.jobs)
    empty_cache = tempfile.TemporaryDirectory()
    if options.cold:
        options.cache = Path(empty_cache.name)
    try:
        return 0 if run(options, pool) else 1
    except (ToolError, OSError, json.JSONDecodeError) as problem:
        print(f"prove.py: {problem}", file=sys.stderr)
        return 2
    finally:
        pool.shutdown(cancel_futures=True)
        empty_cache.cleanup()


if __name__ == "__main__":
    sys.exit(main())
