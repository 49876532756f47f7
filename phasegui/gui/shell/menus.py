"""The menus, and the actions that the pages' buttons share with them."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoGroup
from PySide6.QtWidgets import QMenu

from phasegui.core.shipped import EXAMPLES, THREE_STATIONS
from phasegui.gui.kit.dialogs import show
from phasegui.gui.kit.layout import Split
from phasegui.gui.kit.preferences import preferences, recent_files
from phasegui.gui.kit.theme import APPEARANCES, set_appearance
from phasegui.gui.shell.frame import MainFrame
from phasegui.gui.shell.list_dialogs import OrbitsDialog, StationsDialog
from phasegui.gui.shell.manual import Manual, show_about
from phasegui.gui.shell.opening import Opening
from phasegui.gui.shell.pages import PAGES, Pages
from phasegui.gui.shell.saving import Saving
from phasegui.gui.state.edits import add_observation, new_plate, paste_rows
from phasegui.gui.state.page import export_of
from phasegui.gui.state.session import Session
from phasegui.work.form.fields import EXAMPLE
from phasegui.work.workspace import PassChoice

_Key = QKeySequence.StandardKey


class Menus(QObject):
    def __init__(
        self,
        frame: MainFrame,
        session: Session,
        pages: Pages,
        opening: Opening,
        saving: Saving,
        actions: dict[str, QAction],
    ) -> None:
        """It fills `actions`."""
        super().__init__(frame)
        self._frame, self._session, self._pages, self._opening, self._saving = frame, session, pages, opening, saving
        self._actions, self._histories = actions, QUndoGroup(self)
        self._for_a_plate: list[QAction] = []
        for title, fill in (("&File", self._file), ("&Edit", self._edit), ("&View", self._view), ("&Help", self._help)):
            self._menu = frame.menuBar().addMenu(title)
            fill()
        for signal in (session.open_plates.changed, pages.turned):
            signal.connect(self._enable)

    def _add(self, name: str, text: str, run: Callable[[], Any], key: Any = "", plate: bool = False) -> QAction:
        action = self._actions[name] = self._menu.addAction(text)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda: run())
        self._for_a_plate += [action] * plate
        return action

    def _on_page(self, name: str, title: str = "", otherwise: Callable[[], None] | None = None) -> None:
        """Has a page carry it out: that one, or else the one in view."""
        if title:
            self._pages.turn_to(title)
        if run := self._pages.current.commands().get(name, otherwise):
            run()
        else:
            self._session.told.emit("This page has nothing for that just now.")

    def _enable(self) -> None:
        for action in self._for_a_plate:
            action.setEnabled(self._session.open_plates.current is not None)
        history = self._pages.current.history()
        if history:
            self._histories.addStack(history)
        self._histories.setActiveStack(history)  # type: ignore[arg-type]

    def _file(self) -> None:
        session, menu, opening, saving = self._session, self._menu, self._opening, self._saving
        self._add("new", "&New Plate", self._new_plate, _Key.New)
        self._add("open", "&Open Plate…", opening.choose_plates, _Key.Open)
        recent = menu.addMenu("Open &Recent")
        recent.aboutToShow.connect(partial(self._fill_recent, recent))
        self.examples = menu.addMenu("E&xamples")
        self._fill_examples()
        menu.addSeparator()
        self._add("orbits", "Load Or&bits (TLE or OMM)…", opening.choose_orbits)
        self._add("station_list", "Loa&d a List of Stations…", opening.choose_stations)
        menu.addSeparator()
        self._add("open_work", "Open &Work…", opening.choose_work, "Ctrl+Shift+O")
        self._add("save", "&Save Work", saving.save, _Key.Save)
        self._add("save_as", "Save Work &As…", partial(saving.save, choose=True), "Ctrl+Shift+S")
        menu.addSeparator()
        self._add("export", "&Export…", saving.export_page, "Ctrl+Shift+E")
        self._add(
            "export_all",
            "Export A&ll Plates…",
            lambda: saving.choose_export(export_of([item.plate for item in session.open_plates.items])),
            plate=True,
        )
        self._add("figure", "Save F&igure…", saving.choose_figure)
        menu.addSeparator()
        self._add("close", "&Close Plate", saving.close_plate, "Ctrl+W", plate=True)
        self._add("quit", "&Quit", self._frame.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _new_plate(self) -> None:
        new_plate(self._session)
        self._pages.turn_to("Plates")

    def _fill_examples(self) -> None:
        session, whole, self._menu = self._session, self._menu, self.examples

        def observation() -> None:
            session.form.replace("Example", EXAMPLE, "simulated example")
            self._pages.turn_to("Observation")

        def passes() -> None:
            session.choose_passes(**vars(PassChoice(example=True)))
            self._pages.turn_to("Passes")

        self._add("example", "One observation (simulated)", observation)
        self._menu.addSeparator()
        for path in sorted(EXAMPLES.glob("*.csv")):
            self._add(
                path.stem,
                path.stem,
                partial(self._opening.open, [path], "Triangulation" if path.stem == THREE_STATIONS else ""),
            )
        self._menu.addSeparator()
        self._add("example_passes", "Passes of the balloons (simulated)", passes)
        self._menu = whole

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(str(path).replace("&", "&&"), partial(self._opening.open, [path]))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _edit(self) -> None:
        session, menu, frame = self._session, self._menu, self._frame
        undo, redo = self._histories.createUndoAction(self, "&Undo"), self._histories.createRedoAction(self, "&Redo")
        undo.setShortcut(_Key.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        self._actions |= {"undo": undo, "redo": redo}
        menu.addActions([undo, redo])
        menu.addSeparator()
        # A text field keeps these keys for itself while it has the focus.
        copy = self._add("copy", "&Copy Rows", partial(self._on_page, "copy"), _Key.Copy)
        self._add(
            "paste",
            "&Paste Rows or Orbits",
            partial(self._on_page, "paste", "", partial(paste_rows, session)),
            _Key.Paste,
        )
        delete = self._add("delete", "&Delete Rows", partial(self._on_page, "delete"), _Key.Delete, plate=True)
        for action in (copy, delete):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._add("add", "&Add Observation to Plate", partial(add_observation, session), "Ctrl+Return")
        menu.addSeparator()
        self._add("copy_result", "Copy Resul&t", partial(self._on_page, "copy_result"), "Ctrl+Shift+C")
        self._add("command", "Copy as Co&mmand", self._saving.copy_command)
        menu.addSeparator()
        self._add("columns", "Plate's Co&lumns…", self._opening.reopen_import_dialog, "Ctrl+I", plate=True)
        for name, text, key in (
            ("sphere", "Plate's Sp&here…", ""),
            ("range", "Plate's Ran&ge…", "Ctrl+R"),
            ("station", "Plate's Stat&ion…", ""),
        ):
            self._add(name, text, partial(self._on_page, name, "Plates"), key, plate=True)
        menu.addSeparator()
        self._add("stations", "Remembered &Stations…", lambda: show(StationsDialog(frame, session, self._actions)))
        self._add("orbit_list", "Remembered &Orbits…", lambda: show(OrbitsDialog(frame, session, self._actions)))

    def _view(self) -> None:
        menu = self._menu
        for number, title in enumerate(PAGES, 1):
            self._add(title, f"&{number} {title}", partial(self._pages.turn_to, title), f"Ctrl+{number}")
        menu.addSeparator()
        appearance, group = menu.addMenu("&Appearance"), QActionGroup(menu)
        for name in APPEARANCES:
            action = self._actions[name] = appearance.addAction(f"&{name.title()}", partial(self._set_appearance, name))
            action.setCheckable(True)
            action.setChecked(name == preferences().value("appearance", "system"))
            group.addAction(action)
        self._add("reset", "&Reset Layout", self._reset_layout)

    def _set_appearance(self, name: str) -> None:
        preferences().setValue("appearance", name)
        set_appearance(name)

    def _reset_layout(self) -> None:
        preferences().remove("layout")
        self._frame.reset_size()
        for split in self._frame.findChildren(Split):
            split.reset()

    def _help(self) -> None:
        frame = self._frame
        self._add("manual", "&Manual", lambda: (frame.findChild(Manual) or Manual(frame)).show(), "F1")
        self._add("about", "&About phasegui", partial(show_about, frame)).setMenuRole(QAction.MenuRole.AboutRole)
