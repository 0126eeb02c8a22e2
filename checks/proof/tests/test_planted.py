"""Faults in the assembly, and slips that empty a theorem, each fail the real proof."""

import shutil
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
    ("src/format/model/container.h", "HasXzHeader && Format == VLZ_FORMAT_XZ",
     "HasXzHeader && Format == VLZ_FORMAT_LZIP", "xz_is_read"),
    ("src/definition/frame.h", "In(-4) == 'I'", "In(-5) == 'I'", "lzip_is_read"),
    ("src/decoder/model/decoder.h", "end <= n && Accepts(end)", "end <= n || Accepts(end)",
     "first_is_not_passed"),
    ("src/decoder/model/decoder.h", "\\base_addr{A}(out) != \\base_addr{A}(d)",
     "\\base_addr{A}(out) == \\base_addr{A}(d)", "witness_decode"),
]


class PlantedTest(TreeTest):
    def fails(self, file, old, new, function, *arguments):
        shutil.rmtree(self.root / "src")
        shutil.copytree(ROOT / "src", self.root / "src")
        self.replace(file, old, new)
        return self.prove(1, f"--function={function}", "--max-open=1", *arguments)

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
                              self.fails(file, old, new, function, "--only=model"))


if __name__ == "__main__":
    unittest.main()
