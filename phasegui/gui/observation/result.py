"""The result: the correction first, then the centre, the other models and the circumstances."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from phasegui.core.reflectance import OUTLINE_MODELS, WHICH_MODEL
from phasegui.gui.kit.labels import SMALL, Line, Note, Text, for_window, section
from phasegui.gui.kit.layout import Card, Scrolling, column, row
from phasegui.gui.kit.text_grid import TextGrid
from phasegui.gui.kit.widgets import Bars, button
from phasegui.gui.state.session import Session
from phasegui.text.words import sentence
from phasegui.work.form.answer import HORIZONTAL, Answer
from phasegui.work.form.result_text import by_model, circumstances, decimals_of, headline, in_full, sum_of

_LACKING = {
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


class Result(Card):
    def __init__(self, session: Session) -> None:
        self.copy_button = button("Copy", self.copy, "Copy the input and the result, at full precision.")
        super().__init__("Correction", self.copy_button)
        self._session, self._state = session, session.form
        self.size_text, self.sigma, self.offset = (
            Text(scale=2.7, bold=True),
            Text(tone="muted", scale=1.1),
            Line(tone="muted"),
        )
        self.sigma.setToolTip("From the radius and the range. It leaves out the choice of model.")
        self.sigma.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self.sigma.setContentsMargins(4, 0, 0, 7)
        self._centre_title = section("Centre")
        self.sum = TextGrid(("muted", "ink", "ink", "ink", "muted"), bold=3)
        self.bars, self.facts = Bars("Size by model", 6), TextGrid()
        self.verdict, self.remarks, self.lacking = Note(), Note(scale=SMALL), Note()
        self.numbers, body = QWidget(), QWidget()
        parts = (self._centre_title, self.sum, section("By model"), self.bars, section("Circumstances"), self.facts)
        column(
            self.numbers, row(self.size_text, self.sigma, 1), self.offset, self.verdict, *parts, self.remarks, spacing=6
        )
        column(body, self.numbers, self.lacking, 1, spacing=10)
        self.holding(scroll := Scrolling(body), stretched=scroll)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("measured 00h 00m 00.0000s −00° 00′ 00.000″") + 10)
        self._shown: Answer | None = None
        self._state.changed.connect(self._show)
        self._show()

    def copy(self) -> None:
        fields, answer = dict(self._state.fields), self._state.answer
        names = {"ra": "azimuth", "dec": "elevation"} if fields["frame"] == HORIZONTAL else {}
        typed = {names.get(name, name): text for name, text in fields.items() if text != HORIZONTAL}
        QGuiApplication.clipboard().setText(in_full(answer.row, typed, list(map(for_window, answer.messages))))
        self._session.told.emit("The input and the result are on the clipboard.")

    def _why_not(self) -> list[str]:
        fields, faults = self._state.fields, self._state.answer.faults
        lacking = [name for name in _LACKING if name in faults and not fields[name].strip()]
        wrong = [sentence(for_window(text)) for name, text in faults.items() if name not in lacking]
        needs = "".join(f"\n  • {text}" for text in dict.fromkeys(map(_LACKING.get, lacking)))
        return wrong or [f"The correction needs{needs}"]

    def _show(self) -> None:
        answer, good = self._state.answer, self._state.last_good
        why = self._why_not() if answer.faults else []
        self.copy_button.setEnabled(not why)
        self.subtitle.say("out of date" if why and good else "", "warning")
        self.numbers.setVisible(good is not None)
        self.numbers.setEnabled(not why)
        self.lacking.say("\n".join(why))
        if good and good is not self._shown:
            self._show_numbers(good)
        self._shown = good

    def _show_numbers(self, answer: Answer) -> None:
        values, added = answer.row, sum_of(answer.row)
        size, sigma, offset = headline(values)
        self.size_text.say(size)
        self.sigma.say(sigma)
        self.offset.say(f"{offset} at the satellite, away from the Sun" if sigma else offset)
        self._centre_title.say(f"Centre, {added.title}".upper())
        self.sum.show_lines(
            [
                ("", *added.axes),
                ("measured", *added.measured),
                ("add", *added.added),
                ("centre", *added.centre),
                ("", *added.in_degrees),
            ]
        )
        self.bars.show_bars(
            [(model, each, f"{each:.{decimals_of(values)}f}″") for model, each in by_model(values)], values["model"]
        )
        self.facts.show_lines(list(circumstances(values)))
        if answer.warnings:
            self.verdict.say("⚠ " + sentence(for_window("; ".join(answer.warnings))), "warning")
        elif values["sunlit_fraction"] < 1:
            self.verdict.say(f"In the penumbra, {100 * values['sunlit_fraction']:.0f} % sunlit", "muted")
        else:
            sky = "in a dark sky" if values["sun_elevation_deg"] < -6 else "in bright twilight"
            self.verdict.say(
                "" if math.isnan(values["sunlit_fraction"]) else f"✓ Sunlit, and above the horizon {sky}", "ok"
            )
        remarks = list(map(for_window, answer.messages))
        if values["model"] in OUTLINE_MODELS and not any(WHICH_MODEL in each for each in remarks):
            remarks.append(f"The models {WHICH_MODEL}")
        self.remarks.say(" ".join(remarks))
