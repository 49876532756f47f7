"""Using the window as a person does."""

from helpers import words_of_command
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDropEvent, QGuiApplication, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLabel, QLineEdit, QListView, QMessageBox, QWidget

CONTROL = Qt.KeyboardModifier.ControlModifier
NO_KEY, LEFT = Qt.KeyboardModifier.NoModifier, Qt.MouseButton.LeftButton
AWAITED_DIALOGS = []
"""The timers of `when_shown` that have not acted yet. One that outlived its test would answer another's dialog."""


def when_shown(kind, act):
    """Acts on the next dialog of this kind, also one that blocks."""
    timer = QTimer(QApplication.instance(), interval=5)

    def look():
        if isinstance(dialog := QApplication.activeModalWidget(), kind):
            AWAITED_DIALOGS.remove(timer)
            timer.stop()
            timer.deleteLater()
            act(dialog)

    timer.timeout.connect(look)
    timer.start()
    AWAITED_DIALOGS.append(timer)


def answer(text):
    when_shown(QMessageBox, lambda box: next(each for each in box.buttons() if each.text() == text).click())


def choose_file(path):
    def enter(dialog):
        dialog.findChild(QListView, "listView").clearSelection()  # a selected file would win over the typed name
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    when_shown(QFileDialog, enter)


def hover(widget, point):
    none = Qt.MouseButton.NoButton
    event = QMouseEvent(QMouseEvent.Type.MouseMove, point, widget.mapToGlobal(point), none, none, NO_KEY)
    QApplication.sendEvent(widget, event)


def paste(edit, text):
    QGuiApplication.clipboard().setText(text)
    edit.selectAll()
    QTest.keyClick(edit, Qt.Key.Key_V, CONTROL)


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.session = qtbot, window, window.session

    def __getitem__(self, title):
        return self.window.pages[title]

    def settle(self):
        for _ in range(3):
            QApplication.processEvents()
            self.qtbot.waitUntil(lambda: not self.session.worker.tasks, timeout=60_000)
        return self

    def do(self, command, path=None):
        if path:
            choose_file(path)
        assert self.window.commands[command].isEnabled()
        self.window.commands[command].trigger()
        return self.settle()

    def turn_to(self, title):
        return self.do(title)[title]

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in paths])
        self.window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, NO_KEY))
        return self.settle()

    def quit(self, reply=""):
        """As the program ends. Give the `reply` if the window is going to ask."""
        if reply:
            answer(reply)
        self.window.close()
        self.qtbot.waitUntil(lambda: not self.window.isVisible())
        self.window.shut_down()

    def accept_sphere(self):
        self["Plates"].borrow.click()
        return self.settle()

    def field(self, name):
        return self["Observation"].form.fields[name]

    def type(self, **fields):
        """Each field is left after it is typed."""
        self.do("Observation")
        for name, text in fields.items():
            self.field(name).widget.setFocus()
            self.enter(self.field(name).edit, text)
            self.field(name).widget.clearFocus()

    def enter(self, edit, text):
        edit.selectAll()
        QTest.keyClick(edit, Qt.Key.Key_Backspace)
        QTest.keyClicks(edit, text)

    def pick(self, choice, value):
        choice.set_value(value)
        choice.activated.emit(choice.currentIndex())
        self.settle()

    def dialog(self, kind):
        (found,) = (each for each in self.window.findChildren(kind) if each.isVisible())
        return found

    def complaint(self):
        box = self.dialog(QMessageBox)
        text = box.text()
        box.accept()
        return text

    def exported(self, folder):
        path = folder / f"export{len(list(folder.iterdir()))}.csv"
        self.do("export", path)
        return path.read_text(encoding="utf-8")

    def copied_command(self):
        """Its arguments."""
        QGuiApplication.clipboard().clear()
        self.do("command")
        program, *arguments = words_of_command(QGuiApplication.clipboard().text())
        assert program == "phasegui"
        return arguments

    @property
    def result(self):
        """All that the result's card shows."""
        card = self["Observation"].result
        parts = (each for each in card.findChildren(QWidget) if each.isVisibleTo(card))
        return "\n".join(each.text() if isinstance(each, QLabel) else each.accessibleDescription() for each in parts)

    @property
    def table(self):
        return self["Plates"].table

    def column(self, name):
        """Of the plate's results, in the table's order."""
        shown = self.table.shown
        values = shown.plate.cells["line"] if name == "line" else shown.rows[name]
        return values.gather(self.table.rows.order).to_list()

    def cell(self, place, title):
        return self.table.rows.index(place, [each.title for each in self.table.rows.columns].index(title))

    def click_row(self, place):
        self.table.scrollTo(self.cell(place, "Line"))
        QTest.mouseClick(self.table.viewport(), LEFT, pos=self.table.visualRect(self.cell(place, "Line")).center())

    def edit_cell(self, place, title, text):
        self["Plates"].views.buttons["file"].click()
        self.table.setCurrentIndex(self.cell(place, title))
        self.table.edit(self.cell(place, title))
        editor = self.table.indexWidget(self.cell(place, title))
        self.enter(editor, text)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        self.settle()
