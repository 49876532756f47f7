"""Findings in whole sentences, each with buttons for the remedies that the window can carry out."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QPushButton, QWidget

from phasegui.core.findings.finding import Finding
from phasegui.gui.kit.labels import SMALL, Note
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.voice import MARKS, NO_CONTROLS, Controls, capitalised, in_window, tone_of, worst_first
from phasegui.gui.kit.widgets import button

_MOST_CHARACTERS_OF_A_VALUE = 24


def remedy_buttons(finding: Finding, controls: Controls) -> list[QPushButton]:
    """One for each remedy whose option has a control. Remedies that lead to the same box share a button."""
    buttons: dict[str, QPushButton] = {}
    for remedy in finding.remedies:
        control = controls.get(remedy.option)
        if control is None:
            continue
        if remedy.value and control.set_value:
            title = f"Use {remedy.value[:_MOST_CHARACTERS_OF_A_VALUE]} {control.unit}".strip().replace("&", "&&")
            action = partial(control.set_value, remedy.value)
        else:
            title = control.title
            action = partial(control.activate)
        if title not in buttons:
            buttons[title] = button(title, action, f"{capitalised(remedy.text)}.", "small")
    return list(buttons.values())


class FindingList(QWidget):
    """The findings of one row or one result, worst first. It takes no room when there are none.

    The text wraps and is never cut, so put the list in a `Scrolling` area where the height is limited.
    """

    def __init__(self, controls: Controls = NO_CONTROLS, scale: float = SMALL) -> None:
        super().__init__(visible=False)
        self.controls = controls
        self.findings: list[Finding] = []
        self.buttons: list[QPushButton] = []
        self._scale = scale
        self._entries: list[QWidget] = []
        self._layout = column(self, spacing=6)

    def show_findings(self, findings: Sequence[Finding]) -> None:
        shown_before = self._look()
        self.findings = worst_first(findings)
        if self._look() == shown_before:
            return
        for entry in self._entries:
            entry.hide()
            entry.deleteLater()
        self.buttons = []
        self._entries = [self._add_entry(each) for each in self.findings]
        self.setAccessibleDescription(self.text())
        self.setVisible(bool(findings))

    def text(self) -> str:
        """All that the list says, with a line for each finding."""
        return "\n".join(in_window(each, self.controls) for each in self.findings)

    def _look(self) -> object:
        """Under the same words, a remedy's button may offer another value."""
        return self.text(), [each.remedies for each in self.findings]

    def _add_entry(self, finding: Finding) -> QWidget:
        mark = MARKS.get(finding.severity, "")
        words = Note(f"{mark} {in_window(finding, self.controls)}".strip(), tone_of(finding), self._scale)
        entry = QWidget()
        layout = column(entry, words, spacing=3)
        if buttons := remedy_buttons(finding, self.controls):
            layout.addLayout(row(*buttons, 1))
            self.buttons += buttons
        entry.setMinimumWidth(1)  # so that a row of buttons never widens the card
        self._layout.addWidget(entry)
        return entry
