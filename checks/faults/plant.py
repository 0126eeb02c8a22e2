#!/usr/bin/env python3
"""Plants each fault of faults.txt in a copy of the tree, and prints which instruments catch it.

Exit status 0: all are caught, and the proof sees each memory fault; 1: not so; 2: no verdict.
"""

import argparse
import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

from catalog import SOURCE, CatalogError, Fault, faults
from variant import Variant

HUNTED = ["chunks.xz", "wrapping.xz", "text.lzma", "no-marker.lzma"]
TRACED = [["chunks.xz", "sha256.xz", "wrapping.xz"], ["text.lzma"]]
MARKS = {True: "x", False: ".", None: " "}
SKIPPED = 77  # The status of a test whose files are absent.
CPU_SECONDS = 30  # For a program that a fault sends into a loop.


class NoVerdict(Exception):
    pass


def run(*command: str | Path, stdin: bytes = b"", cpu_seconds: int = CPU_SECONDS,
        **variables: str) -> subprocess.CompletedProcess[bytes]:
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (cpu_seconds, cpu_seconds))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    return subprocess.run(command, input=stdin, capture_output=True, check=False, preexec_fn=limit,
                          env={**os.environ, **variables})


class Bench:
    """The copy, its three builds, and the instruments. Each says whether it sees a fault."""

    def __init__(self, options: argparse.Namespace) -> None:
        self.options = options
        self.work: Path = options.work
        self.tree = self.work / "tree"
        shutil.rmtree(self.work, ignore_errors=True)
        for folder in "src", "checks":
            shutil.copytree(SOURCE / folder, self.tree / folder, copy_function=shutil.copyfile)
        subprocess.run([sys.executable, SOURCE / "checks/fuzz/seeds.py", self.work / "seeds"],
                       check=True)
        generated = "src/hunt/embedded.c"
        shutil.copyfile(generated, self.tree / generated)
        self.checked = Path(shutil.copytree(self.tree, self.work / "checked"))
        self.instrument(*options.library)

        library = options.library + [str(path.relative_to(self.tree))
                                     for path in self.tree.glob("src/contract/*.c")]
        self.normal = Variant(self.tree, "normal", options.cc, ["-O1"], library)
        # With checks in it, optimising the symbol loop takes longer than running it without.
        self.contracts = Variant(self.checked, "contracts", options.cc, ["-DVLZ_CONTRACTS"],
                                 library)
        self.sanitized = Variant(self.tree, "sanitized", options.cc,
                                 ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"],
                                 library)
        self.instruments: dict[str, Callable[[], bool]] = {
            "tests": self.tests,
            "vlzhunt": lambda: bool(self.hunt(self.normal, "both", 1000)),
            "contracts": lambda: "contract violation" in self.hunt(self.contracts, "vlz", 140),
            "sanitizers": lambda: "sanitizer report" in self.hunt(self.sanitized, "vlz", 140),
            "replay": self.replay}
        if options.proof_only:
            self.instruments = {}

    def instrument(self, *names: str) -> None:
        subprocess.run([sys.executable, SOURCE / "src/contract/generator/instrument.py", self.tree,
                        self.checked, *names], check=True)

    def write(self, name: str, text: str) -> None:
        (self.tree / name).write_text(text, encoding="utf-8")
        self.instrument(name)

    def tests(self) -> bool:
        programs = (self.normal.link("test", sources, "-lcmocka", "-llzma")
                    for sources in self.options.test)
        # Running out of time is no catch: a slow machine would do that with no fault.
        return any(run(program, CMOCKA_TEST_ABORT="1", cpu_seconds=10).returncode
                   not in (0, SKIPPED, -signal.SIGKILL, -signal.SIGXCPU) for program in programs)

    def hunt(self, variant: Variant, target: str, cases: int) -> str:
        """The report, if there is a finding.

        The slow builds get few cases, so they first run what the normal build's hunt has found.
        """
        program = variant.link("vlzhunt", self.options.hunter, "-lpopt")
        findings = self.work / "findings"
        attempts: list[list[str | Path]] = [["--replay", case] for case in findings.glob("*.case")]
        attempts.append([f"--cases={cases}", "--time=3600", "--findings=1", "--shrink-time=0",
                         f"--out={findings}", *(self.work / "seeds" / name for name in HUNTED)])
        report = ""
        for words in attempts:
            done = run(program, f"--target={target}", "--timeout=0.5", *words,
                       ASAN_OPTIONS="symbolize=0", UBSAN_OPTIONS="symbolize=0")
            if done.returncode not in (0, 1):
                raise NoVerdict(f"vlzhunt failed: {done.stderr.decode()}")
            report += done.stdout.decode() * done.returncode
            if re.search("contract violation|sanitizer report|hang in", report):
                break
        return report

    def replay(self) -> bool:
        drive = self.contracts.link("drive", ["checks/model/drive.c"])
        trace = self.work / "trace"
        for names in TRACED:
            data = b"".join((self.work / "seeds" / name).read_bytes() for name in names)
            trace.unlink(missing_ok=True)
            run(drive, "7", "211", stdin=data, cpu_seconds=1, VLZ_TRACE=str(trace))
            if run(sys.executable, SOURCE / "checks/model/replay.py", trace).returncode == 1:
                return True
        return False

    def open_goals(self, functions: list[str], *effort: str) -> dict[str, str]:
        """For each function that is not proved, its first open goal."""
        report = self.work / "proof.json"
        report.unlink(missing_ok=True)
        done = run(sys.executable, SOURCE / "checks/proof/prove.py", f"--root={self.tree}",
                   f"--function={','.join(functions)}", "--max-open=1", f"--json={report}",
                   "--only=safety", "--explain=0", *effort, cpu_seconds=900)
        # Python's own status for a crash is 1 too.
        if done.returncode not in (0, 1) or not report.exists():
            raise NoVerdict(f"the prover failed: {done.stderr.decode()}")
        return {each["name"]: goal["title"]
                for each in json.loads(report.read_text(encoding="utf-8"))["functions"]
                for goal in reversed(each["goals"]) if goal["status"] == "open"}

    def sightings(self) -> dict[str, bool]:
        """Whether each instrument that was run sees a fault."""
        shutil.rmtree(self.work / "findings", ignore_errors=True)
        seen = {}
        for name, sees_fault in self.instruments.items():
            seen[name] = sees_fault()
            if seen[name] and self.options.first:
                break
        return seen

    def try_fault(self, fault: Fault, unproved: dict[str, str]) -> bool:
        proving = fault.memory and self.options.proof
        name, text = fault.plant()
        self.write(name, text)
        for variant in self.normal, self.contracts, self.sanitized:
            variant.take_change(name)
        seen = self.sightings()
        spoilt = fault.function in unproved
        goals = self.open_goals([fault.function]) if proving and not spoilt else {}
        goal = goals.get(fault.function)
        self.write(name, (SOURCE / name).read_text(encoding="utf-8"))

        passed = bool(goal if proving else any(seen.values()))
        marks = "".join(f"{MARKS[seen.get(each)]:^{len(each) + 1}}"
                        for each in self.instruments)
        proof = "open even without the fault" if spoilt else goal or "none"
        proof = f"{fault.function}: {proof}" if proving else "-"
        print(f"{fault.name:44}{marks} {proof}{'' if passed else '  MISSED'}", flush=True)
        return passed


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--work", type=Path, required=True, help="a folder that is made afresh")
    add("--cc", default="clang")
    add("--library", type=str.split, required=True, help="the sources of libvlz")
    add("--hunter", type=str.split, required=True, help="those of vlzhunt")
    add("--test", type=str.split, action="append", required=True, help="those of a unit test")
    add("--only", default="", metavar="TEXT", help="plant the faults whose names hold this")
    add("--first", action="store_true", help="stop at the first instrument that catches a fault")
    add("--no-proof", dest="proof", action="store_false", help="leave out the proof")
    add("--proof-only", action="store_true", help="plant the memory faults, for the proof alone")
    options = parser.parse_args()
    options.work = options.work.resolve()
    return options


def plant_all(options: argparse.Namespace) -> bool:
    chosen = [fault for fault in faults()
              if options.only in fault.name and (fault.memory or not options.proof_only)]
    if not chosen:
        raise NoVerdict(f"no fault's name holds '{options.only}'")
    bench = Bench(options)
    # What an instrument sees anyway would show nothing.
    functions = sorted({fault.function for fault in chosen if fault.memory})
    unproved = bench.open_goals(functions, "--patient") if functions and options.proof else {}
    false_alarms = [name for name, seen in bench.sightings().items() if seen]
    if false_alarms:
        raise NoVerdict(f"with no fault planted, these see one: {', '.join(false_alarms)}")
    print(f"{'fault':44}{' '.join(bench.instruments)}  open goal of the proof", flush=True)
    caught = sum(bench.try_fault(fault, unproved) for fault in chosen)
    print(f"{caught} of {len(chosen)} faults caught")
    return caught == len(chosen)


def main() -> int:
    try:
        return 0 if plant_all(parse_arguments()) else 1
    except (NoVerdict, CatalogError, OSError, subprocess.CalledProcessError) as problem:
        print(f"plant.py: {problem}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
