#!/usr/bin/env python3
"""Runs the tests in a build of their own, and measures their line coverage of the proved layer.

Only lines that do something are counted: not braces or comments.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

REQUIRED_PERCENT = 95

NOT_CODE = re.compile(r"/\*.*?\*/|//[^\n]*|^[ \t]*#(?:\\\n|[^\n])*|\belse\b|[{}]", re.S | re.M)


def code_lines(text: str) -> set[int]:
    bare = NOT_CODE.sub(lambda found: "\n" * found[0].count("\n"), text)
    return {number for number, line in enumerate(bare.split("\n"), 1) if line.strip()}


def spans(lines: list[int]) -> str:
    """Such as "3-5 9"."""
    runs: list[list[int]] = []
    for line in lines:
        if runs and runs[-1][-1] == line - 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    return " ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def llvm_tool(compiler: str, name: str) -> str:
    """The one that goes with the compiler: the profile's format changes between releases."""
    return subprocess.check_output([*compiler.split(), f"-print-prog-name={name}"],
                                   text=True).strip()


def run_tests(options: argparse.Namespace) -> bool:
    build, profiles = options.work / "build", options.work / "profiles"
    build.mkdir(exist_ok=True)
    environment = {**os.environ, "LLVM_PROFILE_FILE": f"{profiles}/%m.profraw"}
    # The flags are part of CC, so that tests which link the library have them too.
    subprocess.run(["../source/configure", "-q", "--disable-shared",
                    f"CC={options.cc} -fprofile-instr-generate -fcoverage-mapping", "CFLAGS=-O1",
                    "CPPFLAGS=-DVLZ_COVERAGE"], cwd=build, env=environment, check=True)
    subprocess.run(["make"], cwd=build, env=environment, check=True)
    shutil.rmtree(profiles, ignore_errors=True)
    # A test runs vlzcat as another user, who must be able to add to its profile.
    subprocess.run(["./vlzcat", "--version"], cwd=build, env=environment, check=True)
    for profile in profiles.iterdir():
        profile.chmod(0o666)
    return subprocess.run(["make", "check"], cwd=build, env=environment,
                          check=False).returncode == 0


def is_program(path: Path) -> bool:
    if not path.is_file() or not os.access(path, os.X_OK):
        return False
    return b"__llvm_covmap" in path.read_bytes()


def line_counts(options: argparse.Namespace) -> dict[Path, dict[int, int]]:
    merged = options.work / "merged.profdata"
    subprocess.run([llvm_tool(options.cc, "llvm-profdata"), "merge", "-o", merged,
                    *(options.work / "profiles").glob("*.profraw")], check=True)
    first, *others = sorted(filter(is_program, (options.work / "build").rglob("*")))
    tracefile = subprocess.check_output(
        [llvm_tool(options.cc, "llvm-cov"), "export", "-format=lcov", f"-instr-profile={merged}",
         first, *(f"-object={other}" for other in others)], text=True)
    (options.work / "lcov.info").write_text(tracefile, encoding="utf-8")
    counts = {}
    for record in tracefile.split("SF:")[1:]:
        counts[Path(record.partition("\n")[0]).resolve()] = {
            int(line): int(count) for line, count in re.findall(r"^DA:(\d+),(\d+)", record, re.M)}
    return counts


def report(options: argparse.Namespace, counts: dict[Path, dict[int, int]]) -> bool:
    total = missed = 0
    print(f"\n{'file':32} lines  missed")
    for name in sorted(options.files):
        path = options.work / "source" / name
        lines = sorted(code_lines(path.read_text(encoding="utf-8")) & set(counts.get(path, {})))
        gaps = [line for line in lines if counts[path][line] == 0]
        if lines:
            print(f"{name:32} {len(lines):5}  {spans(gaps)}".rstrip())
        total += len(lines)
        missed += len(gaps)
    percent = 100 * (total - missed) / max(total, 1)
    print(f"The tests run {total - missed} of the proved layer's {total} lines: {percent:.1f}% "
          f"({REQUIRED_PERCENT}% is required).")
    return percent >= REQUIRED_PERCENT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", help="the proved layer, from the top of the tree")
    parser.add_argument("--work", type=Path, required=True, help="holds the tree, as source/")
    parser.add_argument("--cc", default="clang")
    options = parser.parse_args()
    options.work = options.work.resolve()
    try:
        passed = run_tests(options)
        covered = report(options, line_counts(options))
    except (OSError, subprocess.CalledProcessError, ValueError) as problem:
        sys.exit(f"coverage: {problem}\nThis needs clang, libclang-rt-dev and llvm.")
    if not passed:
        print("coverage: some tests failed", file=sys.stderr)
    return 0 if passed and covered else 1


if __name__ == "__main__":
    sys.exit(main())
