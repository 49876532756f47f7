"""Arrays of colours as pictures."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from phasegui.core.vectors import Floats
from phasegui.gui.drawing.sketch import square


def as_image(rgba: NDArray[np.uint8]) -> QImage:
    """From an array by row, column, and red, green, blue and opacity."""
    height, width, _ = rgba.shape
    return QImage(np.ascontiguousarray(rgba).data, width, height, 4 * width, QImage.Format.Format_RGBA8888).copy()


@lru_cache(maxsize=4)
def disc_grid(size: int) -> Floats:
    """The y and x of each pixel of a square picture, from -1 to 1."""
    return (np.indices((size, size)) + 0.5) * 2 / size - 1


@lru_cache(maxsize=4)
def _inside(size: int) -> Floats:
    """How much of each pixel lies within the disc, from 0 to 1."""
    return np.clip(0.5 + (1 - np.hypot(*disc_grid(size))) * size / 2, 0, 1)


def disc_image(rgba: NDArray[np.uint8]) -> QImage:
    """The round part of a square picture."""
    rgba[..., 3] = rgba[..., 3] * _inside(len(rgba))
    return as_image(rgba)


def draw_disc(painter: QPainter, centre: QPointF, radius: float, degrees: float, image: QImage) -> None:
    """Turned so that its x axis has that bearing."""
    painter.save()
    painter.translate(centre)
    painter.rotate(-degrees)
    painter.drawImage(square(QPointF(), radius), image)
    painter.restore()
