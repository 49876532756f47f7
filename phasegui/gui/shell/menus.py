"""The menus, and the actions that the pages' buttons share with them.

What an action needs is imported only when it is chosen, which keeps the start quick.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from phasegui.core.shipped import EXAMPLES
from phasegui.gui.kit.dialogs import show
from phasegui.gui.kit.layout import Split
from phasegui.gui.kit.preferences import preferences, recent_files
from phasegui.gui.kit.theme import APPEARANCES, set_appearance
from phasegui.gui.shell.pages import PAGES
from phasegui.gui.state.edits import add_observation, new_plate, paste_rows
from phasegui.work.form.fields import EXAMPLE, EXAMPLE_ORIGIN
from phasegui.work.triangulation_choice import EXAMPLE_OF_VIEW
from phasegui.work.workspace import PassChoice

if TYPE_CHECKING:
    from phasegui.gui.shell.window import Window

_Key = QKeySequence.StandardKey


def _literal(text: str) -> str:
    """In a menu, a single & would mark the letter after it as a key."""
    return text.replace("&", "&&")


class Menus(QObject):
    """Fills the window's menu bar, and its `commands` with every action under a name."""

    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self._session = window.session
        self._pages = window.pages
        self._actions = window.commands
        self._needing_a_plate: list[QAction] = []
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_view(bar.addMenu("&View"))
        self._fill_help(bar.addMenu("&Help"))
        window.undoing.changed.connect(self._enable)

    def _add(
        self, menu: QMenu, name: str, text: str, run: Callable[[], object], key: str | _Key = "", plate: bool = False
    ) -> QAction:
        """With `plate`, the action is enabled only while a plate is open."""
        action = menu.addAction(text)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda: run())
        self._actions[name] = action
        if plate:
            self._needing_a_plate.append(action)
        return action

    def _on_page(self, name: str, title: str = "", otherwise: Callable[[], None] | None = None) -> None:
        """Has a page carry out the action: the page with that title, or else the one in view."""
        if title:
            self._pages.turn_to(title)
        if run := self._pages.current.commands().get(name, otherwise):
            run()
        else:
            self._session.told.emit("This page has nothing for that just now.")

    def _enable(self) -> None:
        undoing = self._window.undoing
        for action in self._needing_a_plate:
            action.setEnabled(self._session.open_plates.current is not None)
        self._actions["reopen"].setEnabled(undoing.can_reopen)
        for name, verb, step in (("undo", "&Undo", undoing.undo_title()), ("redo", "&Redo", undoing.redo_title())):
            self._actions[name].setEnabled(step is not None)
            self._actions[name].setText(f"{verb} {_literal(step)}" if step else verb)

    # File

    def _fill_file(self, menu: QMenu) -> None:
        add = partial(self._add, menu)
        window = self._window
        add("new", "&New Plate", self._new_plate, _Key.New)
        add("open", "&Open Plate…", lambda: window.opening.choose_plates(), _Key.Open)
        recent = menu.addMenu("Open &Recent")
        recent.aboutToShow.connect(partial(self._fill_recent, recent))
        self.examples = menu.addMenu("E&xamples")
        self._fill_examples(self.examples)
        menu.addSeparator()
        add("orbits", "Load Or&bits…", lambda: window.opening.choose_orbits())
        add("station_list", "Loa&d a List of Stations…", lambda: window.opening.choose_stations())
        menu.addSeparator()
        add("open_work", "Open &Work…", lambda: window.opening.choose_work(), "Ctrl+Shift+O")
        add("save", "&Save Work", lambda: window.saving.save(), _Key.Save)
        add("save_as", "Save Work &As…", lambda: window.saving.save(choose=True), "Ctrl+Shift+S")
        add("close_work", "Close Wor&k", self._close_work)
        menu.addSeparator()
        add("export", "&Export…", lambda: window.saving.export_page(), "Ctrl+Shift+E")
        add("export_all", "Export A&ll Plates…", lambda: window.saving.export_all_plates(), plate=True)
        add("figure", "Save F&igure…", lambda: window.saving.choose_figure())
        menu.addSeparator()
        add("close", "&Close Plate", self._close_plate, "Ctrl+W", plate=True)
        add("reopen", "Reopen Closed &Plate", self._reopen_plate, "Ctrl+Shift+T")
        add("quit", "&Quit", self._window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _new_plate(self) -> None:
        new_plate(self._session)
        self._pages.turn_to("Plates")

    def _close_plate(self) -> None:
        open_plates = self._session.open_plates
        item = open_plates.current

        def close() -> None:
            if item in open_plates.items:  # the user may have closed it while it was being saved
                self._window.undoing.close(item)

        if item:
            self._window.saving.before_closing_plate(item, close)

    def _reopen_plate(self) -> None:
        self._window.undoing.reopen()
        self._pages.turn_to("Plates")

    def _close_work(self) -> None:
        """Closes all plates and lets go of the work file. The form and the choices stay."""

        def close() -> None:
            for item in reversed(list(self._session.open_plates.items)):
                self._window.undoing.close(item)
            self._session.mark_saved(None, None)
            self._session.told.emit("No plate and no work file is open now.")

        self._window.saving.before_replacing_work(close)

    def _fill_examples(self, menu: QMenu) -> None:
        def show_observation() -> None:
            self._session.form.replace("Example", EXAMPLE, EXAMPLE_ORIGIN)
            self._pages.turn_to("Observation")

        def show_plate(path: Path) -> None:
            view = next((view for view, stem in EXAMPLE_OF_VIEW.items() if stem == path.stem), None)
            if view:
                self._session.choose_triangulation(view=view)
            self._window.opening.open_example(path, "Triangulation" if view else "Plates")

        def show_plate_in_x_and_y() -> None:
            self._window.opening.open_example_in_x_and_y()

        def show_passes() -> None:
            self._session.choose_passes(**vars(PassChoice(example=True)))
            self._pages.turn_to("Passes")

        self._add(menu, "example", "One observation (simulated)", show_observation)
        menu.addSeparator()
        for path in sorted(EXAMPLES.glob("*.csv")):
            self._add(menu, path.stem, path.stem, partial(show_plate, path))
        self._add(menu, "example_in_x_and_y", "PAGEOS in x and y, with its stars (simulated)", show_plate_in_x_and_y)
        menu.addSeparator()
        self._add(menu, "example_passes", "Passes of the balloons (simulated)", show_passes)

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(_literal(str(path)), partial(self._window.opening.open, [path]))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    # Edit

    def _fill_edit(self, menu: QMenu) -> None:
        add = partial(self._add, menu)
        window = self._window
        session = self._session
        add("undo", "&Undo", window.undoing.undo, _Key.Undo)
        redo = add("redo", "&Redo", window.undoing.redo)
        redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addSeparator()
        copy = add("copy", "&Copy Rows", partial(self._on_page, "copy"), _Key.Copy)
        paste = partial(self._on_page, "paste", otherwise=partial(paste_rows, session))
        add("paste", "&Paste Rows or Orbits", paste, _Key.Paste)
        delete = add("delete", "&Delete Rows", partial(self._on_page, "delete"), _Key.Delete, plate=True)
        for action in (copy, delete):  # their keys work only in the tables that are given these actions
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        add("add", "&Add Observation to Plate", partial(add_observation, session), "Ctrl+Return")
        menu.addSeparator()
        add("copy_result", "Copy Resul&t", partial(self._on_page, "copy_result"), "Ctrl+Shift+C")
        add("command", "Copy as Co&mmand", lambda: window.saving.copy_command())
        menu.addSeparator()
        add("columns", "Plate's Co&lumns…", lambda: window.opening.reopen_import_dialog(), "Ctrl+I", plate=True)
        add("sphere", "Plate's Sp&here…", partial(self._on_page, "sphere", "Plates"), plate=True)
        add("range", "Plate's Ran&ge…", partial(self._on_page, "range", "Plates"), "Ctrl+R", plate=True)
        add("station", "Plate's Stat&ion…", partial(self._on_page, "station", "Plates"), plate=True)
        add("solution", "Plate's Solutio&n…", partial(self._on_page, "solution", "Plates"), plate=True)
        menu.addSeparator()
        add("stations", "Remembered &Stations…", self._list_stations)
        add("orbit_list", "Remembered &Orbits…", self._list_orbits)

    def _list_stations(self) -> None:
        from phasegui.gui.shell.list_dialogs import StationsDialog

        show(StationsDialog(self._window, self._session, self._actions))

    def _list_orbits(self) -> None:
        from phasegui.gui.shell.list_dialogs import OrbitsDialog

        show(OrbitsDialog(self._window, self._session, self._actions))

    # View

    def _fill_view(self, menu: QMenu) -> None:
        for number, title in enumerate(PAGES, 1):
            self._add(menu, title, f"&{number} {title}", partial(self._pages.turn_to, title), f"Ctrl+{number}")
        menu.addSeparator()
        appearances = menu.addMenu("&Appearance")
        group = QActionGroup(menu)
        for name in APPEARANCES:
            action = self._add(appearances, name, f"&{name.title()}", partial(self._set_appearance, name))
            action.setCheckable(True)
            action.setChecked(name == preferences().value("appearance", "system"))
            group.addAction(action)
        self._add(menu, "reset", "&Reset Layout", self._reset_layout)

    def _set_appearance(self, name: str) -> None:
        preferences().setValue("appearance", name)
        set_appearance(name)

    def _reset_layout(self) -> None:
        preferences().remove("layout")
        self._window.reset_size()
        for split in self._window.findChildren(Split):
            split.reset()

    # Help

    def _fill_help(self, menu: QMenu) -> None:
        self._add(menu, "manual", "&Manual", self._show_manual, "F1")
        self._add(menu, "about", "&About phasegui", self._show_about).setMenuRole(QAction.MenuRole.AboutRole)

    def _show_manual(self) -> None:
        from phasegui.gui.shell.manual import Manual

        manual = self._window.findChild(Manual) or Manual(self._window)
        manual.show()

    def _show_about(self) -> None:
        from phasegui.gui.shell.manual import show_about

        show_about(self._window)
