"""Serves the proof of one tree over the Model Context Protocol, on standard input and output.

It needs the protocol's SDK. docs/proving.md is the manual.
"""

import warnings

from mcp.server.fastmcp import FastMCP

from workbench import command
from workbench.calls import Calls


def main() -> None:
    options = command.parse(command.parser(__doc__))
    calls = Calls(options.root, options.cache, options.jobs, options.cppflags)
    warnings.filterwarnings("ignore", module="pydantic_settings")  # Of the SDK's own settings.
    server = FastMCP("vlzcat-proof", log_level="WARNING")
    for tool in (calls.list_goals, calls.show_goal, calls.search, calls.try_edit, calls.check,
                 calls.extract_goal, calls.check_extract, calls.profile):
        server.add_tool(tool, structured_output=False)
    server.run()


if __name__ == "__main__":
    main()
