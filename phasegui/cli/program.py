"""The program as a process: which command runs, and how it ends."""

import atexit
import difflib
import gc
import math
import os
import sys
from collections.abc import Sequence

from phasegui.cli import interrupts
from phasegui.cli.arguments import window_parser, with_wildcards_expanded
from phasegui.cli.terminal import as_flag, make_streams_safe, say
from phasegui.core.errors import InputError
from phasegui.core.findings.options import OUT_OF_MEMORY, UNKNOWN_COMMAND
from phasegui.core.memory import cap_bytes, share_one_heap
from phasegui.work.commands import COMMANDS
from phasegui.work.shell_quoting import STOP_PARSING


def _run(arguments: list[str]) -> int:
    if arguments[:1] == [STOP_PARSING]:
        del arguments[0]
    if arguments and arguments[0] in COMMANDS:
        from phasegui.cli.commands import carry_out

        return carry_out(arguments[0], arguments[1:])
    files = with_wildcards_expanded(window_parser().parse_args(arguments).files)
    if files and not os.path.exists(files[0]):
        for meant in difflib.get_close_matches(str(files[0]), COMMANDS, n=1, cutoff=0.8):
            raise InputError(UNKNOWN_COMMAND(given=str(files[0]), meant=meant))
    from phasegui.gui.shell.launch import launch

    return launch(files, say)


def _prepare_process() -> None:
    make_streams_safe()
    interrupts.handle()
    if math.isfinite(cap_bytes()):
        share_one_heap()  # the threads' own heaps would use up a third of a cap of 2 GB
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # we multiply no large matrices; its threads slow the start
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:3000")  # polars keeps its pages for the next chunk
    # Searching the libraries' objects for garbage, while they are imported and at the exit, takes a tenth of a run.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def main(arguments: Sequence[str] | None = None) -> int:
    """Gives the exit code. With no `arguments` it takes those of the process, and sets the process up as its own."""
    if arguments is None:
        _prepare_process()
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        say(error.message(as_flag))
        return 2
    except MemoryError:
        say(OUT_OF_MEMORY())
        return 2
    except KeyboardInterrupt:  # in a program that calls us, and keeps its own handlers
        say(interrupts.MESSAGE)
        return interrupts.EXIT_CODE
