"""CPython's own tests of the modules that use liblzma pass on our library."""

import tempfile
import unittest
from pathlib import Path

from preload import run_preloaded


class Suites(unittest.TestCase):
    threads = ""

    def check_suite(self, name, expected_decoders):
        with tempfile.TemporaryDirectory(prefix="vlz-test-") as folder:
            outcome, decoders = run_preloaded(f"/usr/bin/python3 -m test -v {name}", Path(folder),
                                              self.threads)
        log = outcome.output.decode(errors="replace")
        self.assertEqual(outcome.status, 0, log[-20000:] + outcome.messages)
        self.assertRegex(log, r"\nRan [1-9]\d+ tests")
        self.assertEqual(decoders, expected_decoders)

    def test_lzma_passes(self):
        self.check_suite("test_lzma", {"auto", "stream", "alone", "raw"})

    def test_tarfile_passes(self):
        self.check_suite("test_tarfile", {"auto"})

    def test_zipfile_passes(self):
        self.check_suite("test_zipfile", {"raw"})


class SuitesWithThreads(Suites):
    threads = "2"


if __name__ == "__main__":
    unittest.main()
