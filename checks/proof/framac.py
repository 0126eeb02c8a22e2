"""Runs Frama-C with our plug-in, and keeps what it answers."""

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import smt
import source

PLUGIN = Path(__file__).resolve().parent / "plugin"
# Each list is in the order of compiling. Coq extracts bit_facts.ml once it has proved the facts.
THEORIES = ["BitFacts.v", "BitFactsProof.v"]
GOAL_MODULES = ["cells.ml", "guards.ml", "members.ml", "locals.ml", "written.ml", "lifetimes.ml"]
PROVER_MODULES = ["inventory.ml", "facts.ml", "solve.ml", "invariants.ml", "decide.ml",
                  "verdicts.ml"]
MODEL_MODULES = ["triggers.ml", "smtlib.ml", "model.ml"]
MODULES = ["clauses.ml", *GOAL_MODULES, *PROVER_MODULES, *MODEL_MODULES, "goals.ml"]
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

# WP only warns when it skips a clause or leaves its memory model, so here a warning is a failure.
# It misses the guards just before it adds them, and no goal depends on `\from`.
WP_MESSAGE = re.compile(r"^\[wp.*(?:\n .*)*", re.M)
HARMLESS = re.compile(r"Missing RTE guards|wp:pedantic-assigns")


class ToolError(Exception):
    """A tool is missing, or could not read the sources: there is no verdict."""


def digest(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:32]


def run(command: list[str], folder: Path, variables: dict[str, str] | None = None) -> str:
    done = subprocess.run(command, cwd=folder, env={**os.environ, "PWD": str(folder),
                                                    **(variables or {})},
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          errors="replace", check=False)
    if done.returncode != 0:
        raise ToolError(f"{command[0]} failed:\n{done.stdout.rstrip()}")
    return done.stdout


def scratch_folder() -> str | None:
    """Why3 rewrites its files for each goal, and on ext4 each rewrite waits for the disk."""
    return "/dev/shm" if "TMPDIR" not in os.environ and os.access("/dev/shm", os.W_OK) else None


def tool_identities() -> list[str]:
    identities = []
    for tool in ("frama-c", "ocamlopt", "coqc", "z3", "cvc4"):
        path = shutil.which(tool)
        if path is None:
            raise ToolError(f"{tool} is not installed; ./quickstart prove installs it")
        status = os.stat(path)
        identities.append(f"{tool} {status.st_size} {status.st_mtime}")
    return identities


def plugin_texts(*names: str) -> list[str]:
    return [(PLUGIN / name).read_text(encoding="utf-8") for name in names]


def build_plugin(sources: Path, work: Path) -> None:
    """Leaves plugin.cmxs in the work folder."""
    for name in THEORIES + MODULES:
        shutil.copy(sources / name, work)
    assumptions = "".join(run(["coqc", "-q", name], work) for name in THEORIES)
    if assumptions.strip() != "Closed under the global context":
        raise ToolError(f"Coq does not prove the facts about bits outright:\n{assumptions}")
    library = run(["frama-c", "-no-autoload-plugins", "-print-libpath"], work).strip()
    run(["ocamlopt", "-shared", "-w", "-58", "-I", library, "-I", f"{library}/plugins",
         "-o", "plugin.cmxs", "bit_facts.mli", "bit_facts.ml", *MODULES], work)


class FramaC:
    """Everything in the cache is named by a digest of all that it depends on."""

    def __init__(self, root: Path, cache: Path, cppflags: list[str], trusted: list[str]) -> None:
        self.trusted = trusted
        self.root = root
        self.folders = [root / "src"] + [Path(flag[2:]).resolve() for flag in cppflags
                                         if flag.startswith("-I")]
        self.defines = [flag for flag in cppflags if not flag.startswith("-I")]
        # A goal's verdict does not depend on what made the goal.
        provers = digest(*tool_identities(), *OPTIONS, *SAFETY_OPTIONS, repr(PROVERS),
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
            for made in (PRELUDE, "why3.conf", "plugin.cmxs"):
                (work / made).replace(self.cache / made)

    def recall(self, key: str) -> Any:
        path = self.cache / f"{key}.json"
        return json.loads(path.read_text(encoding="utf-8")) if path.exists() else None

    def remember(self, key: str, value: Any) -> None:
        with tempfile.NamedTemporaryFile("w", dir=self.cache, delete=False) as draft:
            json.dump(value, draft)
        os.replace(draft.name, self.cache / f"{key}.json")

    def call(self, path: Path, is_model: bool, variables: dict[str, str]) -> tuple[Any, str]:
        """The plug-in's answer, with paths from the top of the tree, and what Frama-C printed."""
        # Frama-C brings its own C library, so lzma.h alone comes from the system.
        flags = shlex.join([*self.defines, *(f"-I{folder}" for folder in self.folders),
                            "-idirafter/usr/include"])
        flags = flags.replace("\\", "\\\\").replace(",", "\\,")
        command = ["frama-c", "-no-autoload-plugins", "-load-module",
                   f"wp,rtegen,{self.cache / 'plugin.cmxs'}", *OPTIONS,
                   *([] if is_model else SAFETY_OPTIONS),
                   f"-cpp-extra-args={flags}", str(self.cache / PRELUDE), str(path)]
        with tempfile.TemporaryDirectory(dir=scratch_folder()) as work:
            answer = Path(work) / "answer.json"
            log = run(command, self.root, {
                "VLZ_PROOF_OUTPUT": str(answer), "WHY3CONFIG": str(self.cache / "why3.conf"),
                "VLZ_PROOF_PASS": "model" if is_model else "safety",
                "TMPDIR": work, "OCAMLRUNPARAM": "s=4M,o=200", **variables})
            return json.loads(answer.read_text(encoding="utf-8").replace(f"{self.root}/", "")), log

    def texts(self, path: Path) -> list[str]:
        return [f"{os.path.relpath(each, self.root)}\n{each.read_text(encoding='utf-8')}"
                for each in source.included(path, self.folders)]

    def sees_model(self, path: Path) -> bool:
        return source.is_model(path) or any(map(source.MODEL_CLAUSE.search, self.texts(path)))

    def describe(self, path: Path, is_model: bool) -> Any:
        key = digest(str(is_model), *self.defines, *self.texts(path))
        description = self.recall(key)
        if description is None:
            description = self.call(path, is_model, {})[0]
            self.remember(key, description)
        return description

    def prove(self, path: Path, is_model: bool, contexts: dict[str, str], effort: str,
              max_open: int, scripts: Path | None = None) -> Any:
        targets = (f"{name}:{context}" for name, context in contexts.items())
        answers, log = self.call(path, is_model, {"VLZ_PROOF_TARGETS": ",".join(targets),
                                                  "VLZ_PROOF_PROVERS": ",".join(EFFORTS[effort]),
                                                  "VLZ_PROOF_TRUSTED": ",".join(self.trusted),
                                                  "VLZ_PROOF_MAX_OPEN": str(max_open),
                                                  "VLZ_PROOF_VERDICTS": str(self.verdicts)})
        if is_model:
            solver = smt.Solver(self.verdicts, effort, scripts)
            for name, answer in answers.items():
                answer["goals"] = solver.judge(path, name, answer["goals"], max_open)
        warnings = [" ".join(message.split()) for message in WP_MESSAGE.findall(log)
                    if "Warning:" in message and not HARMLESS.search(message)]
        return {name: answer | {"warnings": warnings} for name, answer in answers.items()}

    def state(self, path: Path, name: str) -> Any:
        """The goals of that function or lemma in the model's pass, which no prover has seen."""
        variables = {"VLZ_PROOF_TARGETS": f"{name}:", "VLZ_PROOF_PROVERS": ""}
        return self.call(path, True, variables)[0][name]["goals"]

    def doubted_facts(self) -> Any:
        """The operations on numbers for which a fact of plugin/facts.ml is not found true."""
        return self.call(self.cache / PRELUDE, False, {"VLZ_PROOF_TARGETS": ""})[0]
