"""One long-lived thread for slow work, with plain data in and out."""

import queue
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from phasegui.core.errors import InputError
from phasegui.files.source import Progress
from phasegui.gui.kit.voice import in_window


class _Cancelled(BaseException):
    """Not an Exception, so that no handler for a damaged file takes it for one."""


@dataclass(eq=False)
class Task:
    title: str
    work: Callable[[Progress], Any]
    done: Callable[[Any], None]
    key: object = None
    share: float = 0.0
    cancelled: bool = False

    def advance(self, share: float) -> None:
        if self.cancelled:
            raise _Cancelled
        self.share = share


class Worker(QObject):
    changed = Signal()
    refused = Signal(str)
    crashed = Signal(str)
    _finished = Signal(object, object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.tasks: list[Task] = []
        """Those not yet answered, oldest first."""
        self._queue: queue.SimpleQueue[Task | None] = queue.SimpleQueue()
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._thread = threading.Thread(target=self._serve, name="phasegui worker", daemon=True)
        self._thread.start()

    def run(self, title: str, work: Callable[[Progress], Any], done: Callable[[Any], None], key: object = None) -> None:
        """`done` gets the answer on the interface thread, unless a newer task has the same key."""
        if key is not None:
            self.cancel(key)
        self.tasks.append(Task(title, work, done, key))
        self._queue.put(self.tasks[-1])
        self.changed.emit()

    def discard(self, large: list[Any]) -> None:
        """Frees the items one by one. All at once, they would hold the interpreter for too long."""

        def free(_: Progress) -> None:
            while large:
                large.pop()
                time.sleep(0)

        self.run("Tidying", free, lambda _: None)

    def cancel(self, key: object = None) -> None:
        """The tasks with this key, or all of them."""
        for task in self.tasks:
            task.cancelled |= key is None or task.key == key

    def stop(self) -> None:
        """Waits until the running task has cleared up."""
        self.cancel()
        self._queue.put(None)
        self._thread.join()

    def _serve(self) -> None:
        while task := self._queue.get():
            self._finished.emit(task, *self._attempt(task))

    def _attempt(self, task: Task) -> tuple[Any, Any]:
        """The answer, or the signal and text that report a failure."""
        try:
            task.advance(0)
            return task.work(task.advance), None
        except _Cancelled:
            return None, None
        except InputError as error:
            return "\n".join(map(in_window, error.findings)), self.refused
        except MemoryError:
            return "There is not enough memory. Close other plates, or use the command line.", self.refused
        except BaseException:  # polars reports its own bugs with one
            return traceback.format_exc(), self.crashed

    def _deliver(self, task: Task, answer: Any, failure: Any) -> None:
        self.tasks.remove(task)
        try:
            if not task.cancelled:
                (failure.emit if failure else task.done)(answer)
        finally:
            self.changed.emit()
