"""Writing a command so that the user's shell hands every word on as it is."""

import os
import re
import shlex
from collections.abc import Sequence

STOP_PARSING = "--%"
"""After this word PowerShell expands nothing. Other shells pass it to us, and the command line skips it."""
_PLAIN_ON_WINDOWS = re.compile(r"[\w=:./\\+-]+")


def command_line(words: Sequence[str], for_windows: bool = os.name == "nt") -> str:
    """For a POSIX shell, or for both Command Prompt and PowerShell."""
    if not for_windows:
        return shlex.join(words)
    program, *arguments = words
    if any(mark in word for word in arguments for mark in "$`"):  # PowerShell expands these even within quotes
        program += f" {STOP_PARSING}"
    return " ".join([program, *map(_quoted_for_windows, arguments)])


def piped_into(lines: Sequence[str], command: str, for_windows: bool = os.name == "nt") -> str:
    """A command with these lines as its standard input. On Windows it is for Command Prompt."""
    if not for_windows:
        return shlex.join(["printf", r"%s\n", *lines]) + f" | {command}"
    # Each side of a pipe is read twice, so a special character needs a caret, which needs a caret of its own.
    echoes = ["echo " + re.sub(r'[&|<>^()%"]', r"^^^\g<0>", line) for line in lines]
    return f"({'& '.join(echoes)}) | {command}"


def _quoted_for_windows(word: str) -> str:
    """By the rules of Microsoft's C runtime, and so that no character lies outside quotes for a shell to act on.

    `subprocess.list2cmdline` will not do, as it is for starting a program with no shell, and leaves & and | bare.
    """
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    # Command Prompt expands %NAME% even within quotes, but not with a caret in the name, which must stand outside.
    return "^%".join(_within_quotes(part) for part in word.split("%"))


def _within_quotes(text: str) -> str:
    with_backslashes_doubled = re.sub(r'(\\+)(?="|$)', r"\1\1", text)
    return '"' + with_backslashes_doubled.replace('"', '""') + '"'
