"""Case files and traces of each version still open. Never edit them."""

import os
import subprocess
import sys
import unittest
from pathlib import Path

SOURCE = Path(os.environ["VLZ_SRCDIR"])
BUILD = Path(os.environ["VLZ_BUILDDIR"])
STORED = SOURCE / "checks/faults/stored"


def run(*words, fault=""):
    done = subprocess.run(words, env={**os.environ, "FAULT": fault}, capture_output=True, text=True)
    return done.returncode, done.stdout + done.stderr


class Stored(unittest.TestCase):
    def test_a_saved_case_still_shows_its_fault(self):
        status, report = run(BUILD / "checks/faults/faulty-hunt", "--replay",
                             STORED / "version-1.case", fault="crash")
        self.assertEqual(status, 1, report)
        self.assertIn("crash in vlz", report)

    def test_each_keyword_of_a_case_is_still_read(self):
        for name, data in [("version-1-keywords", "25 bytes: 00 24 19 40"),
                           ("version-2", "12 bytes: 00 24 19 49")]:
            case = STORED / f"{name}.case"
            status, report = run(BUILD / "vlzhunt", "--target=vlz", "--replay", case)
            self.assertEqual(status, 0, report)
            self.assertIn(data, report)
            schedule = [line for line in case.read_text().splitlines()
                        if not line.startswith(("vlzhunt-case", "#", "target", "data", "preset"))]
            self.assertEqual([line.strip() for line in report.splitlines()[3:]], schedule)

    def test_a_trace_still_agrees_with_the_model(self):
        status, report = run(sys.executable, SOURCE / "checks/model/replay.py",
                             STORED / "version-1.trace")
        self.assertEqual(status, 0, report)
        self.assertIn("7 calls agree", report)


if __name__ == "__main__":
    if os.environ.get("VLZ_EMULATOR"):
        sys.exit(77)
    unittest.main()
