"""A figure for a paper: on white, at a size in millimetres, as PNG, SVG or PDF."""

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QFont, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator

from phasegui.gui.drawing.figure import Figure
from phasegui.gui.drawing.sketch import Sketch
from phasegui.gui.kit.theme import FOR_PRINT

FORMATS = {".pdf": "PDF drawing", ".svg": "SVG drawing", ".png": "PNG picture"}
# A figure is drawn in units of 1/120 inch, in which its letters of 13 units are of nearly 8 points.
_UNITS_AN_INCH = 120
_LETTER_UNITS = 13
_MARGIN_MM = 2.5
_UNITS_A_MM = _UNITS_AN_INCH / 25.4
_PNG_SCALE = 5  # pixels to a unit, which makes 600 to an inch


def _paint(figure: Figure, device: QPaintDevice, size_mm: QSizeF, scale: float = 1) -> None:
    page = QRectF(QPointF(), size_mm * _UNITS_A_MM)
    margin = _MARGIN_MM * _UNITS_A_MM
    font = QFont(figure.font())
    font.setPixelSize(_LETTER_UNITS)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        painter.setFont(font)
        painter.fillRect(page.adjusted(0, 0, 1, 1), FOR_PRINT.paper)
        area = page.adjusted(margin, margin, -margin, -margin)
        figure.draw(Sketch(painter, area, FOR_PRINT, for_print=True))


def picture(figure: Figure, size_mm: QSizeF, scale: float = _PNG_SCALE) -> QImage:
    image = QImage((size_mm * _UNITS_A_MM * scale).toSize(), QImage.Format.Format_RGB32)
    _paint(figure, image, size_mm, scale)
    for set_dots in (image.setDotsPerMeterX, image.setDotsPerMeterY):
        set_dots(round(1000 * _UNITS_A_MM * scale))
    return image


def printed(figure: Figure, size_mm: QSizeF, ending: str) -> bytes:
    """The content of a file with that ending, which is one of FORMATS."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    if ending == ".svg":
        svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setResolution(_UNITS_AN_INCH)
        svg.setSize((size_mm * _UNITS_A_MM).toSize())
        svg.setViewBox(QRectF(0, 0, size_mm.width() * _UNITS_A_MM, size_mm.height() * _UNITS_A_MM))
        svg.setTitle(figure.TITLE)
        svg.setDescription("Drawn by phasegui")
        _paint(figure, svg, size_mm)
    elif ending == ".pdf":
        pdf = QPdfWriter(buffer)
        pdf.setResolution(_UNITS_AN_INCH)
        pdf.setPageSize(QPageSize(size_mm, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch))
        pdf.setPageMargins(QMarginsF())
        pdf.setTitle(figure.TITLE)
        _paint(figure, pdf, size_mm)
    else:
        picture(figure, size_mm).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())
