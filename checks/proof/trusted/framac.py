"""Runs Frama-C with our plug-in, and keeps what it answers."""

import json
import os
import shlex
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import smt, source
from .tools import VERSIONS, ToolError, check_versions, digest, run

PLUGIN = Path(__file__).resolve().parent / "plugin"
# Each list is in the order of compiling. Coq extracts bit_facts.ml once it has proved the facts.
THEORIES = ["BitFacts.v", "BitFactsProof.v"]
GOAL_MODULES = ["cells.ml", "guards.ml", "members.ml", "locals.ml", "written.ml", "lifetimes.ml"]
PROVER_MODULES = ["facts.ml", "solve.ml", "invariants.ml", "decide.ml", "verdicts.ml"]
MODEL_MODULES = ["triggers.ml", "smtlib.ml", "model.ml"]
MODULES = ["clauses.ml", *GOAL_MODULES, "terms.ml", "inventory.ml", *PROVER_MODULES,
           *MODEL_MODULES, "goals.ml", "tasks.ml"]
PRELUDE = "cells.h"

OPTIONS = [
    "-machdep", "gcc_x86_64", "-c11", "-no-unicode", "-keep-unused-specified-functions",
    "-wp-model", "Typed", "-wp-cache", "none",
    # Pruning branches takes the simplifier longer than it saves the provers.
    "-wp-no-pruning",
    "-kernel-warn-key", "typing:implicit-function-declaration=abort",
]
# A contract may rule out a branch that the code still has.
SAFETY_OPTIONS = ["-warn-invalid-pointer", "-wp-rte", "-wp-smoke-tests", "-wp-no-smoke-dead-code"]

# Limits are in steps, so a busy machine gives the same verdicts. Z3 goes by triggers alone: its
# search for models of quantifiers closes no goal more, and can run on without counting steps.
Z3 = "z3 -smt2 sat.random_seed=42 smt.random_seed=42 nlsat.randomize=false -st"
Z3_TRIGGERS = f"{Z3} auto_config=false smt.mbqi=false"
PROVERS = {
    "z3": ("z3_471", f"{Z3_TRIGGERS} rlimit=3000000"),
    "cvc4": ("cvc4_17", "cvc4 --stats --lang=smt2 --rlimit=150000"),
    "z3-long": ("z3_471", f"{Z3_TRIGGERS.replace('=42', '=7')} rlimit=20000000"),
    "quick": ("z3_471", f"{Z3_TRIGGERS} rlimit=600000"),
    "smoke": ("z3_471", f"{Z3_TRIGGERS} rlimit=200000"),
}
# Work on a proof stops short of "z3-long", which leaves `make prove` a margin.
EFFORTS = {"quick": ["quick"], "normal": ["z3", "cvc4"], "patient": ["z3", "cvc4", "z3-long"]}
PROVER_MEBIBYTES = 1000


def scratch_folder() -> str | None:
    """Why3 rewrites its files for each goal, and on ext4 each rewrite waits for the disk."""
    return "/dev/shm" if "TMPDIR" not in os.environ and os.access("/dev/shm", os.W_OK) else None


def plugin_texts(*names: str) -> list[str]:
    return [(PLUGIN / name).read_text(encoding="utf-8") for name in names]


def build_plugin(sources: Path, work: Path) -> None:
    """Leaves plugin.cmxs in the work folder."""
    for name in THEORIES + MODULES:
        shutil.copy(sources / name, work)
    assumptions = "".join(run(["coqc", "-q", name], work) for name in THEORIES)
    if assumptions.strip() != "Closed under the global context":
        raise ToolError(f"Coq does not prove the facts about bits outright:\n{assumptions}")
    compile_ocaml(["bit_facts.mli", "bit_facts.ml", *MODULES], "plugin.cmxs", work)


def compile_ocaml(arguments: list[str], made: str, work: Path) -> None:
    library = run(["frama-c", "-no-autoload-plugins", "-print-libpath"], work).strip()
    run(["ocamlopt", "-shared", "-w", "-58", "-I", library, "-I", f"{library}/plugins",
         "-o", made, *arguments], work)


class FramaC:
    """Everything in the cache is named by a digest of all that it depends on."""

    def __init__(self, root: Path, cache: Path, cppflags: list[str], trusted: list[str]) -> None:
        check_versions()
        self.trusted = trusted
        self.root = root
        self.folders = [root / "src"] + [Path(flag[2:]).resolve() for flag in cppflags
                                         if flag.startswith("-I")]
        self.defines = [flag for flag in cppflags if not flag.startswith("-I")]
        # A goal's verdict does not depend on what made the goal.
        provers = digest(repr(VERSIONS), *OPTIONS, *SAFETY_OPTIONS, repr(PROVERS),
                         *plugin_texts(PRELUDE, *THEORIES, *PROVER_MODULES))
        self.verdicts = cache / f"verdicts-{provers}"
        self.verdicts.mkdir(parents=True, exist_ok=True)
        self.cache = cache / digest(provers, smt.prelude(), *plugin_texts(*MODULES))
        if not (self.cache / "plugin.cmxs").exists():
            self.set_up()

    def set_up(self) -> None:
        self.cache.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self.cache) as name:
            work = Path(name)
            build_plugin(PLUGIN, work)
            sections = [f"[main]\nmagic = 14\nmemlimit = {PROVER_MEBIBYTES}\n"]
            sections += [f'[prover]\nname = "{prover}"\nversion = "1"\ndriver = "{driver}"\n'
                         f'command = "{command} %f"\n'
                         for prover, (driver, command) in PROVERS.items()]
            (work / "why3.conf").write_text("\n".join(sections), encoding="utf-8")
            shutil.copy(PLUGIN / PRELUDE, work)
            # The plug-in comes last, since it stands for them all.
            for made in (PRELUDE, "why3.conf", *(each.name for each in work.glob("*.cm[ix]")),
                         "plugin.cmxs"):
                (work / made).replace(self.cache / made)

    def recall(self, key: str) -> Any:
        path = self.cache / f"{key}.json"
        return json.loads(path.read_text(encoding="utf-8")) if path.exists() else None

    def remember(self, key: str, value: Any) -> None:
        with tempfile.NamedTemporaryFile("w", dir=self.cache, delete=False) as draft:
            json.dump(value, draft)
        os.replace(draft.name, self.cache / f"{key}.json")

    def call(self, path: Path, is_model: bool, task: str, extension: Sequence[Path] = (),
             **variables: str) -> Any:
        """The plug-in's answer, with paths from the top of the tree. An extension is one more
        plug-in, and the files that it needs."""
        # Frama-C brings its own C library, so lzma.h alone comes from the system.
        flags = shlex.join([*self.defines, *(f"-I{folder}" for folder in self.folders),
                            "-idirafter/usr/include"])
        flags = flags.replace("\\", "\\\\").replace(",", "\\,")
        modules = ["wp", "rtegen", self.cache / "plugin.cmxs", *extension[:1]]
        command = ["frama-c", "-no-autoload-plugins", "-load-module", ",".join(map(str, modules)),
                   *OPTIONS, *([] if is_model else SAFETY_OPTIONS), f"-cpp-extra-args={flags}",
                   *map(str, [self.cache / PRELUDE, *extension[1:], path])]
        variables |= {"task": task, "pass": "model" if is_model else "safety",
                      "trusted": ",".join(self.trusted), "verdicts": str(self.verdicts)}
        with tempfile.TemporaryDirectory(dir=scratch_folder()) as work:
            answer = Path(work) / "answer.json"
            run(command, self.root, {
                "VLZ_PROOF_OUTPUT": str(answer), "WHY3CONFIG": str(self.cache / "why3.conf"),
                "TMPDIR": work, "OCAMLRUNPARAM": "s=4M,o=200",
                **{f"VLZ_PROOF_{name.upper()}": value for name, value in variables.items()}})
            text = answer.read_text(encoding="utf-8").replace(str(self.cache), "")
            return json.loads(text.replace(f"{self.root}/", ""))

    def texts(self, path: Path) -> list[str]:
        return [f"{os.path.relpath(each, self.root)}\n{each.read_text(encoding='utf-8')}"
                for each in source.included(path, self.folders)]

    def sees_model(self, path: Path) -> bool:
        return source.is_model(path) or any(map(source.MODEL_CLAUSE.search, self.texts(path)))

    def read(self, path: Path, is_model: bool, task: str, **variables: str) -> Any:
        """The answer to a task that needs no prover."""
        key = digest(str(is_model), task, repr(variables), *self.defines, *self.texts(path))
        answer = self.recall(key)
        if answer is None:
            answer = self.call(path, is_model, task, (), **variables)
            self.remember(key, answer)
        return answer

    def goals(self, path: Path, is_model: bool, contexts: dict[str, str], **variables: str) -> Any:
        """Those of safety come back decided, and those of the model as scripts."""
        targets = ",".join(f"{name}:{context}" for name, context in contexts.items())
        answer = self.call(path, is_model, "prove", (), targets=targets, **variables)
        warnings = [" ".join(each.split()) for each in answer["warnings"]]
        return {name: each | {"warnings": warnings} for name, each in answer["targets"].items()}

    def prove(self, path: Path, is_model: bool, contexts: dict[str, str], provers: list[str],
              max_open: int) -> Any:
        answers = self.goals(path, is_model, contexts, provers=",".join(provers),
                             max_open=str(max_open))
        if is_model:
            solver = smt.Solver(self.verdicts, provers)
            for name, answer in answers.items():
                answer["goals"] = solver.judge(path, name, answer["goals"], max_open)
        return answers
