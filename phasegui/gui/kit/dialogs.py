"""Messages, questions and file dialogs. Users' text is always shown as plain text."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QPlainTextEdit, QWidget

from phasegui.gui.kit.labels import Note, describe
from phasegui.gui.kit.layout import column
from phasegui.gui.kit.preferences import preferences
from phasegui.gui.kit.widgets import button

_Button = QDialogButtonBox.StandardButton


def show(dialog: QDialog) -> None:
    """Opens the dialog without waiting for it, and frees it when it closes."""
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def ok_and_cancel(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def close_button(dialog: QDialog) -> QDialogButtonBox:
    buttons = QDialogButtonBox(_Button.Close)
    buttons.rejected.connect(dialog.reject)
    return buttons


def _message_box(parent: QWidget, text: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.NoIcon, "phasegui", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def complain(parent: QWidget, message: str) -> None:
    show(_message_box(parent, message))


def ask(parent: QWidget, question: str, *safe: str, destructive: str = "", cancel: str = "Cancel") -> str | None:
    """Waits for an answer, and gives the text of its button, or None for cancel.

    Return gives the first of the `safe` answers and Escape cancels, so no key alone gives the destructive one.
    """
    box = _message_box(parent, question)
    role = QMessageBox.ButtonRole
    safe_buttons = [box.addButton(text, role.AcceptRole) for text in safe]
    if destructive:
        box.addButton(destructive, role.DestructiveRole)
    escape = box.addButton(cancel, role.RejectRole)
    box.setDefaultButton(safe_buttons[0])
    box.setEscapeButton(escape)
    box.exec()
    box.deleteLater()
    clicked = box.clickedButton()
    return None if clicked in (escape, None) else clicked.text()


def show_text(parent: QWidget, title: str, text: str, introduction: str = "") -> QDialog:
    """Opens a dialog with a long text that the user can copy."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    view = QPlainTextEdit(text, readOnly=True, tabChangesFocus=True)
    describe(view, title)
    buttons = close_button(dialog)
    copy = button("Copy", lambda: QGuiApplication.clipboard().setText(text))
    buttons.addButton(copy, QDialogButtonBox.ButtonRole.ActionRole)
    column(dialog, Note(introduction, "ink"), view, buttons, margin=10)
    dialog.resize(720, 400)
    show(dialog)
    return dialog


def _file_dialog(parent: QWidget, title: str, filters: list[str]) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(preferences().value("folder", "")))
    dialog.setNameFilters(filters)
    return dialog


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        preferences().setValue("folder", str(paths[0].parent))
    return paths


def files_to_open(parent: QWidget, title: str, *filters: str) -> list[Path]:
    dialog = _file_dialog(parent, title, [*filters, "All files (*)"])
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return _chosen(dialog)


def file_to_save(parent: QWidget, title: str, stem: str, formats: Mapping[str, str]) -> Path | None:
    """`formats` has a title for each ending. A name without an ending gets the chosen format's."""
    endings = {f"{name} (*{ending})": ending for ending, name in formats.items()}
    dialog = _file_dialog(parent, title, list(endings))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(formats)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(endings[chosen]))
    dialog.selectFile(stem + next(iter(formats)))
    return next(iter(_chosen(dialog)), None)
