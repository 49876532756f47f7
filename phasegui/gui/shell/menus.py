"""The menus, and the actions that buttons share with them."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from phasegui.core.shipped import RESOURCES
from phasegui.gui.kit.dialogs import show
from phasegui.gui.kit.preferences import preferences, recent_files
from phasegui.gui.kit.theme import APPEARANCES, set_appearance
from phasegui.gui.plates.settings import RangeDialog
from phasegui.gui.shell.figure_files import FIGURES, OF_THE_PLATE
from phasegui.gui.shell.manual import Manual, show_about
from phasegui.gui.shell.stations_dialog import StationsDialog, load_station_lists
from phasegui.gui.state.edits import add_observation, new_plate, paste_rows

if TYPE_CHECKING:
    from phasegui.gui.shell.window import Window

_Key = QKeySequence.StandardKey


class Menus:
    def __init__(self, window: "Window") -> None:
        self._window, self._state = window, window.state
        self.actions: dict[str, QAction] = {}
        self._for_a_plate: list[QAction] = []
        for title, fill in (
            ("&File", self._file),
            ("&Edit", self._edit),
            ("&Plate", self._plate),
            ("&View", self._view),
            ("&Help", self._help),
        ):
            self._menu = window.frame.menuBar().addMenu(title)
            fill()
        self._state.shelf.changed.connect(self._enable)
        self._enable()

    def _add(
        self, name: str, text: str, run: Callable[[], Any], key: Any = "", tip: str = "", plate: bool = False
    ) -> QAction:
        action = self.actions[name] = self._menu.addAction(text)
        action.setShortcut(QKeySequence(key))
        action.setStatusTip(tip)
        action.triggered.connect(lambda: run())
        self._for_a_plate += [action] * plate
        return action

    def _enable(self) -> None:
        for action in self._for_a_plate:
            action.setEnabled(self._state.shelf.current is not None)

    def _file(self) -> None:
        window, menu = self._window, self._menu
        opening, saving = window.opening, window.saving
        self._add("new", "&New Plate", partial(new_plate, self._state), _Key.New, "An empty list, to fill by hand.")
        self._add("open", "&Open Plate…", opening.choose_plates, _Key.Open)
        self.recent = menu.addMenu("Open &Recent")
        self.recent.aboutToShow.connect(partial(self._fill_recent, self.recent))
        examples = menu.addMenu("E&xamples")
        for path in sorted((RESOURCES / "examples").glob("*.csv")):
            self.actions[path.stem] = examples.addAction(path.stem, partial(opening.open, [path]))
        menu.addSeparator()
        self._add("open_work", "Open &Work…", opening.choose_work, "Ctrl+Shift+O")
        self._add(
            "save", "&Save Work", saving.save, _Key.Save, "Plates, edits, stations, orbits and settings, in one file."
        )
        self._add("save_as", "Save Work &As…", partial(saving.save, choose=True), "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(
            "export",
            "&Export Plate…",
            saving.choose_export,
            "Ctrl+Shift+E",
            "Write the corrected rows to a file.",
            plate=True,
        )
        self._add("export_all", "Export A&ll Plates…", partial(saving.choose_export, every_plate=True), plate=True)
        figures = menu.addMenu("Save F&igure")
        for kind in FIGURES:
            action = self.actions[kind.TITLE] = figures.addAction(f"{kind.TITLE}…", partial(saving.choose_figure, kind))
            self._for_a_plate += [action] * (kind in OF_THE_PLATE)
        menu.addSeparator()
        self._add("close", "&Close Plate", lambda: window.close_plate(self._state.shelf.current), "Ctrl+W", plate=True)
        self._add("quit", "&Quit", window.frame.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(str(path).replace("&", "&&"), partial(self._window.opening.open, [path]))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _edit(self) -> None:
        window, state, menu = self._window, self._state, self._menu
        histories = state.shelf.histories
        undo, redo = histories.createUndoAction(window, "&Undo"), histories.createRedoAction(window, "&Redo")
        undo.setShortcut(_Key.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        self.actions |= {"undo": undo, "redo": redo}
        menu.addActions([undo, redo])
        menu.addSeparator()
        self._add("add", "&Add Observation to Plate", partial(add_observation, state), "Ctrl+Return")
        # A text field keeps these keys for itself while it has the focus.
        copy = self._add("copy", "&Copy Rows", lambda: window.plates.table.copy(), _Key.Copy, plate=True)
        self._add("paste", "&Paste Rows", partial(paste_rows, state, window.opening.open), _Key.Paste)
        delete = self._add(
            "delete", "&Delete Rows", lambda: window.plates.table.delete_selected(), _Key.Delete, plate=True
        )
        for action in (copy, delete):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        menu.addSeparator()
        self._add("copy_result", "Copy Resul&t", lambda: window.result.copy_button.click(), "Ctrl+Shift+C")
        tip = "The `phasegui correct` line that gives this plate's result."
        self._add("command", "Copy as Co&mmand", window.saving.copy_command, tip=tip, plate=True)

    def _plate(self) -> None:
        window, state = self._window, self._state
        tip = "Where the range comes from, for rows that have none."
        self._add(
            "range", "&Range and Station…", lambda: show(RangeDialog(window, state, self.actions)), "Ctrl+R", tip, True
        )
        tip = "Say which column is which, and set units, frame and time scale."
        self._add("columns", "&Columns…", window.opening.reopen_import_dialog, "Ctrl+I", tip, plate=True)
        self._menu.addSeparator()
        self._add("orbits", "Load &Orbits (TLE or OMM)…", window.opening.choose_orbits)
        self._add("station_list", "&Load a List of Stations…", partial(load_station_lists, window, state))
        self._add("stations", "&Stations…", lambda: show(StationsDialog(window, state)))

    def _view(self) -> None:
        window, menu = self._window, self._menu
        self._add("to_form", "Go to the &Form", lambda: window.form.inputs["time"].setFocus(), "Ctrl+1")
        self._add("to_result", "Go to the Resul&t", lambda: window.result.view.setFocus(), "Ctrl+2")
        self._add("to_limits", "Go to the &Limits", lambda: window.visibility.slider.setFocus(), "Ctrl+3")
        self._add("to_plate", "Go to the &Plate", lambda: window.plates.table.setFocus(), "Ctrl+4", plate=True)
        menu.addSeparator()
        enlarge = self._add("enlarge", "&Enlarge the Visibility Views", window.arrange, "Ctrl+L")
        enlarge.setCheckable(True)
        enlarge.setIconText("Enlarge")
        appearance, group = menu.addMenu("&Appearance"), QActionGroup(menu)
        chosen = preferences().value("appearance", "system")
        for name in APPEARANCES:
            action = self.actions[name] = appearance.addAction(f"&{name.title()}", partial(self._set_appearance, name))
            action.setCheckable(True)
            action.setChecked(name == chosen)
            group.addAction(action)
        if chosen != "system":
            set_appearance(str(chosen))
        self._add("reset", "&Reset Layout", window.reset_layout)

    def _set_appearance(self, name: str) -> None:
        preferences().setValue("appearance", name)
        set_appearance(name)

    def _help(self) -> None:
        window = self._window
        self._add("manual", "&Manual", lambda: (window.findChild(Manual) or Manual(window)).show(), "F1")
        self._add("about", "&About phasegui", partial(show_about, window)).setMenuRole(QAction.MenuRole.AboutRole)
