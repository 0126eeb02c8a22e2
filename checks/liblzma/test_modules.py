"""Modules that bring liblzma with them do under libvlz-lzma what they do without it."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from building import IS_CROSS, OURS, PRELOAD, build
from preload import LIBRARY, PATIENCE

SHARED = ["-shared", "-fPIC", "-O2"]


def setUpModule():
    global folder
    temporary = tempfile.TemporaryDirectory(prefix="vlz-modules-")
    unittest.addModuleCleanup(temporary.cleanup)
    folder = Path(temporary.name)
    build("host.c", folder / "host")
    build("host.c", folder / "host-with-liblzma", "-Wl,--no-as-needed", "-llzma")
    build("module.c", folder / "system.so", *SHARED, "-llzma")
    build("module.c", folder / "instead.so", *SHARED, *OURS)
    library = folder / "liblzma-wheel.so"
    build("bundled.c", library, *SHARED, f"-Wl,-soname,{library.name}")
    # The bundled one has only what the tests call.
    lazy = [*SHARED, f"-Wl,-rpath,{folder}", "-Wl,-z,lazy"]
    build("module.c", folder / "wheel.so", *lazy, library)
    build("module.c", folder / "bare.so", *lazy)
    build("bundled.c", folder / "filler.so", *SHARED)
    build("module.c", folder / "indirect.so", *lazy, "-Wl,--no-as-needed", folder / "wheel.so")


def run(line, **variables):
    done = subprocess.run(line.split(), capture_output=True, text=True, cwd=folder,
                          timeout=PATIENCE, check=False, env={**os.environ, **variables})
    return done.returncode, done.stdout, done.stderr


class Modules(unittest.TestCase):
    def assert_same(self, line, expected, **variables):
        with self.subTest(line, **variables):
            status, text, messages = run(line, **variables)
            self.assertEqual((status, messages), (0, ""))
            self.assertRegex(text, f"^{expected}$")
            self.assertEqual(run(line, **variables, **PRELOAD), (0, text, ""))

    def test_a_constructor_or_a_destructor_may_encode_with_threads(self):
        for moment in "CONSTRUCTOR", "DESTRUCTOR":
            settings = {moment: "encodes"}
            for host in "./host", "./host-with-liblzma":
                self.assert_same(f"{host} ./system.so close", r"encoded 1 \w+ ", **settings)
            self.assertEqual(run("./host ./instead.so close", **settings),
                             run("./host ./system.so close", **settings))

    def test_with_the_programs_own_liblzma_a_constructor_may_wait_for_a_thread_that_encodes(self):
        self.assert_same("./host-with-liblzma ./system.so", r"encoded 1 \w+ ", CONSTRUCTOR="waits")

    def test_each_module_gets_the_liblzma_that_it_is_linked_against(self):
        for line, expected in [
                ("./wheel.so version", "bundled "),
                ("./wheel.so version start finish", "bundled finished 12 "),
                ("./wheel.so version ./system.so version ./wheel.so version",
                 r"bundled 5\S+ bundled "),
                ("./system.so version start finish ./wheel.so version start finish",
                 r"5\S+ finished 1 bundled finished 12 ")]:
            self.assert_same(f"./host {line}", expected)

    def test_a_call_that_does_not_return_to_its_module_finds_that_liblzma_too(self):
        for line, expected in [("./wheel.so version_by_tail_call", "bundled"),
                               ("./system.so ./wheel.so version_by_tail_call", "bundled"),
                               ("./wheel.so ./system.so ./wheel.so version_by_tail_call",
                                "bundled"),
                               ("./system.so start ./wheel.so finish", "finished 1 "),
                               ("./wheel.so start ./system.so finish", "finished 12 ")]:
            self.assert_same(f"./host {line}", expected)

    def test_the_programs_own_liblzma_comes_before_a_modules(self):
        self.assert_same("./host-with-liblzma ./wheel.so version", r"5\S+ ")

    def test_a_module_keeps_its_liblzma_when_another_is_loaded_globally(self):
        self.assert_same("./host ./wheel.so version global ./system.so local ./wheel.so version",
                         "bundled bundled ")

    def test_a_module_with_no_liblzma_gets_the_one_that_is_loaded_globally(self):
        self.assert_same("./host global ./system.so local ./wheel.so ./bare.so version", r"5\S+ ")

    def test_a_module_whose_destructor_made_its_first_call_may_be_loaded_again(self):
        self.assert_same("./host ./system.so close ./filler.so ./system.so version",
                         r"encoded 1 \w+ 5\S+ encoded 1 \w+ ", DESTRUCTOR="encodes")

    def test_a_module_may_get_its_liblzma_through_another_library(self):
        self.assert_same("./host ./system.so version ./indirect.so version", r"5\S+ bundled ")

    def test_a_module_may_take_the_place_of_another(self):
        self.assert_same("./host ./wheel.so version close ./system.so version close "
                         "./wheel.so version", r"bundled 5\S+ bundled ")

    def test_what_is_linked_against_us_alone_borrows_no_modules_liblzma(self):
        self.assert_same("./host ./wheel.so ./instead.so version", r"5\S+ ")
        self.assert_same("./host ./instead.so version ./wheel.so version", r"5\S+ bundled ")

    def test_the_child_of_a_fork_may_call_whatever_another_thread_was_doing(self):
        for host in "./host", "./host-with-liblzma":
            self.assert_same(f"{host} ./system.so fork_while_calling", "forked ")
            self.assert_same(f"{host} ./system.so fork_while_loading", "forked ")


if __name__ == "__main__":
    if os.environ.get("VLZ_EMULATOR") or IS_CROSS or not LIBRARY.exists():
        sys.exit(77)
    unittest.main()
