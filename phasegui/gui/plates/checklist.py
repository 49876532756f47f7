"""The plate's checklist. An item that is missing holds the control that mends it."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QWidget

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.gui.kit.inputs import TextInput
from phasegui.gui.kit.labels import SMALL, Note, as_tooltip, describe
from phasegui.gui.kit.layout import GAP, column, row
from phasegui.gui.kit.voice import MARKS, capitalised
from phasegui.gui.kit.widgets import button, restyle
from phasegui.gui.plates.plate_solution.mends import SolutionMends
from phasegui.gui.state.edits import change_settings
from phasegui.gui.state.session import Session
from phasegui.text.places import parse_station
from phasegui.work.checklist import Item
from phasegui.work.options.declared import RADIUS_M

_LEAST_WIDTH_WITH_OTHER = 170
"""In pixels. In a narrower box, the button Other would leave no room to type."""
_ALWAYS_SHOWN = ("columns", "sphere", "range", "station")
"""Any other box is shown only for a plate that has its item."""


class ItemBox(QFrame):
    """One item of the checklist. A click opens its dialog."""

    def __init__(self, title: str, open_dialog: Callable[[], object], *mends: QWidget) -> None:
        """`mends` are the controls that it shows while its item is missing."""
        super().__init__()
        self.setObjectName("item")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        describe(self, title)
        self._title = title
        self._open = open_dialog
        self._controls = mends
        self.caption = Note(title, scale=SMALL)
        self.text = Note(tone="ink")
        self.mends = QWidget(visible=False)
        self._other = button("Other…", open_dialog, look="small")
        self.mends.setLayout(row(*mends, self._other))
        self.mends.setMinimumWidth(1)
        column(self, self.caption, self.text, self.mends, 1, spacing=1).setContentsMargins(8, 4, 6, 4)
        self.setMinimumHeight(self.caption.fontMetrics().height() + self.mends.sizeHint().height() + 11)

    def show_item(self, item: Item | None) -> None:
        is_missing = item is not None and item.state == "missing"
        restyle(self, "missing", is_missing)
        self.caption.setToolTip("")
        self.mends.setVisible(is_missing)
        self._offer_other()
        if item is None:
            self.caption.say(self._title, "muted")
        elif is_missing:
            self.caption.say(f"{self._title}: {item.text[0].lower()}{item.text[1:]}", "warning")
        elif item.state == "doubtful":
            self.caption.say(f"{MARKS['warning']} {self._title}: {item.doubt}", "warning")
        elif item.state == "optional":
            self.caption.say(f"{self._title} (optional)", "muted")
        else:
            self.caption.say(f"{MARKS['ok']} {self._title}", "ok")
        self.text.say(item.text if item and not is_missing else "")

    def show_fault(self, fault: Finding) -> None:
        """For what was typed in the box."""
        self.caption.say(capitalised(fault.cause), "error")
        self.caption.setToolTip(as_tooltip(fault.message()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._offer_other()

    def _offer_other(self) -> None:
        """Only where it leaves the other controls whole. A click on the box does the same."""
        needed = sum(each.minimumSizeHint().width() + GAP for each in (*self._controls, self._other))
        self._other.setVisible(self.width() >= max(needed + GAP, _LEAST_WIDTH_WITH_OTHER))

    def mouseReleaseEvent(self, _: QMouseEvent) -> None:
        self._open()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.hasFocus() and event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return):
            self._open()
        else:
            super().keyPressEvent(event)


class Checklist(QWidget):
    """A row of boxes that say what the current plate has and lacks."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session = session
        self.radius = TextInput("radius", "radius", "m")
        self.place = TextInput("station", "39.03 N 76.83 W")
        self.radius.editingFinished.connect(lambda: self._mend("sphere", self.radius, "radius_m", RADIUS_M.read))
        self.place.editingFinished.connect(
            lambda: self._mend(
                "station", self.place, "station", lambda text: parse_station(text, session.lists.stations)
            )
        )
        self.load_orbit = button(
            "Load Orbit…", actions["orbits"].trigger, "A file of orbits. You can also drop it on the window.", "small"
        )
        self.load_list = button(
            "Load List…",
            actions["station_list"].trigger,
            "A list of stations. You can also drop it on the window.",
            "small",
        )
        self.solution = SolutionMends(session)
        self.boxes = {
            "columns": ItemBox("Columns", actions["columns"].trigger),
            "solution": ItemBox("Solution", actions["solution"].trigger, self.solution),
            "sphere": ItemBox("Sphere", actions["sphere"].trigger, self.radius),
            "range": ItemBox("Range", actions["range"].trigger, self.load_orbit),
            "station": ItemBox("Station", actions["station"].trigger, self.place, self.load_list),
        }
        """By the names that `work.checklist.checklist` gives its items."""
        layout = row()
        for box in self.boxes.values():
            layout.addWidget(box, stretch=1)
        self.setLayout(layout)
        session.open_plates.corrected.connect(self._show)
        self._show()

    def _mend(self, item: str, edit: TextInput, setting: str, read: Callable[[str], object]) -> None:
        """Gives the plate what was typed in an item's box. A fault is shown in that box."""
        text = edit.text().strip()
        if not (text and edit.isModified()):
            return
        edit.setModified(False)
        try:
            value = read(text)
        except InputError as error:
            restyle(edit, "wrong", True)
            self.boxes[item].show_fault(error.finding)
        else:
            edit.clear()
            change_settings(self._session, "Checklist", **{setting: value})

    def _show(self) -> None:
        shown = self._session.open_plates.shown
        names_stations = shown is not None and "station" in shown.plate.layout.columns
        self.load_list.setVisible(names_stations)
        self.place.setVisible(not names_stations)
        for edit in (self.radius, self.place):
            restyle(edit, "wrong", False)
        for name, box in self.boxes.items():
            item = shown.checklist.get(name) if shown else None
            box.show_item(item)
            box.setVisible(item is not None or name in _ALWAYS_SHOWN)
