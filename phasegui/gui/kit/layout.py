"""Rows, columns, and the cards that a page is made of."""

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt
from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QLayout, QScrollArea, QSplitter, QVBoxLayout, QWidget

from phasegui.gui.kit.labels import Line, heading
from phasegui.gui.kit.preferences import preferences

GAP = 8
Part = QWidget | QLayout | int
"""A number is a stretch."""


def _fill(layout: QBoxLayout, parts: tuple[Part, ...], margin: int, spacing: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if isinstance(part, int):
            layout.addStretch(part)
        elif isinstance(part, QWidget):
            layout.addWidget(part, int(isinstance(part, Line) and isinstance(layout, QHBoxLayout)))
        else:
            layout.addLayout(part)


def row(*parts: Part) -> QHBoxLayout:
    _fill(layout := QHBoxLayout(), parts, 0, 6)
    return layout


def column(parent: QWidget | None, *parts: Part, margin: int = 0, spacing: int = 4) -> QVBoxLayout:
    _fill(layout := QVBoxLayout(parent) if parent else QVBoxLayout(), parts, margin, spacing)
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
    def __init__(self, title: str = "", *buttons: QWidget) -> None:
        super().__init__()
        self.setObjectName("card")
        self.body = column(self)
        if title:
            self.title, self.subtitle = heading(title), Line(tone="muted")
            self.body.addLayout(row(self.title, self.subtitle, *buttons))
        self.body.setContentsMargins(12, 9, 12, 9)

    def holding(self, *parts: Part, stretched: Part | None = None) -> "Card":
        for part in parts:
            _fill(self.body, (part,), 0, 4)
            self.body.setStretch(self.body.count() - 1, part if isinstance(part, int) else int(part is stretched))
        self.body.setContentsMargins(12, 9, 12, 9)
        return self


class Split(QSplitter):
    """Cards side by side, or one above another. The user may drag the gaps between them, and that is remembered."""

    def __init__(self, name: str, parts: dict[QWidget, int], across: bool = True) -> None:
        """Each part has its share of the room."""
        super().__init__(
            Qt.Orientation.Horizontal if across else Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=GAP
        )
        self._key, self._shares = f"layout/{name}", [10 * share for share in parts.values()]
        for part in parts:
            self.addWidget(part)
        self.splitterMoved.connect(self._store)
        stored = preferences().value(self._key)
        if not (isinstance(stored, QByteArray) and self.restoreState(stored)):
            self.setSizes(self._shares)

    def _store(self) -> None:
        preferences().setValue(self._key, self.saveState())

    def reset(self) -> None:
        self.setSizes(self._shares)
