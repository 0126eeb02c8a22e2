"""Makes one call of the proof's server, for a script or a person. It needs the protocol's SDK.

usage: ask.py [TOOL [JSON]]        With no tool, it lists them. VLZ_SERVER is the server's command.
"""

import asyncio
import json
import os
import sys
from typing import Any

from mcp import ClientSession, StdioServerParameters
from mcp.client.stdio import stdio_client


async def ask(server: str, tool: str, arguments: Any) -> tuple[str, bool]:
    """The answer, and whether it is an error."""
    address = StdioServerParameters(command="sh", args=["-c", f"exec {server}"],
                                    env=dict(os.environ))
    async with stdio_client(address) as streams, ClientSession(*streams) as session:
        await session.initialize()
        if not tool:
            return "\n".join(f"{each.name}({', '.join(each.inputSchema['properties'])})\n    "
                             + " ".join(each.description.split())
                             for each in (await session.list_tools()).tools), False
        answer = await session.call_tool(tool, arguments)
        return "\n".join(each.text for each in answer.content), answer.isError


def main() -> int:
    if len(sys.argv) > 3 or "VLZ_SERVER" not in os.environ or sys.argv[1:2] == ["--help"]:
        sys.exit(__doc__)
    tool, text = [*sys.argv[1:], "", ""][:2]
    try:
        arguments = json.loads(text or "{}")
    except json.JSONDecodeError as problem:
        sys.exit(f"ask.py: the arguments are not JSON: {problem}")
    if not isinstance(arguments, dict):
        sys.exit("ask.py: the arguments must be one JSON object")
    answer, is_error = asyncio.run(ask(os.environ["VLZ_SERVER"], tool, arguments))
    print(answer)
    return is_error


if __name__ == "__main__":
    sys.exit(main())
