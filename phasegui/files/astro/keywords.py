"""The FITS keywords for frames and times. Other formats borrow them for their metadata."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from phasegui.core.findings.files import TIMES_NOT_MID_EXPOSURE, UNREADABLE_TIME_ORIGIN
from phasegui.core.timescales import DAY_S
from phasegui.files.astro.stated_frames import EQUINOX_LETTERS, StatedFrame, stated_frame
from phasegui.files.astro.time_system import JD_ORIGIN, MJD_ORIGIN, Origin, TimeSystem, seconds_in
from phasegui.files.table import Statements
from phasegui.text.numbers import one_cell
from phasegui.text.times import TimeStyle, parse_times
from phasegui.text.words import frame_named, scale_named, squash

_SYSTEM = ("RADESYS", "RADECSYS", "FRAME", "COORDSYS", "COOSYS", "REFERENCE_FRAME")
_EQUINOX = ("EQUINOX", "EPOCH")
_SCALE = ("TIMESYS", "TIME_SCALE", "TIMESCALE", "TIME_SYSTEM")
_ORIGINS = ("MJDREF", "MJDREFI", "MJDREFF", "JDREF", "JDREFI", "JDREFF", "DATEREF")
_MID_EXPOSURE = 0.5  # TIMEPIXR is 0 for an exposure's start and 1 for its end


def scale_of(text: str) -> str:
    """A time scale by our name for it, or else by the file's. ET is TT only here: in a title it may be a zone."""
    return "tt" if text.upper().startswith("ET") else scale_named(text) or text


def _as_texts(level: Mapping[str, object]) -> dict[str, str]:
    texts = {str(key).upper(): str(value).strip() for key, value in level.items() if value is not None}
    return {key: text for key, text in texts.items() if text}


class _Found(NamedTuple):
    value: str
    depth: int
    """The number of its level, from 0 for the nearest."""
    level: Mapping[str, str]


class Keywords:
    """Metadata on several levels, of which the nearest comes first and wins: a column's, its table's, the file's."""

    def __init__(self, *levels: Mapping[str, object]) -> None:
        self._levels = [_as_texts(level) for level in levels]

    def with_nearer(self, level: Mapping[str, object]) -> "Keywords":
        return Keywords(level, *self._levels)

    def _find(self, names: tuple[str, ...]) -> _Found:
        for depth, level in enumerate(self._levels):
            for name in names:
                if name in level:
                    return _Found(level[name], depth, level)
        return _Found("", len(self._levels), {})

    def get(self, *names: str) -> str:
        """The nearest value under any of the names, which are in capitals; or "" if there is none."""
        return self._find(names).value

    def number(self, *names: str, default: float = 0.0) -> float:
        """Like `get`. Raises ValueError for a value that is no number."""
        return float(self.get(*names).upper().replace("D", "E") or default)  # Fortran writes 1.5D3

    @property
    def frame(self) -> StatedFrame:
        """A nearer statement takes what it leaves open from a farther one, unless that is about another system."""
        system = self._find(_SYSTEM)
        equinox = self._find(_EQUINOX)
        # EPOCH is an older word for the equinox, but also a word for other things.
        is_equinox = "EQUINOX" in equinox.level or re.fullmatch(r"[BJ]?\d{4}(?:\.\d*)?", equinox.value)
        if not is_equinox:
            return stated_frame(system.value, "")
        letter = EQUINOX_LETTERS.get(squash(system.value))
        if system.depth < equinox.depth:
            system_of_equinox = Keywords(equinox.level).get(*_SYSTEM) or system.value
            if not letter or EQUINOX_LETTERS.get(squash(system_of_equinox)) != letter:
                return stated_frame(system.value, "")
        elif equinox.depth < system.depth and not letter and frame_named(system.value):
            return stated_frame("", equinox.value)
        return stated_frame(system.value, equinox.value)

    @property
    def own_frame(self) -> StatedFrame:
        """The frame, if the nearest level says anything about it."""
        return self.frame if self._find((*_SYSTEM, *_EQUINOX)).depth == 0 else StatedFrame()

    @property
    def scale(self) -> str:
        return scale_of(self.get(*_SCALE))

    def for_table(self) -> Statements:
        statements = self.frame.for_table()
        statements["time_scale"] = self.scale
        return statements

    def _origin(self) -> Origin | None:
        """From the nearest level that has one. The order of preference is that of the FITS standard, section 9.2.2."""
        level = Keywords(self._find(_ORIGINS).level)
        for name, zero in (("MJDREF", MJD_ORIGIN), ("JDREF", JD_ORIGIN)):
            if level.get(f"{name}I") and (level.get(f"{name}F") or not level.get(name)):
                return zero.later_by(level.number(f"{name}I"), level.number(f"{name}F"))
            if level.get(name):
                return zero.later_by(level.number(name))
        date = level.get("DATEREF")
        if not date:
            return None
        instant = parse_times(one_cell(date if "T" in date else f"{date}T00:00:00"), TimeStyle())
        if math.isnan(instant.seconds[0]):
            raise ValueError(date)
        return Origin(float(instant.day[0]), float(instant.seconds[0]) / DAY_S)

    @property
    def time_system(self) -> TimeSystem:
        """Of the column whose keywords are the nearest level."""
        try:
            origin = self._origin()
            offset = self.number("TIMEOFFS", "TIMEZERO") or self.number("TIMEZERI") + self.number("TIMEZERF")
            is_off_centre = self.number("TIMEDEL") and self.number("TIMEPIXR", default=_MID_EXPOSURE) != _MID_EXPOSURE
        except ValueError as error:
            return TimeSystem(fault=UNREADABLE_TIME_ORIGIN(text=str(error)))
        unit = self.get("TIMEUNIT")
        unit_s = seconds_in(unit or "s") or math.nan
        return TimeSystem(
            scale=self.scale if self._find(_SCALE).depth == 0 else "",
            counts_utc=self.scale in ("", "utc"),
            origin=origin,
            offset_s=offset * unit_s if offset else 0.0,
            unit=unit,
            position=self.get("TREFPOS", "TIMEREF"),
            doubt=TIMES_NOT_MID_EXPOSURE() if is_off_centre else None,
        )
