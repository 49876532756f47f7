"""The result: the correction first, then the centre, the other models and the circumstances."""

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.reflectance import MODELS
from phasegui.gui.kit.field import dim
from phasegui.gui.kit.findings import FindingList
from phasegui.gui.kit.headline import HeadlineView
from phasegui.gui.kit.labels import Note, section
from phasegui.gui.kit.layout import Card, Scrolling, column
from phasegui.gui.kit.text_grid import TextGrid
from phasegui.gui.kit.voice import Controls, in_window
from phasegui.gui.kit.widgets import Bars, button
from phasegui.gui.state.session import Session
from phasegui.work.form.answer import Answer
from phasegui.work.form.fields import HORIZONTAL, TYPED
from phasegui.work.form.result_text import by_model, circumstances, decimals_of, in_full, sum_of, visibility

_NEEDED_FOR_FIELD = {
    "radius": "the radius, or a satellite of the catalogue",
    "specular_fraction": "the specular fraction",
    "time": "the time",
    "ra": "the direction",
    "dec": "the direction",
    "sun_ra": "both of the Sun's angles",
    "sun_dec": "both of the Sun's angles",
    "station": "the station",
    "range": "the range, or a station and an orbit",
}
_MOST_FAULTS_SHOWN = 2
"""Each is also shown at its own field."""
_WIDEST_LINE = "measured 00h 00m 00.0000s −00° 00′ 00.000″"


class Result(Card):
    """The form's answer. While the form is wrong, it says why, and the last good numbers stay in grey."""

    def __init__(self, session: Session, controls: Controls) -> None:
        self.copy_button = button("Copy", self.copy, "Copy the input and the result, at full precision.")
        super().__init__("Correction", self.copy_button)
        self._session = session
        self._state = session.form
        self._shown: Answer | None = None
        self.headline = HeadlineView()
        self.verdict = Note()
        self.warnings = FindingList(controls, scale=1)
        self._centre_title = section("Centre")
        self.sum = TextGrid(("muted", "ink", "ink", "ink", "muted"), bold=3)
        self.bars = Bars("Size by model", len(MODELS))
        self.circumstances = TextGrid()
        self.notes = FindingList(controls)
        self.faults = FindingList(controls, scale=1)
        self.lacking = Note()

        self.details = QWidget()
        column(
            self.details,
            *(self.verdict, self.warnings),
            *(self._centre_title, self.sum),
            *(section("By model"), self.bars),
            *(section("Circumstances"), self.circumstances, self.notes),
            spacing=5,
        )
        body = QWidget()
        column(body, self.headline, self.details, 1, spacing=6)
        body.setMinimumHeight(1)  # so that wrapped text takes only the height that it needs at this width
        self.numbers = Scrolling(body)
        self.holding(self.numbers, self.faults, self.lacking, 0, stretched=self.numbers)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance(_WIDEST_LINE) + 10)
        self._state.changed.connect(self._show)
        self._show()

    def copy(self) -> None:
        fields = self._state.fields
        answer = self._state.answer
        names = {"ra": "azimuth", "dec": "elevation"} if fields["frame"] == HORIZONTAL else {}
        typed = {names.get(name, name): fields[name] for name in TYPED if fields[name] != HORIZONTAL}
        QGuiApplication.clipboard().setText(in_full(answer.row, typed, [in_window(each) for each in answer.findings]))
        self._session.told.emit("The input and the result are on the clipboard.")

    def _show(self) -> None:
        has_faults = bool(self._state.answer.faults)
        good = self._state.last_good
        self.copy_button.setEnabled(not has_faults)
        self.subtitle.say("out of date" if has_faults and good else "", "warning")
        self.numbers.setVisible(good is not None)
        dim(has_faults, self.headline, self.details)
        self._show_why_not()
        if good and good is not self._shown:
            self._show_answer(good)
        self._shown = good

    def _show_why_not(self) -> None:
        """What is wrong comes first. What is only missing is listed once nothing is wrong."""
        faults = self._state.answer.faults
        empty = [name for name in _NEEDED_FOR_FIELD if name in faults and not self._state.fields[name].strip()]
        wrong: list[Finding] = [fault for name, fault in faults.items() if name not in empty]
        needs = dict.fromkeys(f"  • {_NEEDED_FOR_FIELD[name]}" for name in empty)
        self.faults.show_findings(wrong[:_MOST_FAULTS_SHOWN])
        self.lacking.say("\n".join(["The correction needs", *needs]) if needs and not wrong else "")

    def _show_answer(self, answer: Answer) -> None:
        values = answer.row
        self.headline.show_row(values)
        self.warnings.show_findings(answer.warnings)
        self.notes.show_findings([each for each in answer.findings if each.severity is Severity.NOTE])
        seen = visibility(values)
        if answer.warnings or not seen:
            self.verdict.say("")
        elif values["sunlit_fraction"] < 1:
            self.verdict.say(seen, "muted")
        else:
            self.verdict.say(f"✓ {seen}", "ok")

        total = sum_of(values)
        self._centre_title.say(f"Centre, {total.title}".upper())
        self.sum.show_lines(
            [
                ("", *total.axes),
                ("measured", *total.measured),
                ("add", *total.added),
                ("centre", *total.centre),
                ("", *total.in_degrees),
            ]
        )
        decimals = decimals_of(values)
        bars = [(model.title, model.arcsec, f"{model.arcsec:.{decimals}f}″") for model in by_model(values)]
        self.bars.show_bars(bars, values["model"])
        self.circumstances.show_lines(circumstances(values))
