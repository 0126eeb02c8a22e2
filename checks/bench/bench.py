#!/usr/bin/env python3
"""Times vlzcat beside its peers on real files, and writes bench.json, bench.md and bench.svg.

vlzcat, the first xz, a 7-Zip with its assembly and any baseline run into each sink; other peers and
builds run into /dev/null alone, half as often.
The tables scaling, shapes and caller measure vlzcat alone.
The table `interfaces` times small pieces and each mode against the first xz, or its liblzma.
The tables of `preloaded` time other programs, into /dev/null, on libvlz-lzma and on liblzma.
The exit status is 1 for a wrong output or a failed run, not for a missed target.
"""

import argparse
import math
import os
import platform
import re
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import plan
from chart import chart
from inputs import Cache, Trouble, digest, output_of
from plan import Program, Row
from report import report
from results import BASELINE, LIBLZMA, OUR_LIBRARY, OURS, Results, Timing


def names_among(choices: Iterable[str]) -> Callable[[str], list[str]]:
    def parse(text: str) -> list[str]:
        for name in text.split(","):
            if name not in choices:
                raise argparse.ArgumentTypeError(f"'{name}' is not one of {','.join(choices)}")
        return text.split(",")
    return parse


def name_and_path(text: str) -> tuple[str, str]:
    name, _, path = text.partition("=")
    if not name or not path or name in (OURS, BASELINE):
        raise argparse.ArgumentTypeError(f"'{text}' is not NAME=PATH, with a name of its own")
    return name, path


def parse_arguments() -> argparse.Namespace:
    rows = [row.name for row in plan.ROWS] + ["main", *TABLES, "interfaces", "preloaded"]
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--vlzcat", required=True, metavar="PATH")
    add("--stopwatch", required=True, metavar="PATH")
    add("--cache", required=True, type=Path, metavar="FOLDER", help="keeps packages and inputs")
    add("--out", type=Path, default=Path("bench-results"), metavar="FOLDER")
    add("--peer", type=name_and_path, action="append", default=[], metavar="KIND=PATH",
        help=f"a peer besides those on the PATH; KIND is one of {', '.join(plan.USUAL_PEERS)}")
    add("--conda-xz", action="store_true",
        help="unless an xz is given, install conda-forge's xz 5.8 in the cache, as the first peer")
    add("--build", type=name_and_path, action="append", default=[], metavar="NAME=PATH",
        help="another build of vlzcat")
    add("--baseline", metavar="PATH", help="an earlier vlzcat, to show what got slower or larger")
    add("--library", nargs=2, metavar=("LIBRARY", "DRIVER"),
        help="libvlz-lzma.so, and the program made from buffers.c")
    add("--one-peer", action="store_true", help="compare with the first xz alone")
    add("--rows", type=names_among(rows), default=rows,
        help=f"some of {','.join(rows)}; main is all before it")
    add("--sinks", type=names_among(plan.SINKS), default=list(plan.SINKS),
        help=f"some of {','.join(plan.SINKS)}")
    add("--repeats", type=int, default=5,
        help="default 5; half that for long rows, scaling and caller, and twice that for shapes")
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

    def command(self, program: Program, row: Row, *options: str) -> list[str]:
        return program.command(row.threads, [*options, *map(str, self.cache.files(row.input))])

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

    def verify_preloaded(self, ours: Program, theirs: Program, row: Row) -> None:
        """The loader only warns of a library that it cannot load, so this asks for a recording.
        That of millions of calls would take long."""
        probe = replace(row, input="tiny.xz") if ours.kind == "plain" else row
        with tempfile.TemporaryDirectory() as records:
            digest(output_of(["env", f"VLZ_RECORD={records}",
                              *self.command(ours, probe, *row.options)]))
            if not os.listdir(records):
                raise Trouble(f"{row.title}: {ours.name} did not decode")
        output = digest(output_of(self.command(ours, row, *row.options)))
        if output != digest(output_of(self.command(theirs, row, *row.options))):
            raise Trouble(f"{row.title}: {ours.name} gives wrong bytes")

    def time(self, program: Program, row: Row, timing: Timing) -> None:
        scratch = self.cache.data / f"output.{os.getpid()}"
        sink = str(scratch) if timing.sink == "file" else timing.sink
        try:
            command = self.command(program, row, *row.options)
            kib, seconds, cpu, caller = b"".join(output_of(
                [self.stopwatch, sink, str(row.launches), *command])).split()
        finally:
            scratch.unlink(missing_ok=True)
        timing.seconds.append(float(seconds))
        timing.cpu_seconds.append(float(cpu))
        timing.caller_seconds.append(float(caller))
        timing.peak_kib = max(timing.peak_kib, int(kib))

    def race(self, sink: str, runs: dict[tuple[Program, Row], int]) -> list[Timing]:
        """Takes the runs in turn, so that a slow spell of the machine falls on all of them."""
        timings = {(program, row): Timing(row.name, sink, program.name) for program, row in runs}
        for lap in range(max(runs.values())):
            for run in reversed(runs) if lap % 2 else runs:
                if lap < runs[run]:
                    self.time(*run, timings[run])
        return list(timings.values())

    def race_rows(self, program: Program, rows: list[Row], repeats: int) -> list[Timing]:
        print(f"timing: {rows[0].title}", file=sys.stderr)
        for row in rows:
            self.verify(program, row)
        return self.race("null", {(program, row): repeats for row in rows})


def scaling(runner: Runner, ours: Program, repeats: int) -> Iterator[Timing]:
    for title, name, threads in plan.SCALING:
        # As much data in all at each size: the best of shorter runs would be luckier.
        rows = [Row(f"{name}-x{size}-T{threads}", f"scaling, {title}", f"{name}-x{size}.xz",
                    threads, 0, launches=10 // size) for size in (1, 10)]
        yield from runner.race_rows(ours, rows, math.ceil(repeats / 2))


def shapes(runner: Runner, ours: Program, repeats: int) -> Iterator[Timing]:
    for name, title in plan.SHAPES.items():
        rows = [Row(f"{name}-T{threads}", f"shapes, {title}", name, threads, 0)
                for threads in plan.SHAPE_THREADS]
        yield from runner.race_rows(ours, rows, 2 * repeats)


def caller(runner: Runner, ours: Program, repeats: int) -> Iterator[Timing]:
    for name, title in plan.CALLER.items():
        if runner.cache.can_make(name):
            row = Row(name, f"the calling thread, {title}", name, 2, 0, options=("-t",))
            yield from runner.race_rows(ours, [row], math.ceil(repeats / 2))
        else:
            print(f"left out: {title}, which needs a newer xz: give XZ=PATH", file=sys.stderr)


TABLES = {"scaling": scaling, "shapes": shapes, "caller": caller}


def preloaded(runner: Runner, library: str, driver: str, xz: Program,
              repeats: int) -> Iterator[Timing]:
    def race(kind: str, path: str, row: Row, liblzma: str = "") -> list[Timing]:
        print(f"timing: {row.title}", file=sys.stderr)
        ours = Program(OUR_LIBRARY, kind, plan.locate(path), str(Path(library).resolve(True)))
        theirs = Program(LIBLZMA, kind, ours.path, liblzma)
        if row is not plan.LOADING:
            runner.verify_preloaded(ours, theirs, row)
        return runner.race("null", {(ours, row): repeats, (theirs, row): repeats})

    for kind, row in plan.PRELOADED:
        if os.path.exists(plan.PRELOADED_PATHS[kind]):
            yield from race(kind, plan.PRELOADED_PATHS[kind], row)
        else:
            print(f"left out: {row.title}: no {plan.PRELOADED_PATHS[kind]}", file=sys.stderr)
    if liblzma := plan.liblzma_of(xz):
        for row in plan.BUFFERS:
            yield from race("plain", driver, row, liblzma)
    else:
        print(f"left out: the sizes of buffer, since {xz.name} loads no liblzma", file=sys.stderr)
    yield from race("plain", "true", plan.LOADING)


def interfaces(runner: Runner, ours: Program, xz: Program, library_parts: list[str] | None,
               repeats: int) -> Iterator[Timing]:
    for each in plan.INTERFACES:
        row = each.row
        print(f"timing: {row.title}", file=sys.stderr)
        if each.kind == "vlzcat":
            runner.verify(ours, row)
            yield from runner.race("null", {(ours, row): repeats,
                                            (xz, replace(row, options=each.xz_options)): repeats})
            continue
        liblzma = plan.liblzma_of(xz)
        path = plan.PRELOADED_PATHS.get(each.kind, library_parts[1] if library_parts else "")
        if not (library_parts and liblzma and os.path.exists(path)):
            print("left out: it needs libvlz-lzma, a liblzma and the program", file=sys.stderr)
            continue
        theirs = Program(xz.name, each.kind, plan.locate(path), liblzma)
        preloading = replace(theirs, name=OURS, preload=str(Path(library_parts[0]).resolve(True)),
                             variables=() if each.kind == "plain" else ("VLZ_THREADS=0",))
        runner.verify_preloaded(preloading, theirs, row)
        yield from runner.race("null", {(preloading, row): repeats, (theirs, row): repeats})


def measure(arguments: argparse.Namespace) -> Results:
    def vlzcat(name: str, path: str) -> Program:
        return Program(name, "vlzcat", plan.locate(path))

    ours = vlzcat(OURS, arguments.vlzcat)
    baseline = [vlzcat(BASELINE, arguments.baseline)] if arguments.baseline else []
    builds = [vlzcat(*build) for build in arguments.build]
    given = arguments.peer
    if arguments.conda_xz and not any(kind == "xz" for kind, _ in given):
        given = plan.conda_xz(arguments.cache / "xz") + given
    peers = plan.find_peers(given)[:1 if arguments.one_peer else None]
    results = Results(describe_machine(), [peer.name for peer in peers],
                      [build.name for build in builds],
                      {program.name: program.version() for program in (ours, *baseline, *builds)})
    runner = Runner(Cache(arguments.cache, peers[0].path), plan.locate(arguments.stopwatch))

    for row in (row for row in plan.ROWS if {row.name, "main"} & set(arguments.rows)):
        print(f"timing: {row.title}", file=sys.stderr)
        repeats = math.ceil(arguments.repeats / 2) if row.long else arguments.repeats
        rivals = [peer for peer in peers if peer.name in results.rivals and peer.takes(row)]
        chief = {(program, row): repeats for program in (ours, *rivals, *baseline)}
        others = {(program, row): max(1, repeats // 2) for program in peers + builds
                  if program not in rivals and program.takes(row) and "null" in arguments.sinks}
        for run in chief | others:
            runner.verify(*run)
        for sink in arguments.sinks:
            results.timings += runner.race(sink, chief | others if sink == "null" else chief)

    for name, table in TABLES.items():
        if name in arguments.rows:
            results.timings += table(runner, ours, arguments.repeats)
    if "interfaces" in arguments.rows:
        results.timings += interfaces(runner, ours, peers[0], arguments.library, arguments.repeats)
    if "preloaded" in arguments.rows and arguments.library:
        library, driver = arguments.library
        results.timings += preloaded(runner, library, driver, peers[0], arguments.repeats)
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
