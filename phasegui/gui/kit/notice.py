"""A page's first message, with a way to read them all; and what an empty page says."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QBoxLayout, QDialog, QDialogButtonBox, QPlainTextEdit, QPushButton, QWidget

from phasegui.core.findings.finding import Finding, Remedy
from phasegui.gui.kit.dialogs import close_button, show
from phasegui.gui.kit.findings import FindingList, remedy_buttons
from phasegui.gui.kit.labels import Note, Text, describe
from phasegui.gui.kit.layout import Card, Scrolling, column, row
from phasegui.gui.kit.voice import NO_CONTROLS, Controls, in_window, tone_of, worst_first
from phasegui.gui.kit.widgets import button

_MOST_FINDINGS_LISTED = 200


class Notice(QWidget):
    """The worst of a page's findings, whole and with its remedy's buttons. A link opens the list of them all."""

    def __init__(self, title: str, *buttons: QWidget, controls: Controls = NO_CONTROLS) -> None:
        """`title` is that of the list. The page's own `buttons` stand beside the message."""
        super().__init__()
        self.controls = controls
        self.findings: list[Finding] = []
        self.line = Note()
        self.buttons: list[QPushButton] = []
        """Those of the remedies on show."""
        self.details = button("Details…", self._show_all, "Read every message.", "link")
        self.details.hide()
        self._title = title
        self._appendix = ""
        self._offered: list[Remedy] = []
        self._remedies = row()
        self._buttons_row = row(self._remedies, *buttons, 1, self.details)
        self._layout = row(self.line, self._buttons_row)
        self._layout.setStretch(0, 1)
        self.setLayout(self._layout)

    def event(self, event: QEvent) -> bool:
        """The buttons go under the message where they would leave it less than half the width."""
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            is_narrow = self._buttons_row.sizeHint().width() > self.width() / 2
            self._layout.setDirection(
                QBoxLayout.Direction.TopToBottom if is_narrow else QBoxLayout.Direction.LeftToRight
            )
        return super().event(event)

    @property
    def messages(self) -> list[str]:
        return [in_window(each, self.controls) for each in self.findings]

    def show_findings(self, findings: Sequence[Finding], appendix: str = "", otherwise: str = "") -> None:
        """`appendix` is plain text for the end of the list. The line says `otherwise` if there is no finding."""
        self.findings = worst_first(findings)
        self._appendix = appendix
        first = self.findings[0] if self.findings else None
        text = otherwise if first is None else in_window(first, self.controls)
        remedies = first.remedies if first else []
        if text != self.line.text() or remedies != self._offered:
            self._offered = remedies
            self._offer([] if first is None else remedy_buttons(first, self.controls))
        self.line.say(text, "muted" if first is None else tone_of(first))
        count = len(self.findings)
        self.details.setText(f"All {count:,} Messages…" if count > 1 else "Details…")
        self.details.setVisible(count > 1 or bool(appendix))

    def _offer(self, buttons: list[QPushButton]) -> None:
        for each in self.buttons:
            each.hide()
            each.deleteLater()
        self.buttons = buttons
        for each in buttons:
            self._remedies.addWidget(each)

    def _show_all(self) -> None:
        dialog = QDialog(self)
        dialog.setWindowTitle(self._title)
        listed = FindingList(self.controls, scale=1)
        listed.show_findings(self.findings[:_MOST_FINDINGS_LISTED])
        for each in listed.buttons:
            each.clicked.connect(dialog.accept)
        body = QWidget()
        column(body, listed, 1)
        body.setMinimumHeight(1)  # else Qt keeps room for the text as it would wrap in a narrow column
        layout = column(dialog, margin=10, spacing=8)
        if self.findings:
            layout.addWidget(Scrolling(body), 3)
        if rest := "\n\n".join([*self.messages[_MOST_FINDINGS_LISTED:], self._appendix]).strip():
            plain = QPlainTextEdit(rest, readOnly=True, tabChangesFocus=True)
            describe(plain, self._title)
            layout.addWidget(plain, 2)
        everything = "\n\n".join([*self.messages, self._appendix]).strip()
        buttons = close_button(dialog)
        copy = button("Copy", lambda: QGuiApplication.clipboard().setText(everything))
        buttons.addButton(copy, QDialogButtonBox.ButtonRole.ActionRole)
        layout.addWidget(buttons)
        dialog.resize(720, 420)
        show(dialog)


class Invitation(Card):
    """What a page shows while it has nothing to work on: what it needs, and buttons that bring it."""

    def __init__(self, title: str, text: str, *buttons: QWidget) -> None:
        super().__init__()
        heading = Text(title, scale=1.4, bold=True)
        self.text = Text(text, "muted")
        self.text.setWordWrap(True)
        self.text.setFixedWidth(44 * self.fontMetrics().height())
        self.text.setContentsMargins(0, 6, 0, 12)
        for each in (heading, self.text):
            each.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.holding(2, heading, row(1, self.text, 1), row(1, *buttons, 1), 3)
