"""The system's xz, on our library, gives the results that xz 5.8 gives on the public test files."""

import csv
import hashlib
import os
import shlex
import shutil
import sys
import unittest
from pathlib import Path

from preload import LIBRARY, environment, run, run_preloaded

FOLDER = Path(os.environ.get("VLZ_CONFORMANCE") or "/nonexistent").resolve()
SKIPPED = 77


class Conformance(unittest.TestCase):
    def check_all(self, threads):
        with open(FOLDER / "expected.tsv", newline="") as table:
            rows = list(csv.reader(table, delimiter="\t"))[1:]
        self.assertGreater(len(rows), 0)
        for name, status, size, digest in rows:
            with self.subTest(name):
                outcome, decoders = run_preloaded(f"xz -dc -T{threads} {shlex.quote(name)}", FOLDER)
                self.assertEqual(outcome.status, int(status), outcome.messages)
                self.assertRegex(outcome.messages, r"\A\Z" if status == "0" else r"\Axz: .*\n\Z")
                if status != "1":
                    self.assertEqual(len(outcome.output), int(size))
                    self.assertEqual(hashlib.sha256(outcome.output).hexdigest(), digest)
                # xz looks at the first bytes itself.
                if "format not recognized" not in outcome.messages:
                    self.assertTrue(decoders, "our decoder did not run")

    def test_with_one_thread(self):
        self.check_all(1)

    def test_with_two_threads(self):
        self.check_all(2)


def machine_of(path):
    """The magic, word size, byte order and processor in an ELF header."""
    with open(path, "rb") as file:
        header = file.read(20)
    return header[:6], header[18:]


def obstacle():
    xz = shutil.which("xz", path=environment()["PATH"])
    if not (FOLDER / "expected.tsv").exists():
        return "VLZ_CONFORMANCE does not name a folder of conformance files"
    if not xz or b"liblzma.so" not in run(f"ldd {shlex.quote(xz)}", FOLDER).output:
        return "there is no xz that loads liblzma.so"
    if machine_of(xz) != machine_of(LIBRARY):
        return "the library is built for another machine than xz is"
    return None


if __name__ == "__main__":
    if reason := obstacle():
        print(reason)
        sys.exit(SKIPPED)
    unittest.main()
