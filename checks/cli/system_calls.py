"""The order of the calls that matter, and what happens when the kernel fails one. Uses strace."""

import ctypes
import os
import re
import unittest

from harness import TEXT, xz
from tracing import TracedTest

LANDLOCK_CREATE_RULESET = 444
LANDLOCK_ASK_VERSION = 1


def landlock_version():
    """0 for a coverage build, which has no sandbox since it writes its counts at exit."""
    with open(os.path.join(os.environ.get("VLZ_BUILDDIR", "."), "Makefile")) as makefile:
        if re.search(r"^\w+ = .*-DVLZ_COVERAGE", makefile.read(), re.MULTILINE):
            return 0
    return ctypes.CDLL(None).syscall(LANDLOCK_CREATE_RULESET, None, ctypes.c_size_t(0),
                                     LANDLOCK_ASK_VERSION)


class SystemCalls(TracedTest):
    def setUp(self):
        super().setUp()
        self.write("a.xz", xz())

    def test_the_output_is_synced_before_and_after_it_is_named_and_then_given_away(self):
        steps = {"sync": r"fsync\(", "name": r'linkat\(.*"b"', "owner": r"fchown\w*\(.*, -1\)",
                 "close": r"close\(.*/b\.xz>", "remove": r'unlink\w*\(.*"b\.xz"'}
        for options, expected in [("", "sync name owner sync sync close remove"),
                                  ("--no-sync", "name owner close remove")]:
            self.write("b.xz", xz())
            result, calls = self.traced(f"unvlz {options} b.xz")
            self.assert_succeeds(result)
            self.assertEqual([step for call in calls.splitlines() for step in steps
                              if re.match(steps[step], call)], expected.split())
            (self.folder / "b").unlink()

    def test_with_the_input_kept_only_a_file_that_replaces_another_is_synced(self):
        steps = {"sync": r"fsync\(", "name": r'(link|rename)\w*\(.*"a".* = 0'}
        for options, expected in [("-kf", "name"), ("-kf", "sync name sync"),
                                  ("-f --single-stream", "sync name sync"),
                                  ("-kf --no-sync", "name")]:
            result, calls = self.traced(f"unvlz {options} a.xz")
            self.assert_succeeds(result)
            self.assertEqual([step for call in calls.splitlines() for step in steps
                              if re.match(steps[step], call)], expected.split())

    def test_a_failed_call_is_named(self):
        for failure, phrase, names in [
            (f"-P {self.folder.resolve()}/a.xz -e inject=pread64:error=ENOSPC", "Read error", []),
            ("-e inject=write:error=ENOSPC:when=1", "Write error", []),
            ("-e inject=fsync:error=ENOSPC:when=1", "Cannot sync the file", []),
            ("-e inject=linkat:error=ENOSPC:when=2", "Cannot create the file", []),
            ("-e inject=fsync:error=ENOSPC:when=2", "Cannot sync the file", ["a"]),
            ("-e inject=fsync:error=ENOSPC:when=3", "Cannot sync its directory", ["a"]),
        ]:
            with self.subTest(failure):
                result, _ = self.traced(f"{failure} unvlz a.xz")
                self.assert_reports(result, phrase, "No space left")
                self.assertEqual(self.names(), names + ["a.xz"])
                (self.folder / "a").unlink(missing_ok=True)

    def test_an_error_at_the_close_of_standard_output_is_reported(self):
        path = self.write("out", b"").resolve()
        for arguments in "a.xz", "-l a.xz", "--range=0:9 a.xz", "--help":
            with self.subTest(arguments), open(path, "wb") as output:
                result, _ = self.traced(
                    f"-P {path} -e inject=close:error=ENOSPC vlzcat {arguments}", stdout=output)
                self.assert_reports(result, "(stdout): Write error", "No space left")

    def test_it_is_confined_before_it_reads_the_input(self):
        if landlock_version() < 1:
            self.skipTest("no Landlock in this kernel or this build")
        for line in "vlzcat a.xz", "vlzcat a.xz a.xz", "vlzcat -f a.xz", "unvlz -k a.xz":
            with self.subTest(line):
                _, calls = self.traced(line)
                before_reading = calls[:re.search(r"read\w*\(\d+<[^>]*/a\.xz>", calls).start()]
                self.assertRegex(before_reading, r"landlock_restrict_self\(.*\) += 0")

    def test_a_refused_ruleset_is_tried_again_with_less(self):
        if landlock_version() < 2:
            self.skipTest("no Landlock with more than one version")
        # The first call asks for the version.
        result, calls = self.traced(
            "-e inject=landlock_create_ruleset:error=EINVAL:when=2 vlzcat a.xz")
        self.assert_succeeds(result, TEXT)
        self.assertRegex(calls, r"landlock_restrict_self\(.*\) += 0")

    def test_it_runs_on_without_landlock(self):
        for call in "landlock_create_ruleset", "landlock_add_rule", "landlock_restrict_self":
            with self.subTest(call):
                result, _ = self.traced(f"-e inject={call}:error=ENOSYS vlzcat a.xz")
                self.assert_succeeds(result, TEXT)


if __name__ == "__main__":
    unittest.main()
