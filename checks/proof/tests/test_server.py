"""Each tool of the server works through the SDK's own client."""

import asyncio
import re
import sys
import unittest
from pathlib import Path

from mcp import ClientSession, StdioServerParameters
from mcp.client.stdio import stdio_client

from test_agents import OPEN, RepairTest
from test_kit import CACHE, PROOF

HINT = {"file": "src/a.c", "old": "model: \\result == Sum(1)",
        "new": "model: sum: \\result == Sum(1)"}


class ServerTest(RepairTest):
    def converse(self, talk, cache=CACHE):
        async def connect():
            address = StdioServerParameters(command=sys.executable, args=[
                "-B", str(PROOF / "serve.py"), f"--root={self.root}", f"--cache={cache}"])
            async with stdio_client(address) as streams, ClientSession(*streams) as session:
                await session.initialize()

                async def ask(tool, is_error=False, **arguments):
                    answer = await session.call_tool(tool, arguments)
                    self.assertEqual(answer.isError, is_error, answer.content[0].text)
                    return answer.content[0].text

                await talk(ask)

        asyncio.run(connect())

    def test_a_goal_is_listed_shown_tried_and_checked(self):
        self.functions_of({"honest": OPEN})

        async def talk(ask):
            listed = await ask("list_goals")
            self.assertIn("src/a.c:2: honest (model): open goal", listed)
            goal = re.search(r"goal: (\w+)$", listed, re.M)[1]
            self.assertIn("opaque: Sum (Sums)",
                          await ask("show_goal", function="honest", goal=goal))
            self.assertIn("no open goal named x", await ask("show_goal", True, function="honest",
                                                            goal="x"))
            self.assertIn("in the block Sums\naxiom sum:", await ask("search", words="Sum"))
            self.assertEqual(await ask("search", words="Sum absent"), "0 of 0 found")
            self.assertIn("PASSED", await ask("try_edit", function="honest", edits=[HINT]))
            self.assertEqual(self.git("status", "--porcelain"), "")
            self.assertIn("FAILED", await ask("check", function="honest"))
            self.assertIn("contract honest has changed", await ask(
                "try_edit", function="honest", edits=[HINT | {"new": "model: \\true"}]))
            for edit in [{"old": "absent"}, {"file": "../a.c"}, {"new": "model: no C"}]:
                await ask("try_edit", True, function="honest", edits=[HINT | edit])
            self.assertRegex(await ask("profile", file="src/a.c"), r"\d s  honest \(model\)")

        self.converse(talk)

    def test_an_extracted_goal_knows_when_its_origin_has_changed(self):
        self.functions_of({"honest": OPEN})

        async def talk(ask):
            file, origin = re.findall(r": (.*)", await ask("extract_goal", function="honest"))
            self.assertRegex(Path(file).read_text(), rf"(?s)\A;.*{origin}\n.*\(check-sat\)")
            self.replace("src/a.c", "return 2;", "return /* No change. */ 2;")
            self.assertRegex(await ask("check_extract", file=file), "^current")
            self.replace("src/model/m.h", "n <= 0 ? 0", "n < 1 ? 0")
            self.replace("src/a.c", "Sum(1)", "Sum(0) + 2")
            self.assertRegex(await ask("check_extract", file=file), "^stale")

        self.converse(talk)

    def test_a_timeout_keeps_the_cache(self):
        """The lemma's proof in Coq never ends, so the call can only time out."""
        self.functions_of({"honest": OPEN.replace("model:", "model: sum:")})
        self.replace("src/model/m.h", "*/", "lemma endless: coq: Sum(1) == 2; */")
        self.write("src/model/endless.v", "Require Import Statement. Theorem proof : goal.\n"
                                          "do 1000000000 (do 1000000000 idtac). Qed.")
        self.prove(0, "--write-lock")
        cache = self.root / "state"

        async def talk(ask):
            await ask("list_goals", function="endless,honest", seconds=0.01, is_error=True)
            while not list(cache.glob("verdicts-*/*")):
                self.assertIn("The cache keeps", await ask(
                    "list_goals", function="endless,honest", seconds=12, is_error=True))
            self.assertIn("PASSED", await ask("check", function="honest"))

        self.converse(talk, cache)


if __name__ == "__main__":
    unittest.main()
