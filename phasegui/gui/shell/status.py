"""The status bar: brief messages, and the progress of long work with Cancel."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QLabel, QProgressBar, QSizePolicy, QStatusBar, QWidget

from phasegui.gui.kit.widgets import button, describe, row
from phasegui.gui.state.session import State

_TICK_MS = 150


class Status(QStatusBar):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._worker = state.worker
        self._title, self.bar = QLabel(), QProgressBar(maximum=1000, textVisible=False)
        describe(self.bar, "Progress")
        self.bar.setFixedWidth(180)
        self.cancel = button("Cancel", self._cancel, "Stop this work. No partial file is left.")
        self._busy = QWidget()
        self._busy.setLayout(row(self._title, self.bar, self.cancel))
        self._busy.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.addPermanentWidget(self._busy)
        self._busy.setFixedHeight(self.fontMetrics().height() + 4)
        self.setFixedHeight(self._busy.height() + 5)  # or each appearance would lay out the whole window again
        self._busy.hide()
        # The bar appears only at the first tick, so that quick work does not flash it.
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)
        self._worker.changed.connect(self._follow)
        state.told.connect(self._tell)

    def _tell(self, text: str) -> None:
        self.showMessage(text, 12_000)

    def _cancel(self) -> None:
        self._worker.cancel()
        self._tell("Cancelled.")

    def _follow(self) -> None:
        if not self._worker.tasks:
            self._timer.stop()
            self._busy.hide()
        elif not self._timer.isActive():
            self._timer.start()

    def _tick(self) -> None:
        task = self._worker.tasks[0]
        self._title.setText(f"{task.title}…")
        self.bar.setValue(round(1000 * task.share))
        self._busy.show()
