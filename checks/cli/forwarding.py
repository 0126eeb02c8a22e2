"""Under the names of xz's programs, a request to compress goes to the real one."""

import lzma
import os
import shutil
import unittest

import harness
from harness import TEXT, VLZCAT, CommandTest, xz

LINKS = harness.links_to(VLZCAT).name


class Forwarding(CommandTest):
    def program(self, path, script):
        (self.folder / path).parent.mkdir(exist_ok=True)
        self.write(path, b"#!/bin/sh\n" + script.encode()).chmod(0o755)

    def with_path(self, *folders, **variables):
        path = ":".join(str(self.folder / folder) if folder else "" for folder in folders)
        return {"env": harness.environment(PATH=path, **variables)}

    def test_the_real_program_gets_the_arguments_and_gives_the_status(self):
        for name in "xz", "lzma", "unxz":
            self.program(f"real/{name}", f'printf "%s|" {name} "$@"; exit 7')
        for words in [["xz"], ["xz", "-9e", "a b", "", "-T0"], ["lzma", "-c"], ["xz", "-d", "-z"],
                      ["unxz", "--compress"], ["xz", "--lzma2=nice=1", "--robot", "--", "-d"]]:
            with self.subTest(words):
                result = self.command(*words, **self.with_path(LINKS, "real"))
                self.assertEqual((result.returncode, result.stdout.decode().split("|")[:-1]),
                                 (7, words))

    def test_all_else_stays_with_us(self):
        self.program("real/xz", "exit 7")
        self.write("a.xz", xz())
        for words, variables in [(["-dc"], {}), (["-zt"], {}), (["-l"], {}), (["--version"], {}),
                                 (["-h"], {}), (["-c"], {"XZ_OPT": "-d"})]:
            with self.subTest(words):
                settings = self.with_path(LINKS, "real", **variables)
                self.assertEqual(self.command("xz", *words, "a.xz", **settings).returncode, 0)

    def test_the_version_for_scripts_is_that_of_the_program_that_compresses(self):
        self.program("real/xz", "echo XZ_VERSION=50040012")
        for folders, version in ([LINKS, "real"], b"=50040012"), ([LINKS], b"VLZ_VERSION"):
            self.assertIn(version, self.command("xz", "--robot", "--version",
                                                **self.with_path(*folders)).stdout)

    def test_our_own_names_refuse(self):
        self.assert_reports(self.command("vlzcat", "-z"), "only decodes", "use xz")

    def test_other_copies_of_us_and_what_cannot_run_are_passed_over(self):
        self.program("real/xz", "echo real")
        self.program("script/xz", f'{LINKS}/xz "$@"')
        self.program("plain/xz", "")
        (self.folder / "plain/xz").chmod(0o644)
        (self.folder / "copy").mkdir()
        shutil.copy(VLZCAT, self.folder / "copy/xz")
        ours = [LINKS, "copy", "missing", "script", "plain", LINKS]
        self.assert_succeeds(self.command("xz", **self.with_path(*ours, "real")), b"real\n")
        self.assert_reports(self.command("xz", **self.with_path(*ours)), "no other xz")

    def test_an_empty_folder_of_the_path_is_the_current_one(self):
        self.program("xz", "echo here")
        self.assert_succeeds(self.command("xz", **self.with_path(LINKS, "")), b"here\n")

    @unittest.skipUnless(shutil.which("xz") and shutil.which("tar"), "needs xz and tar")
    def test_tar_goes_both_ways(self):
        self.write("a", TEXT)
        self.assert_succeeds(self.shell("tar -cJf a.txz a && tar -xOJf a.txz"), TEXT)
        self.assertIn(TEXT, lzma.decompress((self.folder / "a.txz").read_bytes()))


if __name__ == "__main__":
    # An emulator's wrapper script is not a copy that can be run from elsewhere.
    if os.environ.get("VLZ_EMULATOR"):
        raise SystemExit(77)
    unittest.main()
