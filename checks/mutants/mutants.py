#!/usr/bin/env python3
"""Makes small changes to the proved code, one at a time, and lists those that still prove.

Exit status 0: each leaves a goal open or is harmless; 1: not so; 2: one has no verdict.
"""

import argparse
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import neighbours  # noqa: F401
import catalog
import harmless
import named
from draw import LAYERS, Mutant, Population
from judge import Judge, Verdict


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--seed", type=int, default=1)
    add("--count", type=int, default=60)
    add("--folder", action="append", choices=LAYERS, help="draw only from these folders of src/")
    add("--named", action="store_true", help="plant the named faults, and draw nothing")
    add("--fault", action="append", default=[], metavar="NAME", help="or this one of faults.txt")
    add("--catalog", type=Path, metavar="FILE", help="or each fault of a file in that format")
    add("--list", action="store_true", help="print the mutants, and prove nothing")
    add("--patient", action="store_true", help="give each mutant all the provers of `make prove`")
    add("--jobs", type=int, default=2)
    add("--cc", default="cc")
    add("--cache", metavar="DIR", help="that of the proof, if not the usual one")
    return parser.parse_args()


def describe(mutant: Mutant) -> str:
    return f"{mutant.file}:{mutant.line}: {mutant.kind} {harmless.stanza(mutant)}"


def try_all(mutants: list[Mutant], reasons: harmless.Reasons, options: argparse.Namespace) -> int:
    judge = Judge(catalog.SOURCE, [f"--cache={options.cache}"] if options.cache else [],
                  options.patient)

    def timed(mutant: Mutant) -> tuple[Verdict, float]:
        if mutant.key in reasons:
            return Verdict("harmless", reasons[mutant.key]), 0
        start = time.monotonic()
        return judge.verdict(mutant), time.monotonic() - start

    print("\nIn brackets: the pass, and the effort. The unchanged function proves with the same.\n")
    counts: Counter[str] = Counter()
    survivors = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for mutant, (verdict, seconds) in zip(mutants, pool.map(timed, mutants)):
            if verdict.outcome == "survived":
                survivors.append(mutant)
            counts[verdict.outcome] += 1
            print(f"{describe(mutant)}\n  {verdict.outcome}, {seconds:.0f} s: {verdict.detail}",
                  flush=True)
    for mutant in survivors:
        print(f"\nSURVIVED at {mutant.file}:{mutant.line}\n{harmless.stanza(mutant)}")
    print(f"\nOf {len(mutants)} mutants, {counts['killed']} leave a goal open, "
          f"{counts['harmless']} are harmless, {counts['survived']} survive with no "
          f"reason, and {counts['error']} have no verdict.")
    return 2 if counts["error"] else 1 if survivors else 0


def main() -> int:
    options = parse_arguments()
    try:
        reasons: harmless.Reasons = {}
        if options.catalog:
            mutants = [named.as_mutant(fault) for fault in catalog.faults(options.catalog)]
        elif names := options.fault + named.IN_THE_DECODER * options.named:
            mutants = [named.planted(name) for name in names]
        else:
            folders = options.folder or LAYERS
            population = Population(catalog.SOURCE, options.cc)
            mutants = population.draw(options.seed, options.count, folders)
            reasons = harmless.read(harmless.LIST.read_text(encoding="utf-8"))
            total = len(population.within(folders))
            print(f"Seed {options.seed}: {len(mutants)} of {total} changes.")
        if options.list:
            print(*map(describe, mutants), sep="\n")
            return 0
        tools_are_sound = not options.named or named.tools_refuse_theirs()
        return max(try_all(mutants, reasons, options), 0 if tools_are_sound else 1)
    except (catalog.CatalogError, OSError, ValueError) as problem:
        print(f"mutants.py: {problem}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
