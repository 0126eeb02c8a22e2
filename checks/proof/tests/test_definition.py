"""The definition that the proof rests on decodes what liblzma encodes. On damaged streams it agrees
with the Python model, to which the replay holds the decoder. No prover takes part."""

import lzma
import random
import re
import sys
import threading
import unittest
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import evaluate
import kit

ROOT = Path(__file__).resolve().parents[3]
sys.path.insert(0, str(ROOT / "checks/model"))

import samples  # noqa: E402
import test_model as model  # noqa: E402
from verdict import Verdict  # noqa: E402

DEFINITION = evaluate.Definition(ROOT)
UNKNOWN = 2**64 - 1
SHORT = samples.text(40)
sys.setrecursionlimit(100_000)
threading.stack_size(128 << 20)


def decode(stream, preset=b"", **payload):
    """The output, the verdict and the input that it took, which is all of it for no verdict."""
    functions = DEFINITION.of(AnyInput=lambda at: stream[at] if at < len(stream) else 0,
                              AnyPreset=preset.__getitem__, PresetSize=len(preset),
                              Dictionary=samples.DICTIONARY_SIZE, **payload)

    def run():
        output = bytearray()
        while True:
            n = len(preset) + len(output)
            if functions["Needs"](n) > len(stream):
                return output, Verdict.OK, len(stream)
            if functions["Verdict"](n) != Verdict.OK:
                return output, functions["Verdict"](n), functions["Needs"](n)
            output.append(functions["Out"](n))

    with ThreadPoolExecutor(1) as with_large_stack:
        return with_large_stack.submit(run).result()


def lzma1(stream, size=None, properties=(3, 0, 2)):
    lc, lp, pb = properties
    return decode(stream, IsLzma2=False, StatedLc=lc, StatedLp=lp, StatedPb=pb,
                  StatedSize=-1 if size is None else size, StatedMarker=True)


def lzma2(stream, preset=b""):
    return decode(stream, preset, IsLzma2=True)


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

    def assert_header_states(self, guard, header, **stated):
        """The theorem's guard holds of these constants, and not once any of them is changed."""
        def holds(constants):
            return DEFINITION.of(AnyInput=header.__getitem__, **constants)[guard]()

        constants = {"PresetSize": 0, "IsFiltered": False, "StatedCompressed": UNKNOWN,
                     "StatedDecoded": UNKNOWN} | stated
        self.assertTrue(holds(constants))
        for name, value in constants.items():
            other = not value if isinstance(value, bool) else value + 1
            self.assertFalse(holds(constants | {name: other}), name)

    def assert_xz_header_states(self, file, **stated):
        size = (file[12] + 1) * 4
        self.assert_header_states("HasXzHeader", file[:12 + size], Format=1, IsLzma2=True,
                                  BlockHeaderSize=size, **stated)

    def test_xz_headers_state_the_check_and_the_dictionary_after_any_filters(self):
        chain = [{"id": lzma.FILTER_X86, "start_offset": 16}, {"id": lzma.FILTER_DELTA, "dist": 3},
                 {"id": lzma.FILTER_ARM}]
        for count, (check, dictionary) in enumerate([(0, 4096), (1, 6144), (4, 1 << 20),
                                                     (10, 3 << 20)]):
            with self.subTest(count):
                filters = [*chain[:count], {"id": lzma.FILTER_LZMA2, "dict_size": dictionary}]
                file = lzma.compress(SHORT, check=check, filters=filters)
                self.assert_xz_header_states(file, Check=check, Dictionary=dictionary,
                                             IsFiltered=count > 0)

    def test_xz_headers_state_the_sizes_that_liblzma_accepts(self):
        text = samples.text(1000) * 20
        payload = samples.lzma2(text)
        for compressed, decoded in [(len(payload), len(text)), (UNKNOWN, len(text)),
                                    (len(payload), UNKNOWN)]:
            with self.subTest((compressed, decoded)):
                file = block_with_sizes(payload, compressed, decoded)
                self.assertEqual(lzma.LZMADecompressor().decompress(file), text)
                self.assert_xz_header_states(file, Check=0, Dictionary=6144,
                                             StatedCompressed=compressed, StatedDecoded=decoded)

    def test_an_lzma_header_states_what_liblzma_was_asked_for(self):
        file = lzma.compress(SHORT, lzma.FORMAT_ALONE, filters=[
            {"id": lzma.FILTER_LZMA1, "lc": 1, "lp": 2, "pb": 3, "dict_size": 1 << 16}])
        self.assert_header_states("HasLzmaHeader", file[:13], Format=2, IsLzma2=False, Check=0,
                                  StatedLc=1, StatedLp=2, StatedPb=3, StatedSize=-1,
                                  StatedMarker=True, Dictionary=1 << 16)

    def test_an_lzip_header_states_its_dictionary(self):
        file = (ROOT / "testdata/hello.txt.lz").read_bytes()
        self.assert_header_states("HasLzipHeader", file[:6], Format=3, IsLzma2=False, Check=1,
                                  StatedLc=3, StatedLp=0, StatedPb=2, StatedSize=-1,
                                  Dictionary=4096)

    def test_each_witness_is_a_file_that_holds_one_byte(self):
        text = (ROOT / "src/decoder/witness/model/files.h").read_text()
        files = {name: bytes.fromhex("".join(re.findall(r", 0x(\w\w)", body)))
                 for name, body in re.findall(r"predicate Is(\w+)Witness =(.*?);", text, re.S)}
        self.assertEqual(files["Lzip"], kit.member(b"v", dictionary=4096))
        for name, filter_id in ("RawLzma1", lzma.FILTER_LZMA1), ("RawLzma2", lzma.FILTER_LZMA2):
            self.assertEqual(lzma.decompress(files[name], lzma.FORMAT_RAW,
                                             filters=[{"id": filter_id}]), b"v")
        self.assertEqual([lzma.decompress(files[name]) for name in ("Xz", "Lzma")], [b"v"] * 2)

    def test_the_crcs_have_their_published_values(self):
        functions = DEFINITION.of()
        message = functions["Empty"]()
        for byte in b"123456789":
            message = functions["Append"](message, byte)
        for check, stored in [(1, zlib.crc32(b"123456789").to_bytes(4, "little")),
                              (4, 0x995DC9BBDF1939FA.to_bytes(8, "little"))]:
            self.assertEqual(bytes(functions["CheckByte"](check, message, i)
                                   for i in range(functions["CheckSize"](check))), stored)


if __name__ == "__main__":
    unittest.main()
