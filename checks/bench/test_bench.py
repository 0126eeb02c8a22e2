"""The benchmark's arithmetic and its refusals. Nothing here depends on a timing."""

import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from plan import HEADLINE, find_peers
from report import (against_baseline, against_reference, buffers, caller, interfaces, loading,
                    preloaded, shapes)
from results import BASELINE, LIBLZMA, OUR_LIBRARY, OURS, Ratio, Results, Timing


class Arithmetic(unittest.TestCase):
    def table(self, xz_seconds, seven_zip_seconds={}):
        """vlzcat takes 1 second in the first lap and 3 in the second, which is slow for all."""
        results = Results("a machine", ["xz 5.8", "7-Zip 25 asm", "xz 5.4"], [], {})
        for peer, rows in zip(results.peers, (xz_seconds, seven_zip_seconds, {"font": 0.1})):
            results.timings += [Timing(row, "null", peer, [seconds, 3 * seconds], 1024)
                                for row, seconds in rows.items()]
        results.timings += [Timing(row, "null", OURS, [1.0, 3.0], 1024) for row in xz_seconds]
        return [cells[3:6] for cells in against_reference(results, "null")[1:]]

    def test_a_row_is_held_to_the_faster_rival_and_to_no_other_peer(self):
        self.assertEqual(self.table({"source": 2.0, "executable": 1.0, "font": 3.0},
                                    {"source": 1.5, "executable": 4.0}),
                         [["1.50", "1.10", "yes"], ["1.00", "1.10", "NO"], ["3.00", "1.10", "yes"]])

    def test_the_mean_is_geometric_and_takes_the_faster_rival_of_each_row(self):
        xz = dict.fromkeys(HEADLINE, 2.0) | {HEADLINE[0]: 4.0}
        self.assertEqual(self.table(xz, dict.fromkeys(HEADLINE, 9.0) | {HEADLINE[1]: 1.0})[-1],
                         ["2.00", "1.25", "yes"])

    def test_there_is_no_mean_of_only_some_rows(self):
        self.assertEqual(self.table({HEADLINE[-1]: 4.0}), [["4.00", "1.15", "yes"]])

    def test_the_interval_is_students(self):
        """For 9 degrees of freedom, t is 2.262."""
        ratio = Ratio([2 * math.exp(0.03), 2 * math.exp(-0.03)] * 5)
        self.assertAlmostEqual(ratio.mean, 2)
        self.assertAlmostEqual(ratio.margin, 2 * 2.262 * 0.01, places=4)
        self.assertIsNone(Ratio([1.0, 2.0, 3.0]).margin)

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

    def test_an_interface_is_held_to_its_own_target(self):
        timings = (Timing(row, "null", name, [seconds]) for row in ("list", "files")
                   for name, seconds in ((OURS, 2.0), ("xz 5.8", 3.0)))
        self.assertEqual([cells[1:] for cells in self.rows(interfaces, *timings)],
                         [["1.50", "1.00", "yes"], ["1.50", "2.00", "NO"]])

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

    def test_a_seven_zip_is_a_rival_only_with_its_assembly(self):
        peer = self.folder / "7zz"
        for banner, name in (("25.01 (x64)", "7-Zip 25.01"), ("25.01, ASM", "7-Zip 25.01 asm")):
            peer.write_text(f"#!/bin/sh\necho '7-Zip {banner}'\n")
            peer.chmod(0o755)
            peers = [peer.name for peer in find_peers([("7-Zip", str(peer))])]
            self.assertIn(name, peers)
            self.assertEqual(name in Results("a machine", peers, [], {}).rivals, "ASM" in banner)


BUILD = Path(os.environ["VLZ_BUILDDIR"])


@unittest.skipUnless((BUILD / ".libs/libvlz.so").exists(), "needs the shared library")
class Alternate(unittest.TestCase):
    def alternate(self, passes, *names):
        library = BUILD / ".libs/libvlz.so"
        files = [Path(os.environ["VLZ_SRCDIR"], "testdata", name) for name in names]
        return subprocess.run([BUILD / "checks/bench/alternate", passes, library, library, "--",
                               *files], capture_output=True, text=True)

    def test_each_file_and_their_mean_get_a_ratio_with_its_interval(self):
        result = self.alternate("4", "prose.txt.xz", "prose.txt.lz")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(re.findall(r"(?m)^\d+\.\d{3} \+-\d+\.\d{3} +(?:.*/)?(.*)", result.stdout),
                         ["prose.txt.xz", "prose.txt.lz", "geometric mean"])

    def test_a_file_that_does_not_decode_or_too_few_passes_give_no_figure(self):
        for passes, name, status in (("4", "prose.txt", 1), ("4", ".", 1), ("3", "prose.txt.xz", 2),
                                     ("4x", "prose.txt.xz", 2)):
            result = self.alternate(passes, name)
            self.assertEqual((result.returncode, result.stdout), (status, ""))


if __name__ == "__main__":
    unittest.main()
