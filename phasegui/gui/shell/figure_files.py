"""Saving any figure as PNG, SVG or PDF, and its curves as CSV."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QRect, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from phasegui.core.errors import InputError
from phasegui.files.atomic import replacing
from phasegui.gui.drawing.canvas import Canvas
from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.geometry import DiscView, EarthView, PhaseView
from phasegui.gui.drawing.plot import Plot
from phasegui.gui.drawing.plot_print import print_plot
from phasegui.gui.kit.theme import plain_palette
from phasegui.gui.limits.limit_plot import LimitPlot
from phasegui.gui.limits.side_view import SideView
from phasegui.gui.limits.sky_map import SkyMap
from phasegui.gui.plates.time_plots import CorrectionPlot, PhasePlot
from phasegui.gui.plates.trail import Trail
from phasegui.gui.state.session import State

OF_THE_PLATE: tuple[type[Figure], ...] = (CorrectionPlot, PhasePlot, Trail)
FIGURES: tuple[type[Figure], ...] = (PhaseView, EarthView, DiscView, LimitPlot, SideView, SkyMap, *OF_THE_PLATE)
_PNG_SCALE = 3


def formats_of(kind: type[Figure]) -> dict[str, str]:
    pictures = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF drawing"}
    return pictures | ({".csv": "CSV of the curves"} if hasattr(kind, "csv") else {})


def _painted(figure: Figure, ending: str) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    dots = figure.logicalDpiY()  # the screen's, so that text keeps its size
    device: QPaintDevice
    if ending == ".svg":
        device = svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setSize(figure.size())
        svg.setViewBox(QRect(figure.rect()))
        svg.setResolution(dots)
        svg.setTitle(figure.TITLE)
        svg.setDescription("Drawn by phasegui")
    elif ending == ".pdf":
        device = pdf = QPdfWriter(buffer)
        pdf.setResolution(dots)
        pdf.setPageSize(
            QPageSize(QSizeF(figure.size()) / dots, QPageSize.Unit.Inch, "", QPageSize.SizeMatchPolicy.ExactMatch)
        )
        pdf.setPageMargins(QMarginsF())
        pdf.setTitle(figure.TITLE)
    else:
        device = QImage(figure.size() * _PNG_SCALE, QImage.Format.Format_RGB32)
        device.setDevicePixelRatio(_PNG_SCALE)
    with QPainter(device) as painter:
        if isinstance(figure, Plot):
            print_plot(figure, painter)
        elif isinstance(figure, Canvas):
            figure.paint_on(painter)
    if isinstance(device, QImage):
        device.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def save_figure(kind: type[Figure], state: State, path: Path, on_screen: Figure | None = None) -> None:
    """Drawn afresh for print: on white and at a fixed size, but zoomed like the figure on screen."""
    ending = path.suffix.lower()
    if ending not in formats_of(kind):
        raise InputError(f"{path.name} names no format for this figure. Use {', '.join(formats_of(kind))}.")
    figure = kind(state)
    try:
        figure.setPalette(plain_palette(dark=False))
        figure.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        figure.resize(*figure.PRINT_SIZE)
        figure.show()
        if isinstance(figure, Plot):
            if isinstance(on_screen, Plot) and on_screen.isVisible():
                figure.view.setRange(on_screen.view.viewRect(), padding=0)
            for _ in range(2):  # an axis finds its width only by being painted
                figure.grab()
                QApplication.sendPostedEvents()
        content = figure.csv() if ending == ".csv" else _painted(figure, ending)  # type: ignore[attr-defined]
    finally:
        figure.hide()
        figure.deleteLater()
    with replacing(path) as temporary:
        temporary.write_bytes(content)
