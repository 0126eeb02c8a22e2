#!/usr/bin/env python3
"""Times vlzcat beside its peers on real files, and writes bench.json, bench.md and bench.svg.

vlzcat and the first xz run into each sink; other peers and builds run into /dev/null alone, half
as often. The exit status is 1 for a wrong output or a failed run, not for a missed target.
"""

import argparse
import math
import os
import platform
import re
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import plan
from chart import chart
from inputs import Cache, Trouble, digest, output_of
from plan import Program, Row
from report import report
from results import OURS, Results, Timing


def names_among(choices: Iterable[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        for name in text.split(","):
            if name not in choices:
                raise argparse.ArgumentTypeError(f"'{name}' is not one of {','.join(choices)}")
        return text.split(",")
    return parse


def name_and_path(text: str) -> tuple[str, str]:
    name, _, path = text.partition("=")
    if not name or not path or name == OURS:
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=PATH, with a name of its own")
    return name, path


def parse_arguments() -> argparse.Namespace:
    rows = [row.name for row in plan.ROWS] + ["scaling"]
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--vlzcat", required=True, metavar="PATH")
    add("--stopwatch", required=True, metavar="PATH")
    add("--cache", required=True, type=Path, metavar="FOLDER", help="keeps packages and inputs")
    add("--out", type=Path, default=Path("bench-results"), metavar="FOLDER")
    add("--peer", type=name_and_path, action="append", default=[], metavar="KIND=PATH",
        help=f"a peer besides those on the PATH; KIND is one of {', '.join(plan.USUAL_PEERS)}")
    add("--build", type=name_and_path, action="append", default=[], metavar="NAME=PATH",
        help="another build of vlzcat")
    add("--one-peer", action="store_true", help="compare with the first xz alone")
    add("--rows", type=names_among(rows), default=rows, help=f"some of {','.join(rows)}")
    add("--sinks", type=names_among(plan.SINKS), default=list(plan.SINKS),
        help=f"some of {','.join(plan.SINKS)}")
    add("--repeats", type=int, default=5, help="default 5, and half that for the long rows")
    arguments = parser.parse_args()
    if arguments.repeats < 1:
        parser.error("--repeats must be at least 1")
    return arguments


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{model[1] if model else platform.machine()}, {len(os.sched_getaffinity(0))} cores"


class Runner:
    def __init__(self, cache: Cache, stopwatch: str) -> None:
        self.cache = cache
        self.stopwatch = stopwatch

    def command(self, program: Program, row: Row) -> list[str]:
        return program.command(row.threads, [str(path) for path in self.cache.files(row.input)])

    def verify(self, program: Program, row: Row) -> None:
        """Checks the output: vlzcat's in every run, and a peer's once for each of its binaries."""
        expected = self.cache.expected_digest(row.input)
        key = digest([Path(program.path).read_bytes(), f"{row.name} {expected}".encode()])
        mark = self.cache.data / "verified" / key
        if mark.exists():
            return
        if digest(output_of(self.command(program, row))) != expected:
            raise Trouble(f"{program.name} gives wrong bytes for {row.input}")
        if program.kind != "vlzcat":
            mark.parent.mkdir(exist_ok=True)
            mark.touch()

    def time(self, program: Program, row: Row, timing: Timing) -> None:
        scratch = self.cache.data / f"output.{os.getpid()}"
        sink = str(scratch) if timing.sink == "file" else timing.sink
        try:
            seconds, kib = b"".join(output_of(
                [self.stopwatch, sink, str(row.launches), *self.command(program, row)])).split()
        finally:
            scratch.unlink(missing_ok=True)
        timing.seconds.append(float(seconds))
        timing.peak_kib = max(timing.peak_kib, int(kib))

    def race(self, row: Row, sink: str, runs: dict[Program, int]) -> list[Timing]:
        """Takes the programs in turn, so that a slow spell of the machine falls on all of them."""
        timings = {program: Timing(row.name, sink, program.name) for program in runs}
        for lap in range(max(runs.values())):
            for program in reversed(runs) if lap % 2 else runs:
                if lap < runs[program]:
                    self.time(program, row, timings[program])
        return list(timings.values())


def measure(arguments: argparse.Namespace) -> Results:
    ours = Program(OURS, "vlzcat", plan.locate(arguments.vlzcat))
    builds = [Program(name, "vlzcat", plan.locate(path)) for name, path in arguments.build]
    peers = plan.find_peers(arguments.peer)[:1 if arguments.one_peer else None]
    results = Results(describe_machine(), [peer.name for peer in peers],
                      [build.name for build in builds],
                      {program.name: program.version() for program in (ours, *builds)})
    runner = Runner(Cache(arguments.cache), plan.locate(arguments.stopwatch))

    for row in (row for row in plan.ROWS if row.name in arguments.rows):
        print(f"timing: {row.title}", file=sys.stderr)
        repeats = math.ceil(arguments.repeats / 2) if row.long else arguments.repeats
        pair = {ours: repeats, peers[0]: repeats}
        others = {program: max(1, repeats // 2) for program in peers[1:] + builds
                  if program.takes(row) and "null" in arguments.sinks}
        for program in pair | others:
            runner.verify(program, row)
        for sink in arguments.sinks:
            results.timings += runner.race(row, sink, pair | others if sink == "null" else pair)

    for title, name, threads in plan.SCALING if "scaling" in arguments.rows else ():
        print(f"timing: scaling, {title}", file=sys.stderr)
        for size in (1, 10):
            # As much data in all at each size: the best of shorter runs would be luckier.
            row = Row(f"{name}-x{size}-T{threads}", title, f"{name}-x{size}.xz", threads, 0,
                      launches=10 // size)
            runner.verify(ours, row)
            results.timings += runner.race(row, "null", {ours: math.ceil(arguments.repeats / 2)})
    return results


def main() -> None:
    arguments = parse_arguments()
    try:
        arguments.out.mkdir(parents=True, exist_ok=True)
        results = measure(arguments)
        for suffix, content in (("json", results.to_json()), ("md", report(results)),
                                ("svg", chart(results))):
            (arguments.out / f"bench.{suffix}").write_text(content)
    except (Trouble, OSError) as trouble:
        sys.exit(f"bench: {trouble}")
    print(report(results), end="")
    print(f"wrote bench.json, bench.md and bench.svg in {arguments.out}", file=sys.stderr)


if __name__ == "__main__":
    main()
