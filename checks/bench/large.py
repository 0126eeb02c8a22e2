#!/usr/bin/env python3
"""Checks vlzcat on inputs too large for `make check`: Debian's tarballs, and streams over 4 GiB.

usage: large.py VLZCAT CACHE
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from inputs import XZ, Cache, Trouble, digest, output_of, store

ENCODERS = {"long.xz": (*XZ, "-0"), "long.lz": ("lzip", "-0")}


def long_text() -> Iterator[bytes]:
    """Over 4 GiB that compress quickly, yet in which no two pieces are the same."""
    filler = bytes(range(251)) * 4001
    for n in range((1 << 32) // len(filler) + 100):
        yield b"piece %d\n" % n + filler


def agrees(vlzcat: str, path: Path, expected: str) -> bool:
    verdicts = []
    for threads in ("-T1", "-T2"):
        verdicts.append(digest(output_of([vlzcat, threads, str(path)])) == expected)
        print(f"{'PASS' if verdicts[-1] else 'FAIL'}: {path.name} {threads}", flush=True)
    return all(verdicts)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    vlzcat, cache = sys.argv[1], Cache(Path(sys.argv[2]))
    verdicts = [agrees(vlzcat, cache.files(name)[0], cache.expected_digest(name))
                for name in ("linux.tar.xz", "gcc.tar.xz")]
    expected = digest(long_text())
    with tempfile.TemporaryDirectory() as folder:
        for name, encoder in ENCODERS.items():
            store(Path(folder, name), long_text(), encoder)
            verdicts.append(agrees(vlzcat, Path(folder, name), expected))
    sys.exit(0 if all(verdicts) else 1)


if __name__ == "__main__":
    try:
        main()
    except Trouble as trouble:
        sys.exit(f"large.py: {trouble}")
