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

from report import against_baseline, against_reference, buffers, caller, loading, preloaded, shapes
from results import BASELINE, LIBLZMA, OUR_LIBRARY, OURS, Results, Timing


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

    def rows(self, table, *timings):
        return table(Results("a machine", ["xz 5.8"], [], {}, list(timings)))[1:]

    def test_a_shape_compares_the_default_by_the_clock_and_many_threads_by_the_cpu(self):
        def shape(default_seconds, many_cpu):
            times = {1: (2.0, 1.0), 0: (default_seconds, 9.0), 512: (9.0, many_cpu)}
            return self.rows(shapes, *(
                Timing(f"shape-100.xz-T{threads}", "null", OURS, [seconds, 20.0], 0, [20.0, cpu])
                for threads, (seconds, cpu) in times.items()))[0][2:]
        self.assertEqual(shape(2.04, 1.5), ["1.020", "yes", "1.50", "NO"])
        self.assertEqual(shape(2.06, 1.4), ["1.030", "NO", "1.40", "yes"])

    def test_the_callers_share_is_the_median_and_gives_the_workers(self):
        def share(*seconds):
            timing = Timing("caller.lz", "null", OURS, [1.0] * 3, 0, [2.0] * 3, list(seconds))
            return self.rows(caller, timing)[0][2:]
        self.assertEqual(share(0.01, 0.04, 1.0), ["2.0%", "yes", "49"])
        self.assertEqual(share(0.2, 0.2, 0.2), ["10.0%", "NO", "9"])
        self.assertEqual(share(0, 0, 0), ["unknown", "", ""])

    def test_a_row_that_is_slower_or_larger_than_the_baseline_is_marked(self):
        def verdicts(seconds, kib):
            cells = self.rows(against_baseline, Timing("font", "pipe", OURS, [seconds], kib),
                              Timing("font", "pipe", BASELINE, [1.0], 10000))[0]
            return cells[5], cells[8]
        self.assertEqual(verdicts(1.01, 11000), ("yes", "NO"))
        self.assertEqual(verdicts(1.03, 10100), ("NO", "yes"))

    def library_row(self, table, row, seconds, mib=0):
        """Beside a liblzma that takes 3 seconds and 100 MiB."""
        return self.rows(table, Timing(row, "null", OUR_LIBRARY, [seconds, 9.0], mib * 1024),
                         Timing(row, "null", LIBLZMA, [9.0, 3.0], 100 * 1024))[0]

    def test_a_preloaded_program_is_held_to_a_speed_and_to_a_size(self):
        for seconds, mib, verdicts in ((2.0, 115, ["yes", "NO"]), (2.1, 114, ["NO", "yes"])):
            cells = self.library_row(preloaded, "dpkg-deb-llvm", seconds, mib)
            self.assertEqual([cells[4], cells[8]], verdicts)

    def test_a_tie_at_a_size_of_buffer_is_not_a_win(self):
        self.assertEqual(self.library_row(buffers, "buffers-source-4", 3.0)[3:], ["1.00", "NO"])
        self.assertEqual(self.library_row(buffers, "buffers-source-4", 2.0)[3:], ["1.50", "yes"])

    def test_the_cost_of_loading_is_a_difference_in_milliseconds(self):
        self.assertEqual(self.library_row(loading, "loading", 3.0004)[3:], ["0.40", "yes"])
        self.assertEqual(self.library_row(loading, "loading", 3.0012)[3:], ["1.20", "NO"])


@unittest.skipUnless(shutil.which("xz") and sys.platform == "linux", "needs xz, on Linux")
class Runs(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def bench(self, script, *options):
        """Runs one row, with a shell script in vlzcat's place."""
        program = self.folder / "program"
        program.write_text(f"#!/bin/sh\n{script}\n")
        program.chmod(0o755)
        return subprocess.run(
            [sys.executable, Path(__file__).with_name("bench.py"), f"--vlzcat={program}",
             f"--stopwatch={os.environ['VLZ_BUILDDIR']}/checks/bench/stopwatch", "--one-peer",
             f"--cache={self.folder}", f"--out={self.folder}", "--rows=tiny", "--sinks=pipe",
             "--repeats=1", *options], capture_output=True, text=True)

    def test_a_right_output_is_timed_and_reported_in_each_form(self):
        result = self.bench("echo 'Hello, world!'")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("one tiny file", result.stdout)
        self.assertEqual(len(json.loads((self.folder / "bench.json").read_text())["timings"]), 2)
        self.assertIn("one tiny file", ElementTree.parse(self.folder / "bench.svg")
                      .getroot().itertext())

    def test_a_baseline_runs_as_often_as_vlzcat(self):
        result = self.bench("echo 'Hello, world!'", f"--baseline={self.folder}/program",
                            "--repeats=2")
        self.assertIn("Against the baseline", result.stdout)
        timings = json.loads((self.folder / "bench.json").read_text())["timings"]
        runs = {timing["program"]: len(timing["seconds"]) for timing in timings}
        self.assertEqual((runs[OURS], runs[BASELINE]), (2, 2))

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
