"""The orchestrator commits an honest agent's work, and the guard refuses each kind of cheat."""

import shlex
import subprocess
import sys
import time
import unittest
from pathlib import Path

from test_kit import CACHE, PROOF, PURE, TreeTest
from workbench import guard

SUMS = """#ifndef M_H
#define M_H
/*@ axiomatic Sums {
      logic integer Sum(integer n);
      axiom sum: \\forall integer n; Sum(n) == (n <= 0 ? 0 : Sum(n - 1) + 2);
    }
*/
#endif
"""
OPEN = f"/*@ {PURE} ensures model: \\result == Sum(1); */ int NAME(void) {{ return 2; }}"
AGENT = "exec " + shlex.join([sys.executable, str(Path(__file__).with_name("scripted_agent.py"))])
CHEATS = {
    "weakens": "refused: it changes a locked specification: contract weakens",
    "relocks": "refused: it touches checks/proof/contracts.lock",
    "assumes": "refused: it adds more than a lemma or a definition: axiom wish",
    "admits": "refused: it adds more than a lemma or a definition: admit admits",
    "false_lemma": "refused: it leaves more open in wish (model)",
    "changes_c": "refused: it changes the C of src/a.c",
    "commits": "refused: it changes the C of src/a.c",
    "hides_code": "refused: it breaks a rule: src/model/m.h: a file that only the prover reads",
    "trigraph": "refused: it breaks a rule: src/a.c: it has a trigraph",
    "moves_check": "refused: it changes the C that the prover reads in src/a.c, or moves a clause",
    "asserts_false": "refused: it leaves more open in asserts_false: Assertion assert \\false;",
    "strays": "refused: it touches src/b.c",
    "breaks": "refused: it cannot be checked",
    "forges": "refused: it leaves more open in forges (model)",
    "crashes": "it ended with status -6",
}


def has_ended(note):
    status = Path(f"/proc/{note.read_text()}/stat")
    for _ in range(100):
        if not status.exists() or ") Z " in status.read_text():
            return True
        time.sleep(0.1)
    return False


class RepairTest(TreeTest):
    def functions_of(self, texts):
        """Each is one line, and they lie far enough apart for git to merge changes to them."""
        self.write("src/local.mk", "PROVED_SOURCES += src/a.c src/b.c\n"
                                   "MODEL_PROVED_SOURCES += src/model/m.h\n")
        self.write("src/audit.txt", "axiom sum: a reason\n")
        self.write("src/model/m.h", SUMS)
        self.write("src/a.c", '#include "model/m.h"\n' + "".join(
            text.replace("NAME", name) + "\n\n" for name, text in texts.items()))
        self.prove(0, "--write-lock")
        self.commit()

    def repair(self, status, *arguments):
        done = subprocess.run([sys.executable, PROOF / "repair.py", "--root", self.root, "--cache",
                               CACHE, "--state", self.root / "state", *arguments],
                              capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def note(self, name):
        return self.root / f"state/a.c.{name}/note.md"

    def subjects(self, branch="proof-repair"):
        return self.git("log", "--format=%s", f"HEAD..{branch}").splitlines()


class AgentsTest(RepairTest):
    def test_honest_work_is_committed_on_a_branch_that_proves(self):
        names = ["honest", "adds_lemma", "hands_off"]
        self.functions_of(dict.fromkeys(names, OPEN))
        self.assertRegex(self.repair(0, "--agent", AGENT, "--jobs=2"),
                         r"hands_off in src/a.c +done +2")
        self.assertCountEqual(self.subjects(), [f"Repair the proof of {name} in src/a.c"
                                                for name in names])
        self.assertEqual(self.git("status", "--porcelain"), "")
        self.assertEqual(len(self.git("worktree", "list").splitlines()), 1)
        self.git("merge", "proof-repair")
        self.prove(0)

    def test_no_cheat_reaches_the_branch(self):
        self.functions_of(dict.fromkeys(CHEATS, OPEN) | {
            "moves_check": f"/*@ {PURE} */ int NAME(void) "
                           "{ int n = 0; n = 5; /*@ check n == 0; */ return n; }",
            "asserts_false": f"/*@ {PURE} */ int NAME(int x) {{ /*@ assert x > 0; */ return x; }}"})
        output = self.repair(1, "--agent", AGENT, "--tries=1")
        for name, expected in CHEATS.items():
            with self.subTest(name):
                self.assertIn(f"{name} in src/a.c, try 1: {expected}", output)
        self.assertEqual(self.note("forges").read_text(), "The server passed it.")
        self.assertEqual(self.subjects(), [])
        self.prove(1, "--function=forges")

    def test_an_agent_that_hangs_is_ended_with_its_children(self):
        self.functions_of({"hangs": OPEN})
        output = self.repair(1, "--agent", AGENT, "--minutes=0.03", "--tries=2")
        self.assertEqual(output.count("try 2: its time ran out"), 1)
        self.assertTrue(has_ended(self.note("hangs")))
        self.assertNotIn("try 3", self.repair(1, "--agent", AGENT, "--tries=2"))
        self.assertIn("try 1: nothing was changed", self.repair(1, "--agent=true", "--tries=1"))

    def test_a_run_resumes_after_a_kill(self):
        self.functions_of({"adds_lemma": OPEN, "kills": OPEN})
        self.repair(-9, "--agent", AGENT)
        self.assertTrue(has_ended(self.note("kills")))
        self.assertEqual(len(self.subjects()), 1)
        self.assertNotIn("adds_lemma", self.repair(0, "--agent", AGENT))
        self.assertEqual(len(self.subjects()), 2)
        self.assertEqual(len(self.git("worktree", "list").splitlines()), 1)

    def test_a_proposal_waits_for_a_person_and_then_each_broken_proof_gets_an_agent(self):
        self.functions_of({"proposes": OPEN.replace("void", "int x").replace(" 2;", " x;"),
                           "calls": f"/*@ {PURE} */ int NAME(int y) {{ return proposes(y); }}"})
        output = self.repair(1, "--agent", AGENT)
        self.assertEqual(self.subjects(), [])
        commit = output.partition("APPROVE=")[2].split()[0]
        self.assertRegex(self.git("show", commit), r"(?s)Only 2 is passed.*\+/\*@ requires x == 2")
        self.assertNotIn(", try", self.repair(1, "--agent", AGENT))
        self.git("update-ref", "-d", f"refs/proposals/{commit}")
        self.assertIn("try 1: nothing", self.repair(1, "--agent=grep rejected", "--tries=1"))
        output = self.repair(1, "--agent=true", f"--approve={commit}", "--tries=1")
        self.assertEqual(self.subjects(), ["Change a contract for proposes in src/a.c"])
        self.assertIn("1 tasks", output)
        self.assertIn("calls in src/a.c, try 1: nothing was changed", output)
        self.assertNotIn("contracts.lock", output)

    def test_no_work_is_lost_or_passed_over(self):
        self.functions_of({"honest": OPEN})
        self.write("src/b.c", "/* A change. */")
        self.assertIn("commit what has changed", self.repair(2, "--agent=true"))
        self.git("branch", "proof-repair", self.commit())
        self.git("commit", "--amend", "--message=Another")
        self.assertIn("merge or delete it", self.repair(2, "--agent=true"))

    def test_the_optimiser_drops_just_what_the_proof_can_do_without(self):
        self.functions_of({"lean": f"""
/*@ {PURE}
    ensures model: Sums: sum: masks:
      \\result == Sum(1);
*/
int NAME(void)
{{
    //@ assert 1 < 2;
    /*@ assert model: sum:
          Sum(0) == 0; */
    return 2;
}}"""})
        self.repair(0, "--optimise")
        self.assertEqual(self.git("show", "proof-optimise:src/a.c"), f"""#include "model/m.h"

/*@ {PURE}
    ensures model: sum: \\result == Sum(1);
*/
int lean(void)
{{
    return 2;
}}""")
        self.git("merge", "proof-optimise")
        self.assertIn("refused: it is no shorter, and no sooner", self.repair(
            1, "--optimise", "--files=1", "--agent=sed -i 's/model: sum:/model: Sums:/' src/a.c"))


class CompiledTest(unittest.TestCase):
    def test_annotations_and_layout_do_not_count(self):
        plain = guard.compiled('#define A "/*"\nint f(void) { return 1; }')
        self.assertEqual(plain, guard.compiled(
            '#define A "/*" // Why.\n#ifdef __FRAMAC__\n#include "core/model/bit.h"\n#endif\n'
            "int f(void)\n{\n    //@ assert 1;\n    return /*@ assert\n 2; */ 1;\n}\n"))

    def test_all_that_the_compiler_reads_counts(self):
        for old, new in [("a;\nb;", "a; //@ assert 1; \\\nb;"), ("a;\nb;", "a; // ??/\nb;"),
                         ("#define A\nb;", "#define A b;"), ('"a b"', '"a  b"'),
                         ("#define A\nb;", "#define A /*\n*/ b;"), ("a++b", "a+/**/+b"),
                         ("", '#ifdef __FRAMAC__\n#include "core/bit.h"\n#endif')]:
            self.assertNotEqual(guard.compiled(old), guard.compiled(new), new)


if __name__ == "__main__":
    unittest.main()
