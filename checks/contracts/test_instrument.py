"""The checks that are made from a contract are false exactly where they should be."""

import os
import shlex
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import instrument
from acsl import Unsupported

ROOT = Path(__file__).resolve().parents[2]
MAX = 2**64 - 1

HEAD = r"""
#include <stdint.h>
#include <stdlib.h>
struct pair { uint64_t a, b; };
#define WORK(q) \
    (2 * UINT64_MAX - (q)->a)
/*@ axiomatic Unknowable { predicate lucky(integer n); }
    predicate ordered(struct pair *p) = \valid(p) && p->a <= p->b;
    predicate below(integer x, integer y) = x < y;
    predicate doubtful(integer x) = x == 7 || lucky(x);
    predicate positive(uint8_t *b, integer n) = \forall integer i; 0 <= i < n ==> b[i] > 0;
    predicate grew{Before, After}(struct pair *p, integer by) =
      \at(p->a, After) == \at(p->a, Before) + by;
    logic integer sum_to(integer n) = n <= 0 ? 0 : n + sum_to(n - 1);
    logic integer width(struct pair *p) = p->b - p->a;
*/
"""
# Each function adds 1 to p->a, and returns x. p starts as {x, y}, and bytes as {x, 9, y}.
FUNCTION = """/*@ {clause}; */
uint64_t f{number}(struct pair *p, uint8_t *bytes, uint64_t x, uint64_t y)
{{
    (void)bytes, (void)y;
    p->a++;
    return x;
}}
"""
MAIN = """
void vlz_trace_violation(const char *function, const char *clause)
{{
    (void)function, (void)clause;
}}
int main(int count, char **words)
{{
    uint64_t (*functions[])(struct pair *, uint8_t *, uint64_t, uint64_t) = {{{names}}};
    const uint64_t x = strtoull(words[2], NULL, 10), y = strtoull(words[3], NULL, 10);
    struct pair p = {{x, y}};
    uint8_t bytes[] = {{(uint8_t)x, 9, (uint8_t)y}};
    return count != 4 || functions[atoi(words[1])](&p, bytes, x, y) != x;
}}
"""

# A clause, an x and a y for which it holds, and an x and a y for which it does not.
CASES = [
    ("requires c: 1 <= x < y <= 9", (1, 9), (1, 10)),
    ("requires c: 1 <= x < y <= 9", (8, 9), (9, 9)),
    ("requires c: x + y <= 5", (2, 3), (MAX, 2)),
    ("requires c: x - y >= 0", (MAX, 0), (0, 1)),
    ("requires c: -x < -y", (MAX, 1), (1, MAX)),
    ("requires c: x * y > 3 * UINT64_MAX", (2**62 + 2**31, 12), (2**62 - 1, 12)),
    ("requires c: x / 4 % 4 == y", (13, 3), (17, 4)),
    ("requires c: (x - 9) / 2 + (x * 8) % 7 == y - 4", (0, 0), (MAX, 0)),
    ("requires c: (x & 4) != 0", (5, 0), (3, 0)),
    ("requires c: (uint8_t)(x + 1) == y", (255, 0), (255, 256)),
    ("requires c: x > 1 ==> y > 1 ==> x == y", (0, 5), (2, 5)),
    ("requires c: x == 1 || y == 1 && x == 2", (1, 0), (3, 1)),
    ("requires c: x <==> y > 2", (7, 3), (0, 3)),
    ("requires c: x == 0 ? y == 1 : !(y == 1)", (1, 2), (1, 1)),
    ("requires c: \\let z = x + 1; \\min(z, y) == \\max(x, 3)", (3, 3), (3, 4)),
    ("requires c: ordered(p)", (1, 1), (2, 1)),
    ("requires c: below(x, y) ==> y == 3", (5, 4), (1, 4)),
    ("requires c: sum_to(x) == y", (4, 10), (4, 11)),
    ("requires c: lucky(x) && y == 0", (0, 0), (0, 1)),
    ("requires c: (lucky(x) ==> x == 9) && y == 0", (0, 0), (0, 1)),
    ("requires c: (!lucky(x) || !ordered(p)) && y < 5", (0, 1), (0, 5)),
    ("requires c: \\forall integer i; 0 <= i < 3 ==> bytes[i] > 0", (1, 1), (0, 1)),
    ("requires c: \\forall integer i; -1 < i <= 2 ==> bytes[i] > 0", (1, 1), (1, 0)),
    ("requires c: y != 0 ==> x / y < 9", (1, 0), (9, 1)),
    ("requires c: (int8_t)x < 0", (200, 0), (100, 0)),
    ("requires c: !doubtful(x)", (0, 0), (7, 0)),
    ("requires c: \\separated(bytes + (0 .. x), bytes + (y .. 2))", (0, 1), (1, 1)),
    ("// Why.\n requires c: positive(bytes, 3)", (1, 1), (1, 0)),
    ("ensures c: \\result == y", (3, 3), (3, 4)),
    ("ensures c: p->a == \\old(p->a) + y", (3, 1), (3, 0)),
    ("ensures c: grew{Pre, Post}(p, y)", (3, 1), (MAX, 1)),
    ("ensures c: \\old(width(p)) == 2 && width(p) == 1", (3, 5), (3, 4)),
    ("ensures c: \\old(below(p->a, p->b))", (3, 4), (4, 4)),
    ("ensures c: WORK(p) + y == \\old(WORK(p)) > UINT64_MAX", (3, 1), (3, 0)),
    ("admit ensures model: absent(x); admit ensures c: x == y", (3, 3), (3, 4)),
]


def instrumented(folder, text):
    (folder / "src").mkdir(exist_ok=True)
    (folder / "src/a.c").write_text(text)
    instrument.instrument(folder, folder / "out", ["src/a.c"])
    return folder / "out/src/a.c"


class InstrumentTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def build(self, *flags):
        functions = (FUNCTION.format(clause=case[0], number=n) for n, case in enumerate(CASES))
        names = ", ".join(f"f{number}" for number in range(len(CASES)))
        copy = instrumented(self.folder, HEAD + "".join(functions) + MAIN.format(names=names))
        subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-std=c11", "-D_GNU_SOURCE",
                        "-DVLZ_CONTRACTS", *flags, f"-I{ROOT}/src", copy,
                        ROOT / "src/contract/failure.c", "-o", self.folder / "a"], check=True)

    def call(self, number, values):
        return subprocess.run([self.folder / "a", *map(str, [number, *values])], cwd=self.folder,
                              capture_output=True, text=True, check=False)

    def test_each_clause_holds_and_fails_with_native_and_with_portable_integers(self):
        for flags in [], ["-DVLZ_PORTABLE"]:
            self.build(*flags)
            for number, (clause, good, bad) in enumerate(CASES):
                with self.subTest(clause, flags=flags):
                    self.assertEqual(self.call(number, good).returncode, 0)
                    failed = self.call(number, bad)
                    self.assertEqual(failed.returncode, -signal.SIGABRT)
                    self.assertRegex(failed.stderr, rf"f{number}: \w+ 'c' violated")

    def test_a_report_names_the_place_the_false_part_and_its_values(self):
        self.build()
        number = [case[0] for case in CASES].index("requires c: ordered(p)")
        line = HEAD.count("\n") + number * FUNCTION.count("\n") + 1
        self.assertEqual(self.call(number, (16, 1)).stderr,
                         f"src/a.c:{line}: f{number}: precondition 'c' violated: ordered(p)\n"
                         "  false: p->a <= p->b\n    p->a = 16 (0x10)\n    p->b = 1 (0x1)\n")

    def test_what_is_not_understood_is_refused(self):
        for clause, expected in [("requires x > 0", "expected `:`"),
                                 ("requires c: x << 1 > 0", "cannot start a term"),
                                 ("requires c: absent(x)", "`absent` is unknown"),
                                 ("ensures c: \\at(x, Init) > 0", "neither Pre nor Post"),
                                 ("requires c: \\forall integer i; i >= 0 ==> i < x", "a range"),
                                 ("assigns *p; behavior b: assumes x", "starts no clause")]:
            with self.subTest(clause), self.assertRaisesRegex(Unsupported, f"f0: .*{expected}"):
                instrumented(self.folder, HEAD + FUNCTION.format(clause=clause, number=0))
            instrument.definitions_in.cache_clear()


if __name__ == "__main__":
    if os.environ.get("VLZ_EMULATOR"):
        sys.exit(77)
    unittest.main()
