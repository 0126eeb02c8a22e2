"""An open goal is shown in the words of the source, and fits a screen."""

import subprocess
import unittest

from test_kit import PURE, TreeTest

BOXES = """
struct box { unsigned size, pos; };
/*@ predicate fits(struct box *b) = b->size < 100 && b->pos <= b->size;
    predicate box_ok(struct box *b) = \\valid(b) && fits(b); */
/*@ requires box_ok(b); terminates \\true; assigns b->pos;
    ensures fine: box_ok(b) &&
      b->pos >= \\old(b->pos); */
void step(struct box *b, unsigned n, int mode)
{
    if (n > 50)
        b->pos = b->size;
    else if (b->pos + n <= b->size + 1)
        switch (mode) { case 2: b->pos += n; break; default: break; }
}
/*@ requires \\valid(b) && b->pos == 0; terminates \\true; assigns b->pos; */
void calls(struct box *b) { step(b, 1, 1); }
/*@ terminates \\true; assigns \\nothing; */
int adds(int x) { return x + 1; }
"""
SUMS = """/*@ axiomatic Sums {
      logic integer Sum(integer n);
      axiom sum: \\forall integer n; Sum(n) == (n <= 0 ? 0 : Sum(n - 1) + 2);
    }
    lemma not_four: sum: \\forall integer k; 0 <= k < 3 ==> Sum(k) >= 0 && Sum(k) != 4; */
"""


class ExplainTest(TreeTest):
    def setUp(self):
        super().setUp()
        self.write("src/a.c", BOXES)
        self.write("src/model/m.h", SUMS)

    def explained(self, file, name):
        output = self.prove(1, file, f"--function={name}", "--explain=1")
        goal, = [goal for each in self.functions().values() for goal in each["goals"]
                 if goal["status"] == "open"]
        self.assertIn(goal["text"], output)
        return goal | {"values": {name: int(value) for name, value in (
            each.split(" = ") for each in goal["values"])}}

    def test_a_postcondition_has_its_clause_conjunct_path_and_values(self):
        goal = self.explained("src/a.c", "step")
        self.assertEqual(goal["clause"], "ensures fine: box_ok(b) &&\n  b->pos >= \\old(b->pos);")
        self.assertEqual(goal["within"], ["box_ok(b)  (src/a.c:6)", "fits(b)  (src/a.c:4)"])
        self.assertEqual(goal["conjunct"], "b->pos <= b->size  (src/a.c:3)")
        self.assertEqual(goal["path"], ["line 10: n > 50 is false",
                                        "line 12: b->pos + n <= b->size + 1 is true",
                                        "line 13: mode is 2"])
        self.assertEqual(goal["values"]["b->pos"], goal["values"]["b->size"] + 1)

    def test_a_call_names_the_conjunct_of_the_precondition(self):
        goal = self.explained("src/a.c", "calls")
        self.assertEqual((goal["clause"], goal["conjunct"]),
                         ("requires box_ok(b);", "b->size < 100  (src/a.c:3)"))
        self.assertGreaterEqual(goal["values"]["b->size"], 100)

    def test_an_overflow_has_the_value_that_causes_it(self):
        self.assertEqual(self.explained("src/a.c", "adds")["values"]["x"], 2**31 - 1)

    def test_a_false_lemma_has_a_counterexample_and_a_script_that_z3_reads(self):
        goal = self.explained("src/model/m.h", "not_four")
        self.assertEqual((goal["given"], goal["values"]), (["0 <= k < 3"], {"Sum(k)": 4, "k": 2}))
        said = subprocess.run(["z3", "smt.mbqi=false", "auto_config=false", goal["raw_file"]],
                              capture_output=True, text=True, check=False).stdout
        self.assertEqual(said, "unknown\n")

    def test_a_missing_hint_shows_as_an_opaque_definition(self):
        self.write("src/a.c", '#include "model/m.h"\n'
                              f"/*@ {PURE} ensures model: \\result == Sum(1); */"
                              "int two(void) { return 2; }")
        goal = self.explained("src/a.c", "two")
        self.assertEqual((goal["opaque"], goal["lemmas"]), (["Sum (Sums)"], ["not_four"]))

    def test_a_label_is_passed_down_through_calls(self):
        self.write("src/a.c", """
            /*@ logic integer cell{L}(int *p) = *p;
                predicate is_one(integer x) = x == 1;
                predicate was_one{L}(int *p) = is_one(cell(p));
                predicate stays{A, B}(int *p) = was_one{A}(p) && was_one{B}(p); */
            /*@ requires \\valid(p) && *p == 1; terminates \\true; assigns *p;
                ensures stays{Pre, Post}(p); */
            void f(int *p) { *p = 2; }""")
        goal = self.explained("src/a.c", "f")
        self.assertRegex(goal["within"][1], r"^was_one\{B\}")
        self.assertEqual(goal["values"], {"x": 2})

    def test_a_recursive_definition_is_no_obstacle(self):
        self.write("src/a.c", f"""//@ logic integer f(integer n) = n <= 0 ? 0 : f(n - 1);
            /*@ {PURE} ensures x < 9 && f(x) == 0; */ void g(int x) {{}}""")
        self.assertGreater(self.explained("src/a.c", "g")["values"]["x"], 8)

    def test_a_long_clause_still_fits_a_screen(self):
        claim = " &&\n".join(f"\\result != {each}" for each in range(200))
        self.write("src/a.c", f"/*@ {PURE} ensures {claim}; */ int f(void) {{ return 177; }}")
        goal = self.explained("src/a.c", "f")
        self.assertEqual(goal["conjunct"], "\\result != 177  (src/a.c:178)")
        self.assertLess(len(goal["text"].splitlines()), 40)


if __name__ == "__main__":
    unittest.main()
