"""The twin checker, on small trees that are wrong in one way each."""

import tempfile
import unittest
from pathlib import Path

import twins

HEADER = """
/*@ requires small: x < 9; // requires commented: out;
    ensures positive: \\result > 0;
*/
int vlz_f(int x);
"""
REQUIRES = "REQUIRES(small, x < 9, x);"
ENSURES = "ENSURES(positive, r > 0, r);"


def problems(body, excuses=""):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name) / "src/part"
        folder.mkdir(parents=True)
        (folder / "f.h").write_text(HEADER)
        (folder / "f.c").write_text(f"#define OPEN {{\nint vlz_f(int x)\n{{\n{body}\n}}\n")
        (folder / "untwinned.txt").write_text(excuses)
        return "\n".join(twins.problems(Path(name), [folder / "f.h", folder / "f.c"]))


class TwinTest(unittest.TestCase):
    def test_what_matches_passes(self):
        for body, excuses in [
            (REQUIRES + ENSURES, ""),
            (REQUIRES, "# A comment.\nvlz_f.positive: a reason\n    that goes on.\n"),
            (REQUIRES, "*.positive: a reason\n"),
            (REQUIRES + ENSURES + "/*@ loop invariant kept: x; */ INVARIANT(kept, x, x);", ""),
        ]:
            with self.subTest(body=body, excuses=excuses):
                self.assertEqual(problems(body, excuses), "")

    def test_each_mismatch_is_named(self):
        for body, excuses, expected in [
            (ENSURES, "", "f.c:2: vlz_f: clause `small` has no REQUIRES twin"),
            (REQUIRES, "", "clause `positive` has no ENSURES twin"),
            (f"/* {REQUIRES} */ {ENSURES}", "", "clause `small` has no REQUIRES twin"),
            (ENSURES + "ENSURES(small, 1, x);", "", "ENSURES(small) has no ACSL clause"),
            (REQUIRES + ENSURES + "INVARIANT(kept, x, x);", "", "INVARIANT(kept) has no ACSL"),
            (REQUIRES, "other.positive: a reason\n", "clause `positive` has no ENSURES twin"),
            (REQUIRES + ENSURES, "vlz_f.positive: stale\n", "`vlz_f.positive` excuses no clause"),
            (REQUIRES, "vlz_f.positive:\n", "untwinned.txt:1: expected `SUBJECT: reason`"),
        ]:
            with self.subTest(expected):
                self.assertIn(expected, problems(body, excuses))


if __name__ == "__main__":
    unittest.main()
