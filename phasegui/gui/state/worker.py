"""One long-lived thread for slow work, with plain data in and out."""

import queue
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from phasegui.core.errors import InputError
from phasegui.core.findings.work import OUT_OF_MEMORY
from phasegui.files.source import Progress
from phasegui.gui.kit.voice import in_window

Answer = TypeVar("Answer")


class _Cancelled(BaseException):
    """Not an Exception, so that no handler for a damaged file takes it for one."""


def _nothing(*_: object) -> None:
    pass


@dataclass(eq=False)
class Task:
    """One piece of work. Its fields are the arguments of `Worker.run`."""

    title: str
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    key: object
    otherwise: Callable[[], object]
    fraction_done: float = 0.0
    is_cancelled: bool = False

    def advance(self, fraction_done: float) -> None:
        """The work calls this now and then, and that is where cancelling stops it."""
        if self.is_cancelled:
            raise _Cancelled
        self.fraction_done = fraction_done


class Worker(QObject):
    """Does tasks one after another, and answers each on the interface's thread."""

    changed = Signal()
    """A task was added or has ended."""
    refused = Signal(str)
    """A task raised InputError. The text is in the window's words."""
    crashed = Signal(str)
    """A task raised anything else. The text is its traceback."""
    _finished = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.tasks: list[Task] = []
        """Those not yet answered, oldest first."""
        self._queue: queue.SimpleQueue[Task | None] = queue.SimpleQueue()
        self._working = threading.Lock()
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._thread = threading.Thread(target=self._serve, name="phasegui worker", daemon=True)
        self._thread.start()

    def run(
        self,
        title: str,
        work: Callable[[Progress], Answer],
        done: Callable[[Answer], object] = _nothing,
        key: object = None,
        otherwise: Callable[[], object] = _nothing,
    ) -> None:
        """Calls `work` on the worker's thread, and then `done` with its answer on the interface's.

        A newer task with the same `key` cancels this one. If it fails or is cancelled, `otherwise` is called instead.
        """
        if key is not None:
            self.cancel(key)
        task = Task(title, work, done, key, otherwise)
        self.tasks.append(task)
        self._queue.put(task)
        self.changed.emit()

    def discard(self, large: list[Any]) -> None:
        """Frees the items one by one. All at once, they would hold the interpreter for too long."""

        def free(_: Progress) -> None:
            while large:
                large.pop()
                time.sleep(0)  # lets the interface's thread run

        self.run("Tidying", free)

    def cancel(self, key: object = None) -> None:
        """Cancels the tasks with this key, or all of them."""
        for task in self.tasks:
            if key is None or task.key == key:
                task.is_cancelled = True

    def cancel_and_wait(self) -> None:
        """Cancels all tasks, and waits until the running one has cleared up."""
        self.cancel()
        with self._working:
            pass

    def stop(self) -> None:
        """Ends the thread. No task is answered afterwards."""
        for task in self.tasks:
            task.otherwise = _nothing
        self.cancel()
        self._queue.put(None)
        self._thread.join()

    def _serve(self) -> None:
        while task := self._queue.get():
            with self._working:
                self._finished.emit(task, self._attempt(task))

    def _attempt(self, task: Task) -> Callable[[], object]:
        """Does the work, and returns what the interface's thread is to do about it."""
        try:
            task.advance(0)
            return partial(task.done, task.work(task.advance))
        except _Cancelled:
            return task.otherwise
        except InputError as error:
            report = partial(self.refused.emit, "\n".join(map(in_window, error.findings)))
        except MemoryError:
            report = partial(self.refused.emit, in_window(OUT_OF_MEMORY()))
        except BaseException:  # polars reports its own bugs with one that is no Exception
            report = partial(self.crashed.emit, traceback.format_exc())

        def fail() -> None:
            task.otherwise()
            report()

        return fail

    def _deliver(self, task: Task, conclude: Callable[[], object]) -> None:
        self.tasks.remove(task)
        try:
            if task.is_cancelled:
                task.otherwise()
            else:
                conclude()
        finally:
            self.changed.emit()
