"""Choosing a figure and its size, with a preview of what will be saved."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSize, QSizeF, Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QWidget

from phasegui.core.errors import InputError
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.printing import FORMATS, picture, printed
from phasegui.gui.kit.dialogs import file_to_save, ok_and_cancel
from phasegui.gui.kit.labels import Note, labelled
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.widgets import Choice, Number

_WIDTHS_MM = {"88": "One column", "130": "1½ columns", "180": "Two columns", "250": "Slide"}
_PREVIEW = QSize(600, 340)


class FigureDialog(QDialog):
    def __init__(
        self, parent: QWidget, figures: list[Figure], first: Figure, write: Callable[[Path, bytes], None]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Save Figure")
        self._figures, self._write = figures, write
        self.figure = Choice({str(index): each.TITLE for index, each in enumerate(figures)}, "Figure", width=22)
        self.figure.setCurrentIndex(figures.index(first))
        self.preset = Choice(_WIDTHS_MM, "Size", width=12)
        self.preset.set_value("130")
        self.sizes = [Number(name, "", (40, 400), 0, " mm") for name in ("Width", "Height")]
        self.preview, self.fault, buttons = (
            QLabel(alignment=Qt.AlignmentFlag.AlignCenter),
            Note(tone="error"),
            ok_and_cancel(self),
        )
        self.preview.setMinimumSize(_PREVIEW)
        self.preview.setObjectName("page")
        buttons.button(QDialogButtonBox.StandardButton.Ok).setText("Save…")
        controls = row(self.figure, 1, self.preset, self.sizes[0], labelled("×", self.sizes[1]), self.sizes[1])
        column(self, controls, self.preview, self.fault, buttons, margin=14, spacing=10)
        for choice in (self.figure, self.preset):
            choice.currentIndexChanged.connect(self._take_preset)
        for number in self.sizes:
            number.valueChanged.connect(self._show_preview)
        self._take_preset()

    @property
    def _chosen(self) -> tuple[Figure, QSizeF]:
        return self._figures[self.figure.currentIndex()], QSizeF(self.sizes[0].value(), self.sizes[1].value())

    def _take_preset(self) -> None:
        width = float(self.preset.value())
        for number, value in zip(self.sizes, (width, width * self._chosen[0].ASPECT), strict=True):
            number.show_value(value)
        self._show_preview()

    def _show_preview(self) -> None:
        ratio = self.devicePixelRatioF()
        fitted = picture(*self._chosen, 2).scaled(
            (_PREVIEW - QSize(16, 16)) * ratio,
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        fitted.setDevicePixelRatio(ratio)
        self.preview.setPixmap(QPixmap.fromImage(fitted))

    def accept(self) -> None:
        figure, size_mm = self._chosen
        formats = FORMATS | ({".csv": "CSV of the curves"} if (table := figure.csv()) else {})
        if not (path := file_to_save(self, f"Save Figure: {figure.TITLE}", figure.TITLE.replace(",", ""), formats)):
            return
        try:
            if (ending := path.suffix.lower()) not in formats:
                raise InputError(f"{path.name} names no format for this figure. Use {', '.join(formats)}.")
            self._write(path, table if table and ending == ".csv" else printed(figure, size_mm, ending))
        except InputError as error:
            self.fault.say(str(error))
        else:
            super().accept()
