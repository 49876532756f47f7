"""Setting the process up so that work on other threads never holds the interface."""

import ctypes
import gc
import os
import platform
import sys
import threading
from contextlib import suppress
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6.QtCore import QObject

_M_ARENA_MAX = -8


def tune_before_start() -> None:
    """Before polars is imported."""
    # A collection that began on the worker thread could destroy a widget there, so only a timer collects.
    gc.disable()
    # Each call from Qt into Python may wait this long for the worker, and a table's repaint makes thousands.
    sys.setswitchinterval(1e-4)
    # With threads to spare, a keystroke's small query does not queue behind the worker's large ones.
    os.environ.setdefault("POLARS_MAX_THREADS", str((os.cpu_count() or 1) + 4))
    if platform.libc_ver()[0] == "glibc":
        # One heap for all threads. With one each, memory freed after a large plate is not used again.
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def tune_once_started(owner: "QObject") -> None:
    """Once the window and its threads exist."""
    from PySide6.QtCore import QTimer

    gc.freeze()
    timer = QTimer(owner, interval=250)
    timer.timeout.connect(lambda: gc.collect(2 if gc.get_count()[2] > 200 else 1))
    timer.start()
    if sys.platform == "linux":  # there each thread has its own priority, and passes it to those that it starts
        with suppress(OSError):
            for thread in set(map(int, os.listdir("/proc/self/task"))) - {threading.get_native_id()}:
                os.setpriority(os.PRIO_PROCESS, thread, 10)
