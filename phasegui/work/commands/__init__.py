"""The commands. Each module declares one: its options and what it does.

The command line, the Python function and Copy as Command all follow from that declaration. This file imports none of
them, as the set-up script asks for the commands' names before any library is installed.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from phasegui.work.commands.declaration import Command

COMMANDS = {
    "correct": "moves the directions in files to the centre of the sphere",
    "limits": "tabulates the visibility limits",
    "locate": "finds the stations' places, from the events that they share",
    "passes": "says when a satellite can be seen",
    "residuals": "compares the directions in files with an orbit",
    "triangulate": "finds where it was, from the plates of several stations",
}
"""What each does, for the program's help. The module of the same name holds it as `COMMAND`."""


def command_named(name: str) -> "Command":
    command: Command = importlib.import_module(f"{__name__}.{name}").COMMAND
    return command
