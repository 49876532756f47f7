"""Using the window as a person does."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

CONTROL = Qt.KeyboardModifier.ControlModifier


def when_shown(kind, act):
    """Acts on the next dialog of this kind, also one that blocks."""
    timer = QTimer(QApplication.instance(), interval=5)

    def look():
        if isinstance(dialog := QApplication.activeModalWidget(), kind):
            timer.stop()
            timer.deleteLater()
            act(dialog)

    timer.timeout.connect(look)
    timer.start()


def answer(text):
    when_shown(QMessageBox, lambda box: next(each for each in box.buttons() if each.text() == text).click())


def choose_file(path):
    def enter(dialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()

    when_shown(QFileDialog, enter)


class Driver:
    def __init__(self, qtbot, window):
        self.qtbot, self.window, self.state = qtbot, window, window.state

    def settle(self):
        for _ in range(3):
            QApplication.processEvents()
            self.qtbot.waitUntil(lambda: not self.state.worker.tasks, timeout=30_000)
        return self

    def do(self, command, path=None):
        if path:
            choose_file(path)
        assert self.window.commands[command].isEnabled()
        self.window.commands[command].trigger()
        return self.settle()

    def type(self, **fields):
        for name, text in fields.items():
            widget = self.window.form.inputs[name]
            self.enter(widget if isinstance(widget, QLineEdit) else widget.edit, text)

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

    @property
    def result(self):
        return self.window.result.view.toPlainText()

    @property
    def table(self):
        return self.window.plates.table

    def column(self, name):
        model = self.table.rows
        section = [each.name for each in model.columns].index(name)
        return [model.index(place, section).data() for place in range(model.rowCount())]

    def cell(self, place, name):
        return self.table.rows.index(place, [each.name for each in self.table.rows.columns].index(name))

    def click_row(self, place):
        QTest.mouseClick(
            self.table.viewport(),
            Qt.MouseButton.LeftButton,
            pos=self.table.visualRect(self.cell(place, "line")).center(),
        )

    def edit_cell(self, place, name, text):
        self.table.setCurrentIndex(self.cell(place, name))
        self.table.edit(self.cell(place, name))
        editor = self.table.indexWidget(self.cell(place, name))
        self.enter(editor, text)
        QTest.keyClick(editor, Qt.Key.Key_Return)
        self.settle()
