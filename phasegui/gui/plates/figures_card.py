"""The card that shows one figure of the plate at a time."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtWidgets import QCheckBox, QStackedWidget, QWidget

from phasegui.gui.drawing.plot import Plot
from phasegui.gui.kit.labels import describe
from phasegui.gui.kit.layout import Card, row
from phasegui.gui.kit.widgets import Segments
from phasegui.gui.plates.plate_solution.view import PlateView
from phasegui.gui.plates.residuals.panel import ResidualsPanel, has_orbit, has_precise_orbit
from phasegui.gui.plates.time_plots import CorrectionPlot, PhasePlot
from phasegui.gui.plates.trail import Trail
from phasegui.gui.state.session import Session
from phasegui.work.overview import Overview


@dataclass(frozen=True)
class PlateFigure:
    """One choice of the card.

    Its widget follows the table through `session.open_plates`: it redraws on `corrected` and `row_changed`, marks
    `row`, and calls `select` when a point is clicked. It should leave slow work until it is shown.
    """

    title: str
    build: Callable[[Session], QWidget]
    applies: Callable[[Overview], bool] = lambda _: True
    """Whether the plate has what the figure needs. Its button is shown only then."""
    has_passes: bool = True
    """Whether it obeys the tick One pass."""
    comes_first: Callable[[Overview], bool] = lambda _: False
    """Whether it is the figure to show for that plate, until the user chooses one."""


def _is_in_x_and_y(shown: Overview) -> bool:
    return shown.plate.layout.is_in_x_and_y


FIGURES = (
    PlateFigure("Correction", lambda session: CorrectionPlot(session.open_plates)),
    PlateFigure("Phase", lambda session: PhasePlot(session.open_plates)),
    PlateFigure("Trail", lambda session: Trail(session.open_plates)),
    PlateFigure("Plate", PlateView, _is_in_x_and_y, has_passes=False, comes_first=_is_in_x_and_y),
    PlateFigure("Residuals", ResidualsPanel, has_orbit, comes_first=has_precise_orbit),
)


class FiguresCard(Card):
    """The figures that apply to the plate, with a button for each."""

    def __init__(self, session: Session, figures: Sequence[PlateFigure] = FIGURES) -> None:
        super().__init__()
        self._open_plates = session.open_plates
        self._figures = {figure.title: figure for figure in figures}
        self.widgets = {figure.title: figure.build(session) for figure in figures}
        self._stack = QStackedWidget()
        for widget in self.widgets.values():
            self._stack.addWidget(widget)
        self.choice = Segments({title: title for title in self._figures}, "Figures of the plate")
        self.choice.chosen.connect(self._choose)
        self._user_has_chosen = False
        self.one_pass = QCheckBox("One pass")
        describe(self.one_pass, "One pass", "Draw only the pass that the selected row belongs to.")
        self.one_pass.toggled.connect(self._open_plates.show_one_pass)
        self._plots: list[Plot] = self._stack.findChildren(Plot)
        for plot in self._plots:
            plot.show_reset_only_when_zoomed()
        resets = [plot.reset for plot in self._plots]
        self.holding(row(self.choice, 1), self._stack, row(self.one_pass, 1, *resets), stretched=self._stack)
        self._open_plates.corrected.connect(self._offer_figures)
        self._offer_figures()

    @property
    def current(self) -> QWidget:
        return self.widgets[self.choice.value()]

    def _choose(self, title: str) -> None:
        self._user_has_chosen = True
        self.show_figure(title)

    def show_figure(self, title: str) -> None:
        self.choice.set_value(title)
        self._stack.setCurrentWidget(self.widgets[title])
        for plot in self._plots:
            plot.go_home()
        self._offer_one_pass()

    def _offer_figures(self) -> None:
        """While a plate is being corrected for the first time, the buttons stay as they were."""
        shown = self._open_plates.shown
        if shown is None:
            return
        offered = [title for title, figure in self._figures.items() if figure.applies(shown)]
        for title, choice in self.choice.buttons.items():
            choice.setVisible(title in offered)
        first = [title for title in offered if self._figures[title].comes_first(shown)]
        if first and not self._user_has_chosen and self.choice.value() != first[0]:
            self.show_figure(first[0])
        elif self.choice.value() not in offered:
            self.show_figure(offered[0])
        self._offer_one_pass()

    def _offer_one_pass(self) -> None:
        shown = self._open_plates.shown
        has_several = shown is not None and shown.pass_count > 1
        is_obeyed = self._figures[self.choice.value()].has_passes
        self.one_pass.setVisible(is_obeyed and (has_several or self.one_pass.isChecked()))
