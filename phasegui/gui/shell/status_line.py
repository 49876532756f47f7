"""The line under the pages: brief messages, and the progress of long work with Cancel. It covers nothing."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QProgressBar

from phasegui.gui.kit.labels import Line, describe
from phasegui.gui.kit.layout import GAP, row
from phasegui.gui.kit.widgets import button, restyle
from phasegui.gui.state.session import Session

_TICK_MS = 200
"""The bar appears only at the first tick, so that quick work does not flash it."""
_BAR_STEPS = 1000
_LEAST_READING_MS = 6000
_READING_MS_A_CHARACTER = 60


class StatusLine(QFrame):
    """It keeps its height when it is empty, so that a message never moves the page."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setObjectName("status")
        self._worker = session.worker
        self.message = Line()
        self.bar = QProgressBar(maximum=_BAR_STEPS, textVisible=False)
        self.bar.setFixedWidth(180)
        describe(self.bar, "Progress")
        self.task_title = Line(tone="muted")
        self.task_title.setFixedWidth(12 * self.fontMetrics().height())
        self.cancel = button("Cancel", self._cancel, "Stop this work. No partial file is left.", "link")
        layout = row(self.message, self.task_title, self.bar, self.cancel)
        layout.setContentsMargins(GAP + 4, 0, GAP, 0)
        self.setLayout(layout)
        self.setFixedHeight(self.fontMetrics().height() + 5)
        self._show_progress(False)

        self._ticks = QTimer(self, interval=_TICK_MS)
        self._ticks.timeout.connect(self._tick)
        self._expiry = QTimer(self, singleShot=True)
        self._expiry.timeout.connect(self.clear)
        self._worker.changed.connect(self._follow_worker)
        session.told.connect(self.tell)

    def tell(self, text: str) -> None:
        """Shows the text for long enough to read it. What does not fit is in its tooltip."""
        self.message.say(text)
        restyle(self, "speaking", bool(text))
        self._expiry.start(_LEAST_READING_MS + _READING_MS_A_CHARACTER * len(text))

    def clear(self) -> None:
        self.tell("")
        self._expiry.stop()

    def _show_progress(self, is_busy: bool) -> None:
        for each in (self.task_title, self.bar, self.cancel):
            each.setVisible(is_busy)

    def _cancel(self) -> None:
        self._worker.cancel()
        self._show_progress(False)
        self.tell("Cancelled.")

    def _follow_worker(self) -> None:
        if not self._worker.tasks:
            self._ticks.stop()
            self._show_progress(False)
        elif not self._ticks.isActive():
            self._ticks.start()

    def _tick(self) -> None:
        if task := next((each for each in self._worker.tasks if not each.is_cancelled), None):
            self.task_title.say(f"{task.title}…")
            self.bar.setValue(round(_BAR_STEPS * task.fraction_done))
            self._show_progress(True)
