"""Files written by other projects' encoders decode. An encoder that is absent is skipped."""

import os
import random
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

TESTDATA = Path(os.environ["VLZ_SRCDIR"], "testdata")


def sample():
    """Text, noise with x86 calls in it, and a run: enough for several blocks and members."""
    rng = random.Random(1)
    calls = b"".join(rng.randbytes(9) + b"\xe8" + rng.randbytes(2) + b"\0\0" for _ in range(1000))
    return ((TESTDATA / "prose.txt").read_bytes() + calls + bytes(9000)) * 4 + rng.randbytes(70000)


class Encoders(unittest.TestCase):
    def round_trips(self, program, common, *variants, inputs=(b"", b"x", sample())):
        """Each command turns the file `in` into the file `out`."""
        if not shutil.which(program):
            self.skipTest(f"needs {program}")
        for n, variant in enumerate(variants):
            for data in inputs if n == 0 else inputs[-1:]:
                with self.subTest(variant, size=len(data)), tempfile.TemporaryDirectory() as folder:
                    Path(folder, "in").write_bytes(data)
                    subprocess.run(f"{program} {common.format(variant)}", shell=True, cwd=folder,
                                   check=True, capture_output=True)
                    encoded, = Path(folder).glob("out*")
                    self.decodes([encoded], b"", data)
                    self.decodes([], encoded.read_bytes(), data)

    def decodes(self, files, stdin, expected):
        result = subprocess.run([os.environ["VLZCAT"], *files], input=stdin, capture_output=True)
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        self.assertEqual(result.stdout, expected)

    def test_xz(self):
        self.round_trips("xz", "{} <in >out", "-1", "-2e -Csha256", "-1 -T2 --block-size=50000",
                         "-1 -T1 --block-size=50000 -Cnone", "--x86 --delta --lzma2=preset=1",
                         "-1 --format=lzma")

    def test_7zip(self):
        self.round_trips("7zz", "a -txz {} out.xz in", "-mx1", "-mx9 -mf=BCJ -mcrc=32",
                         "-mx5 -ms=64k -mmt=2 -mcrc=8", "-mf=Delta:4 -mcrc=0")

    def test_pixz(self):
        self.round_trips("pixz", "-t {} in out", "-1", "-0 -f 0.25 -p 2")

    def test_lzip(self):
        self.round_trips("lzip", "{} <in >out", "-0", "-9 -s 4KiB", "-1 -s 4KiB -b 100kB")

    def test_plzip(self):
        self.round_trips("plzip", "{} <in >out", "-1", "-n2 -s 16KiB -B 32KiB")

    def test_lzma_alone(self):
        self.round_trips("lzma_alone", "e in out {}", "-d16", "-d16 -eos", "-d12 -lc8 -lp4 -pb4",
                         "-d18 -lc0 -lp0 -pb0")


if __name__ == "__main__":
    unittest.main()
