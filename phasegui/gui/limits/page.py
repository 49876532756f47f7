"""The curves, the side view and the sky map, under one set of controls."""

import math
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSlider

from phasegui.core.satellites import catalogue
from phasegui.core.visibility import height_from_k, k_from_height, limits
from phasegui.gui.kit.labels import Line, describe, labelled
from phasegui.gui.kit.layout import GAP, Card, Split, column, row
from phasegui.gui.kit.widgets import Choice, Number, Segments, button
from phasegui.gui.limits.curves import Curves
from phasegui.gui.limits.side_view import SideFigure
from phasegui.gui.limits.sky_map import SkyMap
from phasegui.gui.state.page import BasePage
from phasegui.gui.state.session import Session
from phasegui.work.command import command
from phasegui.work.workspace import K_RANGE

_MOST_CURVES = 6
_SWITCHES = {
    "all_orbits": "All Orbits and Angles at Once",
    "log_axes": "Logarithmic Axes",
    "catalogue": "Name the Catalogue's Satellites",
    "plate": "Show the Open Plate's Rows",
}
_DEPRESSION = "How far the Sun is below the observer's horizon. The sky is dark from about 18°."
_K = "The orbit's radius in Earth radii: 1 is the ground, 6.6 is geostationary."
_GEOSTATIONARY_K = 6.618
# The slider for k is logarithmic in height, and the one for the Sun counts tenths of a degree.
_LEAST_HEIGHT = 0.01  # Earth radii
_STEPS_A_TENFOLD = 300
_LAST_K_STEP = 870
_STEPS_A_DEGREE = 10


def _k_at_step(step: int) -> float:
    return float(1 + _LEAST_HEIGHT * 10 ** (step / _STEPS_A_TENFOLD))


def _step_at_k(k: float) -> int:
    return round(_STEPS_A_TENFOLD * math.log10(max(k - 1, _LEAST_HEIGHT) / _LEAST_HEIGHT))


def _slider(name: str, explanation: str, last_step: int) -> QSlider:
    slider = QSlider(Qt.Orientation.Horizontal)
    slider.setMaximum(last_step)
    slider.setSingleStep(5)
    slider.setPageStep(50)
    describe(slider, name, explanation)
    return slider


class Page(BasePage):
    """Which phase angles can be seen of an orbit, under a Sun. Every control changes the session's Exploration."""

    HAS_TABLE = False

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        controls = self._controls_card()
        left = Split("limits-left", {self._curves_card(): 365, self._side_card(): 215}, across=False)
        views = Split("limits", {left: 760, self._sky_card(): 580})
        column(self, controls, views, margin=GAP, spacing=GAP).setStretchFactor(views, 1)
        self.setFocusProxy(self.slider)
        for view in (self.plot, self.sky):
            view.hovered.connect(self._read_out)
        session.explored.connect(self._show)

    def _controls_card(self) -> Card:
        explore = self.session.explore
        orbits = {str(k_from_height(each.height_km)): each.name for each in catalogue()}
        orbits[str(_GEOSTATIONARY_K)] = "Geostationary"
        self.orbit = Choice({"": "Orbit of…"} | orbits, "Orbit of a satellite", width=9)
        self.orbit.activated.connect(lambda index: explore(k=float(self.orbit.value()) if index else None))
        self.k_slider = _slider("k", _K, _LAST_K_STEP)
        self.k_slider.valueChanged.connect(lambda step: explore(k=_k_at_step(step)))
        self.k = Number("k", _K, K_RANGE, 3)
        self.k.setSingleStep(0.01)
        self.k.valueChanged.connect(lambda value: explore(k=value))

        self.slider = _slider("Sun's depression", _DEPRESSION, 90 * _STEPS_A_DEGREE)
        self.slider.valueChanged.connect(lambda step: explore(depression_deg=step / _STEPS_A_DEGREE))
        self.depression = Number("Sun's depression in degrees", _DEPRESSION, (0, 90), 1, "°")
        self.depression.valueChanged.connect(lambda value: explore(depression_deg=value))

        explanation = "Show the observation's own Sun and orbit again. Exploring never changes the observation."
        self.back = button("Reset to Observation", lambda: explore(depression_deg=None, k=None), explanation)
        self.readout = Line()
        orbit = (self.orbit, labelled(" k", self.k), self.k_slider, self.k)
        sun = (labelled("  Sun down", self.slider), self.slider, self.depression)
        return Card().holding(row(*orbit, *sun, self.back), self.readout)

    def _curves_card(self) -> Card:
        self.plot = Curves(self.session)
        options = button("Curves", lambda: None, "Add or remove curves, and change the axes.", "menu")
        self.menu = QMenu(options)
        self.menu.aboutToShow.connect(self._fill_menu)
        options.setMenu(self.menu)
        card = Card("Least phase angle", self.plot.reset, options)
        card.subtitle.say("scroll to zoom, drag to move")
        return card.holding(self.plot, stretched=self.plot)

    def _side_card(self) -> Card:
        self.side = SideFigure(self.session)
        card = Card("Side view")
        card.subtitle.say("to scale")
        return card.holding(self.side, stretched=self.side)

    def _sky_card(self) -> Card:
        explore = self.session.explore
        self.sky = SkyMap(self.session)
        self.colour = Segments({"phase": "Phase", "size": "Correction"}, "Colour of the sky map")
        self.colour.chosen.connect(lambda value: explore(colour_by_correction=value == "size"))
        self.lowest = Number("Lowest elevation", "The sky below this elevation is left out.", (0, 80), 0, "°")
        self.lowest.valueChanged.connect(lambda value: explore(lowest_elevation_deg=value))
        card = Card("Sky map", labelled("above", self.lowest), self.lowest, self.colour)
        return card.holding(self.sky, stretched=self.sky)

    def _fill_menu(self) -> None:
        session = self.session
        menu = self.menu
        curves = session.exploration.curves_deg
        now = round(session.depression_deg, 1)
        menu.clear()
        add = menu.addAction(f"Add a Curve for {now:g}°", partial(session.explore, curves_deg=(*curves, now)))
        add.setEnabled(now not in curves and len(curves) < _MOST_CURVES)
        for depression in curves:
            others = tuple(each for each in curves if each != depression)
            menu.addAction(f"Remove the Curve for {depression:g}°", partial(session.explore, curves_deg=others))
        menu.addSeparator()
        for name, title in _SWITCHES.items():
            is_on = getattr(session.exploration, name)
            action = menu.addAction(title, partial(session.explore, None, **{name: not is_on}))
            action.setCheckable(True)
            action.setChecked(is_on)

    def showEvent(self, _: object) -> None:
        self._show()

    def _show(self) -> None:
        if not self.isVisible():
            return
        session = self.session
        options = session.exploration
        with QSignalBlocker(self.slider), QSignalBlocker(self.k_slider):
            self.slider.setValue(round(session.depression_deg * _STEPS_A_DEGREE))
            self.k_slider.setValue(_step_at_k(session.k))
        if options.k is None:
            named = self.orbit.findText(session.form.known.name)
        else:
            named = self.orbit.findData(str(options.k))
        self.orbit.setCurrentIndex(max(named, 0))
        self.depression.show_value(session.depression_deg)
        self.k.show_value(session.k)
        self.lowest.show_value(options.lowest_elevation_deg)
        has_sphere = session.sphere is not None
        self.colour.buttons["size"].setEnabled(has_sphere)
        self.colour.set_value("size" if options.colour_by_correction and has_sphere else "phase")
        self.back.setEnabled(not session.follows_observation)
        self._read_out("")

    def _read_out(self, hovered: str) -> None:
        """The line tells of what is under the pointer, or else of the limits."""
        k = self.session.k
        depression = self.session.depression_deg
        found = limits(depression, k)
        seen = (
            f"it can be seen at γ from {found.min_phase_deg:.2f}° (at elevation {found.elevation_deg:.1f}°) to "
            f"{found.max_phase_deg:.1f}°"
        )
        if math.isnan(found.min_phase_deg):
            seen = "no lit part of the orbit is above the horizon"
        self.readout.say(
            hovered or f"At a height of {height_from_k(k):,.0f} km, with the Sun {depression:.1f}° down, {seen}."
        )

    def command_line(self, saved_work: Path | None) -> str:
        return command("limits", "--depression", f"{self.session.depression_deg:.6g}", "--k", f"{self.session.k:.7g}")
