"""The two settings of the process that the window needs: when garbage is collected, and one heap for all threads."""

import gc
from typing import TYPE_CHECKING

from phasegui.core.memory import share_one_heap

if TYPE_CHECKING:
    from PySide6.QtCore import QObject

_COLLECT_EVERY_MS = 250
_TURNS_BETWEEN_FULL_COLLECTIONS = 200


def tune_before_start() -> None:
    """Call it before polars starts its threads."""
    # Python collects garbage on whichever thread is running. On the worker's, that could destroy a widget there, which
    # crashes Qt. So only a timer on the window's thread collects.
    gc.disable()
    # A plate of a million rows then takes 1.35 GB at most, and 1.57 GB with a heap for each thread.
    share_one_heap()


def tune_once_started(owner: "QObject") -> None:
    """Starts the timer that collects garbage. What exists by now stays to the end, so it is never searched."""
    from PySide6.QtCore import QTimer

    gc.freeze()
    timer = QTimer(owner, interval=_COLLECT_EVERY_MS)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    """The young objects each time, and now and then the old ones too."""
    _, _, turns_since_full = gc.get_count()
    gc.collect(generation=2 if turns_since_full > _TURNS_BETWEEN_FULL_COLLECTIONS else 1)
