"""What libvlz promises to those who link it: its symbols, headers, manual and hardening."""

import os
import re
import shlex
import shutil
import subprocess
import unittest
from pathlib import Path

SOURCE = Path(os.environ["VLZ_SRCDIR"])
BUILD = Path(os.environ["VLZ_BUILDDIR"])
SHARED = BUILD / ".libs/libvlz.so"
STATIC = BUILD / ".libs/libvlz.a"
HEADERS = [SOURCE / "src/vlz.h", *sorted(SOURCE.glob("src/vlz/*.h"))]
CODE = re.sub(r"/\*.*?\*/|^#.*?$", "", "".join(map(Path.read_text, HEADERS)), flags=re.S | re.M)
PUBLIC = set(re.findall(r"VLZ_API[^(;]*?(\w+)\(", CODE))
INSTRUMENTED = os.environ["VLZ_SANITIZERS"] != "no"


def output(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, **options).stdout


def defined(library, table):
    """The names of the global symbols that a library defines."""
    # A symbol that is defined here has a section's number before its name.
    return set(re.findall(r" GLOBAL .* \d+ (\S+)$", output("readelf", "--wide", table, library),
                          flags=re.M))


@unittest.skipUnless(shutil.which("readelf"), "needs readelf")
class Binaries(unittest.TestCase):
    @unittest.skipUnless(SHARED.exists(), "needs the shared library")
    def test_exactly_the_public_functions_are_exported_each_with_a_version(self):
        self.assertIn("vlz_decode", PUBLIC)
        exported = defined(SHARED, "--dyn-syms")
        self.assertEqual({name.partition("@")[0] for name in exported}, PUBLIC)
        self.assertEqual([name for name in exported if "@@VLZ_" not in name], [])

    @unittest.skipUnless(STATIC.exists(), "needs the static library")
    def test_the_static_library_cannot_clash_with_its_callers_names(self):
        names = defined(STATIC, "--syms")
        self.assertLessEqual(PUBLIC, names)
        self.assertEqual([name for name in names if not name.startswith(("vlz_", "__"))], [])

    def binaries(self):
        # In a cross build, vlzcat is a script that starts the emulator.
        command = BUILD / ("vlzcat.elf" if os.environ.get("VLZ_EMULATOR") else "vlzcat")
        return [command, SHARED] if SHARED.exists() else [command]

    def test_neither_the_command_nor_the_library_links_liblzma(self):
        for path in self.binaries():
            needed = re.findall(r"NEEDED.*\[(lib\w+)", output("readelf", "--dynamic", path))
            self.assertIn("libc", needed)
            self.assertNotIn("liblzma", needed)

    @unittest.skipUnless(os.environ["VLZ_HARDENING"] == "yes" and not INSTRUMENTED,
                         "needs the hardening flags")
    def test_hardening_is_in_force(self):
        for path in self.binaries():
            text = output("readelf", "--wide", "--file-header", "--segments", "--dynamic",
                          "--dyn-syms", path)
            for sign in (r"Type: +DYN", "GNU_RELRO", "BIND_NOW", r"GNU_STACK.* RW  ",
                         "__stack_chk_fail"):
                with self.subTest(path=path.name, sign=sign):
                    self.assertTrue(re.search(sign, text))


class Headers(unittest.TestCase):
    def compile(self, compiler, *flags, text):
        return output(*compiler, f"-I{SOURCE}/src", "-Wall", "-Wextra", "-Werror",
                      "-pedantic-errors", *flags, "-", input=text)

    def test_each_header_compiles_alone_as_c99(self):
        for header in HEADERS:
            with self.subTest(header.name):
                self.compile(shlex.split(os.environ["CC"]), "-xc", "-std=c99", "-fsyntax-only",
                             text=f'#include "{header}"\n')

    @unittest.skipUnless(shutil.which("c++"), "needs a C++ compiler")
    def test_cpp_sees_each_function_under_its_c_name(self):
        uses = "".join(f"auto *use_{name} = {name};\n" for name in PUBLIC)
        assembly = self.compile(["c++"], "-xc++", "-std=c++11", "-S", "-o-",
                                text="#include <vlz.h>\n" + uses)
        self.assertEqual(set(re.findall(r"\bvlz_\w+", assembly)), PUBLIC)


class Packages(unittest.TestCase):
    def test_the_packages_have_the_version_of_the_release(self):
        version = re.search(r"AC_INIT.*, \[(.*?)\]", (SOURCE / "configure.ac").read_text())
        for name, start in ("src/debian/changelog", f"vlzcat ({version[1]}-"), ("NEWS", version[1]):
            self.assertIn("\n" + start, "\n" + (SOURCE / name).read_text())


class Manual(unittest.TestCase):
    PAGE = SOURCE / "man/libvlz.3"

    def test_it_names_each_function_and_option_and_nothing_that_does_not_exist(self):
        named = set(re.findall(r"\b(?:vlz|VLZ)_\w+[^\W_]\b", self.PAGE.read_text()))
        self.assertEqual(PUBLIC - named, set())
        self.assertEqual(set(re.findall(r"VLZ_(?:OPTION|INFO)_\w+", CODE)) - named, set())
        self.assertEqual(named - set(re.findall(r"\w+", "".join(map(Path.read_text, HEADERS)))),
                         set())

    @unittest.skipUnless(shutil.which("mandoc"), "needs mandoc")
    def test_it_is_well_formed(self):
        self.assertEqual(output("mandoc", "-Tlint", "-Wwarning", self.PAGE), "")


if __name__ == "__main__":
    unittest.main()
