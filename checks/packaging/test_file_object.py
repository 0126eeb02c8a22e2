"""docs/examples/vlzfile.py is a file, as Python's readers expect one."""

import ctypes
import importlib.util
import io
import os
import random
import signal
import sys
import tarfile
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import kit

LIBRARY = Path(os.environ["VLZ_BUILDDIR"], ".libs/libvlz.so.0")
# Python cannot load a library that needs a sanitizer, or one for another machine.
try:
    if os.environ["VLZ_SANITIZERS"] != "no":
        raise OSError
    ctypes.CDLL(str(LIBRARY))
except OSError:
    sys.exit(77)
sys.path.append(os.path.join(os.environ["VLZ_SRCDIR"], "docs/examples"))
import vlzfile  # noqa: E402

BLOCK = 100_000
DATA = random.Random(1).randbytes(10 * BLOCK)


def in_blocks(data):
    return kit.Archive().stream([data[at:at + BLOCK] for at in range(0, len(data), BLOCK)])


class FileObject(unittest.TestCase):
    def open(self, content):
        with tempfile.NamedTemporaryFile(suffix=".xz") as file:
            file.write(content)
            file.flush()
            opened = vlzfile.open(file.name)
        self.addCleanup(opened.close)
        return opened

    def test_seeks_and_reads_give_what_a_plain_file_gives(self):
        for content in in_blocks(DATA).bytes, kit.member(DATA):
            file, plain, chance = self.open(content), io.BytesIO(DATA), random.Random(2)
            for _ in range(50):
                whence = chance.randrange(3)
                offset = chance.randrange(len(DATA) + 99) - (0, plain.tell(), len(DATA))[whence]
                size = chance.choice((0, 1, 999, 3 * BLOCK, -1))
                self.assertEqual(file.seek(offset, whence), plain.seek(offset, whence))
                self.assertEqual(file.read(size), plain.read(size))

    def test_a_seek_reads_one_block(self):
        file = self.open(in_blocks(DATA).bytes)
        with mock.patch("os.preadv", wraps=os.preadv) as preadv:
            file.seek(7 * BLOCK + 5)
            self.assertEqual(file.read(9), DATA[7 * BLOCK + 5:][:9])
        self.assertIn(sum(len(call.args[1][0]) for call in preadv.call_args_list),
                      range(BLOCK, 2 * BLOCK))

    def test_tarfile_takes_a_member(self):
        with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w") as archive:
            for name, data in ("first", DATA), ("last", b"the end"):
                info = tarfile.TarInfo(name)
                info.size = len(data)
                archive.addfile(info, io.BytesIO(data))
        with tarfile.open(fileobj=self.open(in_blocks(packed.getvalue()).bytes),
                          mode="r:") as archive:
            self.assertEqual(archive.extractfile("last").read(), b"the end")

    @unittest.skipUnless(importlib.util.find_spec("pandas"), "needs pandas")
    def test_pandas_reads_a_table(self):
        import pandas
        rows = b"n,square\n" + b"".join(b"%d,%d\n" % (n, n * n) for n in range(30000))
        table = pandas.read_csv(self.open(in_blocks(rows).bytes))
        self.assertEqual(list(table["square"]), [n * n for n in range(30000)])

    def test_damage_is_an_error_that_names_the_file_and_spares_other_blocks(self):
        archive = in_blocks(DATA)
        file = self.open(kit.flipped(archive.bytes, archive.middle(3)))
        file.seek(3 * BLOCK - 5)
        self.assertEqual(file.read(5), DATA[3 * BLOCK - 5:3 * BLOCK])
        self.assertRaisesRegex(OSError, r"\.xz: integrity check", file.read, 5)
        file.seek(4 * BLOCK)
        self.assertEqual(file.read(), DATA[4 * BLOCK:])
        self.assertRaisesRegex(OSError, r"\.xz: .*format", self.open, b"plain text, and no more")

    def test_an_interrupt_is_no_read_error(self):
        file, preadv = self.open(in_blocks(DATA).bytes), os.preadv
        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))

        def interrupted(*arguments):
            if not sent:
                sent.append(os.kill(os.getpid(), signal.SIGINT))
            return preadv(*arguments)
        sent = []
        with mock.patch("os.preadv", interrupted):
            self.assertRaises(KeyboardInterrupt, file.read)

    def test_a_closed_file_is_not_read(self):
        file = self.open(kit.member(b"data"))
        file.close()
        self.assertRaises(ValueError, file.raw.read, 1)


if __name__ == "__main__":
    unittest.main()
