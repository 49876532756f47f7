"""The inputs that the form and a plate's settings have in common, and the words that explain them."""

from collections.abc import Iterable

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFocusEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QLineEdit

from phasegui.core.reflectance import MODEL_TABLE, WHICH_MODEL
from phasegui.core.satellites import catalogue
from phasegui.gui.kit.labels import as_tooltip, describe
from phasegui.gui.kit.theme import current_theme
from phasegui.gui.kit.widgets import Choice
from phasegui.reduction.range_sources import RELATIVE_SIGMAS
from phasegui.reduction.spheres import RADIUS_RELATIVE_SIGMA

_DEFAULT_SIGMAS = ", ".join(f"{source.name.lower()} {sigma:.1%}" for source, sigma in RELATIVE_SIGMAS.items())
# field: its name and its explanation
TERMS = {
    "satellite": ("Satellite", "A name, NORAD number or COSPAR id. For any other sphere, type its radius."),
    "radius": ("Radius in metres", "Half the sphere's diameter. It overrides the catalogue's."),
    "model": ("Model", f"How the surface reflects sunlight. The models {WHICH_MODEL}"),
    "specular_fraction": ("Specular fraction", "The mirror-like share of the reflectance, from 0 to 1."),
    "time": ("Time", "When the image was taken, like 1967-03-14 09:14:40.5, an MJD, a JD or now. It places the Sun."),
    "time_scale": ("Time scale", "The clock that the time was read from. Most observations use UTC."),
    "ra": (
        "Right ascension",
        "The measured direction to the light: degrees (229.6) or hours (15:18:24.3). "
        "An RA and a Dec pasted together fill both fields.",
    ),
    "dec": ("Declination", "The measured direction to the light, in degrees: -0.388 or -00:23:18.3."),
    "frame": ("Frame", "The equator and equinox of the star positions that the plate was measured against."),
    "range": (
        "Range in kilometres",
        "The distance from camera to satellite. Leave it empty to get it from a station and an orbit or height.",
    ),
    "station": (
        "Station",
        "A place like 39.03 N 76.83 W, with any height in metres after it, or a remembered name or MPC code. "
        "With it, phasegui checks that the satellite could be seen, and can find the range.",
    ),
    "tle": ("Element set", "Paste a TLE here, or in any field. With a station, it gives the range."),
    "height_km": ("Orbit height in kilometres", "With a station, it gives an estimate of the range."),
    "sun_ra": ("Sun's right ascension", "A Sun from an almanac, in the observation's frame, as the report does it."),
    "sun_dec": ("Sun's declination", "Leave both of the Sun's fields empty to have it computed from the time."),
    "radius_sigma_m": (
        "Radius uncertainty in metres",
        f"One sigma. If empty, {RADIUS_RELATIVE_SIGMA:.0%} of the radius.",
    ),
    "range_sigma_km": ("Range uncertainty in kilometres", f"One sigma. If empty, by source: {_DEFAULT_SIGMAS}."),
    "precision": ("Measuring precision in arcseconds", "Your measuring error, to compare the correction with."),
}


class TextInput(QLineEdit):
    """A line of text for one of the TERMS, with its unit at the right."""

    def __init__(self, field: str, placeholder: str = "", unit: str = "") -> None:
        super().__init__(placeholderText=placeholder, maxLength=2000)
        describe(self, *TERMS[field])
        self.setAcceptDrops(False)  # so that a file dropped here reaches the window
        self._unit = unit
        self.setTextMargins(0, 0, self.fontMetrics().horizontalAdvance(unit), 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._unit:
            with QPainter(self) as painter:
                painter.setPen(current_theme().muted)
                painter.drawText(
                    self.rect().adjusted(0, 0, -7, 0),
                    Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter,
                    self._unit,
                )


class ListInput(Choice):
    """Free text, with a list to pick from."""

    def __init__(self, field: str, placeholder: str, names: Iterable[str] = ()) -> None:
        super().__init__({}, *TERMS[field])
        self.edit = TextInput(field, placeholder)
        self.setLineEdit(self.edit)
        self.setCompleter(None)  # type: ignore[arg-type]
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setMaxVisibleItems(25)
        self.offer(names)

    def focusInEvent(self, event: QFocusEvent) -> None:
        """The first click selects the name, so that typing replaces it."""
        super().focusInEvent(event)
        if event.reason() == Qt.FocusReason.MouseFocusReason:
            QTimer.singleShot(0, self, self.edit.selectAll)  # after the click has placed the cursor

    def offer(self, names: Iterable[str]) -> None:
        text = self.edit.text()
        self.clear()
        self.addItems(list(names))
        self.set_value(text)

    def value(self) -> str:
        return self.edit.text()

    def set_value(self, value: str | None) -> None:
        self.setCurrentIndex(self.findText(value or ""))
        self.edit.setText(value or "")
        self.edit.setCursorPosition(0)


def satellite_input(placeholder: str) -> ListInput:
    return ListInput("satellite", placeholder, [satellite.name for satellite in catalogue()])


def model_input(unset: str) -> Choice:
    """The models of reflection, after an entry with the title `unset` that chooses none."""
    choice = Choice({"": unset} | {name: name for name in MODEL_TABLE}, *TERMS["model"], width=6)
    for index, model in enumerate(MODEL_TABLE.values(), 1):
        choice.setItemData(index, as_tooltip(model.meaning), Qt.ItemDataRole.ToolTipRole)
    return choice
