"""A page's first messages, with a way to read them all; and what an empty page says."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from phasegui.gui.kit.dialogs import show_text
from phasegui.gui.kit.labels import Line, Note, Text, for_window
from phasegui.gui.kit.layout import Card, row
from phasegui.gui.kit.widgets import button


class Notice(QWidget):
    def __init__(self, title: str, *buttons: QWidget, wrapped: bool = False) -> None:
        super().__init__()
        self.line, self.messages, self._appendix = Note() if wrapped else Line(tone="muted"), [""], ""
        self.details = button(
            "Details…",
            lambda: show_text(self, title, "\n\n".join([*self.messages, self._appendix]).strip()),
            "Read every message.",
            "link",
        )
        self.setLayout(layout := row(self.line, *buttons, self.details))
        layout.setStretch(0, 1)

    def say(self, messages: Sequence[str], tone: str = "muted", appendix: str = "") -> None:
        self.messages, self._appendix = list(map(for_window, messages)), appendix
        self.line.say(" ".join(self.messages[: 1 if self.line.wordWrap() else 3])[:600], tone)
        self.details.setText(f"All {len(messages)} Messages…" if len(messages) > 1 else "Details…")
        self.details.setVisible(bool(messages or appendix))


class Invitation(Card):
    def __init__(self, title: str, text: str, *buttons: QWidget) -> None:
        super().__init__()
        heading, self.text = Text(title, scale=1.4, bold=True), Text(text, "muted")
        self.text.setWordWrap(True)
        self.text.setFixedWidth(44 * self.fontMetrics().height())
        for each in (heading, self.text):
            each.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.text.setContentsMargins(0, 6, 0, 12)
        self.holding(2, heading, row(1, self.text, 1), row(1, *buttons, 1), 3)
