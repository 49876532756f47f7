"""Ending the process on Ctrl+C, a kill or a closed terminal, with no partial file left.

The handler tidies up and exits by itself. An exception raised from it would start in whatever code happened to be
running, where a finaliser drops it and a library may turn it into an error of its own.
"""

import os
import signal

from phasegui.cli.terminal import say
from phasegui.files import temporary

MESSAGE, EXIT_CODE = "Interrupted. No file was written.", 130
_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


def _stop(*_: object) -> None:
    if temporary.has_kept():  # the output is whole, and only the messages about it are left to do
        return
    try:
        if os.name == "nt":  # Windows removes no file that is open
            os.closerange(3, 2048)
        temporary.remove_all()
        say(MESSAGE)
    finally:
        os._exit(EXIT_CODE)


def handle() -> None:
    """A signal that is ignored, as under nohup, stays ignored."""
    for each in _SIGNALS:
        if signal.getsignal(each) != signal.SIG_IGN:
            signal.signal(each, _stop)


def take_back_from_polars() -> None:
    """Importing polars puts its handler before ours, and then Ctrl+C ends no wait for standard input or a pipe."""
    if signal.getsignal(signal.SIGINT) is _stop:
        handle()
