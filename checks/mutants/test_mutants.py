"""The draw, the list of harmless ones, and what counts as a kill. Nothing is proved."""

import contextlib
import io
import os
import re
import shutil
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

import additions
import draw
import harmless
import judge
import mutants
import named
from trusted import source

ROOT = Path(os.environ["VLZ_SRCDIR"]).resolve()
SKIPPED = 77


def changes(finder, code):
    return [code[:start] + text + code[end:] for start, end, text in finder(code)]


class Edits(unittest.TestCase):
    def test_a_pointer_s_star_and_arrow_are_no_operators(self):
        self.assertEqual(changes(draw.operators, "{ int *p = &w->x * 2; }"),
                         ["{ int *p = &w->x + 2; }"])

    def test_a_constant_moves_by_one_and_a_name_s_digits_stay(self):
        self.assertEqual(changes(draw.constants, "{ rep0 = 0x10U; }"),
                         ["{ rep0 = 0xFU; }", "{ rep0 = 0x11U; }"])

    def test_declarations_and_the_last_return_are_not_dropped(self):
        code = "{\n  int a = f(1,\n    g(2));\n  if (a)\n    return 1;\n  a += 2;\n  return a;\n}"
        self.assertEqual([code[start:end] for start, end, _ in draw.dropped_statements(code)],
                         ["return 1;", "a += 2;"])

    def test_a_break_is_dropped_alone(self):
        self.assertEqual(changes(draw.dropped_statements, "{\n  break;\ncase 1:\n  int a;\n}"),
                         ["{\n  ;\ncase 1:\n  int a;\n}"])

    def test_a_swap_keeps_each_operand_whole(self):
        self.assertEqual(changes(draw.swapped_operands, "{ x = a + b - c[i] * 2 && f(p, q); }"),
                         ["{ x = c[i] * 2 - (a + b) && f(p, q); }",
                          "{ x = a + b - c[i] * 2 && f(q, p); }"])

    def test_a_statement_is_added_in_each_form_and_stays_under_its_condition(self):
        code = ("static int f(struct box *b, const struct box *c)\n{\n  const int k = 1;\n"
                "  int n = k;\n  if (n)\n    g(b);\n  return n;\n}\n"
                "void g(struct box *other)\n{\n  other->inner.size = 1;\n}\n")
        functions = source.functions_of(Path("a.c"), code)
        added = {(form, edit[2].strip()) for form, edit in additions.added_statements(
            functions[0], additions.members_by_type(functions))}
        self.assertLess({("repeat", "{ g(b); g(b); }"), ("increment", "n++;"),
                         ("zeroing", "b->inner.size = 0;"), ("early return", "return n;")}, added)
        self.assertEqual([text for _, text in added if re.search(r"\bk\b|c->", text)], [])


class Drawing(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.population = draw.Population(ROOT, "cc")
        cls.drawn = cls.population.draw(1, 10)

    def test_the_seed_decides(self):
        self.assertEqual(self.population.draw(1, 4), self.drawn[:4])
        self.assertNotEqual(self.population.draw(2, 4), self.drawn[:4])

    def test_each_kind_occurs(self):
        self.assertEqual([each.kind for each in self.drawn], draw.KINDS * 2)

    def test_a_draw_keeps_to_its_folders_and_adds_each_form(self):
        drawn = self.population.draw(1, 20, ["block", "format"])
        self.assertEqual({Path(each.file).parent.name for each in drawn}, {"block", "format"})
        self.assertEqual([each.form for each in drawn if each.form], additions.FORMS)

    def test_an_added_statement_that_does_nothing_is_not_drawn(self):
        table = {"s->held = 0; s->held = 0;": False, "s->wanted = size; return;": False,
                 "s->held = 0; s->held++;": True, "s->held = 0; return;": True}
        self.assertEqual({each.after: self.population.is_viable(each)
                          for each in self.population.mutants
                          if each.owner == "stream_expect" and each.after in table}, table)

    def test_a_macro_of_a_c_file_is_proved_with_that_file_s_functions(self):
        first = self.population.users("CRC_SIZE", "src/format/xz_index.c")
        self.assertEqual(first[0], ("src/format/xz_index.c", "vlz_index_push"))
        self.assertNotIn(("src/format/xz_block.c", "vlz_xz_block_parse"), first)

    def test_functions_macros_and_tables_are_changed_but_nothing_trusted_or_hidden(self):
        owners = {each.owner for each in self.population.mutants}
        self.assertLess({"match_length", "vlz_decode", "MATCH_LENGTH_MIN", "literal_transitions",
                         "vlz_block_step", "read_footer", "vlz_concatenation_end"}, owners)
        self.assertFalse({"bytes_copy", "poison_gaps", "range_decide_tuned", "X86_REFILL"} & owners)

    def test_no_comment_is_changed(self):
        comments = {file: [each.span() for each in re.finditer(
            r"/\*.*?\*/", (ROOT / file).read_text(), re.S)] for file in self.population.texts}
        self.assertEqual([each for each in self.population.mutants if any(
            start <= each.edit[0] < end for start, end in comments[each.file])], [])

    def test_what_does_not_compile_is_not_drawn(self):
        swap = next(each for each in self.population.mutants
                    if each.owner == "match_length" and "(s, rc," in each.after)
        self.assertFalse(self.population.is_viable(swap))

    def test_a_hint_that_is_nothing_to_the_prover_is_not_dropped(self):
        drops = [each for each in self.population.mutants
                 if each.before == "IN_REGISTER(mask);" and not each.form]
        self.assertEqual([self.population.is_viable(each) for each in drops], [False])

    def test_only_code_with_no_effect_is_inert(self):
        inert = {each.after if each.form else each.before
                 for each in self.population.mutants if each.is_inert}
        self.assertLess({"vlz_codec_unpoison(c);", "PREFETCH(&w->bytes[at]);"}, inert)
        self.assertFalse({"end_file(d);", "vlz_codec_unpoison(c); return;"} & inert)

    def test_no_harmless_entry_is_stale(self):
        reasons = harmless.read(harmless.LIST.read_text())
        self.assertEqual(harmless.stale(reasons, self.population.mutants), [])

    def test_an_entry_is_stale_once_its_line_is_gone(self):
        entry = harmless.stanza(self.drawn[0]) + "\n  because of\n    this"
        for text, count in (entry, 0), (entry.replace("  - ", "  - gone ", 1), 1):
            self.assertEqual(len(harmless.stale(harmless.read(text), self.population.mutants)),
                             count)

    def test_each_named_fault_has_its_place(self):
        for name in named.IN_THE_DECODER:
            fault = named.planted(name)
            self.assertNotEqual(fault.text(ROOT), (ROOT / fault.file).read_text())
        for script, test in named.IN_THE_TOOLS.values():
            self.assertIn(f"def {test.partition('.')[2]}(",
                          (ROOT / "checks" / script).read_text())

    def test_another_catalog_is_planted_whole(self):
        with tempfile.NamedTemporaryFile("w") as file:
            print("fault: any\n  in read_footer\n  - != s->check\n  + > s->check", file=file,
                  flush=True)
            with mock.patch("sys.argv", ["", f"--catalog={file.name}", "--list"]), \
                    contextlib.redirect_stdout(io.StringIO()) as output:
                self.assertEqual(mutants.main(), 0)
        self.assertRegex(output.getvalue(), r"^src/format/xz.c:\d+: any in read_footer\n")

    def test_the_manual_names_just_the_code_that_is_not_drawn(self):
        drawn = {(file, name) for file, name, _, _ in self.population.bodies}
        left_out = set()
        for path in (path for layer in draw.LAYERS for path in ROOT.glob(f"src/{layer}/*.[ch]")):
            file = str(path.relative_to(ROOT))
            names = {each.name for each in source.functions(path) if each.body}
            missing = {name for name in names if (file, name) not in drawn}
            left_out |= {path.name} if names and missing == names else missing
        table = (ROOT / "docs/mutants.md").read_text().partition("## What is not drawn")[2]
        cells = " ".join(re.findall(r"^\|(.*?)\|", table, re.M))
        self.assertEqual(set(re.findall(r"`(.+?)`", cells)), left_out)


class Verdicts(unittest.TestCase):
    PROVED = {"passed": True, "goals": [{"status": "proved", "prover": "qed", "title": "t"}]}
    OPEN = {"passed": False, "goals": [{"status": "open", "prover": "", "title": "t"}]}
    WARNED = PROVED | {"passed": False}

    def test_only_a_goal_that_the_change_opens_is_a_kill(self):
        fault = named.planted(named.IN_THE_DECODER[0])
        for answers, outcome in [([self.PROVED, self.OPEN], "killed"),
                                 ([None, self.PROVED, self.OPEN], "killed"),
                                 ([self.PROVED] * 4, "survived"),
                                 ([self.OPEN], "error"),
                                 ([self.PROVED, self.WARNED], "error"),
                                 ([self.PROVED, judge.NoVerdict()], "error")]:
            with mock.patch.object(judge.Judge, "prove", side_effect=answers):
                self.assertEqual(judge.Judge(ROOT, []).verdict(fault).outcome, outcome, answers)

    def test_the_effort_has_each_prover_that_the_unchanged_function_needs(self):
        for prover, effort in ("qed", "quick"), ("z3+facts", "normal"), ("z3-long", "patient"):
            self.assertEqual(judge.least_effort("safety", [{"prover": prover}]), effort)


if __name__ == "__main__":
    if not shutil.which("cc"):
        sys.exit(SKIPPED)
    unittest.main()
