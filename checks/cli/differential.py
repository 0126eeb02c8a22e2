"""Runs the command lines of differential.txt through xz and through vlzcat, and compares them.

The reference is the program that VLZ_REFERENCE_XZ names, or else the xz on the PATH.
"""

import lzma
import os
import re
import shutil
import stat
import subprocess
import tempfile
import unittest
from pathlib import Path

import harness
from harness import TEXT, alone, lzip, noise, xz
from kit import LZMA1, LZMA2, raw

REFERENCE = shutil.which(os.environ.get("VLZ_REFERENCE_XZ", "xz"))
OLDEST_REFERENCE = (5, 4)
SAMPLE_TIME_NS = 1_500_000_000_123_456_789

SAMPLES = {
    "a.xz": xz(),
    "b.xz": xz(b"another file\n", lzma.CHECK_SHA256),
    "-dash.xz": xz(),
    "old.lzma": alone(),
    "member.lz": lzip(),
    "archive.txz": xz(),
    "archive.tlz": alone(),
    "custom.pack": xz(),
    "plain": TEXT,
    "empty": b"",
    "twice.xz": xz() + bytes(8) + xz(b"second\n"),
    "garbage.xz": xz() + b"this is not a stream\n",
    "cut.xz": xz()[:-5],
    "wrongcheck.xz": harness.with_wrong_check(xz()),
    "unknowncheck.xz": harness.xz_with_unknown_check(),
    "zeros.xz": xz(bytes(20000) + TEXT + bytes(50000)),
    "lzma2.raw": raw(TEXT, LZMA2),
    "lzma1.raw": raw(TEXT, {**LZMA1, "lc": 1, "lp": 2, "pb": 0}),
    "filtered.raw": raw(noise(8000), {"id": lzma.FILTER_DELTA, "dist": 3},
                        {"id": lzma.FILTER_X86, "start_offset": 16}, LZMA2),
}


def cases():
    """Yields the oldest xz that each command line suits, and the line."""
    for line in Path(__file__).with_suffix(".txt").read_text().splitlines():
        if marked := re.match(r"(\d+)\.(\d+): (.*)", line):
            yield (int(marked[1]), int(marked[2])), marked[3]
        elif line and not line.startswith("#"):
            yield OLDEST_REFERENCE, line


def reference_version():
    """(0, 0) when there is no xz, or when the xz on the PATH is a link to vlzcat."""
    if REFERENCE is None:
        return (0, 0)
    banner = subprocess.run([REFERENCE, "--version"], capture_output=True, check=True).stdout
    found = re.search(rb"\(XZ Utils\) (\d+)\.(\d+)", banner)
    return (int(found[1]), int(found[2])) if found else (0, 0)


def describe(path):
    status = path.lstat()
    if stat.S_ISREG(status.st_mode):
        return status.st_mode, status.st_mtime_ns == SAMPLE_TIME_NS, path.read_bytes()
    return os.readlink(path) if path.is_symlink() else status.st_mode


def observe(program, line):
    with tempfile.TemporaryDirectory(prefix="vlz-test-") as name:
        folder = Path(name)
        if "folder" in line:
            (folder / "folder").mkdir()
        for sample in SAMPLES.keys() & re.findall(r"[\w.-]+", line):
            (folder / sample).write_bytes(SAMPLES[sample])
            os.utime(folder / sample, ns=(SAMPLE_TIME_NS, SAMPLE_TIME_NS))
        result = subprocess.run(["sh", "-c", line], cwd=folder, env=harness.environment(program),
                                stdin=subprocess.DEVNULL, capture_output=True, check=False,
                                timeout=harness.PATIENCE)
        files = {str(path.relative_to(folder)): describe(path) for path in folder.rglob("*")}
        return result, files


class Differential(unittest.TestCase):
    def test_the_same_output_status_and_files_as_xz(self):
        version = reference_version()
        if version < OLDEST_REFERENCE:
            self.skipTest("needs xz 5.4 or later")
        lines = [line for oldest, line in cases() if oldest <= version]
        self.assertGreaterEqual(len(lines), 150)
        for line in lines:
            with self.subTest(line):
                theirs, their_files = observe(os.path.abspath(REFERENCE), line)
                ours, our_files = observe(harness.VLZCAT, line)
                self.assertEqual(ours.returncode, theirs.returncode, (ours.stderr, theirs.stderr))
                self.assertEqual(ours.stdout, theirs.stdout)
                self.assertEqual(our_files, their_files)
                self.assertNotRegex(ours.stderr, rb"Sanitizer|runtime error")
        print(f"{len(lines)} command lines, against xz {version[0]}.{version[1]}")


if __name__ == "__main__":
    unittest.main()
