"""The visibility panel: the limit curves, their two companions, and the controls that they share."""

import math
from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton, QSlider, QTabBar, QToolButton, QWidget

from phasegui.core.visibility import height_from_k, limits
from phasegui.gui.kit.widgets import Choice, Line, Number, button, column, describe, heading, labelled, row
from phasegui.gui.limits.limit_plot import LimitPlot
from phasegui.gui.limits.side_view import SideView
from phasegui.gui.limits.sky_map import SkyMap
from phasegui.gui.state.session import State
from phasegui.work.desk import K_RANGE

_MOST_CURVES = 6
_SWITCHES = {
    "all_orbits": "All Orbits, to Beyond Geostationary",
    "log_axes": "Logarithmic Axes",
    "catalogue": "Mark the Catalogue's Satellites",
}
_DEPRESSION = "How far the Sun is below the observer's horizon. The sky is dark from about 18°."


class Visibility(QWidget):
    def __init__(self, state: State, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._state = state
        self.plot, self.side, self.sky = LimitPlot(state), SideView(state), SkyMap(state)
        self.readout = Line()
        self.tabs = QTabBar(drawBase=False, expanding=False)
        describe(self.tabs, "Visibility views")
        for title in ("Curves", "Side View", "Sky Map"):
            self.tabs.addTab(title)
        self.tabs.currentChanged.connect(self._show_tab)
        options = QPushButton("Options")
        describe(options, "Options of the curves", "Add or remove curves, and change the axes.")
        self.menu = QMenu(options)
        self.menu.aboutToShow.connect(self._fill_menu)
        options.setMenu(self.menu)
        enlarge = QToolButton()
        enlarge.setDefaultAction(actions["enlarge"])
        enlarge.setAccessibleName("Enlarge")

        self._sky_page = QWidget()
        self.colour = Choice({"": "phase angle", "size": "correction"}, "Colour of the sky map", width=9)
        self.colour.activated.connect(lambda index: state.explore(colour_by_correction=bool(index)))
        self.lowest = Number("Lowest elevation", "The sky below this elevation is left out.", (0, 80), 0, "°")
        self.lowest.valueChanged.connect(lambda value: state.explore(lowest_elevation_deg=value))
        column(self._sky_page, self.sky, row(self.colour, 1, labelled("above", self.lowest), self.lowest))

        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(900)  # tenths of a degree
        self.slider.setSingleStep(5)
        self.slider.setPageStep(50)
        describe(self.slider, "Sun's depression", _DEPRESSION)
        self.slider.valueChanged.connect(lambda tenths: state.explore(depression_deg=tenths / 10))
        self.depression = Number("Sun's depression in degrees", _DEPRESSION, (0, 90), 1, "°")
        self.depression.valueChanged.connect(lambda value: state.explore(depression_deg=value))
        self.k = Number("k", "The orbit's radius in Earth radii: 1 is the ground, 6.6 is geostationary.", K_RANGE, 3)
        self.k.setSingleStep(0.01)
        self.k.valueChanged.connect(lambda value: state.explore(k=value))
        self.back = button(
            "Back to Observation",
            lambda: state.explore(depression_deg=None, k=None),
            "Show the observation's own Sun and orbit again. Exploring never changes the observation.",
        )

        views = row(self.plot, self.side, self._sky_page)
        for index in range(3):
            views.setStretch(index, 1)
        controls = row(
            labelled("Sun down", self.slider), self.slider, self.depression, labelled("k", self.k), self.k, self.back
        )
        column(self, row(heading("Visibility limits"), self.tabs, 1, options, enlarge), views, self.readout, controls)
        for view in (self.plot, self.sky):
            view.hovered.connect(self._read_out)
        state.explored.connect(self._show)
        self._show_tab(0)
        self._show()

    def _show_tab(self, index: int) -> None:
        self.side.setVisible(index == 1)
        self._sky_page.setVisible(index == 2)

    def _fill_menu(self) -> None:
        state, menu = self._state, self.menu
        curves, swept = state.exploration.curves_deg, round(state.depression_deg, 1)
        menu.clear()
        add = menu.addAction(f"Add a Curve for {swept:g}°", partial(state.explore, curves_deg=(*curves, swept)))
        add.setEnabled(swept not in curves and len(curves) < _MOST_CURVES)
        for depression in curves:
            others = tuple(each for each in curves if each != depression)
            menu.addAction(f"Remove the Curve for {depression:g}°", partial(state.explore, curves_deg=others))
        menu.addSeparator()
        for name, title in _SWITCHES.items():
            is_on = getattr(state.exploration, name)
            action = menu.addAction(title, partial(state.explore, **{name: not is_on}))
            action.setCheckable(True)
            action.setChecked(is_on)

    def _show(self) -> None:
        state, options = self._state, self._state.exploration
        self.slider.blockSignals(True)
        self.slider.setValue(round(state.depression_deg * 10))
        self.slider.blockSignals(False)
        self.depression.show_value(state.depression_deg)
        self.k.show_value(state.k)
        self.lowest.show_value(options.lowest_elevation_deg)
        self.colour.setCurrentIndex(options.colour_by_correction)
        self.back.setEnabled(options.depression_deg is not None or options.k is not None)
        self._read_out("")

    def _read_out(self, hovered: str) -> None:
        k = self._state.k
        found = limits(self._state.depression_deg, k)
        seen = (
            f"γ from {found.min_phase_deg:.2f}° (at elevation {found.elevation_deg:.1f}°) to {found.max_phase_deg:.1f}°"
        )
        if math.isnan(found.min_phase_deg):
            seen = "no lit part of the orbit is above the horizon"
        self.readout.say(hovered or f"At k {k:.3f}, height {height_from_k(k):,.0f} km: {seen}")
