"""The card of the chosen point or image: its figures, its findings in whole sentences, and the event's four terms."""

import math

from PySide6.QtWidgets import QWidget

from phasegui.core.findings.finding import Finding, Severity
from phasegui.gui.kit.findings import FindingList
from phasegui.gui.kit.labels import SMALL, Note, describe, section
from phasegui.gui.kit.layout import Card, Scrolling, column
from phasegui.gui.kit.text_grid import TextGrid
from phasegui.gui.kit.voice import Controls
from phasegui.gui.kit.widgets import Bar, Bars
from phasegui.gui.triangulation import wording
from phasegui.gui.triangulation.controls import name_of
from phasegui.gui.triangulation.shown_event import ShownEvent, model_sigma_m
from phasegui.gui.triangulation.wording import UNKNOWN, metres
from phasegui.reduction.triangulation.detail import Rays

_ABOUT_SIGMAS = (
    "The sigma of the fit comes from the scatter of the images, and from the stated errors of clocks and places. "
    "That of the model is how far the point moves with half the spread among the models of reflection."
)


def _term_bar(event: ShownEvent, term: str) -> Bar:
    size_m = event.term_sizes_m[term]
    if math.isnan(size_m) or (term == "phase" and event.lacks_sphere):
        return Bar(term, 0, UNKNOWN)
    return Bar(term, size_m, metres(size_m) if size_m else "not needed")


def _clock_line(fitted: Finding) -> tuple[str, str]:
    values = fitted.values
    return str(values["station"]), f"{values['sign']}{values['size']} ± {values['sigma']} s"


class EventCard(Card):
    """It scrolls, so that no finding is ever cut short."""

    def __init__(self, controls: Controls) -> None:
        super().__init__("Point")
        self.words = Note(tone="ink")
        self.doubts = FindingList(controls)
        self.notes = FindingList(controls)
        self.figures = TextGrid()
        describe(self.figures, "Figures of the chosen row", _ABOUT_SIGMAS)
        self.clocks = TextGrid()
        self._clocks_title = section("Added to the clocks")
        self.terms = Bars("Size of each term", 4)
        about_terms = Note("The median error without each.", scale=SMALL)
        body = QWidget()
        parts = (self.doubts, self.words, self.figures, self._clocks_title, self.clocks, self.notes)
        column(body, *parts, section("The four terms"), self.terms, about_terms, 1)
        scrolling = Scrolling(body)
        self.holding(scrolling, stretched=scrolling)

    def _show_findings(self, findings: list[Finding]) -> None:
        """Doubts and faults stand above the figures, and notes below them."""
        self.doubts.show_findings([each for each in findings if each.severity is not Severity.NOTE])
        self.notes.show_findings([each for each in findings if each.severity is Severity.NOTE])

    def show_event(self, event: ShownEvent) -> None:
        self.terms.show_bars([_term_bar(event, term) for term in event.term_sizes_m], "phase")
        clocks = [_clock_line(each) for each in event.fitted_clocks]
        self.clocks.show_lines(clocks)
        self._clocks_title.setVisible(bool(clocks))

    def show_point(self, event: ShownEvent, index: int, rays: Rays | None) -> None:
        point = event.rows.row(index, named=True)
        self.title.say("Point")
        self.subtitle.say(wording.time_of_day(point["time_utc"]))
        self._show_findings(event.findings_of_point(index))
        if rays is None:
            self.words.say("")
            self.figures.show_lines([])
            return
        place = wording.latitude_and_longitude(point["latitude_deg"], point["longitude_deg"])
        self.words.say(
            f"{point['height_km']:,.3f} km above {place}. The rays are {point['convergence_deg']:.0f}° apart."
        )
        of_model = f"± {metres(model_sigma_m(rays))}" if event.has_bias else UNKNOWN
        self.figures.show_lines(
            [("Sigma of the fit", f"± {metres(point['sigma_m'])}"), ("Sigma of the model", of_model)]
        )

    def show_image(self, event: ShownEvent, index: int) -> None:
        image = event.images.row(index, named=True)
        item, _ = event.origin_of(index)
        self.title.say("Image")
        self.subtitle.say(f"{image['station']}, {wording.time_of_day(image['time_utc'])}")
        self._show_findings(event.findings_of_image(index))
        origin = f"Line {image['line']:,} of {name_of(item)}."
        self.words.say(f"{origin} You have left it out." if image["is_left_out"] else origin)
        noise = image["noise_arcsec"]
        self.figures.show_lines(
            [
                (f"Residual, {axis}", f"{wording.with_sigma(image[f'{axis}_arcsec'], noise)}″")
                for axis in ("east", "north")
            ]
        )
