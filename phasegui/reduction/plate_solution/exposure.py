"""When an image was exposed, as its header says."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.core.orientation import to_utc
from phasegui.core.timescales import DAY_S, SCALES, Instants
from phasegui.files.astro.keywords import scale_of
from phasegui.reduction.plate_solution.cards import HeaderCard
from phasegui.text.numbers import one_cell
from phasegui.text.times import TimeStyle, format_times, parse_times

SHARE_TO_MIDDLE = {"start": 0.5, "middle": 0.0, "end": -0.5}
"""For each instant of an exposure, the share of its length that leads from there to the middle."""
_TIME_KEYWORDS = {
    **dict.fromkeys(("DATE-AVG", "DATE-MID", "MJD-AVG", "MJD-MID", "JD-AVG", "JD-MID"), "middle"),
    "DATE-BEG": "start",
    "DATE-OBS": "",
    "MJD-BEG": "start",
    "MJD-OBS": "",
    **dict.fromkeys(("DATE-END", "MJD-END"), "end"),
    **dict.fromkeys(("JD-OBS", "JD", "MJD"), ""),
}
"""The best come first, each with the instant that its name states."""
_CLOCK_KEYWORDS = {"TIME-OBS": "", "TIME-BEG": "start", "UTSTART": "start", "UT-OBS": "", "UTC-OBS": "", "UT": ""}
"""Those that hold the time of day, where DATE-OBS is only a date."""
_LENGTH_KEYWORDS = ("EXPTIME", "EXPOSURE", "XPOSURE", "EXP_TIME", "EXP-TIME")
_INSTANT_WORDS = {"start": r"start|begin|\bopen", "middle": r"\bmid|cent(?:er|re)|average", "end": r"\bend|stop|close"}
_OLD_DATE = re.compile(r"(\d\d?)/(\d\d?)/(\d{2,3})")
"""Day, month and the years since 1900, as FITS had it until 1999."""
_SAME_TIME_S = 1.0
"""Clocks in headers are often cut to whole seconds."""


@dataclass(frozen=True)
class _Reading:
    """One time that a header gives."""

    keyword: str
    clock: Instants
    rounding_s: float
    instant: str
    """A key of SHARE_TO_MIDDLE, or "" if it is not known."""
    why: str = "as the header says"
    is_standard: bool = False
    """The FITS standard makes it the start, unless the header says otherwise (version 4.0, section 4.4.2.2)."""

    def seconds_after(self, other: "_Reading") -> float:
        return float(seconds_between(other.clock, self.clock)[0])


@dataclass(frozen=True)
class Exposure:
    middle: Instants
    """In UTC. It holds one instant."""
    length_s: float
    """NaN if it is not known."""
    account: Finding
    """The note on how the middle was found."""
    doubts: tuple[Finding, ...]


def seconds_between(earlier: Instants, later: Instants) -> np.ndarray:
    """A leap second between them is not counted."""
    return (later.day - earlier.day) * DAY_S + (later.seconds - earlier.seconds)


def _instant_in(*comments: str) -> str | None:
    """None if the comments name more than one."""
    named = [instant for instant, words in _INSTANT_WORDS.items() if re.search(words, " ".join(comments).lower())]
    return None if len(named) > 1 else "".join(named)


def _iso_date(text: str) -> str:
    if not (match := _OLD_DATE.fullmatch(text)):
        return text
    day, month, years = map(int, match.groups())
    return f"{years + (1900 if years >= 57 else 2000)}-{month:02}-{day:02}"


def _readings(cards: Mapping[str, HeaderCard]) -> Iterator[_Reading]:
    for keyword, instant in _TIME_KEYWORDS.items():
        if not (card := cards.get(keyword)):
            continue
        text = _iso_date(card.value)
        comment = card.comment
        is_standard = keyword in ("DATE-OBS", "MJD-OBS")
        if keyword == "DATE-OBS" and ":" not in text:
            if not (clock_card := next((cards[each] for each in _CLOCK_KEYWORDS if each in cards), None)):
                continue
            text = f"{text} {clock_card.value.rpartition('T')[2]}"
            comment = clock_card.comment if _instant_in(clock_card.comment) else f"{comment} {clock_card.comment}"
            keyword = clock_card.keyword
            instant = _CLOCK_KEYWORDS[keyword]
            is_standard = False
        clock = parse_times(one_cell(text), TimeStyle())
        if clock.in_range[0] and not re.search(r"(?i)local|helio|bary", comment):
            rounding_s = DAY_S / 10 ** len(text.partition(".")[2]) if card.number else 0.0
            stated = instant or _instant_in(comment)
            yield _Reading(keyword, clock, rounding_s, stated or "", is_standard=is_standard and stated is not None)


def _length_s(cards: Mapping[str, HeaderCard], readings: list[_Reading]) -> float:
    for keyword in _LENGTH_KEYWORDS:
        if (card := cards.get(keyword)) and card.number is not None and 0 <= card.number < 1e8:
            for words, seconds in ((r"\bms(?:ec)?\b|millisec", 1e-3), (r"\bus\b|microsec", 1e-6), (r"\bmin", 60.0)):
                if re.search(words, card.comment.lower()):
                    return card.number * seconds
            return card.number
    start = next((each for each in readings if each.instant == "start" or each.is_standard), None)
    end = next((each for each in readings if each.instant == "end"), None)
    return end.seconds_after(start) if start and end and end.seconds_after(start) > 0 else np.nan


def _with_instant(reading: _Reading, others: list[_Reading], length_s: float) -> _Reading:
    """Another card with the same time may say which instant that is."""
    if reading.instant:
        return reading
    for other in others:
        slack_s = _SAME_TIME_S + other.rounding_s
        if other.instant and abs(other.seconds_after(reading)) <= slack_s < length_s / 2:
            return replace(reading, instant=other.instant, why=f"as the header says of {other.keyword}")
    return replace(reading, instant="start", why="by the FITS standard") if reading.is_standard else reading


def read_exposure(cards: Mapping[str, HeaderCard], header_time: str | None, time_scale: str | None) -> Exposure:
    """The last two are the user's, and win over the header. Raises InputError if the time is missing or unclear."""
    readings = [each for each in _readings(cards) if each.rounding_s <= _SAME_TIME_S]
    if not readings:
        card = next((cards[keyword] for keyword in _TIME_KEYWORDS if keyword in cards), None)
        unusable = card and found.HEADER_TIME_UNUSABLE(keyword=card.keyword, value=card.value)
        raise InputError(unusable or found.NO_TIME_ANYWHERE())
    stated_scale = scale_of(cards["TIMESYS"].value) if "TIMESYS" in cards else None
    scale = time_scale or stated_scale or "utc"
    if scale not in SCALES:
        raise InputError(found.HEADER_TIME_UNUSABLE(keyword="TIMESYS", value=scale))

    length_s = _length_s(cards, readings)
    best, *others = readings
    if header_time:
        # The user's word is about the header's plain time, and not about one whose name already says what it is.
        plain = next((each for each in readings if not _TIME_KEYWORDS.get(each.keyword)), best)
        best = replace(plain, instant=header_time, why="as you said")
        others = []
    best = _with_instant(best, others, length_s)
    if not best.instant and length_s != 0:
        raise InputError(found.HEADER_TIME_UNCLEAR(keyword=best.keyword))

    def to_middle_s(reading: _Reading) -> float:
        return SHARE_TO_MIDDLE.get(reading.instant, 0) * float(np.nan_to_num(length_s))

    doubts = [found.EXPOSURE_LENGTH_UNKNOWN()] if np.isnan(length_s) and best.instant != "middle" else []
    if stated_scale and stated_scale != scale:
        doubts.append(found.HEADER_SCALE_OVERRULED(chosen=scale.upper(), stated=cards["TIMESYS"].value))
    for other in others:
        apart_s = abs(other.seconds_after(best) + to_middle_s(other) - to_middle_s(best))
        leeway_s = 0 if other.instant else length_s / 2
        if not np.isnan(length_s) and apart_s > _SAME_TIME_S + other.rounding_s + leeway_s:
            doubts.append(found.HEADER_TIMES_DISAGREE(keyword=best.keyword, other=other.keyword))
            break
    middle = to_utc(Instants.after(best.clock.day, best.clock.seconds + to_middle_s(best)), scale)
    account = found.HEADER_TIME(
        time=format_times(middle)[0], keyword=best.keyword, instant=best.instant or "middle", why=best.why
    )
    return Exposure(middle, length_s, account, tuple(doubts))
