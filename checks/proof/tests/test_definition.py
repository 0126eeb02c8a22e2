"""The definition that the proof rests on decodes what liblzma encodes, and gives the conformance
files their results. On damaged payloads it agrees with the Python model, and on damaged files with
the built library. No prover takes part."""

import csv
import hashlib
import lzma
import os
import random
import re
import sys
import unittest
import zlib
from pathlib import Path

import kit
from whole_file import DEFINITION, END, Library, defined, functions_of

ROOT = Path(__file__).resolve().parents[3]
sys.path.insert(0, str(ROOT / "checks/model"))

import samples  # noqa: E402
import test_model as model  # noqa: E402
from verdict import Verdict  # noqa: E402

CONFORMANCE = Path(os.environ.get("VLZ_CONFORMANCE") or "/nonexistent")
UNKNOWN = kit.UNKNOWN
SHORT = samples.text(40)
XZ, LZMA, LZIP, RAW_LZMA1, RAW_LZMA2 = range(1, 6)
TRUNCATED = 31
UNFILTERED = ("Unfiltered",)


def raw(stream, preset=b"", **options):
    """As the model gives it, for which a stream that is cut short has no verdict yet."""
    output, status, offset = defined(stream, preset, RawDictionary=samples.DICTIONARY_SIZE,
                                     SingleStream=True, **options)
    if status == TRUNCATED:
        return output, Verdict.OK, offset
    return output, status, offset if status == END else offset + 1


def lzma1(stream, size=None, properties=(3, 0, 2)):
    lc, lp, pb = properties
    return raw(stream, Format=RAW_LZMA1, RawLc=lc, RawLp=lp, RawPb=pb,
               RawSize=UNKNOWN if size is None else size, RawMarker=True)


def lzma2(stream, preset=b""):
    return raw(stream, preset, Format=RAW_LZMA2)


def plain(value):
    """A value of an abstract type, as its constructor and its members."""
    return (value.maker, *map(plain, value.members)) if hasattr(value, "maker") else value


def first_block(file):
    functions = functions_of(file)
    return plain(functions["BlockOf"](functions["WholeFile"]()))


def block_with_sizes(payload, compressed, decoded):
    """A stream's header, and a block with no check and a dictionary of 6 KiB."""
    header = kit.block_header((compressed, decoded), code=1, size=32)
    return kit.stream_header(kit.NONE) + header + payload


class DefinitionTest(unittest.TestCase):
    def test_lzma1_round_trips(self):
        for size, properties in [(1500, (3, 0, 2)), (100, (0, 4, 0)), (100, (2, 2, 4))]:
            with self.subTest(properties):
                text = samples.text(size)
                stream = samples.lzma1(text, *properties)
                self.assertEqual(lzma1(stream + b"after", properties=properties),
                                 (text, Verdict.END, len(stream)))

    def test_lzma2_round_trips_through_stored_chunks_and_resets(self):
        stream, content = samples.mixed_chunks()
        self.assertEqual(lzma2(stream), (content, Verdict.END, len(stream)))

    def test_a_preset_spares_the_first_reset(self):
        stream = samples.stored_chunk(b"more", reset=False) + b"\0"
        self.assertEqual(lzma2(stream, b"preset"), (b"more", Verdict.END, len(stream)))

    def test_it_ends_where_the_model_does(self):
        one, two, rng = samples.lzma1(SHORT), samples.lzma2(SHORT + SHORT), random.Random(1)
        stored = samples.stored_chunk(b"x", reset=True)
        marked = bytes([0xE0, 0, len(SHORT), 0, len(one) - 1, 0x5D]) + one
        cases = [(lzma1, model.lzma1, one, size) for size in (2, 39, 40, 41)]
        cases += [(lzma1, model.lzma1, samples.lzma1(bytes(100)), 50)]
        cases += [(lzma2, model.lzma2, stream) for stream in [
            b"\2", b"\3", stored + b"\xa0", marked, samples.changed(two, 5, 5),
            samples.changed(two, 4, two[4] - 1), samples.changed(two, 4, two[4] + 1)]]
        for ours, theirs, stream in [(lzma1, model.lzma1, one), (lzma2, model.lzma2, two)]:
            for at in range(len(stream)):
                cases += [(ours, theirs, stream[:at]),
                          (ours, theirs, samples.changed(stream, at, rng.randrange(256)))]
        verdicts = set()
        for ours, theirs, *arguments in cases:
            with self.subTest(arguments):
                outcome = ours(*arguments)
                self.assertEqual(outcome, theirs(*arguments))
                verdicts.add(outcome[1])
        self.assertEqual(verdicts, set(Verdict))

    def test_xz_headers_state_the_dictionary_after_any_filters(self):
        filters = [{"id": lzma.FILTER_X86, "start_offset": 16},
                   {"id": lzma.FILTER_DELTA, "dist": 3}, {"id": lzma.FILTER_ARM}]
        for count, dictionary in enumerate([4096, 6144, 1 << 20, 3 << 20]):
            with self.subTest(count):
                file = lzma.compress(SHORT, filters=[
                    *filters[:count], {"id": lzma.FILTER_LZMA2, "dict_size": dictionary}])
                chain = UNFILTERED
                for each, parameter in reversed(list(zip(filters[:count], [16, 3, 0]))):
                    chain = ("Chained", each["id"], parameter, chain)
                self.assertEqual(first_block(file), ("Lzma2Block", 12 + (file[12] + 1) * 4,
                                                     dictionary, 0, chain, UNKNOWN, UNKNOWN))

    def test_xz_headers_state_the_sizes_that_liblzma_accepts(self):
        text = samples.text(1000) * 20
        payload = samples.lzma2(text)
        for compressed, decoded in [(len(payload), len(text)), (UNKNOWN, len(text)),
                                    (len(payload), UNKNOWN)]:
            with self.subTest((compressed, decoded)):
                file = block_with_sizes(payload, compressed, decoded)
                self.assertEqual(lzma.LZMADecompressor().decompress(file), text)
                self.assertEqual(first_block(file),
                                 ("Lzma2Block", 44, 6144, 0, UNFILTERED, compressed, decoded))

    def test_an_lzma_header_states_what_liblzma_was_asked_for(self):
        file = lzma.compress(SHORT, lzma.FORMAT_ALONE, filters=[
            {"id": lzma.FILTER_LZMA1, "lc": 1, "lp": 2, "pb": 3, "dict_size": 1 << 16}])
        self.assertEqual(first_block(file), ("Lzma1Block", 13, 1 << 16, 0, UNFILTERED, UNKNOWN,
                                             UNKNOWN, 1, 2, 3, True))

    def test_an_lzip_header_states_its_dictionary(self):
        file = (ROOT / "testdata/hello.txt.lz").read_bytes()
        self.assertEqual(first_block(file),
                         ("Lzma1Block", 6, 4096, 0, UNFILTERED, UNKNOWN, UNKNOWN, 3, 0, 2, True))

    def test_the_witness_has_two_streams_and_three_blocks(self):
        text = (ROOT / "src/decoder/witness/model/files.h").read_text()
        file = bytes.fromhex("".join(re.findall(r", 0x(\w\w)", text)))
        self.assertIn(f"FileSize == {len(file)} &&", text)
        self.assertEqual(defined(file), (b"vlz", END, len(file)))
        self.assertEqual(re.findall(rb"\x01\0\0(\w)\0", file), [b"v", b"l", b"z"])
        streams = file.split(b"YZ\0\0\0\0")
        self.assertEqual([lzma.decompress(streams[0] + b"YZ"), lzma.decompress(streams[1])],
                         [b"vl", b"z"])

    def test_the_crcs_have_their_published_values(self):
        functions = DEFINITION.of()
        message = functions["Empty"]()
        for byte in b"123456789":
            message = functions["Append"](message, byte)
        for check, stored in [(1, zlib.crc32(b"123456789").to_bytes(4, "little")),
                              (4, 0x995DC9BBDF1939FA.to_bytes(8, "little"))]:
            self.assertEqual(bytes(functions["CheckByte"](check, message, i)
                                   for i in range(functions["CheckSize"](check))), stored)


@unittest.skipUnless((CONFORMANCE / "expected.tsv").exists(), "VLZ_CONFORMANCE is not set")
class ConformanceTest(unittest.TestCase):
    LEFT_OUT = {"good-1-delta-lzma2.tiff.xz": "it is too large",
                "good-1-arm64-lzma2-1.xz": "its filter has no definition",
                "good-1-arm64-lzma2-2.xz": "its filter has no definition"}

    def test_each_file_has_its_bytes_or_its_cause(self):
        causes = dict(re.findall(r'{"(.+)", (VLZ_\w+)}',
                                 (ROOT / "checks/unit/conformance.c").read_text()))
        constants = DEFINITION.of()
        with open(CONFORMANCE / "expected.tsv", newline="") as table:
            rows = list(csv.reader(table, delimiter="\t"))[1:]
        self.assertGreater(len(rows), len(self.LEFT_OUT))
        for name, exit_status, size, digest in rows:
            with self.subTest(name):
                if name in self.LEFT_OUT:
                    self.skipTest(self.LEFT_OUT[name])
                output, status, _ = defined((CONFORMANCE / name).read_bytes())
                if exit_status == "1":
                    self.assertEqual(status, constants[causes[name]]())
                else:
                    self.assertEqual((status, len(output), hashlib.sha256(output).hexdigest()),
                                     (END, int(size), digest))


def xz_file():
    """Two streams and three blocks, and the spans that a CRC32 follows."""
    archive = kit.Archive().stream([b"ab", b"c"], kit.CRC32, sizes=True).then(bytes(4))
    file = archive.stream([b"d" * 20], kit.CRC64).bytes
    return file, [(at, end) for at in range(0, len(file), 2) for end in range(at + 2, len(file), 2)
                  if file[end:end + 4] == kit.crc32(file[at:end])]


class LibraryTest(unittest.TestCase):
    """The bytes, the status and the offset are the same."""

    LZIP_FILE = kit.member(b"aaaaa") + kit.member(b"b")
    LZMA_FILE = kit.lzma_header() + kit.raw(b"ababab", kit.LZMA1)
    FILES = {XZ: xz_file()[0], LZIP: LZIP_FILE, LZMA: LZMA_FILE}
    TRAILING = [{}, {"IgnoresTrailing": 1}, {"ScansTrailing": 1}]

    def setUp(self):
        try:
            if os.environ.get("VLZ_SANITIZERS", "no") != "no":
                raise OSError
            self.library = Library(Path(os.environ.get("VLZ_BUILDDIR", "."), ".libs/libvlz.so"))
        except OSError:
            self.skipTest("needs a shared library that Python can load")
        self.rng = random.Random(1)

    def assert_agree(self, file, **options):
        with self.subTest(file=file.hex(), **options):
            self.assertEqual(defined(file, **options), self.library.decoded(file, **options))

    def changed(self, file, at):
        return samples.changed(file, at, file[at] ^ self.rng.choice(
            [1, 1 << self.rng.randrange(8), self.rng.randrange(1, 256)]))

    def test_each_truncation_and_a_change_of_each_byte(self):
        for kind, file in self.FILES.items():
            self.assertEqual(defined(file)[1:], (END, len(file)))
            for at in range(len(file)):
                for damaged in file[:at], self.changed(file, at):
                    self.assert_agree(damaged)
                    self.assert_agree(damaged, Format=self.rng.choice([0, kind]),
                                      IgnoresCheck=self.rng.randrange(2),
                                      **self.rng.choice(self.TRAILING[1:]))

    def test_a_change_of_each_xz_field_under_a_right_crc(self):
        file, spans = xz_file()
        for start, end in spans:
            for at in range(start, end):
                damaged = self.changed(file, at)
                self.assert_agree(kit.replaced(damaged, end, kit.crc32(damaged[start:end])))

    def test_each_way_with_trailing_data(self):
        for file in self.FILES.values():
            for tail in [bytes(3), bytes(4), bytes(20), b"x", b"\0\0some words of no format",
                         file[:3], file, bytes(3) + file, b"X" + file[1:]]:
                for options in [*self.TRAILING, {"SingleStream": 1}]:
                    self.assert_agree(file + tail, **options)


if __name__ == "__main__":
    unittest.main()
