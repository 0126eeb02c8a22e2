"""The public test files of the three formats give the results that xz 5.8 gives."""

import csv
import hashlib
import os
import sys
import unittest
from pathlib import Path

from harness import CommandTest

FOLDER = Path(os.environ.get("VLZ_CONFORMANCE") or "/nonexistent")
SKIPPED = 77


class Conformance(CommandTest):
    def check_all(self, decode):
        with open(FOLDER / "expected.tsv", newline="") as table:
            rows = list(csv.reader(table, delimiter="\t"))[1:]
        self.assertGreater(len(rows), 0)
        for name, status, size, digest in rows:
            with self.subTest(name):
                result, label = decode(FOLDER.resolve() / name)
                if status == "0" and "-trailing-" in name:
                    self.assert_reports(result, f": {label}: Passed over ", status=0)
                elif status == "0":
                    self.assertEqual((result.returncode, result.stderr), (0, b""))
                else:
                    self.assert_reports(result, f": {label}: ", status=int(status))
                if status == "1":
                    self.assertRegex(result.stderr, rb"offset \d+|not recognized")
                else:
                    self.assertEqual(len(result.stdout), int(size))
                    self.assertEqual(hashlib.sha256(result.stdout).hexdigest(), digest)

    def test_from_a_file(self):
        self.check_all(lambda path: (self.command("vlzcat", path), path))

    def test_from_a_pipe(self):
        self.check_all(lambda path: (self.command("vlzcat", input=path.read_bytes()), "(stdin)"))


if __name__ == "__main__":
    if not (FOLDER / "expected.tsv").exists():
        print("VLZ_CONFORMANCE does not name a folder of conformance files")
        sys.exit(SKIPPED)
    unittest.main()
