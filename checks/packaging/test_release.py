"""A program that was built against a release's header works with today's library.

Each release-* folder is a frozen copy of that release's headers and examples. Never edit one.
"""

import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(os.environ["VLZ_SRCDIR"])
LIBRARIES = Path(os.environ["VLZ_BUILDDIR"]) / ".libs"
RELEASES = sorted((SOURCE / "checks/packaging").glob("release-*"))
TEXT = SOURCE / "testdata/prose.txt"
SANITIZERS = os.environ["VLZ_SANITIZERS"]


class Releases(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="vlz-test-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.assertTrue(RELEASES)

    def build(self, source, headers):
        """Returns the command that runs it."""
        program = self.folder / source.stem
        subprocess.run([*shlex.split(os.environ["CC"]), f"-I{headers}", source, "-o", program,
                        *([] if SANITIZERS == "no" else [f"-fsanitize={SANITIZERS}"]),
                        f"-L{LIBRARIES}", f"-Wl,-rpath,{LIBRARIES}", "-lvlz", "-pthread",
                        *shlex.split(os.environ["VLZ_LDFLAGS"])], check=True)
        return [*shlex.split(os.environ.get("VLZ_EMULATOR", "")), program]

    def run_on(self, command, data=b""):
        result = subprocess.run(command, input=data, capture_output=True, timeout=120)
        return result.returncode, result.stdout

    def test_the_examples_decode(self):
        text = TEXT.read_bytes()
        for release in RELEASES:
            for example in "stream", "buffer", "boot":
                command = self.build(release / f"{example}.c", release)
                for suffix in "xz", "lzma", "lz":
                    with self.subTest(release=release.name, example=example, suffix=suffix):
                        data = Path(f"{TEXT}.{suffix}").read_bytes()
                        self.assertEqual(self.run_on(command, data), (0, text))
                        self.assertEqual(self.run_on(command, data[:1000])[0], 1)
            seek = self.build(release / "seek.c", release)
            self.assertEqual(self.run_on([*seek, f"{TEXT}.blocks.xz", "10000"]),
                             (0, text[10000:14096]))

    def test_each_constant_keeps_its_number_and_each_function_its_symbol(self):
        for release in RELEASES:
            code = "".join(map(Path.read_text, sorted(release.rglob("*.h"))))
            constants = re.findall(r"^ +(VLZ_\w+) = (\d+)", code, re.MULTILINE)
            functions = re.findall(r"^VLZ_API[^(;]*?(\w+)\(", code, re.MULTILINE)
            self.assertIn(("VLZ_END", "1"), constants)
            self.assertIn("vlz_decode", functions)
            source = self.folder / "uses.c"
            source.write_text("\n".join([
                "#include <vlz.h>",
                *(f'_Static_assert({name} == {value}, "{name}");' for name, value in constants),
                *(f"void (*use_{name})(void) = (void (*)(void)){name};" for name in functions),
                "int main(void) { return 0; }"]))
            self.assertEqual(self.run_on(self.build(source, SOURCE / "src")), (0, b""))


if __name__ == "__main__":
    unittest.main()
