"""The command line: its arguments, its commands, the terminal that they speak to, and how they are stopped."""

from phasegui.cli.program import main

__all__ = ["main"]
