"""What the tests that need the provers share."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROOF = Path(__file__).resolve().parents[1]
ROOT = PROOF.parents[1]
CACHE = Path(os.environ.get("VLZ_BUILDDIR", ".")).resolve() / "proof-cache"
PURE = "terminates \\true; assigns \\nothing;"
SOUND = f"""

/*@ predicate is_small(integer x) = 0 <= x < 9; */
/*@ requires is_small(x); {PURE} ensures \\result == x + 1; */
static int small(int x) {{ return x + 1; }}
/*@ {PURE} ensures \\result == 2; */
int vlz_two(void) {{ return small(1); }}
"""


class TreeTest(unittest.TestCase):
    """Each test has a small tree of its own."""

    def setUp(self):
        self.root = Path(tempfile.mkdtemp()).resolve()
        self.addCleanup(shutil.rmtree, self.root)
        self.write("checks/proof/audit.txt", (PROOF / "audit.txt").read_text())
        self.write("src/local.mk", "PROVED_SOURCES += src/a.c \\\n\tsrc/b.c\n")
        self.write("src/a.c", SOUND)
        self.write("src/b.c", "")

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def prove(self, status, *arguments, **options):
        done = subprocess.run([sys.executable, PROOF / "prove.py", "--root", self.root, "--quick",
                               "--cache", CACHE, "--json", self.root / "report.json", "--explain=0",
                               *arguments], capture_output=True, text=True, check=False, **options)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def functions(self):
        report = json.loads((self.root / "report.json").read_text())
        return {each["name"]: each for each in report["functions"]}

    def replace(self, name, old, new):
        text = (self.root / name).read_text()
        self.assertEqual(text.count(old), 1, old)
        self.write(name, text.replace(old, new))

    def git(self, *arguments):
        return subprocess.run(["git", "-C", self.root, *arguments], capture_output=True, text=True,
                              check=True).stdout.strip()

    def commit(self):
        if not (self.root / ".git").exists():
            self.write(".gitignore", "report.json\nstate\n")
            self.git("init")
            self.git("config", "user.name", "Test")
            self.git("config", "user.email", "test@example.invalid")
        self.git("add", "--all")
        self.git("commit", "--message=Change")
        return self.git("rev-parse", "HEAD")
