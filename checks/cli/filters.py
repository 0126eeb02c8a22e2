"""The filters through the whole command. An older liblzma cannot write RISC-V, so testdata/ keeps
files that a newer xz made."""

import lzma
import random
import unittest

from harness import SOURCE, CommandTest
from kit import LZMA2, raw

X86 = {"id": lzma.FILTER_X86}
CALLS = bytes(random.Random(1).choices(b"\xe8\xe9\x00\xff\x42", k=80000))


class Filters(CommandTest):
    def test_riscv_files_decode_with_and_without_a_start_offset(self):
        code = (SOURCE / "testdata/riscv.bin").read_bytes()
        for name in ("riscv.bin.xz", "riscv.bin.offset.xz"):
            with self.subTest(name):
                self.assert_succeeds(self.command("vlzcat", SOURCE / "testdata" / name), code)

    def test_a_chain_of_four_is_undone_last_filter_first(self):
        chain = [{**X86, "start_offset": 5}, {"id": lzma.FILTER_DELTA, "dist": 256},
                 {"id": lzma.FILTER_ARMTHUMB, "start_offset": 2}, LZMA2]
        stream = lzma.compress(CALLS, filters=chain)
        self.assert_succeeds(self.command("vlzcat", input=stream), CALLS)

    def test_a_truncated_block_yields_what_liblzma_does(self):
        cut = lzma.compress(CALLS, filters=[X86, LZMA2])[:-1000]
        result = self.command("vlzcat", input=cut)
        self.assertEqual(result.returncode, 1)
        self.assertEqual(result.stdout, lzma.LZMADecompressor().decompress(cut))

    def test_an_error_lets_no_unfiltered_byte_out(self):
        bad_control_byte = b"\3"
        stream = raw(CALLS, X86, LZMA2)[:-1] + bad_control_byte
        result = self.command("vlzcat", "--format=raw", "--x86", "--lzma2", input=stream)
        self.assertEqual(result.returncode, 1)
        self.assertEqual(result.stdout, CALLS[:len(result.stdout)])
        self.assertGreaterEqual(len(result.stdout), len(CALLS) - 4)


if __name__ == "__main__":
    unittest.main()
