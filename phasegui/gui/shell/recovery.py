"""A copy of unsaved work on disk, offered back after a crash."""

import os
import uuid
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from phasegui.core.errors import InputError
from phasegui.files.source import Progress, Source
from phasegui.gui.kit.dialogs import ask
from phasegui.gui.state.session import Session
from phasegui.gui.state.worker import Worker
from phasegui.work.remembered.folder import user_folder
from phasegui.work.work_file import ENDING, open_work, save_work
from phasegui.work.workspace import Work

_ROWS_WORTH_A_KEYSTROKE = 20_000  # larger work is copied when a plate changes, not when the form does


def _lock(path: Path) -> QLockFile:
    """Held while the window that owns a copy runs. Qt frees it once that process has gone."""
    lock = QLockFile(f"{path}.lock")
    lock.setStaleLockTime(0)
    return lock


def _note_of(path: Path) -> Path:
    """Beside a copy, the name of the work file that it is a later state of."""
    return path.with_suffix(".origin")


def _origin_of(path: Path) -> Path | None:
    with suppress(OSError, ValueError):
        return Path(name) if (name := os.fsdecode(_note_of(path).read_bytes())) else None
    return None


def _discard(path: Path) -> None:
    for each in (path, _note_of(path)):
        each.unlink(missing_ok=True)


class Recovery(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._adopt(user_folder() / "recovery" / f"{uuid.uuid4().hex}{ENDING}")
        self.worker = Worker(self)  # its own, so that a copy never holds up the user's work
        self.worker.refused.connect(lambda text: session.told.emit(f"No recovery copy is being kept. {text}"))
        self.worker.crashed.connect(session.crashed)
        self._soon = QTimer(self, singleShot=True, interval=700)
        self._soon.timeout.connect(self.update)
        for signal in (
            session.open_plates.changed,
            session.form.changed,
            session.passes_chosen,
            session.directions_chosen,
            session.saved,
        ):
            signal.connect(self._schedule)
        self._copied: object = None

    def _adopt(self, path: Path, lock: QLockFile | None = None) -> None:
        self.path, self._held = path, lock or _lock(path)

    def _schedule(self) -> None:
        if not self._soon.isActive():
            self._soon.start()

    def _write(self, work: Work | None, progress: Progress) -> None:
        with suppress(OSError):  # save_work reports a folder that cannot be used
            if work is None:
                _discard(self.path)
            else:
                self.path.parent.mkdir(parents=True, exist_ok=True)
                _note_of(self.path).write_bytes(os.fsencode(self._session.work_path or ""))
        if work is not None:
            if not self._held.isLocked():
                self._held.tryLock(0)
            save_work(work, self.path, progress)

    def update(self) -> None:
        work = self._session.work() if self._session.is_unsaved else None
        is_small = work and sum(plate.cells.height for plate in work.plates) < _ROWS_WORTH_A_KEYSTROKE
        content = work and (work.plates, is_small and (work.workspace.form, work.workspace.passes))
        if work and not is_small and self._session.worker.tasks:
            self._soon.start()  # two large jobs at once would leave the interface no processor
        elif content != self._copied:
            self._copied = content
            self.worker.run("", lambda progress: self._write(work, progress), lambda _: None, key=self)

    def offer(self) -> None:
        """The newest copy that no running window owns. Others wait for a later start."""
        copies = self.path.parent.glob(f"*{ENDING}")
        for path in sorted(copies, key=lambda each: each.stat().st_mtime, reverse=True):
            if not (lock := _lock(path)).tryLock(0):
                continue
            when = datetime.fromtimestamp(path.stat().st_mtime).strftime("%Y-%m-%d at %H:%M")
            what = f"changes to {origin.name} that were" if (origin := _origin_of(path)) else "work that was"
            question = f"phasegui stopped with {what} not saved, last changed on {when}. Restore it?"
            answer = ask(self._window, question, "Restore", "Discard", "Later")
            if answer == "Restore":
                self._restore(path, lock)
                return
            if answer == "Discard":
                _discard(path)
            lock.unlock()

    def _restore(self, path: Path, lock: QLockFile) -> None:
        def done(work: Work) -> None:
            self._adopt(path, lock)
            self._session.load_work(work, _origin_of(path), is_saved=False)
            self._session.page_wanted.emit("Plates" if work.plates else "Observation")

        self._session.worker.run("Restoring", lambda progress: open_work(Source(path, progress=progress)), done)

    def stop(self, keep_unsaved: bool) -> None:
        self._soon.stop()
        self.worker.stop()
        with suppress(InputError):
            self._write(self._session.work() if keep_unsaved and self._session.is_unsaved else None, lambda _: None)
        self._held.unlock()
