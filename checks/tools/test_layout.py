"""The layers of src/ hold: includes point one way, and only decoder/ sees a decoder's fields."""

import graphlib
import os
import re
import unittest
from pathlib import Path

SRC = Path(os.environ["VLZ_SRCDIR"]).resolve() / "src"
LAYERS = ["vlz", "definition", "core", "contract", "digest", "filter", "block", "format", "os",
          "decoder", "source", "parallel", "seek", "salvage", "liblzma"]
# A header may include its model once it has defined its struct, and the model includes the header.
OWN_MODEL = re.compile(r'^#ifdef __FRAMAC__\n(?:#include "\w+/model/.*\n)+#endif', re.M)


def module(path):
    return str(path.relative_to(SRC).with_suffix(""))


def includes(with_models=True):
    """For each x.c and x.h together, the others that they include."""
    graph = {}
    for path in SRC.rglob("*.[ch]"):
        text = path.read_text() if with_models else OWN_MODEL.sub("", path.read_text())
        names = re.findall(r'^#include "(.+)"', text, re.M)
        places = [next((each for each in (path.parent / name, SRC / name) if each.exists()), None)
                  for name in names]
        found = {module(place) for place in places if place}
        graph.setdefault(module(path), set()).update(found - {module(path)})
    return graph


class Layout(unittest.TestCase):
    graph = includes()

    def test_no_files_include_each_other_in_a_circle(self):
        order = list(graphlib.TopologicalSorter(includes(with_models=False)).static_order())
        self.assertLess(order.index("decoder/state"), order.index("decoder/decode"))

    def test_no_layer_includes_a_higher_one(self):
        def rank(name):
            layer = name.split("/")[0]
            return LAYERS.index(layer) if layer in LAYERS else len(LAYERS)
        upward = [(user, used) for user, all_used in self.graph.items() for used in all_used
                  if rank(used) > rank(user)]
        self.assertEqual(upward, [])

    def test_the_commands_use_the_library_through_its_public_header(self):
        used = {name for user, names in self.graph.items() if user.startswith(("cli/", "run/"))
                for name in names if not name.startswith("cli/")}
        self.assertEqual(used, {"vlz", "os/minmax"})

    def test_only_the_decoder_includes_its_state(self):
        users = {user.split("/")[0] for user, used in self.graph.items()
                 if used & {"decoder/state", "decoder/steps"}}
        self.assertEqual(users, {"decoder"})


if __name__ == "__main__":
    unittest.main()
