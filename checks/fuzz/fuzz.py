#!/usr/bin/env python3
"""Builds the libFuzzer harnesses with contracts and sanitizers on, and runs them."""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import lookalikes
import seeds

SOURCE = Path(__file__).resolve().parents[2]

# Each harness, and its executions in the short pass: about four seconds' worth.
HARNESSES = {"xz": 8000, "lzma": 5000, "lz": 5000, "raw": 5000, "assembly": 5000, "schedule": 1500,
             "threads": 1500, "seek": 2000, "salvage": 2000, "liblzma": 2000}

INPUT_MAX = 4096

FLAGS = ["-std=c11", "-O2", "-g", "-pthread", "-fno-omit-frame-pointer", f"-I{SOURCE}/src",
         f"-I{SOURCE}/checks", "-D_GNU_SOURCE", "-D_FILE_OFFSET_BITS=64", '-DPACKAGE_VERSION="0"',
         "-DHAVE_LIBLZMA", "-DVLZ_CONTRACTS", '-DVLZ_SANITIZERS="address,undefined"',
         "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


@dataclass
class Result:
    harness: str
    passed: bool
    seconds: float
    cpu_seconds: float
    log: str

    def last(self, pattern: str) -> str:
        return str((["-"] + re.findall(pattern, self.log))[-1])

    def row(self) -> str:
        executions = self.last(r"number_of_executed_units: (\d+)")
        edges = self.last(r" cov: (\d+)")
        return (f"{self.harness:10}{self.seconds:9.0f}{self.cpu_seconds:9.0f}{executions:>12}"
                f"{edges:>7}  {'clean' if self.passed else 'FAILED'}")


def guidance(source: str) -> list[str]:
    """Only the library guides the fuzzer.

    Tracing comparisons finds magic numbers in headers. In the loops over the data it finds nothing,
    and takes most of the time.
    """
    if source.startswith(("src/hunt/", "checks/")):
        return []
    hot = source.startswith(("src/core/", "src/digest/", "src/filter/"))
    return ["-fsanitize=fuzzer-no-link"] + ["-fno-sanitize-coverage=trace-cmp"] * hot


def shipped_loop(options: argparse.Namespace) -> list[str]:
    """What assembly.c links beside the rest: the symbol loop, optimised and with no checks."""
    target = options.work / "objects/shipped.o"
    names = ["symbols_decode", "symbols_try"]
    renamed = [f"-Dvlz_{name}=shipped_{name}" for name in names]
    subprocess.run([*shlex.split(options.cc), "-std=c11", "-O2", "-g", f"-I{SOURCE}/src", *renamed,
                    "-c", SOURCE / "src/core/symbols.c", "-o", target], check=True)
    return [str(target), *(f"-Wl,--wrap=vlz_{name}" for name in names)]


def build(options: argparse.Namespace) -> None:
    checked = options.work / "checked"
    compiler = [*shlex.split(options.cc), f"-I{checked}/src", *FLAGS]

    def compile_one(source: str) -> Path:
        target: Path = options.work / "objects" / (source.replace("/", "-") + ".o")
        path = (checked if source.startswith("src/") else SOURCE) / source
        subprocess.run([*compiler, *guidance(source), "-c", path, "-o", target], check=True)
        return target

    def link(harness: str, objects: list[Path]) -> None:
        own = compile_one(f"checks/fuzz/{harness}.c")
        more = shipped_loop(options) if harness == "assembly" else []
        subprocess.run([*compiler, "-fsanitize=fuzzer", own, *more, *objects, "-llzma",
                        "-o", options.work / harness], check=True)

    (options.work / "objects").mkdir(parents=True, exist_ok=True)
    # The tree's own configuration may have left out the support for contracts.
    support = [str(path.relative_to(SOURCE)) for path in SOURCE.glob("src/contract/*.c")]
    subprocess.run([sys.executable, "-B", SOURCE / "src/contract/generator/instrument.py", SOURCE,
                    checked,
                    *(name for name in options.sources + support if name.startswith("src/"))],
                   check=True)
    shared = sorted({name for name in options.sources + support if name.endswith(".c")})
    with ThreadPoolExecutor(options.jobs) as pool:
        objects = list(pool.map(compile_one, shared))
        list(pool.map(lambda harness: link(harness, objects), options.harnesses))
    generator = compile_one("checks/fuzz/lookalike.c")
    without_harness = [path for path in objects if not path.name.startswith("checks-")]
    subprocess.run([*compiler, "-fsanitize=fuzzer-no-link", generator, *without_harness, "-llzma",
                    "-o", options.work / "lookalike"], check=True)


def lookalike_files(work: Path) -> dict[str, bytes]:
    return {f"{kind}-{seed}.{kind[:2]}":
            lookalikes.make(kind, seed, seed * INPUT_MAX // 24, work / "lookalike").file
            for kind in lookalikes.KINDS for seed in range(10)}


def corpus_folders(harness: str, work: Path, fresh: bool) -> list[Path]:
    """The first grows from run to run, unless the run is to be repeatable."""
    grown = work / ("short-corpus" if fresh else "corpus") / harness
    if fresh and grown.exists():
        shutil.rmtree(grown)
    grown.mkdir(parents=True, exist_ok=True)
    for index, data in enumerate(seeds.inputs(harness, lookalike_files(work))):
        (grown / f"seed-{index}").write_bytes(data)
    conformance = os.environ.get("VLZ_CONFORMANCE", "")
    if harness in ("xz", "lzma", "lz") and not fresh and os.path.isdir(conformance):
        return [grown, Path(conformance)]
    return [grown]


def run(harness: str, options: argparse.Namespace) -> Result:
    short = options.time is None
    # Compared values include addresses, which would make each short pass different.
    extent = ([f"-runs={HARNESSES[harness]}", "-seed=1", "-use_cmp=0"] if short
              else [f"-max_total_time={options.time}"])
    command = [options.work / harness, *extent, f"-max_len={INPUT_MAX}", "-timeout=120",
               "-reload=0", "-print_final_stats=1", "-print_funcs=0",
               f"-artifact_prefix={options.work}/{harness}-",
               *corpus_folders(harness, options.work, short)]
    log_path = options.work / f"{harness}.log"
    start = time.monotonic()
    with log_path.open("wb") as log, subprocess.Popen(command, stdout=log, stderr=log) as child:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    return Result(harness, status == 0, time.monotonic() - start, usage.ru_utime + usage.ru_stime,
                  log_path.read_text(errors="replace"))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="+", help="what each harness links, from the tree's top")
    parser.add_argument("--work", type=Path, required=True, help="for programs, corpora and logs")
    parser.add_argument("--cc", default="clang")
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("--time", type=int, help="seconds a harness; without it, the short pass")
    parser.add_argument("--harnesses", type=str.split, default=[], help="by default, all")
    options = parser.parse_args()
    options.harnesses = options.harnesses or list(HARNESSES)
    options.work = options.work.resolve()
    if not set(options.harnesses) <= set(HARNESSES):
        parser.error("the harnesses are: " + " ".join(HARNESSES))
    if options.jobs < 1 or (options.time is not None and options.time < 1):
        parser.error("the time and the jobs must be at least 1")
    return options


def main() -> int:
    options = parse_arguments()
    try:
        build(options)
    except (OSError, subprocess.CalledProcessError):
        sys.exit("fuzz: cannot build; this needs clang, libclang-rt-dev and liblzma-dev")
    print("harness     seconds      CPU  executions  edges", flush=True)
    failures = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for result in pool.map(lambda harness: run(harness, options), options.harnesses):
            print(result.row(), flush=True)
            if not result.passed:
                failures.append(result)
    for result in failures:
        report = re.split(r"^#\d+\t.*\n", result.log, flags=re.MULTILINE)[-1]
        print(f"\n{result.harness}:\n{report}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
