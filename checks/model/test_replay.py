"""Traces of the contract build agree with the model, and the replay sees it when they do not."""

import json
import lzma
import os
import random
import subprocess
import sys
import tempfile
import unittest
import unittest.mock
from pathlib import Path

import replay
import samples

DRIVE = Path(os.environ["VLZ_BUILDDIR"]) / "checks/model/drive"
FORMAT, DICTIONARY_SIZE, LC, LP, PB, DECODED_SIZE, NO_MARKER = 1, *range(20, 26)  # vlz_option
RAW_LZMA1 = {FORMAT: 4, DICTIONARY_SIZE: samples.DICTIONARY_SIZE}
RAW_LZMA2 = {FORMAT: 5, DICTIONARY_SIZE: samples.DICTIONARY_SIZE}
ALL = 1 << 20
SHORT = samples.text(400)


def drive(stream, options, steps, threads=1):
    """The lines of the trace, and the finished process."""
    words = [threads, *steps, *(word for pair in options.items() for word in pair)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trace"
        done = subprocess.run([DRIVE, *map(str, words)], input=stream, capture_output=True,
                              env={**os.environ, "VLZ_TRACE": str(path)}, timeout=120, check=False)
        return path.read_text().splitlines(), done


class ReplayTest(unittest.TestCase):
    def agree(self, stream, options, steps, content=None):
        lines, done = drive(stream, options, steps)
        self.assertGreater(replay.replay(lines), 0)
        self.assertEqual(done.stderr, b"")
        if content is not None:
            self.assertEqual((done.returncode, done.stdout), (1, content))
        return [json.loads(line) for line in lines]

    def test_suspension_at_every_byte_and_in_every_stage(self):
        mixed, content = samples.mixed_chunks()
        records = []
        for steps in [(1, ALL), (ALL, 1), (1, 1), (3, 7), (29, 2)]:
            with self.subTest(steps):
                records += self.agree(mixed, RAW_LZMA2, steps, content)
                records += self.agree(samples.lzma1(SHORT), RAW_LZMA1, steps, SHORT)
        self.assertLessEqual({"control", "header", "stored", "compressed"},
                             {each.get("lzma2_stage") for each in records})
        self.assertLessEqual({"unset", "idle", "prefix", "symbols"},
                             {each.get("lzma_stage") for each in records})
        self.assertLessEqual(set(range(12)), {each.get("state") for each in records})
        self.assertTrue(any(each.get("pending") for each in records))
        self.assertTrue(any(each.get("carried") for each in records))

    def test_a_window_that_wraps_under_any_properties(self):
        text = samples.text(10000)
        for lc, lp, pb in [(3, 0, 2), (0, 4, 0), (4, 0, 4), (1, 3, 3)]:
            with self.subTest(lc=lc, lp=lp, pb=pb):
                options = RAW_LZMA1 | {LC: lc, LP: lp, PB: pb}
                records = self.agree(samples.lzma1(text, lc, lp, pb), options, (211, 997), text)
                self.assertLess(records[-1]["window_pos"], len(text))

    def test_each_way_to_end_a_known_size(self):
        for size in [0, 1, 2, 50, 51, len(SHORT) - 1, len(SHORT), len(SHORT) + 1]:
            for steps in [(ALL, ALL), (2, 25)]:
                with self.subTest(size=size, steps=steps):
                    self.agree(samples.lzma1(SHORT), RAW_LZMA1 | {DECODED_SIZE: size}, steps)

    def test_a_preset_dictionary_and_a_refused_marker(self):
        keeps_window = samples.changed(samples.lzma2(SHORT), 0, 0xC0)
        with unittest.mock.patch.dict(os.environ, PRESET="fifteen letters\1"):
            self.agree(keeps_window, RAW_LZMA2, (3, 7), SHORT)
            self.agree(samples.lzma1(SHORT), RAW_LZMA1, (3, 7), SHORT)
        with unittest.mock.patch.dict(os.environ, PRESET="another place"):
            self.agree(keeps_window, RAW_LZMA2, (ALL, ALL))
        options = RAW_LZMA1 | {DECODED_SIZE: len(SHORT), NO_MARKER: 1}
        self.agree(samples.lzma1(SHORT), options, (2, 25))

    def test_damaged_streams(self):
        rng = random.Random(1)
        one, two = samples.lzma1(SHORT), samples.mixed_chunks()[0]
        cases = [(one, RAW_LZMA1 | {LC: 8, LP: 1}), (one, RAW_LZMA1 | {LC: 5, LP: 4})]
        cases += [(samples.changed(two, at, two[at] ^ flip), RAW_LZMA2)
                  for at in range(8) for flip in (1, 0x40)]
        for stream, options in [(one, RAW_LZMA1), (two, RAW_LZMA2)] * 12:
            at = rng.randrange(len(stream))
            cases.append((samples.changed(stream, at, rng.randrange(256)), options))
        for number, (stream, options) in enumerate(cases):
            with self.subTest(number):
                self.agree(stream, options, rng.choice([(ALL, ALL), (5, 64)]))

    def test_the_conformance_files_of_lzma_and_lzma2(self):
        folder = Path(os.environ.get("VLZ_CONFORMANCE") or "absent")
        paths = sorted([*folder.glob("*-lzma2-*.xz"), *folder.glob("*.lzma")])
        if not paths:
            self.skipTest("VLZ_CONFORMANCE is not set")
        calls = 0
        for path in paths:
            with self.subTest(path.name):
                calls += replay.replay(drive(path.read_bytes(), {}, (11, 64))[0])
        self.assertGreater(calls, len(paths))

    def test_threads_share_one_trace(self):
        stream = samples.lzma2(SHORT)
        alone, together = (drive(stream, RAW_LZMA2, (2, 5), threads)[0] for threads in (1, 4))
        self.assertEqual(replay.replay(together), 4 * replay.replay(alone))
        self.assertEqual(len({json.loads(line)["decoder"] for line in together}), 4)

    def test_the_first_difference_is_named(self):
        records = self.agree(samples.lzma2(SHORT), RAW_LZMA2, (9, ALL), SHORT)
        returns = [each for each in records if each["event"] == "return"]
        call = len(returns) // 2
        for field in ["range", "code", "state", "distances", "window_pos", "pending", "probs",
                      "lzma_stage", "lzma2_stage", "chunk_left", "consumed", "status", "output"]:
            lines = [json.dumps(each | {field: "ff"} if each is returns[call - 1] else each)
                     for each in records]
            with self.subTest(field), self.assertRaisesRegex(replay.Difference,
                                                             rf"^call {call}, .*: {field}\b"):
                replay.replay(lines)

    def test_what_is_no_trace_is_refused(self):
        for content in ["", "prose\n", '{"version": 2, "event": "start"}\n', '{"version": 1}\n']:
            done = subprocess.run([sys.executable, replay.__file__, "/dev/stdin"], input=content,
                                  capture_output=True, text=True, check=False)
            with self.subTest(content):
                self.assertEqual(done.returncode, 2)
                self.assertIn("cannot replay", done.stderr)

    def test_a_trace_that_cannot_be_kept_is_reported_once_and_decoding_goes_on(self):
        for path in ["/dev/null/trace", "/dev/full"]:
            done = subprocess.run([DRIVE, "1", "9", "9"], input=lzma.compress(SHORT, preset=0),
                                  capture_output=True, env={**os.environ, "VLZ_TRACE": path},
                                  check=False)
            with self.subTest(path):
                self.assertEqual(done.stdout, SHORT)
                self.assertEqual(done.stderr.count(b"VLZ_TRACE"), 1)


if __name__ == "__main__":
    unittest.main()
