"""The model against streams from an independent encoder, with no part of the product."""

import unittest

import lzma2_model
import lzma_model
import samples
from symbol_model import Properties, RangeDecoder
from verdict import Verdict
from window import Window

TEXT = samples.text(6000)
SHORT = samples.text(300)


def run(decode, state, stream, step=1 << 20):
    """The output, the verdict and the bytes consumed, with at most step bytes in and out a call."""
    window, output, at = Window(samples.DICTIONARY_SIZE), b"", 0
    while True:
        outcome = decode(state, window, stream[at:at + step], step)
        state, window = outcome.state, outcome.window
        output += outcome.output
        at += outcome.consumed
        if outcome.verdict != Verdict.OK or (outcome.waits_for == "input" and at == len(stream)):
            return output, outcome.verdict, at


def lzma1(stream, size=None, properties=(3, 0, 2), step=1 << 20):
    state = lzma_model.begin(lzma_model.Lzma(Properties(*properties)), size, marker_allowed=True)
    return run(lzma_model.decode, state, stream, step)


def lzma2(stream, step=1 << 20):
    return run(lzma2_model.decode, lzma2_model.Lzma2(), stream, step)


class ModelTest(unittest.TestCase):
    def test_lzma1_round_trips_for_any_properties(self):
        for properties in [(3, 0, 2), (0, 4, 0), (4, 0, 4), (2, 2, 1)]:
            with self.subTest(properties):
                stream = samples.lzma1(TEXT, *properties)
                self.assertEqual(lzma1(stream + b"after", properties=properties),
                                 (TEXT, Verdict.END, len(stream)))

    def test_lzma2_round_trips_in_any_split(self):
        stream, content = samples.mixed_chunks()
        for step in (1, 7, 1 << 20):
            self.assertEqual(lzma2(stream, step), (content, Verdict.END, len(stream)))

    def test_a_direct_bit_is_the_sign_of_a_difference(self):
        half = 1 << 29
        for code, bit in (half - 1, 0), (half, 1), (half + 2**31 - 1, 1), (half + 2**31, 0):
            rc = RangeDecoder(2 * half, code, {}, b"")
            self.assertEqual((rc.direct(1), rc.code), (bit, code - bit * half))

    def test_a_call_leaves_its_state_as_it_was(self):
        state, window = lzma2_model.Lzma2(), Window(4096)
        stream = samples.lzma2(SHORT)
        half = lzma2_model.decode(state, window, stream[:40], 1000)
        again = [lzma2_model.decode(half.state, half.window, stream[40:], 1000) for _ in range(2)]
        self.assertEqual(again[0], again[1])
        self.assertEqual(half.output + again[0].output, SHORT)

    def test_each_fault_has_its_verdict(self):
        one, two = samples.lzma1(SHORT), samples.lzma2(SHORT)
        cases = [
            (Verdict.END, lzma1(one, len(SHORT))),
            (Verdict.OK, lzma1(one[:-1])),
            (Verdict.RANGE_PREFIX, lzma1(samples.changed(one, 0, 1))),
            (Verdict.RANGE_END, lzma1(samples.changed(one, len(one) - 1, one[-1] + 1))),
            (Verdict.DISTANCE, lzma1(b"\0\xc0" + bytes(20))),
            (Verdict.MATCH_OVERRUN, lzma1(samples.lzma1(bytes(100)), 50)),
            (Verdict.DATA_OVERRUN, lzma1(one, 2)),
            (Verdict.EARLY_END_MARKER, lzma1(one, len(SHORT) + 1)),
            (Verdict.CHUNK_CONTROL, lzma2(b"\3")),
            (Verdict.CHUNK_NO_RESET, lzma2(samples.stored_chunk(b"x", reset=False))),
            (Verdict.CHUNK_NO_PROPERTIES, lzma2(samples.stored_chunk(b"x", reset=True) + b"\xa0")),
            (Verdict.CHUNK_PROPERTIES, lzma2(samples.changed(two, 5, 5))),
            (Verdict.CHUNK_TOO_SHORT, lzma2(samples.changed(two, 4, two[4] - 1))),
            (Verdict.CHUNK_TOO_LONG, lzma2(samples.changed(two, 4, two[4] + 1))),
        ]
        for expected, (_, verdict, _) in cases:
            with self.subTest(expected.name):
                self.assertEqual(verdict, expected)


if __name__ == "__main__":
    unittest.main()
