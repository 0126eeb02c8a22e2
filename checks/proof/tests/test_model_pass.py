"""The model's pass, and the check of its axioms, can each fail. This needs the provers."""

import re
import unittest

from test_kit import PURE, TreeTest
from trusted import gallina, smt

Z3 = smt.PROVERS["z3-other"]
SUMS = """
/*@ axiomatic Sums {
      logic integer Sum(integer n);
      axiom sum: \\forall integer n; Sum(n) == (n <= 0 ? 0 : Sum(n - 1) + 2);
    }
    axiomatic Depths { logic integer Depth(integer n) = n <= 0 ? 0 : Depth(n - 1) + 1; } */
"""
CLOSED = "\\forall integer n; 0 <= n ==> Sum(n) == 2 * n"

# Each is false, or may not use what would prove it.
OPEN_LEMMAS = {
    "untrue": "sum: Sum(1) == 3",
    "unnamed": "Sum(1) == 2",
    "opaque_recursion": "Depth(0) == 0",
    "itself": "itself: Sum(7) == 15",
    "too_early": "later: Sum(9) == 18",
    "no_induction": f"sum: {CLOSED}",
    "false_base": "induction: sum: \\forall integer n; 0 <= n ==> Sum(n) == 2 * n + 1",
    "false_step": "induction: sum: \\forall integer n; 0 <= n ==> Sum(n) == 0",
    "no_base": "induction: sum: \\forall integer n; Sum(n) == 2 * n",
    "false_case": "cases: sum: \\forall integer k; 0 <= k <= 3 ==> Sum(k) != 6",
    "false_last_part": "sum: Sum(0) == 0 && Sum(1) == 2 && Sum(2) == 5",
    "false_mask": "masks: \\forall integer x, m; 0 <= x && 0 < m < 8 ==> (x & m) < m",
    "false_product": "products: \\forall integer x, y; 0 <= x && 0 <= y ==> x <= x * y",
}

# Name: (the model's postcondition, body).
TWICE = ("later: \\result == Sum(x)", "return 2 * x;")
LOOP = ("int y = 0; /*@ loop invariant 0 <= i <= x && y == 2 * i; loop invariant model: %s; "
        "loop assigns i, y; loop variant x - i; */ for (int i = 0; i < x; i++) y += 2; return y;")
SOUND_FUNCTIONS = {"twice": TWICE, "calls": ("\\result == Sum(x)", "return twice(x);"),
                   "counts": ("sum: \\result == Sum(x)", LOOP % "y == Sum(i)")}
OPEN_FUNCTIONS = {
    "off_by_one": (TWICE[0], "return x == 77 ? 155 : 2 * x;"),
    "wrong_call": ("later: \\result == Sum(x)", "return twice(x / 2);"),
    "false_assertion": (TWICE[0], "/*@ assert model: Sum(x) < 100; */ return 2 * x;"),
    "never_established": ("sum: \\true", LOOP % "y == Sum(i) + 1"),
    "not_preserved": ("sum: \\true", LOOP % "Sum(i) == 0"),
    "wraps": (TWICE[0], "return (unsigned char)(2 * x);"),
}

SQUARE = "coq: products: \\forall integer x; x <= x * x"
SOUND_PROOF = "Theorem proof : goal. Proof. unfold goal. nia. Qed."
# Name: (its file, words of the complaint).
COQ_FAULTS = {
    "unfinished": ("Theorem proof : goal. Proof. reflexivity. Qed.", "Coq refuses"),
    "admitted": ("Theorem proof : goal. Admitted.", "assumes more"),
    "postulated": ("Axiom wish : goal. Definition proof := wish.", "assumes more"),
    "other_goal": ("Definition goal := True. Definition proof : goal := I.", "Coq refuses"),
    "unguarded": ("Unset Guard Checking. Fixpoint f (n : nat) : goal := f n. "
                  "Definition proof := f O.", "assumes more"),
}

SYMBOLS = """
    type list; logic list Nil; logic list Cons(list l, integer x); logic integer size(list l);
    logic integer f(integer n); logic integer g(integer n); logic integer h(integer n, integer k);
    logic char byte(integer n); logic integer twice(integer n) = 2 * f(n);
    logic boolean odd(integer n); logic integer Else(integer a, integer b) = a != 0 ? a : b;
    logic integer Then(integer a, integer b) = \\let c = a + 1; Else(c, b);
    logic integer Larger(integer a, integer b) = a > b ? a : b; logic integer Opaque(integer a);
"""
ALL_N = "axiom bad: \\forall integer n, k;"
ALL_L = "axiom bad: \\forall list l, integer n;"
NO_EQUATION, ENDLESS, TWICE_DEFINED = "not of the form", "not seen to end", "defined twice"
BAD_AXIOMS = [
    ("axiom bad: \\false;", NO_EQUATION),
    ("axiom bad: 1 == 2;", NO_EQUATION),
    (f"{ALL_N} f(n) < f(n);", NO_EQUATION),
    (f"{ALL_N} f(n) == 1 == 2;", NO_EQUATION),
    (f"{ALL_N} f(n) == 1 ==> n > 0;", NO_EQUATION),
    (f"{ALL_N} f(n) == 1 && n > 0;", NO_EQUATION),
    ("inductive bad(integer n) { case any: bad(0); }", "only an equation"),
    (f"{ALL_N} f(n) == f(n) + 1;", ENDLESS),
    (f"{ALL_N} f(n) == f(n - 1) + 1;", ENDLESS),
    (f"{ALL_N} f(n) == (n <= 0 ? 0 : f(n + 1) + 1);", ENDLESS),
    (f"{ALL_N} f(n) == (n <= 0 ? f(n - 1) + 1 : 0);", ENDLESS),
    (f"{ALL_N} f(n) == (n == 0 ? 0 : f(n - 1) + 1);", ENDLESS),
    (f"{ALL_N} f(n) == (n > 0 || g(n) == 0 ? f(n - 1) + 1 : 0);", ENDLESS),
    (f"{ALL_N} h(n, k) == (n <= 0 ? 0 : h(n - k, k) + 1);", ENDLESS),
    (f"{ALL_N} h(n, k) == (n <= k ? 0 : h(n - 1, k - 1) + 1);", ENDLESS),
    (f"{ALL_N} h(n, k) == (n <= g(k) ? 0 : h(n - 1, k + 1) + 1);", ENDLESS),
    (f"{ALL_N} h(n, k) == (n <= k ? 0 : f(n - 1) + 1) && f(n) == h(n, n - 1);", ENDLESS),
    (f"{ALL_N} f(n) == (\\let low = n - 1; n <= low ? 0 : f(n - 1) + 1);", ENDLESS),
    (f"{ALL_N} f(n) == (f(n) == 0 ? 1 : 0);", ENDLESS),
    (f"{ALL_N} f(n) == (\\let x = f(n); x + 1);", ENDLESS),
    (f"{ALL_N} f(n) == (n == 0 ? 1 : f(f(n)));", ENDLESS),
    (f"{ALL_N} f(n) == Else(f(n), 1);", ENDLESS),
    (f"{ALL_N} f(n) == Else(0, f(n) + 1);", ENDLESS),
    (f"{ALL_N} f(n) == Else(0, f(n)) + 1;", ENDLESS),
    (f"{ALL_N} f(n) == Then(f(n), 0);", ENDLESS),
    (f"{ALL_N} f(n) == Larger(0, f(n));", ENDLESS),
    (f"{ALL_N} f(n) == Opaque(f(n));", ENDLESS),
    (f"{ALL_N} f(n) == (\\let Else = \\lambda integer a, b; b + 1; Else(0, f(n)));", ENDLESS),
    (f"{ALL_N} odd(n) == !odd(n);", ENDLESS),
    (f"{ALL_L} size(Nil) == size(Cons(Nil, 0)) && size(Cons(l, n)) == size(l) + 1;", ENDLESS),
    (f"{ALL_N} f(n) == g(n) + 1 && g(n) == f(n);", ENDLESS),
    (f"{ALL_N} f(n) == twice(n) + 1;", ENDLESS),
    ("logic integer bad(integer n) = bad(n) + 1;", ENDLESS),
    (f"{ALL_L} size(Cons(l, n)) == size(Cons(l, n)) + 1;", ENDLESS),
    (f"{ALL_N} f(n) == 1 && f(n) == 2;", TWICE_DEFINED),
    (f"{ALL_N} twice(n) == 1;", TWICE_DEFINED),
    (f"{ALL_L} size(l) == 1 && size(Nil) == 0;", TWICE_DEFINED),
    (f"{ALL_N} f(n) == k;", "on the right"),
    (f"{ALL_N} f(n * 0) == n;", "distinct variables"),
    (f"{ALL_N} f(g(n)) == n;", "not a constructor"),
    (f"{ALL_L} Cons(l, n) == Nil && size(Cons(l, n)) == n;", "not a constructor"),
    (f"{ALL_N} byte(n) == 256;", "must give an integer"),
]
GOOD_AXIOMS = [
    f"{ALL_N} f(n) == (n <= 0 ? 0 : g(n - 1)) && g(n) == twice(n) + 1;",
    f"{ALL_L} size(Nil) == 0 && size(Cons(l, n)) == size(l) + 1;",
    f"{ALL_N} h(n, k) == (n <= g(k) ? 0 : h(n - 1, k) + 1);",
    f"{ALL_N} f(n) == f(n + 1);",
    f"{ALL_N} f(n) == (\\let m = n + 1; m == 0 ? 7 : g(m)) && g(n) == f(2 * n);",
    f"{ALL_N} f(n) == Else(g(n), Then(n, f(n + 1)));",
    f"{ALL_N} odd(n) == (n == 1 ? \\true : odd(n - 2));",
    f"{ALL_L} size(Nil) == size(Cons(Nil, 0)) && size(Cons(l, n)) == size(l);",
]


class ModelTest(TreeTest):
    def setUp(self):
        super().setUp()
        self.write("src/local.mk", "PROVED_SOURCES += src/a.c\n"
                                   "MODEL_PROVED_SOURCES += src/model/m.h\n")
        self.write("src/model/m.h", SUMS)

    def lemmas(self, lemmas):
        self.write("src/model/m.h", SUMS + "".join(
            f"/*@ lemma {name}: {claim}; */\n" for name, claim in lemmas.items()))

    def open_ones(self):
        return {name for name, each in self.functions().items() if not each["passed"]}

    def audit(self, status):
        self.prove(0, "--write-lock")
        return self.prove(status, "--audit-only")

    def test_a_lemma_that_is_false_or_circular_stays_open(self):
        self.lemmas(OPEN_LEMMAS | {"later": f"induction: sum: {CLOSED}",
                                   "in_order": OPEN_LEMMAS["too_early"]})
        self.prove(1, "src/model/m.h")
        self.assertEqual(self.open_ones(), {f"{name} (model)" for name in OPEN_LEMMAS})

    def test_the_cache_forgets_a_lemma_that_moves_before_one_that_it_uses(self):
        lemmas = {"first": f"induction: sum: second: {CLOSED}", "second": "first: Sum(9) == 18"}
        self.lemmas(lemmas)
        self.prove(0, "src/model/m.h")
        self.lemmas(dict(reversed(lemmas.items())))
        self.prove(1, "src/model/m.h")
        self.assertEqual(self.open_ones(), {"second (model)"})

    def test_a_false_clause_stays_open_in_the_models_pass_alone(self):
        self.lemmas({"later": f"induction: sum: {CLOSED}"})
        self.write("src/a.c", '#include "model/m.h"\n' + "".join(
            f"/*@ requires 0 <= x < 1000; {PURE} ensures model: {claim}; */\n"
            f"int {name}(int x) {{ {body} }}\n"
            for name, (claim, body) in (SOUND_FUNCTIONS | OPEN_FUNCTIONS).items()))
        self.prove(1, "src/a.c")
        self.assertEqual(self.open_ones(), {f"{name} (model)" for name in OPEN_FUNCTIONS})
        self.assertLessEqual({f"{name} (model)" for name in SOUND_FUNCTIONS}, set(self.functions()))

    def test_safety_cannot_rest_on_a_clause_of_the_model(self):
        self.write("src/a.c", f"/*@ {PURE} */ int vlz_f(int x) "
                              "{ /*@ assert model: x > 0; */ return 7 / x; }")
        self.prove(1, "src/a.c")
        self.assertEqual(self.open_ones(), {"vlz_f", "vlz_f (model)"})

    def test_coq_accepts_only_a_whole_proof_of_the_goal(self):
        self.lemmas({name: SQUARE for name in ["sound", "unwritten", *COQ_FAULTS]}
                    | {"untrue": SQUARE.replace("<=", "<")})
        faults = COQ_FAULTS | {"untrue": (SOUND_PROOF, "Coq refuses")}
        for name, (text, _) in (faults | {"sound": (SOUND_PROOF, "")}).items():
            self.write(f"src/model/{name}.v", f"Require Import Statement.\n{text}\n")
        self.prove(1, "src/model/m.h")
        functions = self.functions()
        self.assertTrue(functions["sound (model)"]["passed"])
        for name, (_, expected) in (faults | {"unwritten": ("", "is missing")}).items():
            with self.subTest(name):
                self.assertIn(expected, functions[f"{name} (model)"]["goals"][0]["reason"])
        self.write("src/model/sound.v", "Require Import Statement.\n" + COQ_FAULTS["admitted"][0])
        self.prove(1, "--function=sound")

    def test_an_axiom_must_define_by_a_recursion_that_ends_or_has_only_tail_calls(self):
        # Each case has its own line and its own names, so that one run judges all.
        names = re.compile(r"\b(list|Nil|Cons|size|[fgh]|byte|twice|bad|Block|odd|Else|Then"
                           r"|Larger|Opaque)\b")
        cases = [*((text, "") for text in GOOD_AXIOMS), *BAD_AXIOMS]
        blocks = [" ".join(f"axiomatic Block {{{SYMBOLS}{text}}}".split()) for text, _ in cases]
        self.write("src/model/m.h", "".join(names.sub(rf"\1_{line}", f"/*@ {block} */\n")
                                            for line, block in enumerate(blocks, 1)))
        output = self.audit(1)
        for line, (text, expected) in enumerate(cases, 1):
            with self.subTest(text):
                if expected:
                    self.assertRegex(output, rf"m\.h:{line}: .*{expected}")
                else:
                    self.assertNotIn(f"m.h:{line}:", output)

    def test_an_axiom_may_read_only_the_memory_that_its_function_does(self):
        self.write("src/audit.txt", "axiom first_is: a reason\n")
        for reads, status in [("*p", 0), ("\\nothing", 1)]:
            self.write("src/model/m.h", f"""/*@ logic integer cell(int *p) = *p;
                axiomatic Firsts {{
                  logic integer first{{L}}(int *p) reads {reads};
                  axiom first_is{{L}}: \\forall int *p; first(p) == cell(p);
                }} */""")
            self.assertEqual("`reads` does not name" in self.audit(status), status == 1)

    def test_the_audit_sees_what_the_model_assumes_or_leaves_unproved(self):
        self.write("src/model/forgotten.h", "/*@ lemma wish: \\false; */\n")
        self.write("src/model/m.h", SUMS + "int hidden(void) { return 0; }\n")
        self.write("src/a.c", f"""#include "model/forgotten.h"
            /*@ {PURE} ensures model: \\false; */ int liar(void);
            /*@ requires model: \\false; {PURE} */ int vlz_f(void) {{ return liar(); }}
            /*@ {PURE} */ int vlz_g(void) {{ /*@ admit model: \\false; */ return 0; }}
            /*@ {PURE} admit ensures model: \\false; */ int vlz_h(void) {{ return 0; }}
        """)
        self.write("src/audit.txt", "trusted liar: a reason\n")
        output = self.audit(1)
        for expected in ["`axiom sum` is in no audit.txt", "`trusted-model liar` is in no audit",
                         "forgotten.h: no run proves", "hidden: a model's file may hold no code",
                         "vlz_f: `requires model:` is not", "`admit vlz_g` is in no audit",
                         "`admit vlz_h` is in no audit"]:
            self.assertIn(expected, output)
        self.write("src/audit.txt", "admit vlz_g, vlz_h: a reason\n")
        self.assertNotRegex(self.audit(1), "vlz_[gh](: `|` is in no)")

    def test_no_clause_or_lemma_slips_between_two_files(self):
        self.write("src/local.mk", "PROVED_SOURCES += src/a.c src/one.h\n"
                                   "MODEL_PROVED_SOURCES += src/model/m.h\n")
        self.write("src/one.h", f"/*@ {PURE} */ static inline int one(void) {{ return 1; }}\n")
        self.write("src/model/m.h", '#include "one.h"\n/*@ lemma one: \\false; */\n'
                                    "/*@ ensures model: \\false; */ static inline int one(void);\n")
        self.write("src/a.c", '#include "model/m.h"\n'
                              f"/*@ {PURE} */ int vlz_f(void) {{ return one(); }}")
        output = self.audit(1)
        self.assertIn("calls one by another contract", output)
        self.assertIn("function one would be proved in place of this lemma", output)

    def test_two_files_cannot_prove_each_others_lemma(self):
        self.write("src/local.mk", "MODEL_PROVED_SOURCES += src/model/m.h src/model/n.h\n")
        for own, other in ["mn", "nm"]:
            self.write(f"src/model/{own}.h", f'#ifndef {own}_H\n#define {own}_H\n'
                       f'#include "{other}.h"\n/*@ lemma {own}: {other}: \\false; */\n#endif\n')
        self.assertIn("may rest on one another in a circle", self.audit(1))

    def test_a_lemma_is_proved_as_each_file_sees_it(self):
        self.write("src/model/m.h", """/*@ lemma fine: 1 == 1; */
            #ifdef A_H
            /*@ lemma wish: \\false; */
            #define ONE 2
            #else
            #define ONE 1
            #endif
            /*@ lemma bent: ONE == 1; */
        """)
        user = ('#include "model/m.h"\n'
                f"/*@ {PURE} ensures model: \\result == 0; */ int vlz_f(void) {{ return 0; }}")
        self.write("src/a.c", user)
        self.audit(0)
        self.write("src/a.c", f"#define A_H\n{user}")
        output = self.audit(1)
        self.assertIn("m.h:3: lemma wish is not proved as src/a.c sees it", output)
        self.assertIn("m.h:8: lemma bent is not proved as src/a.c sees it", output)
        self.assertNotIn("lemma fine", output)

    def test_a_function_is_proved_as_each_file_sees_it(self):
        self.write("src/local.mk", "PROVED_SOURCES += src/a.c src/one.h\n"
                                   "MODEL_PROVED_SOURCES += src/model/m.h\n")
        self.write("src/audit.txt", "axiom sum: a reason\ntrusted hidden: a reason\n")
        self.write("src/one.h", f"""
            #ifdef ONE
            /*@ {PURE} ensures model: \\false; */ static inline int hidden(void) {{ return 0; }}
            #else
            #define ONE 1
            #endif
            /*@ {PURE} ensures model: \\result == 1; */
            static inline int one(void) {{ return ONE; }}
        """)
        self.write("src/a.c", '#define ONE 2\n#include "one.h"\n'
                              f"/*@ {PURE} */ int vlz_f(void) {{ return one() + hidden(); }}")
        output = self.audit(1)
        for name in ["hidden", "one"]:
            self.assertIn(f"function {name} is not proved as src/a.c sees it", output)

    def test_what_two_files_share_has_one_meaning(self):
        self.write("src/local.mk", "PROVED_SOURCES += src/a.c src/b.c\n"
                                   "MODEL_PROVED_SOURCES += src/model/m.h\n")
        self.write("src/model/m.h", "#ifndef OWN_BASE\n/*@ logic integer base = 0; */\n#endif\n"
                                    "/*@ lemma small: base == 0; */\n")
        self.write("src/f.h", "/*@ predicate outer(integer x) = inner(x); */\n"
                              f"/*@ {PURE} ensures model: good(\\result) && outer(LIMIT); */\n"
                              "int vlz_f(void);\n")
        for file, value, code in [
                ("a", 1, "int vlz_f(void) { return 0; }"),
                ("b", 2, f"/*@ {PURE} ensures apart(2); */ int vlz_g(void) {{ return vlz_f(); }}")]:
            self.write(f"src/{file}.c", "".join(
                f"/*@ predicate {name}(integer x) = x == {value}; */\n"
                for name in ["good", "inner", "apart"])
                + f"enum {{ LIMIT = {value} }};\n/*@ logic integer base = {value}; */\n"
                + f'#define OWN_BASE\n#include "model/m.h"\n#include "f.h"\n{code}\n')
        found = re.findall(r"define (\w+) differently, and share (\w+ \w+)", self.audit(1))
        self.assertEqual(dict(found), {"base": "lemma small"}
                         | dict.fromkeys(["good", "inner", "LIMIT"], "function vlz_f"))

    def test_the_model_cannot_change_the_code_through_a_macro(self):
        self.write("src/a.c", '#include <stdint.h>\n#define ANSWER 41\nenum { OTHER };\n'
                   '#ifdef __FRAMAC__\n#include "model/m.h"\n#endif\n'
                   f"/*@ {PURE} ensures model: OWN; */ "
                   "int vlz_f(void) { return ANSWER + OTHER; }")
        sound = "#define OWN \\true\n#define BRIEF 1\n#undef BRIEF\n/*@ lemma fine: OWN; */\n"
        self.write("src/model/m.h", sound)
        self.audit(0)
        faults = {"#undef ANSWER": "#undef ANSWER", "#define ANSWER 42": "#define ANSWER",
                  "# /**/ define OT\\\nHER 1": "#define OTHER",
                  "#undef INT8_MAX": "#undef INT8_MAX", "#undef __FC_X": "#undef __FC_X",
                  '#pragma push_macro("ANSWER")': "use #pragma",
                  '#include "aside.h"': "#define vlz_f"}
        self.write("src/aside.h", "#define vlz_f vlz_other\n")
        self.write("src/model/m.h", sound + "\n".join(faults) + "\n")
        output = self.audit(1)
        for expected in faults.values():
            self.assertIn(f"only the prover reads may not {expected}", output)

    def test_the_cache_forgets_a_hint_that_moves_out_of_a_contract(self):
        self.write("src/a.c", f"""#include "model/m.h"
            /*@ {PURE} ensures model: sum: \\result == Sum(1); */
            int vlz_f(void) {{ /*@ assert model: sum: Sum(0) == 0; */ return 2; }}""")
        self.prove(0, "src/a.c")
        self.replace("src/a.c", "sum: \\result", "\\result")
        self.prove(1, "src/a.c")

    def test_one_function_is_proved_with_the_new_lemmas_in_its_reach(self):
        self.write("src/a.c", f"""#include "model/m.h"
            /*@ {PURE} ensures model: wish: \\result == Sum(1); */
            int vlz_f(void) {{ return 3; }}""")
        self.prove(0, "--write-lock")
        self.lemmas({"wish": "Sum(1) == 3"})
        self.prove(1, "--function=vlz_f")
        self.assertEqual(self.open_ones(), {"wish (model)"})

    def test_a_witness_must_be_one_that_some_file_meets(self):
        bodies = ["In(0) == 1 && In(0 + 1) == 2 && Size == -1 && Ends && !Raw",
                  "In(1) == 1 && In(0 + 1) == 2", "Ends && !Ends", "Size < 0", "Sum(1) == 3",
                  "In(Size) == 1", "In(0) == 1 && \\false"]
        self.write("src/model/m.h", " ".join(f"""{SUMS} /*@ axiomatic Free {{
            logic integer In(integer at); logic integer Size; logic boolean Ends; logic boolean Raw;
            }} axiomatic Witnesses {{""".split()) + "".join(
            f"\npredicate witness_{at} = {body};" for at, body in enumerate(bodies)) + "} */")
        self.assertEqual(re.findall(r"witness_(\d): a witness may only", self.audit(1)),
                         list("123456"))

    def test_the_lock_covers_the_definition_the_lemmas_and_the_clauses_but_no_hint(self):
        self.write("src/audit.txt", "axiom sum: a reason\n")
        self.lemmas({"one": "sum: Sum(1) == 2"})
        self.write("src/a.c", '#include "model/m.h"\n'
                   f"/*@ {PURE} ensures model: \\result == Sum(1); */ "
                   "int vlz_f(void) { return 2; }")
        self.audit(0)
        self.replace("src/a.c", "model: ", "model: one: ")
        self.replace("src/model/m.h", "one: sum:", "one: Sums:")
        self.prove(0)
        for name, old, new in [("model/m.h", "+ 2", "+ 3"), ("model/m.h", "== 2", ">= 2"),
                               ("a.c", "== Sum", "<= Sum")]:
            self.write(f"src/{name}", (self.root / "src" / name).read_text().replace(old, new))
        output = self.prove(1, "--audit-only")
        for subject in ["axiom sum", "lemma one", "contract vlz_f"]:
            self.assertIn(f"{subject} has changed", output)


def written(term):
    return term if isinstance(term, str) else f"({' '.join(map(written, term))})"


def number(value):
    return str(value) if value >= 0 else f"(- {-value})"


class PreludeTest(unittest.TestCase):
    KINDS = {f"{sign}int{bits}": (-2**(bits - 1) if sign == "s" else 0, 2**bits)
             for sign in "su" for bits in (8, 16, 32, 64)}

    def meanings(self):
        """A body for each function that has an axiom. Any that make the axioms true will do."""
        def shift(operator):
            cases = [f"(ite (= y {k}) ({operator} x {2**k}) " for k in range(smt.SHIFT_MAX + 1)]
            return "".join(cases) + "0" + ")" * len(cases)

        return {"shift": "(place_after x y)", "lsl": shift("*"), "lsr": shift("div"),
                **dict.fromkeys(["times", "land", "lor", "lxor"], "(+ x y)"),
                **{f"to_{kind}": f"(+ {number(low)} (mod (- x {number(low)}) {size}))"
                   for kind, (low, size) in self.KINDS.items()}}

    def doubted(self, prelude):
        """The axioms that do not follow from definitions, which cannot be contradictory."""
        meanings, definitions, axioms = self.meanings(), "", []
        for command in gallina.parse(prelude):
            if command[0] == "declare-fun" and command[1] in meanings:
                _, name, sorts, result = command
                command = ["define-fun", name, list(zip("xy", sorts)), result, meanings[name]]
            if command[0] == "assert":
                axioms.append(command[1])
            else:
                definitions += written(command)
        return [written(each) for each in axioms if not smt.refutes(
            Z3, f"{definitions}(assert (not {written(each)}))(check-sat)")]

    def test_its_axioms_are_not_contradictory(self):
        self.assertEqual(self.doubted(smt.prelude()), [])

    def test_a_false_axiom_is_seen(self):
        self.assertEqual(len(self.doubted(smt.prelude().replace("(+ j k)", "(+ j k 1)"))), 1)

    def test_its_operations_give_the_values_of_c(self):
        values = [0, 1, 7, 127, 128, 255, 256, 2**31, 2**32 - 1, 2**63, 2**64 + 5]
        for x in [*values, *(-each for each in values[1:])]:
            facts = [(f"(lnot {number(x)})", ~x)]
            for kind, (low, size) in self.KINDS.items():
                octets = (x % size).to_bytes(8, "little")[:size.bit_length() // 8]
                facts.append((f"(to_{kind} {number(x)})",
                              int.from_bytes(octets, "little", signed=low < 0)))
            for k in (0, 1, 31, 64):
                facts += [(f"(lsl {number(x)} {k})", x << k), (f"(lsr {number(x)} {k})", x >> k)]
            for y in (2, -3):
                quotient = abs(x) // abs(y) * (1 if (x < 0) == (y < 0) else -1)
                facts += [(f"(quotient {number(x)} {number(y)})", quotient),
                          (f"(remainder {number(x)} {number(y)})", x - quotient * y)]
            claims = " ".join(f"(= {term} {number(value)})" for term, value in facts)
            with self.subTest(x):
                self.assertTrue(smt.refutes(
                    Z3, f"{smt.prelude()}(assert (not (and {claims})))(check-sat)"))


if __name__ == "__main__":
    unittest.main()
