"""The list beside Add to Plate, which says where the observation will go."""

from pathlib import PurePath

from PySide6.QtCore import Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QStyle, QStyleOptionComboBox, QStylePainter

from phasegui.gui.kit.labels import as_tooltip
from phasegui.gui.kit.widgets import Choice
from phasegui.gui.state.edits import target_of_form
from phasegui.gui.state.open_plates import OpenPlate
from phasegui.gui.state.session import Session

_NEW_PLATE = "A new plate"
_POPUP_MARGIN = 30  # pixels, for its frame and its scroll bar


class TargetChoice(Choice):
    """A new plate, or any of the open ones."""

    def __init__(self, session: Session) -> None:
        super().__init__({}, "Plate to add to", width=6)
        self._session = session
        self._targets: list[OpenPlate | None] = []
        self.activated.connect(lambda index: session.form.choose_target(self._targets[index]))
        session.open_plates.changed.connect(self._show)
        session.form.target_chosen.connect(self._show)
        self._show()

    def _show(self) -> None:
        items = self._session.open_plates.items
        self._targets = [None, *items]
        self.clear()
        for title in (_NEW_PLATE, *(PurePath(item.plate.name).name for item in items)):
            self.addItem(title, title)
        self.setCurrentIndex(self._targets.index(target_of_form(self._session)))
        self.setToolTip(as_tooltip(f"The observation will be added to: {self.currentText()}"))

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + _POPUP_MARGIN)
        super().showPopup()

    def paintEvent(self, _: QPaintEvent) -> None:
        """A name that is too long loses its middle, as files often differ only at the end."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        box = QStyle.ComplexControl.CC_ComboBox
        room = self.style().subControlRect(box, option, QStyle.SubControl.SC_ComboBoxEditField, self).width()
        option.currentText = self.fontMetrics().elidedText(self.currentText(), Qt.TextElideMode.ElideMiddle, room - 2)
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(box, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)
