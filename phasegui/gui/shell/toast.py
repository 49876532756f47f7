"""Brief messages, and the progress of long work with Cancel. They float over the page, and move nothing."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from phasegui.gui.kit.labels import Text, describe
from phasegui.gui.kit.layout import row
from phasegui.gui.kit.widgets import button
from phasegui.gui.state.session import Session

_TICK_MS = 200


class Toast(QFrame):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.hide()
        self.setObjectName("toast")
        self._worker = session.worker
        self.text, self.bar = Text(), QProgressBar(maximum=1000, textVisible=False)
        describe(self.bar, "Progress")
        self.bar.setFixedWidth(180)
        self.cancel = button("Cancel", self._cancel, "Stop this work. No partial file is left.", "small")
        self.setLayout(layout := row(self.text, self.bar, self.cancel))
        layout.setContentsMargins(14, 7, 14, 7)
        # The bar appears only at the first tick, so that quick work does not flash it.
        self._ticks, self._fading = QTimer(self, interval=_TICK_MS), QTimer(self, singleShot=True)
        self._ticks.timeout.connect(self._tick)
        self._fading.timeout.connect(self.hide)
        self._worker.changed.connect(self._follow)
        session.told.connect(self.tell)

    def _show(self, text: str, is_busy: bool) -> None:
        room = self.parentWidget().rect()  # type: ignore[union-attr]
        self.text.say(
            self.fontMetrics().elidedText(" ".join(text.split()), Qt.TextElideMode.ElideMiddle, room.width() * 2 // 3)
        )
        self.bar.setVisible(is_busy)
        self.cancel.setVisible(is_busy)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents, not is_busy)
        self.adjustSize()
        self.move((room.width() - self.width()) // 2, room.height() - self.height() - 18)
        self.show()
        self.raise_()

    def tell(self, text: str) -> None:
        self._show(text, is_busy=False)
        self._fading.start(min(2500 + 45 * len(text), 9000))

    def _cancel(self) -> None:
        self._worker.cancel()
        self.tell("Cancelled.")

    def _follow(self) -> None:
        if not self._worker.tasks:
            self._ticks.stop()
            self.setVisible(self._fading.isActive())
        elif not self._ticks.isActive():
            self._ticks.start()

    def _tick(self) -> None:
        if task := next((each for each in self._worker.tasks if not each.cancelled), None):
            self._fading.stop()
            self.bar.setValue(round(1000 * task.share))
            self._show(f"{task.title}…", is_busy=True)
