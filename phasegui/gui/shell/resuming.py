"""Starting where the user left off, after quitting or after a crash."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from functools import partial

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from phasegui.core.errors import InputError
from phasegui.files.source import Progress, Source, no_progress
from phasegui.gui.kit.dialogs import ask
from phasegui.gui.state.session import Session
from phasegui.gui.state.worker import Worker
from phasegui.work.remembered.last_work import Bookmark, KeptWork, Slot, slots
from phasegui.work.work_file import open_work
from phasegui.work.workspace import Work

_DELAY_MS = 700
"""From a change until it is on disk. A burst of keys is written once."""


def _lock_of(slot: Slot) -> QLockFile:
    """A window holds the lock of its slot while it runs. Qt frees the lock of a process that has gone."""
    lock = QLockFile(f"{slot.copy_path}.lock")
    lock.setStaleLockTime(0)
    return lock


class Resuming(QObject):
    """Keeps this window's state on disk as it changes, and takes over the state that an earlier window left."""

    def __init__(self, window: QWidget, session: Session) -> None:
        """The form is filled at once, so that the example is never seen first. `resume` brings the rest."""
        super().__init__(window)
        self._window = window
        self._session = session
        self._take(Slot.new())
        self._left: Bookmark | None = None
        """What the earlier window left, until its plates are back. Nothing may be written over them meanwhile."""
        self._copied: object = None
        self._as_resumed: Work | None = None
        self._discards_changes = False
        self._has_stopped = False

        self.worker = Worker(self)  # its own, so that a copy never holds up the user's work
        self.worker.refused.connect(self._report_failure)
        self.worker.crashed.connect(session.crashed)
        self._has_reported_failure = False
        self._soon = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._soon.timeout.connect(self.update)
        for signal in (session.work_changed, session.explored, session.lists.changed):
            signal.connect(self.schedule)
        self._take_latest()

    # Taking over

    def _take(self, slot: Slot, lock: QLockFile | None = None) -> None:
        self.slot = slot
        self._lock = lock or _lock_of(slot)

    def _take_latest(self) -> None:
        """Unsaved work that was kept for the next time comes before the state of a window that had none."""
        bookmarks = {slot: slot.read_bookmark() for slot in slots()}
        for slot in sorted(bookmarks, key=lambda each: not bookmarks[each].is_unsaved):
            lock = _lock_of(slot)
            if not bookmarks[slot].needs_rescue and lock.tryLock(0):
                self._take(slot, lock)
                self._begin(bookmarks[slot])
                return

    def _begin(self, bookmark: Bookmark) -> None:
        self._left = bookmark
        if bookmark.workspace:
            self._session.take_choices(bookmark.workspace)

    def _offer_rescue(self) -> bool:
        """Asks about the unsaved work of windows that crashed, and says whether the user wants one's back."""
        for slot in slots():
            bookmark = slot.read_bookmark()
            lock = _lock_of(slot)
            if not bookmark.needs_rescue or not lock.tryLock(0):
                continue
            when = datetime.fromtimestamp(slot.changed_at).strftime("%Y-%m-%d at %H:%M")
            what = f"changes to {bookmark.work_path.name} that were" if bookmark.work_path else "work that was"
            question = f"phasegui stopped with {what} not saved, last changed on {when}. Restore it?"
            answer = ask(self._window, question, "Restore", destructive="Discard", cancel="Later")
            if answer == "Restore":
                self._lock.unlock()
                self._take(slot, lock)
                self._begin(bookmark)
                return True
            if answer == "Discard":
                slot.discard()
            lock.unlock()
        return False

    def resume(self, has_files_to_open: bool, then: Callable[[], None]) -> None:
        """Brings back the plates and the page, and calls `then`.

        Unsaved work always comes back. Other plates do not if the user has named files, or after a crash, which they
        may have caused.
        """
        was_rescued = self._offer_rescue()
        left = self._left
        if left is None or not (left.is_unsaved or (left.has_quit and not has_files_to_open)):
            self._left = None
            then()
            return
        with suppress(InputError):
            self.slot.write_bookmark(replace(left, has_quit=False))  # if reading crashes, the next window asks first

        def finish() -> None:
            self._left = None
            self._as_resumed = None if was_rescued else self._session.work()
            self.schedule()
            then()

        def give_up() -> None:
            if left.is_unsaved:  # it stays on disk, and the next window offers it
                self._lock.unlock()
                self._take(Slot.new())
            finish()

        def restore(kept: KeptWork) -> None:
            self._restore(left, kept, page_at_start)
            finish()

        page_at_start = self._session.page
        self._session.worker.run("Opening your last work", partial(self._read, left), restore, otherwise=give_up)

    def _read(self, left: Bookmark, progress: Progress) -> KeptWork:
        if left.work_path and not left.is_unsaved:
            work = open_work(Source(left.work_path, progress=progress))
            return KeptWork(work, dict(enumerate(work.plates)))
        return self.slot.read_copy(progress)

    def _restore(self, left: Bookmark, kept: KeptWork, page_at_start: str) -> None:
        session = self._session
        stored = kept.work.workspace
        workspace = left.workspace or stored
        is_in_work_file = left.work_path is not None and not left.is_unsaved
        if is_in_work_file or left.workspace is None:
            session.take_choices(stored)
        if left.work_path:
            session.lists.take_from_work(stored.stations, stored.orbits)
        else:
            session.lists.recall_precise_orbits(stored.orbits)
        for place, plate in kept.plates.items():
            was_changed = left.changed_plates[place] if place < len(left.changed_plates) else left.is_unsaved
            session.open_plates.add(plate, came_changed=was_changed)
        if workspace.plate in kept.plates:
            session.show_row(list(kept.plates).index(workspace.plate), workspace.row)
        if left.work_path:
            session.mark_saved(session.work() if is_in_work_file else None, left.work_path)
        if session.page == page_at_start:
            session.page_wanted.emit(workspace.page or ("Plates" if kept.plates else page_at_start))
        if left.is_unsaved:
            session.told.emit("Your unsaved work is back as you left it.")
        if kept.refusals:
            session.refuse(*kept.refusals)

    @property
    def is_as_resumed(self) -> bool:
        """Nothing has changed since the user last chose to keep this work for the next time."""
        return self._as_resumed is not None and self._session.work().is_same_as(self._as_resumed)

    # Keeping

    def schedule(self) -> None:
        if not self._soon.isActive():
            self._soon.start()

    def _state(self, has_quit: bool) -> tuple[Bookmark, Work | None]:
        """The bookmark, and the work to copy. There is none to copy if the work file holds it all."""
        session = self._session
        work = session.work()
        changed = tuple(item.has_own_work for item in session.open_plates.items)
        is_unsaved = session.is_unsaved and not self._discards_changes
        if self._discards_changes:
            plates = tuple(plate for plate, is_changed in zip(work.plates, changed, strict=True) if not is_changed)
            work = Work(plates, replace(work.workspace, plate=0, row=None))
            changed = ()
        choices = replace(work.workspace, stations=(), orbits=())
        bookmark = Bookmark(choices, session.work_path, is_unsaved, changed, has_quit)
        if session.work_path:
            return bookmark, work if is_unsaved else None
        # The stations and the element sets are remembered in lists of their own.
        return bookmark, Work(work.plates, replace(choices, orbits=session.lists.precise_orbits))

    def _writer(self, has_quit: bool) -> Callable[[Progress], None]:
        bookmark, work = self._state(has_quit)
        content = work and (work.plates, work.workspace.stations, work.workspace.orbits)
        slot = self.slot
        lock = self._lock

        def write(progress: Progress) -> None:
            if not lock.isLocked():
                with suppress(OSError):  # writing reports a folder that cannot be used
                    slot.copy_path.parent.mkdir(parents=True, exist_ok=True)
                lock.tryLock(0)
            if content != self._copied or work is None:
                slot.write_copy(work, progress)
                self._copied = content
            slot.write_bookmark(bookmark)

        return write

    def update(self) -> None:
        """Writes the state in the background."""
        if self._left or self._has_stopped:
            return
        if self.worker.tasks or self._session.worker.tasks:
            self._soon.start()  # two large jobs at once would leave the interface no processor
        else:
            self.worker.run("Keeping a copy", self._writer(has_quit=False))

    def _report_failure(self, message: str) -> None:
        if not self._has_reported_failure:
            self._has_reported_failure = True
            self._session.told.emit(f"No copy of your work is being kept. {message}")

    def keep_now(self) -> None:
        """Waits until the state is on disk. Raises InputError if it cannot be written."""
        self.worker.cancel_and_wait()
        if not self._left:
            self._writer(has_quit=False)(no_progress)

    def discard_changes(self) -> None:
        """The next window starts without the unsaved work."""
        self._discards_changes = True

    def stop(self) -> None:
        """Writes the state for the next window, and lets go of it."""
        if self._has_stopped:
            return
        self._has_stopped = True
        self._soon.stop()
        self.worker.stop()
        with suppress(InputError):
            if self._left:
                self.slot.write_bookmark(self._left)
            else:
                self._writer(has_quit=True)(no_progress)
        self._lock.unlock()
