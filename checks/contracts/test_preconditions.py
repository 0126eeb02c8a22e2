"""Breaks each precondition of the proved layer, and sees it fire by name.

The calls are generated from the sources, so no check can lack one. probe.h says how they run.
"""

import os
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

import source

ROOT = Path(os.environ["VLZ_SRCDIR"]).resolve()
BUILD = Path(os.environ["VLZ_BUILDDIR"])

CONDITIONAL = re.compile(r"^[ \t]*#\s*(?:if|el|endif)(?:\\\n|.)*", re.M)
# These ask that a pointer be NULL or valid, which to C every pointer is.
NULL_OR_VALID = {("call_holds", "given"), ("vlz_decode", "given"), ("vlz_decode_buffer", "given"),
                 ("vlz_decode_view", "given"), ("vlz_decoder_new", "usable"),
                 ("vlz_detect", "readable"), ("vlz_decoder_preset", "given"),
                 ("vlz_stream_end_payload", "readable"), ("vlz_container_end_payload", "readable")}
OF_LIBLZMA = {("vlz_describe_chain", "given"), ("vlz_describe_block", "given")}


def preconditions(function):
    """The clauses of which the build checks something."""
    copy = BUILD / "checked" / function.path.relative_to(ROOT)
    text = copy.read_text() if function.body else ""
    return sorted(set(re.findall(rf'REQUIRES\("{function.name}", "(\w+)"', text)))


def argument(parameter, is_hidden):
    kind, array = re.fullmatch(r"(.*?)\w+\s*(\[.*\])?", parameter.strip(), re.S).groups()
    if "vlz_decoder" in kind and is_hidden:
        return "probe_pointer(1)"
    if array or "*" in kind:
        return f"probe_pointer(sizeof({kind.rpartition('*')[0] or kind}))"
    return f"*({kind} *)probe_value(sizeof({kind}))"


def conditionals(path):
    """Each #if, #else and #endif with its line, but for a header's include guard."""
    text = path.read_text()
    lines = [(text.count("\n", 0, found.start()), found[0]) for found in CONDITIONAL.finditer(text)]
    return lines[1:-1] if path.suffix == ".h" else lines


def under_conditionals(path, line_for):
    """A line for each function with preconditions, under the same #if as its definition."""
    lines = [(each.line, line_for(each)) for each in source.functions(path) if preconditions(each)]
    return "\n".join(line for _, line in sorted(lines + conditionals(path)))


def call(function):
    is_hidden = function.path.parent.name == "liblzma"  # The decoder's struct is, from there.
    arguments = ", ".join(argument(each, is_hidden) for each in function.parameters.split(","))
    return f"static void call_{function.name}(void) {{ (void){function.name}({arguments}); }}"


def breaks(function):
    return "".join(f'probe_break("{function.name}", "{name}", call_{function.name});'
                   for name in preconditions(function))


def program(files, folder):
    """A unit for each .c file, which also takes the headers that no earlier one includes."""
    left = [path for path in files if any(map(preconditions, source.functions(path)))]
    units = []
    for path in sorted(left, key=lambda path: path.suffix):
        held = [each for each in source.included(path, [ROOT / "src"]) if each in left]
        left = [each for each in left if each not in held]
        if held:
            units.append("\n".join([
                '#include "contracts/probe.h"',
                *(f'#include "{each.relative_to(ROOT / "src")}"' for each in held),
                *(under_conditionals(each, call) for each in held),
                f"void unit_{len(units)}(void) {{",
                *(under_conditionals(each, breaks) for each in held), "}\n"]))
    calls = "".join(f"void unit_{i}(void); unit_{i}();" for i in range(len(units)))
    for number, text in enumerate([*units, f"void probe_all(void) {{ {calls} }}\n"]):
        (folder / f"unit_{number}.c").write_text(text)
    return sorted(folder.glob("*.c"))


def outcomes(files):
    """The preconditions that fired by name and aborted, and those that did not."""
    defines = re.search(r"^VLZ_DEFS = (.*)", (BUILD / "Makefile").read_text(), re.M)[1]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run([*shlex.split(os.environ["CC"]), "-std=c11", "-w", *shlex.split(defines),
                        f"-I{BUILD}/checked/src", f"-I{ROOT}/src", f"-I{ROOT}/checks",
                        *program(files, folder),
                        ROOT / "checks/contracts/probe.c", *BUILD.glob(".libs/libcompat.a"),
                        BUILD / ".libs/libinternal.a",
                        "-pthread", "-o", folder / "probe"], check=True)
        log = subprocess.run([folder / "probe"], capture_output=True, text=True, check=True,
                             timeout=300).stderr
    tried = re.findall(r"^(?:aborted|never-false) (\w+) (\w+)$", log, re.M)
    fired = re.findall(r":\d+: (\w+): precondition '(\w+)' violated: .+\n(?:  .+\n)*"
                       r"aborted \1 \2$", log, re.M)
    return fired, [each for each in set(tried) if tried.count(each) != fired.count(each)]


class PreconditionTest(unittest.TestCase):
    def test_each_fires_by_name(self):
        built = [path for path in source.proved_sources(ROOT)
                 if (BUILD / "checked" / path.relative_to(ROOT)).exists()]
        fired, silent = outcomes(built)
        print(f"{len(fired)} preconditions fired")
        has_liblzma = any(path.parent.name == "liblzma" for path in built)
        expected = NULL_OR_VALID | (OF_LIBLZMA if has_liblzma else set())
        self.assertEqual(set(silent), expected)
        self.assertIn(("vlz_lzma_decode", "input_not_null"), fired)
        always_compiled = {(each.name, name) for path in built
                           if not conditionals(path)
                           for each in source.functions(path) for name in preconditions(each)}
        self.assertEqual(always_compiled - set(fired), expected)


if __name__ == "__main__":
    unittest.main()
