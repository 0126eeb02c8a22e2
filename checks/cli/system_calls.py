"""The order of the calls that matter, and what happens when the kernel fails one. Uses strace."""

import ctypes
import os
import re
import shutil
import sys
import unittest

import harness
from harness import TEXT, CommandTest, xz

LANDLOCK_CREATE_RULESET = 444
LANDLOCK_ASK_VERSION = 1


def kernel_has_landlock():
    return ctypes.CDLL(None).syscall(LANDLOCK_CREATE_RULESET, None, ctypes.c_size_t(0),
                                     LANDLOCK_ASK_VERSION) > 0


def has_sandbox():
    """A coverage build has none, since it writes its counts at exit."""
    with open(os.path.join(os.environ.get("VLZ_BUILDDIR", "."), "Makefile")) as makefile:
        return not re.search(r"^\w+ = .*-DVLZ_COVERAGE", makefile.read(), re.MULTILINE)


def is_native():
    with open(harness.VLZCAT, "rb") as program:
        return program.read(4) == b"\x7fELF"


@unittest.skipUnless(sys.platform == "linux" and shutil.which("strace"), "needs strace")
@unittest.skipIf(harness.SANITIZED or not is_native(), "needs the plain program")
class SystemCalls(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("a.xz", xz())
        if self.traced("-e trace=landlock_restrict_self true")[0].returncode != 0:
            self.skipTest("tracing is not permitted, or strace is too old")

    def traced(self, line):
        """Returns the result, and the calls with the file name beside each descriptor."""
        result = self.command("strace", "-y", "-o", "calls", *line.split())
        log = self.folder / "calls"
        calls = log.read_text() if log.exists() else ""
        log.unlink(missing_ok=True)
        return result, calls

    def test_the_input_is_removed_after_both_syncs(self):
        for options, expected in [("", ["fsync", "linkat", "fsync", "unlink"]),
                                  ("--no-sync", ["linkat", "unlink"])]:
            self.write("b.xz", xz())
            result, calls = self.traced(f"unvlz {options} b.xz")
            self.assert_succeeds(result)
            self.assertEqual(re.findall(r"^(fsync|linkat|unlink)", calls, re.MULTILINE), expected)
            (self.folder / "b").unlink()

    def test_after_a_failed_call_the_input_is_intact(self):
        for failure, phrase, names in [
            (f"-P {self.folder.resolve()}/a.xz -e inject=pread64:error=EIO", "Read error", []),
            ("-e inject=write:error=EIO:when=1", "Write error", []),
            ("-e inject=fsync:error=EIO:when=1", "Cannot sync the file", []),
            ("-e inject=linkat:error=EIO", "Cannot create the file", []),
            ("-e inject=fsync:error=EIO:when=2", "Cannot sync its directory", ["a"]),
        ]:
            with self.subTest(failure):
                result, _ = self.traced(f"{failure} unvlz a.xz")
                self.assert_reports(result, phrase, "Input/output error")
                self.assertEqual(self.names(), names + ["a.xz"])

    def test_it_is_confined_before_it_reads_the_input(self):
        if not kernel_has_landlock() or not has_sandbox():
            self.skipTest("no Landlock in this kernel or this build")
        for line in "vlzcat a.xz", "vlzcat a.xz a.xz", "vlzcat -f a.xz", "unvlz -k a.xz":
            with self.subTest(line):
                _, calls = self.traced(line)
                before_reading = calls[:re.search(r"read\w*\(\d+<[^>]*/a\.xz>", calls).start()]
                self.assertRegex(before_reading, r"landlock_restrict_self\(.*\) += 0")

    def test_it_runs_on_without_landlock(self):
        for call in "landlock_create_ruleset", "landlock_add_rule", "landlock_restrict_self":
            with self.subTest(call):
                result, _ = self.traced(f"-e inject={call}:error=ENOSYS vlzcat a.xz")
                self.assert_succeeds(result, TEXT)


if __name__ == "__main__":
    unittest.main()
