"""The parsers of the command line. Nothing slow is imported before it is known to be needed."""

import argparse
import glob
import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from phasegui import __version__
from phasegui.work.commands import COMMANDS

if TYPE_CHECKING:
    from phasegui.work.commands.declaration import Command
    from phasegui.work.options.option import Option

_EXIT_CODES = "Exit code 0: every row is good. 1: output written, some rows are errors. 2: nothing done."


def command_parser(command: "Command") -> argparse.ArgumentParser:
    """It only sorts the words by option. `Command.request` reads their values."""
    program = f"phasegui {command.name}"
    parser = argparse.ArgumentParser(
        program, f"{program} {command.usage}", command.description, _EXIT_CODES, allow_abbrev=False
    )
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help=f"{command.endings} (default: CSV on stdout)")
    for heading, options in command.groups.items():
        group = parser.add_argument_group(heading)
        for option in options:
            flags, how = _as_argument(option)
            group.add_argument(*flags, help=option.help.replace("%", "%%"), **how)
    return parser


def _as_argument(option: "Option[Any]") -> tuple[list[str], dict[str, Any]]:
    """The flags and the keywords that `add_argument` needs for an option."""
    from phasegui.work.options.declared import FILES
    from phasegui.work.options.option import flag
    from phasegui.work.options.value_types import Switch, Word

    if option is FILES:
        return [option.name], {"nargs": "+", "metavar": option.placeholder}
    flags = [flag(name) for name in (option.name, option.older_name) if name]
    if isinstance(option.value_type, Switch):
        return flags, {"action": "store_true", "default": None}
    if isinstance(option.value_type, Word):
        return flags, {"type": str.lower, "choices": option.value_type.choices}
    if option.takes_many:
        return flags, {"action": "extend", "nargs": "+", "metavar": option.placeholder}
    return flags, {"action": "append" if option.repeats else "store", "metavar": option.placeholder}


def limits_parser() -> argparse.ArgumentParser:
    """`limits` reads no file and has no findings, so it is not declared as a `Command`."""
    description = "The least and greatest phase angle at which an orbit can be seen, as CSV."
    parser = argparse.ArgumentParser("phasegui limits", description=description, allow_abbrev=False)
    usual_ks = [tenths / 10 for tenths in range(11, 21)]
    parser.add_argument(
        "--depression", nargs="+", type=float, default=[10.0, 18.0], metavar="DEG", help="of the Sun (default: 10 18)"
    )
    parser.add_argument("--k", nargs="+", type=float, default=usual_ks, help="in Earth radii (default: 1.1 to 2)")
    return parser


def window_parser() -> argparse.ArgumentParser:
    """For a command line that names no command. Its help lists them."""
    commands = "\n".join(f"  {name:<13}{purpose}" for name, purpose in COMMANDS.items())
    parser = argparse.ArgumentParser(
        "phasegui",
        usage=f"phasegui [FILE ...]\n       phasegui {{{','.join(COMMANDS)}}} [options]",
        description="Phase correction for sunlit spherical satellites.\nWithout a command, the window opens.",
        epilog=f"commands, each with its own --help:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="plates, orbits, stations or a work file")
    parser.add_argument("--version", action="version", version=f"phasegui {__version__}")
    return parser


def with_negative_values_joined(arguments: Sequence[str]) -> list[str]:
    """argparse would take a value such as the -33.9,18.5,10 of a southern station for an option."""
    result: list[str] = []
    for word in arguments:
        if result[-1:] == ["--station"] and re.match(r"-[\d.]", word):
            result[-1] += f"={word}"
        else:
            result.append(word)
    return result


def with_wildcards_expanded(paths: Sequence[str | Path]) -> list[Path]:
    """For the shells of Windows, which leave wildcards alone. A name that exists is meant as it is."""
    expanded = []
    for path in paths:
        matches = [] if os.path.lexists(path) else sorted(glob.glob(str(path)))
        expanded += [Path(each) for each in matches] or [Path(path)]
    return expanded
