"""The plate's checklist. An item that is missing holds the control that mends it."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QWidget

from phasegui.core.errors import InputError
from phasegui.gui.kit.inputs import TextInput
from phasegui.gui.kit.labels import SMALL, Line, describe
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.widgets import button, restyle
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.session import Session
from phasegui.reduction.options import option_number
from phasegui.text.places import parse_station
from phasegui.work.checklist import Item

_MARKS = {"done": ("✓ {}", "ok"), "doubtful": ("⚠ {}", "warning"), "optional": ("{} (optional)", "muted")}
_ALWAYS_SHOWN = ("columns", "sphere", "range", "station")
"""Any other box is shown only for a plate that has its item."""


class ItemBox(QFrame):
    def __init__(self, title: str, open_dialog: Callable[[], Any], *mends: QWidget) -> None:
        super().__init__()
        self.setObjectName("item")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        describe(self, title)
        self._title, self._open = title, open_dialog
        self.caption, self.text, self.mends = Line(scale=SMALL), Line(), QWidget(visible=False)
        self.mends.setLayout(row(*mends, button("Other…", open_dialog, look="small")))
        self.mends.setMinimumWidth(1)
        column(self, self.caption, self.text, self.mends, spacing=1).setContentsMargins(8, 4, 6, 4)
        self.text.setFixedHeight(self.mends.sizeHint().height())

    def show_item(self, item: Item | None) -> None:
        is_missing = item is not None and item.state == "missing"
        restyle(self, "missing", is_missing)
        self.text.setVisible(not is_missing)
        self.mends.setVisible(is_missing)
        if item is None:
            self.caption.say(self._title, "muted")
        elif is_missing:
            self.caption.say(f"{self._title}: {item.text[0].lower()}{item.text[1:]}", "warning")
        else:
            self.caption.say(_MARKS[item.state][0].format(self._title), _MARKS[item.state][1])
        self.text.say(item.text if item else "")

    def mouseReleaseEvent(self, _: QMouseEvent) -> None:
        self._open()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.hasFocus() and event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            self._open()
        else:
            super().keyPressEvent(event)


class Checklist(QWidget):
    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session = session
        self.radius, self.place = TextInput("radius", "radius", "m"), TextInput("station", "39.03 N 76.83 W")
        self.radius.editingFinished.connect(
            lambda: self._mend(self.radius, "radius_m", lambda text: option_number("radius_m", text))
        )
        self.place.editingFinished.connect(
            lambda: self._mend(self.place, "station", lambda text: parse_station(text, session.lists.stations))
        )
        self.load_orbit = button(
            "Load Orbit…", actions["orbits"].trigger, "A TLE or OMM file. You can also drop it on the window.", "small"
        )
        self.load_list = button(
            "Load List…",
            actions["station_list"].trigger,
            "A list of stations. You can also drop it on the window.",
            "small",
        )
        self.boxes = {
            "columns": ItemBox("Columns", actions["columns"].trigger),
            "sphere": ItemBox("Sphere", actions["sphere"].trigger, self.radius),
            "range": ItemBox("Range", actions["range"].trigger, self.load_orbit),
            "station": ItemBox("Station", actions["station"].trigger, self.place, self.load_list),
        }
        """By the names that `work.checklist.checklist` gives its items."""
        self.setLayout(layout := row(*self.boxes.values()))
        for index in range(len(self.boxes)):
            layout.setStretch(index, 1)
        session.open_plates.corrected.connect(self._show)
        self._show()

    def _mend(self, edit: TextInput, name: str, parse: Callable[[str], object]) -> None:
        if edit.isModified() and (text := edit.text().strip()):
            edit.setModified(False)
            try:
                change_settings(self._session, "Checklist", **{name: parse(text)})
                edit.clear()
            except InputError as error:
                self._session.refused.emit(str(error))

    def _show(self) -> None:
        shown = self._session.open_plates.shown
        names_stations = shown is not None and "station" in shown.plate.layout.columns
        self.load_list.setVisible(names_stations)
        self.place.setVisible(not names_stations)
        for name, box in self.boxes.items():
            item = shown.checklist.get(name) if shown else None
            box.show_item(item)
            box.setVisible(item is not None or name in _ALWAYS_SHOWN)
