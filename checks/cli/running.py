"""vlzrun changes three variables, and nothing else about the command."""

import os
import signal
import sys
import unittest
from pathlib import Path

from harness import TEXT, CommandTest, read_line, xz

BUILD = Path(os.environ["VLZ_BUILDDIR"])
VLZRUN = BUILD / "checks/cli/vlzrun"
LIBRARY = f"{BUILD}/.libs/libvlz-lzma.so.0"
PATH = os.environ["PATH"]


class Running(CommandTest):
    def run_with(self, *words, **variables):
        return self.command(VLZRUN, *words, env={"PATH": PATH, **variables})

    def variables(self, *words, **given):
        lines = self.run_with(*words, "env", "-0", **given).stdout.decode().split("\0")[:-1]
        return dict(line.split("=", 1) for line in lines)

    def test_the_environment(self):
        ours = {"PATH": f"{BUILD}/links:{PATH}", "LD_PRELOAD": LIBRARY, "VLZ_THREADS": "0"}
        for given, changes in [({}, {}), ({"VLZ_THREADS": "", "LD_PRELOAD": ""}, {}),
                               ({"VLZ_THREADS": "1"}, {"VLZ_THREADS": "1"}),
                               ({"odd.name": "a b"}, {"odd.name": "a b"}),
                               ({"LD_PRELOAD": "libm.so.6"},
                                {"LD_PRELOAD": f"libm.so.6:{LIBRARY}"})]:
            with self.subTest(given):
                self.assertEqual(self.variables(**given), ours | changes)
        self.assertEqual(self.variables(VLZRUN, "--")["LD_PRELOAD"], LIBRARY)

    def test_each_name_of_xz_is_ours(self):
        for name in "xz", "xzcat", "unxz", "lzma", "lzcat", "unlzma":
            self.assertRegex(self.run_with(name, "--version").stdout, b"^vlzcat ")

    def test_python_decodes_on_our_library(self):
        self.write("a.xz", xz())
        job = "import lzma, sys; sys.stdout.buffer.write(lzma.open('a.xz').read())"
        self.assert_succeeds(self.run_with(sys.executable, "-c", job, VLZ_RECORD="calls"), TEXT)
        self.assertEqual(len(os.listdir(self.folder / "calls")), 1)

    def test_the_status_and_signals_are_the_commands(self):
        self.assertEqual(self.run_with("sh", "-c", "exit 42").returncode, 42)
        process = self.start(VLZRUN, "sh", "-c", "echo $$; read -r line")
        self.assertEqual(int(read_line(process.stdout)), process.pid)
        process.terminate()
        self.assertEqual(process.wait(), -signal.SIGTERM)

    def test_its_own_failures(self):
        self.write("plain", b"")
        self.assert_reports(self.run_with("no\x1bsuch"), "no?such: No such file", status=127)
        self.assert_reports(self.run_with("./plain"), "Permission denied", status=126)
        self.assert_reports(self.run_with("-x"), "Unknown option", status=125)
        self.assertEqual(self.run_with().returncode, 125)
        self.assertIn(b"Usage", self.run_with("--help").stdout)
        self.assertIn(LIBRARY.encode(), self.run_with("--version").stdout)


if __name__ == "__main__":
    # The library cannot be preloaded into the programs of another machine. ELF names that here.
    if VLZRUN.read_bytes()[18:20] != Path(sys.executable).read_bytes()[18:20]:
        sys.exit(77)
    unittest.main()
