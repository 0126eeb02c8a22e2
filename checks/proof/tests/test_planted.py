"""Faults in the assembly, slips that empty a theorem, and decoders that do too little each fail
the real proof."""

import shutil
import subprocess
import unittest

from test_kit import ROOT, TreeTest

X86, TABLES, ARM64 = (f"src/core/range_step_{name}" for name in ("x86.h", "x86.c", "arm64.h"))
# The file, the text and what replaces it; the step that fails, and words of the report.
IN_ASSEMBLY = [
    (X86, '"adc $0, %[pos]"', '"adc $1, %[pos]"', "range_refill_tuned (x86-64)", "r.pos =="),
    (X86, "shr $3,", "shr $4,", "range_decide_tuned (x86-64)", "ensures decided:"),
    (X86, "movzwl 2(%[nodes]", "movzwl 4(%[nodes]", "range_descend_tuned (x86-64)",
     "it reads only what is valid"),
    (X86, '"cmove %[other_prob]', '"cmovae %[other_prob]', "range_follow_tuned (x86-64)", "picked"),
    (X86, '"+a"(low), "+d"(high)', '"+d"(low), "+a"(high)', "quotient_tuned (x86-64)",
     "the division does not trap"),
    (TABLES, "(p) - (p) / PROB_RATE", "(p) - (p) / PROB_RATE + ((p) == 1777)",
     "range_decide_tuned (x86-64)", "prob = 1777"),
    (TABLES, "> 63", "> 64", "bit_length_tuned (x86-64)", "byte = 64"),
    (ARM64, "#0xFF000000", "#0xFE000000", "range_refill_tuned (AArch64)", "refilled"),
    (ARM64, "asr #5", "asr #4", "range_decide_tuned (AArch64)", "new_prob =="),
    (ARM64, "2 * byte + 1", "2 * byte + 3", "bit_length_tuned (AArch64)", "length"),
    (X86, '"cmovne %[node], %[at]"', '"cmovne %[node], %[at]; nop"', "range_follow_tuned (x86-64)",
     "does not know this instruction: `nop`"),
    (ARM64, '"cmp %[node], %[expected]', '"cmn %[node], %[expected]',
     "range_follow_tuned (AArch64)", "does not know this instruction: `cmn"),
]
# The file, the text and what replaces it; and what then fails.
IN_GUARDS = [
    ("src/decoder/model/options.h", "o->format == Format &&", "o->format == Format + 1 &&",
     "witness_decoder"),
    ("src/decoder/model/decoder.h", "(in.bytes != \\null ==> is_live(",
     "(in.bytes != \\null ==> !is_live(", "witness_decode_buffer"),
    ("src/decoder/model/theorem.h", "\\base_addr(in.bytes) != \\base_addr(d)",
     "\\base_addr(in.bytes) == \\base_addr(d)", "witness_decode_view"),
    ("src/decoder/model/decoder.h", "\\base_addr(out) != \\base_addr(d)",
     "\\base_addr(out) == \\base_addr(d)", "witness_decode"),
]
# The same, for decoders that are safe and hand out no wrong byte.
IN_DECODER = {
    "it succeeds after the first block":
        ("src/decoder/steps.c", "d->phase = PHASE_FRAMING;",
         "d->phase = PHASE_FRAMING; "
         "vlz_decoder_stop(d, fault_at(VLZ_END, b->offset + b->compressed));", "end_block"),
    "it refuses every file, as if for lack of memory":
        ("src/decoder/steps.c", "vlz_decoder_start_block(d);",
         "vlz_decoder_stop(d, fault_at(VLZ_ERROR_NO_MEMORY, d->container.stream.offset));",
         "vlz_decoder_step"),
    "it leaves a byte of padding unread":
        ("src/format/xz.c", "STREAM_BLOCK_PADDING, 4 - excess",
         "STREAM_BLOCK_PADDING, excess == 1 ? 2 : 4 - excess", "vlz_xz_end_payload"),
    "it passes over a byte of padding, and does not look at it":
        ("src/format/xz.c", "field_skip_zeros(s->field, 0, s->held)",
         "field_skip_zeros(s->field, 1, s->held)", "read_block_padding"),
}


class PlantedTest(TreeTest):
    def copy_sources(self):
        shutil.rmtree(self.root / "src")
        shutil.copytree(ROOT / "src", self.root / "src")

    def fails(self, file, old, new, function, *arguments):
        self.copy_sources()
        self.replace(file, old, new)
        return self.prove(1, f"--function={function}", "--max-open=1", *arguments)

    def test_each_fault_has_its_place_and_compiles(self):
        self.copy_sources()
        for file, old, new, *_ in [*IN_ASSEMBLY, *IN_GUARDS, *IN_DECODER.values()]:
            with self.subTest(new):
                self.replace(file, old, new)
                if file.endswith(".c"):
                    subprocess.run(["cc", "-std=c11", "-Werror", "-fsyntax-only", "-Isrc", file],
                                   cwd=self.root, check=True)
            self.write(file, (ROOT / file).read_text())

    def test_a_fault_in_the_assembly_fails_on_its_machine_alone(self):
        for file, old, new, step, words in IN_ASSEMBLY:
            with self.subTest(new):
                self.assertIn(words, self.fails(file, old, new, step.split()[0], "--explain=1"))
                self.assertEqual([name for name, each in self.functions().items()
                                  if not each["passed"]], [step])

    def test_a_guard_that_no_file_meets_fails_a_witness(self):
        for file, old, new, function in IN_GUARDS:
            with self.subTest(new):
                self.assertIn(f"{function} (model): open goal",
                              self.fails(file, old, new, function, "--only=model",
                                         self.root / "src/decoder/witness/calls.c"))

    def test_a_decoder_that_does_too_little_leaves_a_goal_open(self):
        for name, (file, old, new, function) in IN_DECODER.items():
            with self.subTest(name):
                arguments = "--only=model", self.root / file
                self.copy_sources()
                self.prove(0, f"--function={function}", *arguments)
                self.assertIn(f"{function} (model): open goal",
                              self.fails(file, old, new, function, *arguments))


if __name__ == "__main__":
    unittest.main()
