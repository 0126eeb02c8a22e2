"""The proof's pages name only what exists, and call proved only what `make prove` covers."""

import ast
import re
import sys
import unittest
from pathlib import Path

from trusted import audit, source

ROOT = Path(__file__).resolve().parents[3]
PAGE = "".join((ROOT / f"docs/{name}.md").read_text() for name in ("proof", "soundness"))
FILES = source.proved_sources(ROOT)
FUNCTIONS = [function for path in FILES for function in source.functions(path)]
TRUSTED = set(audit.trusted_functions(ROOT))
PROVED = {"safety": "proved", "function": "proved", "definition": "proved"}
# An admitted clause keeps its keywords, and so is not taken for one that is proved.
CLAUSE_START = re.compile(r"(?=\badmit ensures )|(?<!admit )ensures ")

LIBLZMA = """
    lzma_decode rc_read_init lzma_lzma_decoder_create lzma_decoder_reset lzma_decoder_uncompressed
    literal_init lzma_lzma_lclppb_decode lzma2_decode lzma_lzma2_decoder_init lzma2_decoder_init
    lzma2_decoder_end dict_get dict_get0 dict_is_distance_valid dict_repeat dict_put dict_put_safe
    dict_write dict_reset lz_decode decode_buffer lz_decoder_reset lzma_alloc lzma_alloc_zero
    lzma_free lzma_bufcpy lzma_next_filter_init
""".split()


def rows(first_heading):
    table = re.search(rf"^\| {first_heading} \|.*\n.*\n((?:\|.*\n)+)", PAGE, re.M)[1]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]


def quoted(cell):
    return re.findall(r"`(.+?)`", cell)


def status(reference):
    """Of `function` or `function.clause`."""
    name, _, clause = reference.partition(".")
    found = [each for each in FUNCTIONS if each.name == name]
    contract = "\n".join(each.contract for each in found)
    if not contract or (clause and not re.search(rf"(requires|ensures) {clause}:", contract)):
        return "missing"
    return "trusted" if name in TRUSTED else "proved" if any(f.body for f in found) else "missing"


def model_clauses(reference):
    name = reference.partition(".")[0]
    return " ".join(clause for each in FUNCTIONS if each.name == name
                    for clause in CLAUSE_START.split(each.contract) if clause.startswith("model:"))


class MapTest(unittest.TestCase):
    def test_each_of_the_27_has_one_row(self):
        self.assertEqual(len(LIBLZMA), 27)
        self.assertCountEqual([name for row in rows("liblzma") for name in quoted(row[0])], LIBLZMA)

    def test_each_counterpart_is_as_stated(self):
        for theirs, ours, stated in rows("liblzma"):
            with self.subTest(theirs):
                self.assertEqual({status(reference) for reference in quoted(ours)},
                                 {PROVED.get(stated, stated)}, ours)

    def test_a_row_that_claims_function_names_a_postcondition(self):
        for theirs, ours, stated in rows("liblzma"):
            if stated == "function":
                with self.subTest(theirs):
                    self.assertTrue(any(
                        f"ensures {reference.partition('.')[2]}:" in each.contract
                        for reference in quoted(ours) for each in FUNCTIONS
                        if each.name == reference.partition(".")[0]))

    def test_a_row_that_claims_the_definition_has_clauses_of_the_model(self):
        for theirs, ours, stated in rows("liblzma"):
            if stated == "definition":
                with self.subTest(theirs):
                    self.assertTrue(all(map(model_clauses, quoted(ours))))

    def test_each_theorem_is_a_postcondition_of_a_proved_function(self):
        for theorem, statements, functions, *_ in rows("theorem") + rows("of any payload"):
            for statement, function in zip(quoted(statements), quoted(functions), strict=True):
                with self.subTest(theorem):
                    self.assertEqual(status(function), "proved")
                    self.assertRegex(model_clauses(function), rf"\b{statement}[{{(]")

    def test_each_admitted_postcondition_has_a_row(self):
        self.assertCountEqual([name for row in rows("admitted of") for name in quoted(row[0])],
                              [each.name for each in FUNCTIONS if "admit ensures" in each.contract])

    def test_an_admitted_clause_is_no_theorem(self):
        self.assertIn("held_back", model_clauses("vlz_filters_feed"))
        self.assertNotIn("filters_fed", model_clauses("vlz_filters_feed"))

    def test_each_quotation_is_the_text_of_the_source(self):
        text = "".join("".join(path.read_text().split()) for path in FILES)
        for quotation in re.findall(r"^```c\n(.*?)^```", PAGE, re.M | re.S):
            self.assertTrue("".join(quotation.split()) in text, quotation)

    def test_each_step_has_its_definitions_and_its_proved_clauses(self):
        text = "\n".join(path.read_text() for path in FILES)
        defined = set(re.findall(r"\b(?:predicate|logic \w+) (\w+)", text))
        for step, definitions, clauses in rows("step"):
            with self.subTest(step):
                self.assertEqual(set(quoted(definitions)) - defined, set())
                self.assertEqual({status(each) for each in quoted(clauses)}, {"proved"}, clauses)

    def test_each_trusted_tool_has_a_row_with_about_its_size(self):
        folder = ROOT / "checks/proof/trusted"
        left = {path for path in folder.rglob("*.*") if path.suffix != ".pyc"}
        for part, patterns, lines, _ in rows("our tool"):
            with self.subTest(part):
                files = {path for each in quoted(patterns) for path in folder.glob(each)}
                size = sum(len(path.read_text().splitlines()) for path in files)
                self.assertAlmostEqual(int(lines), size, delta=size / 10)
                left -= files
        self.assertEqual(left, set())

    def test_no_trusted_tool_imports_another_of_ours(self):
        for path in (ROOT / "checks/proof/trusted").glob("*.py"):
            nodes = list(ast.walk(ast.parse(path.read_text())))
            names = [each.module for each in nodes
                     if isinstance(each, ast.ImportFrom) and each.level != 1]
            names += [name.name for each in nodes if isinstance(each, ast.Import)
                      for name in each.names]
            self.assertEqual({name.split(".")[0] for name in names} - sys.stdlib_module_names,
                             set(), path)

    def test_a_false_reference_is_seen(self):
        for reference in ["no_such_function", "vlz_decode.no_such_clause", "vlz_decoder_error"]:
            self.assertEqual(status(reference), "missing")


if __name__ == "__main__":
    unittest.main()
