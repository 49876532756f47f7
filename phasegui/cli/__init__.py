"""The command line: its arguments, its commands, and the terminal that they speak to."""

from phasegui.cli.program import main

__all__ = ["main"]
