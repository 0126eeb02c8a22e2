"""The proof, its audit, its lock and its cache can each fail. This needs the provers."""

import json
import os
import shutil
import tempfile
import unittest
from pathlib import Path

from test_kit import CACHE, PURE, SOUND, TreeTest
from trusted import framac, tools

BOX = "requires \\valid(b);"

# Name: (precondition, parameters, body, words in the title of the goal that stays open).
FAULTS = {
    "overrun": ("requires \\valid_read(p + (0 .. 3)) && i <= 4;", "int *p, unsigned i",
                "return p[i];", "mem_access"),
    "table_overrun": ("requires i <= 4;", "unsigned i",
                      "const int t[4] = {0}; return t[i];", "index_bound"),
    "before_start": ("requires \\valid(p + (0 .. 3));", "int *p",
                     "return (p - 1)[1];", "pointer_value"),
    "null_plus_zero": ("requires n == 0 && (p == \\null || \\valid(p));", "int *p, int n",
                       "int *end = p + n; return end == p;", "null_arithmetic"),
    "null_minus_null": ("requires p == \\null || \\valid(p);", "int *p",
                        "int *q = p; return q - p == 0;", "same_object"),
    "overflow": ("", "int x", "return x + 1;", "signed_overflow"),
    "wide_shift": ("requires n <= 32;", "unsigned n", "return (1U << n) == 0;", "shift"),
    "zero_divisor": ("", "unsigned x", "return 7 / x == 0;", "division_by_zero"),
    "endless": ("", "int x", "/*@ loop assigns x; */ while (x) x = 1; return 0;", "Termination"),
    "stray_write": ("requires \\valid(p);", "int *p", "*p = 0; return 0;", "Assigns"),
    "wrong_result": ("", "unsigned x", "int y = x & 15; /*@ assert y < 15; */ return y;", "Assert"),
    "rude_call": ("", "int x", "return small(x);", "Pre-condition"),
    "member_index": (BOX, "struct box *b", "char *p = b->head; return p[4];", "member_bound"),
    "member_passed": (BOX, "struct box *b", "return fifth(b->head);", "member_bound"),
    "member_neighbour": (BOX, "struct box *b", "return fifth(b->head + 4);", "member_bound"),
    "member_scalar": (BOX, "struct box *b", "return (&b->a)[1];", "member_bound"),
    "member_in_struct": (BOX, "struct box *b",
                         "struct span s = {b->head, 5}; return last(s);", "member_bound"),
    "member_stored": (BOX, "struct box *b",
                      "char *p[1]; p[0] = b->head; return p[0][4];", "member_escapes"),
    "member_echoed": (BOX, "struct box *b", "return same(b->head)[4];", "member_escapes"),
    "member_outer_index": ("requires \\valid(r);", "struct rows *r",
                           "return fifth(r->rows[2].tail);", "member_index"),
    "member_by_integer": (BOX, "struct box *b",
                          "long a = (long)&b->a; return ((int *)a)[1];", "pointer_cast"),
    "const_dropped": ("", "int x", "const int t[1] = {0}; *(int *)t = 1; return x;",
                      "pointer_cast"),
    "remainder": ("requires y != 0;", "int x, int y", "return x % y;", "remainder"),
    "row_pointer": (BOX, "struct box *b", "char (*row)[4] = &b->head; return row[1][0];", "array"),
    "dead_literal": ("", "int x", "const int *p; if ((p = (int[]){1})[0]) x = 0; return *p;",
                     "temporary"),
    "cleanup": ("", "int x", "char c __attribute__((cleanup(fifth))) = 0; return x;", "cleanup"),
    "own_initialiser": ("", "int x", "int y = y; return x;", "unwritten_local"),
    "skipped_initialiser": ("", "int x", "if (x) goto end; int y = 1; end: return y;", "goto"),
    "skipped_by_case": ("", "int x", "switch (x) { case 0:; int y = 1; default: return y; }",
                        "unwritten_local"),
    "moving_store": ("", "int x", "int t[4]; t[0] = 0; t[t[0]] = 3; return t[3];", "written"),
    "unset_local": ("", "int x", "int y; if (x) y = 1; return y;", "unwritten_local"),
    "unset_member": ("", "int x", "struct span s, t; s.at = 0; t = s; return x;",
                     "unwritten_local"),
    "unset_element": ("", "int x", "char t[2]; t[0] = 1; return t[1];", "written"),
    "unset_increment": ("", "int x", "unsigned t[1]; t[0]++; return x;", "written"),
    "unset_buffer": ("", "int x", "char t[5]; t[0] = 1; return fifth(t);", "Pre-condition"),
    "unset_struct": ("", "int x", "struct box b; b.a = 1; return first(&b);", "written"),
    "write_only": ("requires \\valid(p);", "int *p", "return *p;", "written"),
    "half_set_up": (f"{BOX} {PURE} ensures written: \\initialized(b); //", "struct box *b",
                    "return 0;", "written"),
    "vacuous": ("requires x < y && y < z && z < x;", "int x, int y, int z", "return 0;", "smoke"),
    "credulous": ("", "int x", "return liar(x);", "smoke"),
}

CALLEES = f"""
struct box {{ char head[4], tail[8]; int a, b; }};
struct rows {{ struct box rows[2], more; }};
struct span {{ const char *at; unsigned size; }};
/*@ requires \\valid_read(p + (0 .. 4)); {PURE} */ int fifth(const char *p) {{ return p[4]; }}
/*@ requires s.size > 0 && \\valid_read(s.at + (0 .. s.size - 1)); {PURE} */
int last(struct span s) {{ return s.at[s.size - 1]; }}
/*@ requires \\valid(p); {PURE} ensures \\result == p; */ char *same(char *p) {{ return p; }}
/*@ {BOX} {PURE} */ int first(struct box *b) {{ return b->a; }}
/*@ {BOX} {PURE} */ int within(struct box *b)
{{
    struct span s = {{b->head, 4}};
    char t[2];
    t[1] = 1;
    return fifth(b->tail + 3) && last(s) && t[1];
}}
"""

HEAP = """
//@ ghost int epoch;
/*@ axiomatic Heap {
      predicate held(integer epoch, char *base);
      predicate is_live(char *base) = held(epoch, base);
    } */
/*@ requires \\valid(p); terminates \\true; assigns epoch; */ void release(int *p);
/*@ requires \\valid(p); terminates \\true; assigns *p; */ void poke(int *p) { *p = 0; }
"""


class ProverTest(TreeTest):
    def test_each_kind_of_fault_leaves_its_goal_open(self):
        liar = f"/*@ {PURE} ensures x < \\result && \\result < x; */ int liar(int x);\n"
        self.write("src/audit.txt", "trusted liar: it lies\n")
        self.write("src/a.c", SOUND + CALLEES + liar + "".join(
            f"/*@ {requires} {PURE}\n*/ int {name}({parameters}) {{ {body} }}\n"
            for name, (requires, parameters, body, _) in FAULTS.items()))
        self.prove(1, "src/a.c")
        functions = self.functions()
        self.assertEqual({name for name in functions if not functions[name]["passed"]}, set(FAULTS))
        for name, (*_, expected) in FAULTS.items():
            with self.subTest(name):
                self.assertIn(expected, " ".join(goal["title"] for goal in functions[name]["goals"]
                                                 if goal["status"] in ("open", "contradiction")))

    def test_a_released_block_cannot_be_used(self):
        bodies = {"in_order": "poke(p); release(p);", "stores": "release(p); *p = 0;",
                  "passes": "release(p); poke(p);", "twice": "release(p); release(p);",
                  "revives": "/*@ ghost int e = epoch; */ release(p); /*@ ghost epoch = e; */"}
        self.write("src/a.c", HEAP + "".join(
            "/*@ requires \\valid(p); terminates \\true; assigns epoch, *p; */ "
            f"void {name}(int *p) {{ {body} }}\n" for name, body in bodies.items()))
        self.prove(1, "src/a.c")
        self.assertEqual({name for name, each in self.functions().items() if each["passed"]},
                         {"poke", "in_order"})

    def test_one_function_can_be_proved_and_is_held_to_the_lock(self):
        self.write("src/b.c", SOUND.replace("vlz_two", "vlz_other").replace("is_small(x);", "x<5;"))
        self.prove(0, "--write-lock")
        self.prove(0, "--function", "vlz_two")
        self.assertEqual(list(self.functions()), ["vlz_two"])
        self.assertIn("no function or lemma named absent", self.prove(2, "--function", "absent"))
        self.replace("src/a.c", "ensures \\result == x + 1;", "")
        self.assertIn("contract small has changed", self.prove(1, "--function", "small"))

    def test_what_changed_is_proved_with_its_callers_and_the_lock(self):
        self.write("src/b.c", f"/*@ {PURE} */ int vlz_apart(void) {{ return 0; }}")
        self.prove(0, "--write-lock")
        self.commit()
        self.prove(0, "--changed=HEAD")
        self.assertEqual(self.functions(), {})
        self.replace("src/a.c", "small(1)", "small(2 - 1 + 1)")
        self.prove(1, "--changed=HEAD")
        self.assertEqual(list(self.functions()), ["vlz_two"])
        self.write("src/a.c", SOUND.replace("ensures \\result == x + 1;", ""))
        self.assertIn("contract small has changed", self.prove(1, "--changed=HEAD"))
        self.assertEqual({name: each["passed"] for name, each in self.functions().items()},
                         {"small": True, "vlz_two": False})
        self.assertIn("git knows no commit `absent`", self.prove(2, "--changed=absent"))

    def test_a_function_with_no_contract_is_named_before_anything_is_read_or_proved(self):
        self.write("src/a.c", SOUND + "int bare(void) { return 0; }")
        self.write("src/b.c", "This is not C.")
        self.assertIn("a.c:8: the contract of bare lacks", self.prove(1))
        self.assertEqual(self.functions(), {})

    def test_another_version_of_a_tool_is_refused(self):
        for tool, (version, _) in tools.VERSIONS.items():
            with self.subTest(tool):
                self.write(f"{tool}/{tool}", "#!/bin/sh\necho version 99.1\n")
                (self.root / tool / tool).chmod(0o755)
                path = f"{self.root / tool}:{os.environ['PATH']}"
                self.assertRegex(self.prove(2, env=os.environ | {"PATH": path}),
                                 f"needs {tool} {version}, but .* is 99.1")

    def test_the_cache_forgets_just_what_an_edit_can_change(self):
        self.prove(0, "src/a.c")
        self.write("src/a.c", "\n\n" + SOUND.replace("small(1)", "small(2)"))
        self.prove(1, "src/a.c")
        self.assertTrue(self.functions()["small"]["cached"])
        for old, new in [("0 <= x < 9", "2 <= x < 9"), ("== x + 1", ">= x + 1")]:
            with self.subTest(new):
                self.write("src/a.c", SOUND.replace(old, new))
                self.prove(1, "src/a.c")
                self.assertFalse(self.functions()["vlz_two"]["passed"])

    def test_the_lock_sees_a_change_of_meaning_and_not_of_layout(self):
        self.assertIn("make lock-contracts", self.prove(1))
        self.prove(0, "--write-lock")
        self.write("src/a.c", SOUND.replace("; ensures", "; // Why.\n   ensures"))
        self.prove(0)
        for old, new, expected in [("x < 9", "x < 8", "logic is_small has changed"),
                                   ("== 2", ">= 2", "contract vlz_two has changed"),
                                   ("vlz_two", "vlz_2", "contract vlz_two is gone")]:
            with self.subTest(expected):
                self.write("src/a.c", SOUND.replace(old, new))
                self.assertIn(expected, self.prove(1, "--audit-only"))

    def test_each_assumption_must_be_listed(self):
        self.write("src/b.c", f"""
            /*@ axiomatic Wishes {{ logic integer w; logic integer v; axiom wish: w == 2; }} */
            int counter;
            union pun {{ int i; char c; }};
            const union pun both = {{0}};
            /*@ {PURE} */ int outside(void);
            /*@ {PURE} */ int vlz_g(void) {{ /*@ admit \\false; */ return outside() + counter; }}
            #ifndef __FRAMAC__
            int hidden(void) {{ return 0; }}
            #endif
        """)
        subjects = ["axiom wish", "abstract v", "global counter", "trusted outside",
                    "admit vlz_g", "trusted hidden", "union pun"]
        self.prove(0, "--write-lock")
        output = self.prove(1, "--audit-only")
        for subject in subjects:
            self.assertIn(f"`{subject}` is in no audit.txt", output)
        self.write("src/audit.txt", "".join(f"{subject}: a reason\n" for subject in subjects))
        self.assertIn("axiom wish: a reason", self.prove(0, "--audit-only"))
        self.write("src/b.c", "")
        self.assertIn("`axiom wish` is listed, but", self.prove(1, "--audit-only"))

    def test_what_a_function_admits_or_checks_is_locked_but_no_assertion(self):
        self.write("src/audit.txt", "admit vlz_g: a reason\n")
        body = "/*@ admit x > 0; */ /*@ check x > -1; */ /*@ assert x > -2; */"
        self.write("src/b.c", f"/*@ {PURE} */ void vlz_g(int x) {{ {body} }}")
        self.prove(0, "--write-lock")
        self.replace("src/b.c", "x > -2", "x > -3")
        self.prove(0, "--audit-only")
        for kind, old in ("admit", "x > 0"), ("check", "x > -1"):
            self.replace("src/b.c", old, "\\true")
            self.assertIn(f"{kind} vlz_g in src/b.c has changed", self.prove(1, "--audit-only"))
        self.write("src/b.c", f"/*@ {PURE} */ void vlz_g(int x) {{}}")
        self.assertIn("check vlz_g in src/b.c is gone", self.prove(1, "--function=vlz_g"))
        self.replace("src/a.c", "return x + 1;", "/*@ admit x == -1; */ return 0;")
        self.assertIn("admit small in src/a.c is new", self.prove(1, "--function=small"))

    def test_the_cache_follows_a_header_in_angle_brackets(self):
        self.write("src/b.c", f"#include <h.h>\n/*@ {PURE} ensures \\result == 2; */"
                              "int vlz_g(void) { return TWO; }")
        for value, status in (2, 0), (3, 1):
            self.write("src/h.h", f"#define TWO {value}\n")
            self.prove(status, "src/b.c")

    def test_an_assertion_is_not_taken_for_the_body_of_an_if(self):
        self.write("src/b.c", f"/*@ {PURE} ensures \\result == 1; */ int vlz_g(int x) "
                              "{ if (x) /*@ assert 1 < 2; */ return 1; return 0; }")
        self.prove(1, "src/b.c")

    def test_an_axiom_cannot_hide_outside_the_tree(self):
        self.prove(0, "--write-lock")
        self.write("src/b.c", '#line 1 "/usr/include/wish.h"\n'
                              "/*@ axiomatic Wishes { axiom wish: \\false; } */")
        output = self.prove(1, "--audit-only")
        self.assertIn("axiom wish lies outside the tree", output)
        self.assertIn("library wish is new", output)

    def test_code_outside_the_memory_model_fails(self):
        self.write("src/b.c", f"/*@ {PURE} */ int vlz_pun(int x) {{ return (char *)&x != 0; }}")
        self.assertIn("Warning: Cast with incompatible", self.prove(1, "src/b.c"))

    def test_units_must_compose(self):
        self.write("src/b.c", f"""
            int vlz_bare(void) {{ return 0; }}
            /*@ {PURE} ensures \\result == 3; */ int vlz_two(void);
            /*@ {PURE} */ int vlz_again(void) {{ return vlz_two() + vlz_again(); }}
        """)
        output = self.prove(1, "--audit-only")
        for expected in ["the contract of vlz_bare lacks `assigns` and `terminates",
                         "calls vlz_two by another contract", "recursion is not proved to end"]:
            self.assertIn(expected, output)

    def test_the_plugin_writes_no_floats_since_a_whole_one_would_not_be_json(self):
        tool = framac.FramaC(self.root, CACHE, [], [])
        answer = tool.prove(self.root / "src/a.c", False, {"small": "times"}, ["quick"], 1)["small"]
        floats = []
        json.loads(json.dumps(answer), parse_float=floats.append)
        self.assertEqual(floats, [])
        self.assertGreater(answer["generation"], 0)

    def test_an_unreadable_answer_is_no_verdict(self):
        self.prove(0, "--cache", self.root / "cache", "src/a.c")
        for path in self.root.glob("cache/*/*.json"):
            path.write_text("[0.]")
        self.prove(2, "--cache", self.root / "cache", "src/a.c")

    def test_a_cold_run_neither_reads_nor_fills_the_cache(self):
        self.prove(0, "src/a.c")
        self.prove(0, "--cold", "src/a.c")
        self.assertFalse(self.functions()["small"]["cached"])
        self.prove(0, "--cold", "--cache", self.root / "cache", "src/a.c")
        self.assertFalse((self.root / "cache").exists())

    def test_a_fresh_clone_uses_the_cache(self):
        self.prove(0, "src/a.c")
        self.root = Path(shutil.copytree(self.root, self.root / "clone"))
        self.prove(0, "src/a.c")
        self.assertTrue(self.functions()["small"]["cached"])

    def test_each_hypothesis_on_memory_must_be_listed_and_is_locked(self):
        reader = f"""
            const int one = 1, two = 2;
            /*@ requires \\valid_read(p); {PURE} */ int vlz_same(int *p) {{ return *p == one; }}
        """
        self.write("src/b.c", reader)
        self.prove(0, "--write-lock")
        self.assertRegex(self.prove(1, "--audit-only"),
                         r"separated\(p, &one\)\): `hypotheses vlz_same` is in no audit.txt")
        self.write("src/audit.txt", "hypotheses vlz_same: a reason\n")
        self.prove(0, "--audit-only")
        self.write("src/b.c", reader.replace("== one", "== one + two"))
        self.assertIn("hypotheses vlz_same has changed", self.prove(1, "--audit-only"))

    def test_coq_refuses_a_false_fact_and_an_admitted_one(self):
        for name, old, new, expected in [
                ("BitFacts.v", "mask + #1 == power k", "mask == power k", "Error"),
                ("BitFacts.v", "[result == #(-1) + - x]", "[result == - x]", "Error"),
                ("BitFacts.v", "(x <= result)", "(x < result)", "Error"),
                ("BitFactsProof.v", "Proof. apply Z.pow_pos_nonneg; lia. Qed.", "Admitted.",
                 "outright")]:
            with self.subTest(new), tempfile.TemporaryDirectory() as work:
                shutil.copytree(framac.PLUGIN, self.root / "plugin", dirs_exist_ok=True)
                text = (framac.PLUGIN / name).read_text()
                self.assertEqual(text.count(old), 1)
                self.write(f"plugin/{name}", text.replace(old, new))
                with self.assertRaisesRegex(tools.ToolError, expected) as caught:
                    framac.build_plugin(self.root / "plugin", Path(work))
                self.assertNotIn("./BitFacts.v", str(caught.exception))

    def test_the_facts_about_bits_hold_on_numbers(self):
        tool = framac.FramaC(self.root, CACHE, [], [])
        self.assertEqual(tool.call(self.root / "src/b.c", False, "facts"), [])


if __name__ == "__main__":
    unittest.main()
