"""Text in the window. It is always plain, so that a user's text never becomes markup."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from phasegui.gui.kit.theme import current_theme, scaled

SMALL = 0.88
"""The size of hints and notes, as a multiple of the usual letters'."""


def as_tooltip(text: str) -> str:
    """Wrapped, and never taken for markup."""
    return "<p>" + html.escape(text).replace("\n", "<br>") + "</p>" if text else ""


def describe(widget: QWidget, name: str, explanation: str = "") -> None:
    """Gives it a name for screen readers, and a tooltip."""
    widget.setAccessibleName(name)
    widget.setAccessibleDescription(explanation)
    widget.setToolTip(as_tooltip(explanation))


class Text(QLabel):
    """A label whose `tone` is the name of one of the theme's colours, so that it follows the light and the dark."""

    def __init__(self, text: str = "", tone: str = "ink", scale: float = 1, bold: bool = False) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText)
        self.tone = tone
        if scale != 1 or bold:
            self.setFont(scaled(self.font(), scale, bold))

    def say(self, text: str, tone: str = "") -> None:
        if tone and tone != self.tone:
            self.tone = tone
            self.update()
        self.setText(text)

    def shown_text(self) -> str:
        """What is painted, which may be less than `text`."""
        return self.text()

    def paintEvent(self, _: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(getattr(current_theme(), self.tone if self.isEnabled() else "dim"))
            wrap = Qt.TextFlag.TextWordWrap.value if self.wordWrap() else 0
            painter.drawText(self.contentsRect(), self.alignment().value | wrap, self.shown_text())


class Line(Text):
    """One line that never moves the layout. What does not fit is in its tooltip."""

    def __init__(self, text: str = "", tone: str = "ink", scale: float = 1, bold: bool = False) -> None:
        super().__init__(text, tone, scale, bold)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self.fontMetrics().height() + 1)
        self.setMinimumWidth(1)

    def say(self, text: str, tone: str = "", more: str = "") -> None:
        """The tooltip has `more`, or else the whole text."""
        super().say(" ".join(text.split("\n")), tone)
        self.setToolTip(as_tooltip(more or text))

    def shown_text(self) -> str:
        return self.elided(self.text())

    def elided(self, text: str) -> str:
        return self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.contentsRect().width())


class Note(Text):
    """Wrapped text, which takes no room when it is empty."""

    def __init__(self, text: str = "", tone: str = "muted", scale: float = 1) -> None:
        super().__init__(text, tone, scale)
        self.setWordWrap(True)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        if not text:
            self.hide()

    def say(self, text: str, tone: str = "") -> None:
        super().say(text, tone)
        self.setVisible(bool(text))


def heading(text: str) -> Text:
    return Text(text, bold=True)


def section(text: str) -> Text:
    """The small title of a group within a card."""
    label = Text(text.upper(), "muted", 0.82, bold=True)
    label.setContentsMargins(0, 6, 0, 2)
    return label


def labelled(text: str, widget: QWidget) -> QLabel:
    """The label for an input, with the same tooltip."""
    label = QLabel(text)
    label.setBuddy(widget)
    label.setToolTip(widget.toolTip())
    return label
