"""The curves, the side view and the sky map, under one set of controls."""

import math
from collections.abc import Callable, Mapping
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
from phasegui.gui.limits.side_view import SideView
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
_K_STEPS = 300  # for each tenfold height, from k = 1.01


def _slider(name: str, explanation: str, most: int, moved: Callable[[int], None]) -> QSlider:
    slider = QSlider(Qt.Orientation.Horizontal)
    slider.setMaximum(most)
    slider.setSingleStep(5)
    slider.setPageStep(50)
    describe(slider, name, explanation)
    slider.valueChanged.connect(moved)
    return slider


class Page(BasePage):
    HAS_TABLE = False

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__(session, actions)
        explore = session.explore
        orbits = {str(k_from_height(each.height_km)): each.name for each in catalogue()} | {"6.618": "Geostationary"}
        self.orbit = Choice({"": "Orbit of…"} | orbits, "Orbit of a satellite", width=9)
        self.orbit.activated.connect(lambda index: explore(k=float(self.orbit.value()) if index else None))
        self.k_slider = _slider(
            "k", _K, round(2.9 * _K_STEPS), lambda step: explore(k=1 + 0.01 * 10 ** (step / _K_STEPS))
        )
        self.k = Number("k", _K, K_RANGE, 3)
        self.k.setSingleStep(0.01)
        self.k.valueChanged.connect(lambda value: explore(k=value))
        self.slider = _slider("Sun's depression", _DEPRESSION, 900, lambda tenths: explore(depression_deg=tenths / 10))
        self.depression = Number("Sun's depression in degrees", _DEPRESSION, (0, 90), 1, "°")
        self.depression.valueChanged.connect(lambda value: explore(depression_deg=value))
        explanation = "Show the observation's own Sun and orbit again. Exploring never changes the observation."
        self.back = button("Reset to Observation", lambda: explore(depression_deg=None, k=None), explanation)
        self.readout = Line()
        sun = (labelled("  Sun down", self.slider), self.slider, self.depression)
        controls = Card().holding(
            row(self.orbit, labelled(" k", self.k), self.k_slider, self.k, *sun, self.back), self.readout
        )

        self.plot, self.side, self.sky = Curves(session), SideView(session), SkyMap(session)
        options = button("Curves", lambda: None, "Add or remove curves, and change the axes.", "menu")
        self.menu = QMenu(options)
        self.menu.aboutToShow.connect(self._fill_menu)
        options.setMenu(self.menu)
        curves = Card("Least phase angle", self.plot.reset, options).holding(self.plot, stretched=self.plot)
        curves.subtitle.say("scroll to zoom, drag to move")
        side = Card("Side view").holding(self.side, stretched=self.side)
        side.subtitle.say("to scale")
        self.colour = Segments({"phase": "Phase", "size": "Correction"}, "Colour of the sky map")
        self.colour.chosen.connect(lambda value: explore(colour_by_correction=value == "size"))
        self.lowest = Number("Lowest elevation", "The sky below this elevation is left out.", (0, 80), 0, "°")
        self.lowest.valueChanged.connect(lambda value: explore(lowest_elevation_deg=value))
        sky = Card("Sky map", labelled("above", self.lowest), self.lowest, self.colour).holding(
            self.sky, stretched=self.sky
        )
        views = Split("limits", {Split("limits-left", {curves: 365, side: 215}, across=False): 760, sky: 580})
        column(self, controls, views, margin=GAP, spacing=GAP).setStretch(1, 1)
        self.setFocusProxy(self.slider)
        for view in (self.plot, self.sky):
            view.hovered.connect(self._read_out)
        session.explored.connect(self._show)
        self._show()

    def _fill_menu(self) -> None:
        session, menu = self.session, self.menu
        curves, swept = session.exploration.curves_deg, round(session.depression_deg, 1)
        menu.clear()
        add = menu.addAction(f"Add a Curve for {swept:g}°", partial(session.explore, curves_deg=(*curves, swept)))
        add.setEnabled(swept not in curves and len(curves) < _MOST_CURVES)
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
        session, options = self.session, self.session.exploration
        with QSignalBlocker(self.slider), QSignalBlocker(self.k_slider):
            self.slider.setValue(round(session.depression_deg * 10))
            self.k_slider.setValue(round(_K_STEPS * math.log10(max(session.k - 1, 0.01) / 0.01)))
        named = (
            self.orbit.findText(session.form.known.name) if options.k is None else self.orbit.findData(str(options.k))
        )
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
        k, depression = self.session.k, self.session.depression_deg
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
