"""The program as a process: which command runs, and how it ends."""

import atexit
import difflib
import gc
import glob
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from phasegui.cli import interrupts
from phasegui.cli.arguments import COMMANDS, window_parser
from phasegui.cli.terminal import as_flag, make_streams_safe, say
from phasegui.core.errors import InputError


def _joined_station(arguments: Sequence[str]) -> list[str]:
    """argparse would take the -33.9,18.5,10 of a southern station for an option."""
    result: list[str] = []
    for word in arguments:
        if result[-1:] == ["--station"] and re.match(r"-[\d.]", word):
            result[-1] += f"={word}"
        else:
            result.append(word)
    return result


def _expanded(paths: Sequence[Path]) -> list[Path]:
    """With wildcards, for the shells that leave them alone. A name that exists is meant as it is."""
    matches = ([] if os.path.lexists(path) else sorted(glob.glob(str(path))) for path in paths)
    return [Path(each) for path, found in zip(paths, matches, strict=True) for each in found or [str(path)]]


def _run(arguments: list[str]) -> int:
    if arguments[:1] and (command := arguments[0]) in COMMANDS:
        options = vars(COMMANDS[command]().parse_intermixed_args(_joined_station(arguments[1:])))
        options |= {name: _expanded(options[name]) for name in options.keys() & {"files", "tle", "stations"}}
        from phasegui.cli.commands import carry_out

        interrupts.take_back_from_polars()
        return carry_out(command, options)
    files = _expanded(window_parser().parse_args(arguments).files)
    if files and not os.path.exists(files[0]) and (meant := difflib.get_close_matches(str(files[0]), COMMANDS, 1, 0.8)):
        raise InputError(f"There is no file or command {files[0]}. Did you mean `phasegui {meant[0]}`?")
    from phasegui.gui.shell.launch import launch

    return launch(files, say)


def _prepare_process() -> None:
    make_streams_safe()
    interrupts.handle()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # we multiply no large matrices; its threads slow the start
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:3000")  # polars keeps its pages for the next chunk
    # Searching the libraries' objects for garbage, while they are imported and at the exit, takes a tenth of a run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def main(arguments: Sequence[str] | None = None) -> int:
    if arguments is None:
        _prepare_process()
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        say(error.message(as_flag))
        return 2
    except MemoryError:
        say("There is not enough memory. Nothing was saved. Split the file, or read and write CSV.")
        return 2
    except KeyboardInterrupt:  # in a program that calls us, and keeps its own handlers
        say(interrupts.MESSAGE)
        return interrupts.EXIT_CODE
