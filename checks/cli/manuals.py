"""The help, the man pages and the completions all agree with the option table."""

import re
import shutil
import unittest

from harness import SOURCE, CommandTest

PAGES = [SOURCE / "man/vlzcat.1", SOURCE / "man/unvlz.1", SOURCE / "man/vlzrun.1"]
BASH_COMPLETION = SOURCE / "src/cli/completion/vlzcat.bash"
ZSH_COMPLETION = SOURCE / "src/cli/completion/vlzcat.zsh"


def table_options(rank=r"\w+"):
    entries = re.findall(r"""\{(?:"([\w-]+)"|NULL), (?:'(.)'|0),[^{}]*?RANK_""" + rank,
                         (SOURCE / "src/cli/option_table.c").read_text())
    return ({"--" + name for name, _ in entries if name}
            | {"-" + letter for _, letter in entries if letter})


def help_options(text):
    columns = re.findall(r"^ {2,6}(-\w)?(?:, )?(--[\w-]+)?", text.decode(), re.MULTILINE)
    return {option for pair in columns for option in pair if option}


def page_options(page):
    """The options that head an item. In mdoc, `Fl a , -all` stands for "-a, --all"."""
    options = set()
    for line in re.findall(r"^\.It (Fl .*)", page.read_text(), re.MULTILINE):
        macro = None
        for word in line.split():
            if re.fullmatch(r"[A-Z][a-z]", word):
                macro = word
            elif macro == "Fl" and word != ",":
                options.add("-" + word)
    return options


class Manuals(CommandTest):
    def test_the_help_lists_the_table(self):
        self.assertIn("--memlimit-mt-decompress", table_options())
        self.assertEqual(help_options(self.command("vlzcat", "-H").stdout), table_options())
        self.assertEqual(help_options(self.command("vlzcat", "-h").stdout), table_options("COMMON"))

    def test_the_help_fits_80_columns(self):
        self.assertLessEqual(max(map(len, self.command("vlzcat", "-H").stdout.splitlines())), 80)

    def test_the_man_pages_list_the_table(self):
        self.assertEqual(page_options(PAGES[0]), table_options())
        self.assertLess(page_options(PAGES[1]), table_options())
        self.assertIn("--keep", page_options(PAGES[1]))

    @unittest.skipUnless(shutil.which("mandoc"), "needs mandoc")
    def test_the_man_pages_pass_lint(self):
        # Whether a page that they refer to is installed depends on the machine.
        report = self.command("mandoc", "-Tlint", *PAGES).stdout.decode().splitlines()
        self.assertEqual([line for line in report if "referenced manual not found" not in line], [])

    def test_the_version_names_the_build(self):
        self.assertRegex(self.command("unvlz", "--version").stdout,
                         rb"^vlzcat \d+\.\d+\.\d+\nBuild: \w.*\nCPU paths: \w.*\n$")
        self.assertRegex(self.command("xzcat", "--robot", "--version").stdout,
                         rb"^XZ_VERSION=5008\d{4}\nLIBLZMA_VERSION=\d{8}\nVLZ_VERSION=[\d.]+\n$")


class Completions(CommandTest):
    def complete(self, *words):
        script = ('source "$0"; COMP_WORDS=(vlzcat "$@"); COMP_CWORD=$#; _vlzcat; '
                  'printf "%s\\n" "${COMPREPLY[@]}"')
        result = self.command("bash", "-c", script, BASH_COMPLETION, *words)
        return {line.rstrip("=") for line in result.stdout.decode().splitlines() if line}

    def test_bash_offers_the_long_options(self):
        self.assertEqual(self.complete("--"), {name for name in table_options() if name[1] == "-"})

    def test_bash_offers_values_and_files(self):
        for name in "a b.xz", "c.lz", "notes":
            self.write(name, b"")
        for words, expected in [
            (["-F", "l"], {"lzma", "lzip"}),
            (["--format", "=", "r"], {"raw"}),
            (["--salvage", "="], {"zero"}),
            (["--salvage", ""], {"a b.xz", "c.lz"}),
            (["--files", "=", "n"], {"notes"}),
            (["--threads", ""], set()),
            ([""], {"a b.xz", "c.lz"}),
        ]:
            with self.subTest(words):
                self.assertEqual(self.complete(*words), expected)

    @unittest.skipUnless(shutil.which("zsh"), "needs zsh")
    def test_zsh_offers_every_option(self):
        script = '_arguments() { shift 2; print -rl -- "$@" }; source "$0"'
        specs = self.command("zsh", "-fc", script, ZSH_COMPLETION).stdout.decode()
        self.assertEqual(set(re.findall(r"^\*?(-[\w-]*\w)", specs, re.MULTILINE)), table_options())


if __name__ == "__main__":
    unittest.main()
