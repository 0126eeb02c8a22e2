"""The benchmark's arithmetic and its refusals. Nothing here depends on a timing."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from report import against_reference
from results import OURS, Results, Timing


class Arithmetic(unittest.TestCase):
    def table(self, peer_seconds):
        results = Results("a machine", ["xz 5.8"], [], {})
        for row, seconds in peer_seconds.items():
            results.timings += [Timing(row, "null", OURS, [3.0, 1.0], 1024),
                                Timing(row, "null", "xz 5.8", [seconds, 9.0], 1024)]
        return [cells[3:6] for cells in against_reference(results, "null")[1:]]

    def test_ratios_use_the_best_run_and_the_mean_is_geometric(self):
        self.assertEqual(self.table({"source": 1.0, "executable": 2.0, "font": 2.0, "words": 4.0}),
                         [["1.00", "1.10", "NO"], ["2.00", "1.10", "yes"], ["2.00", "1.10", "yes"],
                          ["4.00", "1.10", "yes"], ["2.00", "1.25", "yes"]])

    def test_there_is_no_mean_of_only_some_rows(self):
        self.assertEqual(self.table({"words": 4.0}), [["4.00", "1.10", "yes"]])


@unittest.skipUnless(shutil.which("xz") and sys.platform == "linux", "needs xz, on Linux")
class Runs(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def bench(self, script):
        """Runs one row, with a shell script in vlzcat's place."""
        program = self.folder / "program"
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
        return subprocess.run(
            [sys.executable, Path(__file__).with_name("bench.py"), f"--vlzcat={program}",
             f"--stopwatch={os.environ['VLZ_BUILDDIR']}/checks/bench/stopwatch", "--one-peer",
             f"--cache={self.folder}", f"--out={self.folder}", "--rows=tiny", "--sinks=pipe",
             "--repeats=1"], capture_output=True, text=True)

    def test_a_right_output_is_timed_and_reported_in_each_form(self):
        result = self.bench("echo 'Hello, world!'")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("one tiny file", result.stdout)
        self.assertEqual(len(json.loads((self.folder / "bench.json").read_text())["timings"]), 2)
        self.assertIn("one tiny file", ElementTree.parse(self.folder / "bench.svg")
                      .getroot().itertext())

    def test_a_wrong_output_or_a_failure_stops_the_run(self):
        for script, message in (("echo 'Hello, word!'", "wrong bytes"),
                                ("echo 'Hello, world!'; exit 1", "exit status 1")):
            with self.subTest(script):
                result = self.bench(script)
                self.assertEqual(result.returncode, 1)
                self.assertIn(message, result.stderr)
                self.assertFalse((self.folder / "bench.json").exists())


if __name__ == "__main__":
    unittest.main()
