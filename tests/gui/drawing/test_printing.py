import re

import numpy as np
import pytest
from driver import choose_file
from helpers import read_rows
from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

import phasegui
from phasegui.core.shipped import THREE_STATIONS
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.printing import printed
from phasegui.gui.shell.figure_dialog import FigureDialog
from phasegui.gui.shell.pages import PAGES


def grey(image):
    small = image.scaled(24, 24, mode=Qt.TransformationMode.SmoothTransformation)
    return np.frombuffer(small.convertToFormat(QImage.Format.Format_Grayscale8).constBits().tobytes(), np.uint8) * 1.0


@pytest.mark.parametrize("title", PAGES)
def test_every_figure_prints_on_white_as_plain_shapes(app, title):
    for figure in app.do("dark").do(THREE_STATIONS).turn_to(title).findChildren(Figure):
        size = QSizeF(130, 130 * figure.ASPECT)
        png, svg, pdf = (printed(figure, size, ending) for ending in (".png", ".svg", ".pdf"))
        drawing = QImage((size * 5).toSize(), QImage.Format.Format_RGB32)
        with QPainter(drawing) as painter:
            QSvgRenderer(svg).render(painter)
        first, second = grey(QImage.fromData(png)), grey(drawing)
        assert first.max() > 250 > first.min()
        assert np.abs(first - second).mean() < 3, figure.TITLE
        assert not re.search(b"non-scaling-stroke|clipPath", svg)  # viewers differ on these
        assert (pdf[:4], b"/Font" in pdf, b"DCTDecode" in pdf) == (b"%PDF", True, False)


def test_the_dialog_saves_at_the_chosen_size_or_as_numbers(app, tmp_path):
    for name in ("curves.png", "curves.csv"):
        dialog = app.do("Limits").do("export").dialog(FigureDialog)
        dialog.preset.set_value("88")
        choose_file(tmp_path / name)
        dialog.accept()
    image, row = QImage(str(tmp_path / "curves.png")), read_rows((tmp_path / "curves.csv").read_text())[0]
    assert 1000 * image.width() / image.dotsPerMeterX() == pytest.approx(88, abs=0.1)
    assert float(row["min_phase_deg"]) == pytest.approx(phasegui.limits(10, 1.1).min_phase_deg)
