"""Choosing a figure and its size, with a preview of what will be saved."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize, QSizeF, Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QWidget

from phasegui.core.errors import InputError
from phasegui.core.findings.work import UNKNOWN_FIGURE_FORMAT
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.printing import FORMATS, picture, printed
from phasegui.gui.kit.dialogs import file_to_save, ok_and_cancel
from phasegui.gui.kit.labels import Note, labelled
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.voice import in_window
from phasegui.gui.kit.widgets import Choice, Number

_WIDTHS_MM = {"88": "One column", "130": "1½ columns", "180": "Two columns", "250": "Slide"}
_SIDES_MM = (40, 400)
_PREVIEW = QSize(600, 340)


class FigureDialog(QDialog):
    """Saves one of a page's figures as a picture, a drawing or the numbers behind it."""

    def __init__(
        self, parent: QWidget, figures: list[Figure], first: Figure, write: Callable[[Path, bytes], None]
    ) -> None:
        """`first` is the figure on show to begin with. `write` gets the file's path and its content."""
        super().__init__(parent)
        self.setWindowTitle("Save Figure")
        self._figures = figures
        self._write = write
        self.figure = Choice({str(index): each.TITLE for index, each in enumerate(figures)}, "Figure", width=22)
        self.figure.setCurrentIndex(figures.index(first))
        self.preset = Choice(_WIDTHS_MM, "Size", width=12)
        self.preset.set_value("130")
        self.width_mm = Number("Width", "", _SIDES_MM, 0, " mm")
        self.height_mm = Number("Height", "", _SIDES_MM, 0, " mm")
        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.preview.setMinimumSize(_PREVIEW)
        self.preview.setObjectName("page")
        self.fault = Note(tone="error")
        buttons = ok_and_cancel(self)
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText("Save…")
        controls = row(self.figure, 1, self.preset, self.width_mm, labelled("×", self.height_mm), self.height_mm)
        column(self, controls, self.preview, self.fault, buttons, margin=14, spacing=10)
        for choice in (self.figure, self.preset):
            choice.currentIndexChanged.connect(self._take_preset)
        for number in (self.width_mm, self.height_mm):
            number.valueChanged.connect(self._show_preview)
        self._take_preset()

    @property
    def _chosen(self) -> Figure:
        return self._figures[self.figure.currentIndex()]

    @property
    def _size_mm(self) -> QSizeF:
        return QSizeF(self.width_mm.value(), self.height_mm.value())

    def _take_preset(self) -> None:
        width_mm = float(self.preset.value())
        self.width_mm.show_value(width_mm)
        self.height_mm.show_value(width_mm * self._chosen.ASPECT)
        self._show_preview()

    def _show_preview(self) -> None:
        ratio = self.devicePixelRatioF()
        fitted = picture(self._chosen, self._size_mm, scale=2).scaled(
            (_PREVIEW - QSize(16, 16)) * ratio,
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        fitted.setDevicePixelRatio(ratio)
        self.preview.setPixmap(QPixmap.fromImage(fitted))

    def accept(self) -> None:
        """The dialog stays open if no file is written."""
        figure = self._chosen
        table = figure.csv()
        formats = FORMATS | ({".csv": "CSV of the curves"} if table else {})
        path = file_to_save(self, f"Save Figure: {figure.TITLE}", figure.TITLE.replace(",", ""), formats)
        if not path:
            return
        ending = path.suffix.lower()
        try:
            if ending not in formats:
                raise InputError(UNKNOWN_FIGURE_FORMAT(name=path.name, endings=", ".join(formats)))
            self._write(path, table if table and ending == ".csv" else printed(figure, self._size_mm, ending))
        except InputError as error:
            self.fault.say(in_window(error.finding))
        else:
            super().accept()
