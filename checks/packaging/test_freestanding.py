"""The serial decoder as a boot loader builds it: no C library, and the caller's memory."""

import lzma
import os
import random
import subprocess
import unittest
from pathlib import Path

BUILD = Path(os.environ["VLZ_BUILDDIR"])
DATA = Path(os.environ["VLZ_SRCDIR"], "testdata")

# A compiler may call these in any program, and so a freestanding one must supply them.
COMPILERS_OWN = {"memcpy", "memmove", "memset", "memcmp", "_GLOBAL_OFFSET_TABLE_"}


def boot(image):
    return subprocess.run([BUILD / "checks/packaging/boot"], input=image, capture_output=True)


class Freestanding(unittest.TestCase):
    def test_the_archive_needs_nothing_from_a_c_library(self):
        listing = subprocess.run(["nm", "-g", "-P", BUILD / "libvlz-freestanding.a"], text=True,
                                 capture_output=True, check=True).stdout
        symbols = [line.split()[:2] for line in listing.splitlines() if " " in line]
        defined = {name for name, kind in symbols if kind != "U"}
        self.assertIn("vlz_decode", defined)
        missing = {name for name, kind in symbols if kind == "U"} - defined - COMPILERS_OWN
        # libgcc's arithmetic, such as __udivdi3 on a 32-bit machine.
        self.assertEqual({name for name in missing if not name.endswith(("di2", "di3", "di4"))},
                         set())

    def test_each_format_check_and_filter_decodes(self):
        for name in ("prose.txt.xz", "prose.txt.lzma", "prose.txt.lz", "prose.txt.blocks.xz",
                     "prose.txt.sha256.xz", "riscv.bin.xz"):
            with self.subTest(name):
                result = boot((DATA / name).read_bytes())
                self.assertEqual(result.returncode, 0, result.stderr)
                self.assertEqual(result.stdout, (DATA / name[:len("prose.txt")]).read_bytes())

    def test_the_arena_bounds_the_dictionary_and_not_the_image(self):
        data = random.Random(1).randbytes(1000) * 6000
        for dictionary, expected in ((1 << 20, (0, data, b"")),
                                     (8 << 20, (1, b"", b"status 12\n"))):
            with self.subTest(dictionary):
                filters = [{"id": lzma.FILTER_LZMA2, "preset": 0, "dict_size": dictionary}]
                result = boot(lzma.compress(data, filters=filters))
                self.assertEqual((result.returncode, result.stdout, result.stderr), expected)


if __name__ == "__main__":
    unittest.main()
