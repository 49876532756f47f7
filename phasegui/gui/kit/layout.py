"""Rows, columns, and the cards that a page is made of."""

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QLayout, QScrollArea, QSplitter, QVBoxLayout, QWidget

from phasegui.gui.kit.labels import Line, heading
from phasegui.gui.kit.preferences import preferences

GAP = 8
"""Pixels between cards, and around them."""
Part = QWidget | QLayout | int
"""A number is empty room that stretches, with that weight."""


def _add(layout: QBoxLayout, part: Part, stretch: int = 0) -> None:
    if isinstance(part, int):
        layout.addStretch(part)
    elif isinstance(part, QWidget):
        layout.addWidget(part, stretch)
    else:
        layout.addLayout(part, stretch)


def row(*parts: Part) -> QHBoxLayout:
    """The parts side by side. A Line takes the room that is left, since it asks for none."""
    layout = QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(6)
    for part in parts:
        _add(layout, part, stretch=1 if isinstance(part, Line) else 0)
    return layout


def column(parent: QWidget | None, *parts: Part, margin: int = 0, spacing: int = 4) -> QVBoxLayout:
    """The parts one above another, as the layout of `parent` if there is one."""
    layout = QVBoxLayout(parent) if parent else QVBoxLayout()
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        _add(layout, part)
    return layout


class Scrolling(QScrollArea):
    """It scrolls only up and down, so it asks for the width that its contents need."""

    def __init__(self, body: QWidget) -> None:
        super().__init__(widgetResizable=True)
        self._body = body
        self.setWidget(body)
        for each in (body, self.viewport()):
            each.setObjectName("bare")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().viewportEvent(event)

    def minimumSizeHint(self) -> QSize:
        width = self._body.minimumSizeHint().width() + self.verticalScrollBar().sizeHint().width()
        return QSize(width, super().minimumSizeHint().height())


class Card(QFrame):
    """A white panel with round corners. With a title, it has a line for that, a subtitle and any buttons."""

    def __init__(self, title: str = "", *buttons: QWidget) -> None:
        super().__init__()
        self.setObjectName("card")
        self.body = column(self)
        self.body.setContentsMargins(12, 9, 12, 9)
        if title:
            self.title = heading(title)
            self.subtitle = Line(tone="muted")
            self.body.addLayout(row(self.title, self.subtitle, *buttons))

    def holding(self, *parts: Part, stretched: Part | None = None) -> "Card":
        """Adds the parts from the top down, and returns the card. The `stretched` one takes the spare height."""
        for part in parts:
            _add(self.body, part, stretch=1 if part is stretched else 0)
        return self


class Split(QSplitter):
    """Cards side by side, or one above another. The user may drag the gaps between them, and that is remembered."""

    def __init__(self, name: str, parts: dict[QWidget, int], across: bool = True) -> None:
        """Each part has a weight, such as its size in pixels in a window of the usual size."""
        orientation = Qt.Orientation.Horizontal if across else Qt.Orientation.Vertical
        super().__init__(orientation, childrenCollapsible=False, handleWidth=GAP)
        self._key = f"layout/{name}"
        # Qt keeps the proportions only of sizes that are above the parts' least ones.
        self._usual_sizes = [10 * weight for weight in parts.values()]
        for part in parts:
            self.addWidget(part)
        self.splitterMoved.connect(self._store)
        stored = preferences().value(self._key)
        if not (isinstance(stored, QByteArray) and self.restoreState(stored)):
            self.setSizes(self._usual_sizes)

    def _store(self) -> None:
        preferences().setValue(self._key, self.saveState())

    def reset(self) -> None:
        self.setSizes(self._usual_sizes)
