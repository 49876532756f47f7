"""The FITS keywords for frames and times. Other formats borrow them for their metadata."""

import re
from collections.abc import Mapping
from typing import Any

from phasegui.core.timescales import DAY_S
from phasegui.files.astro.clock import JD_ORIGIN, Clock, seconds_in
from phasegui.text.numbers import one_cell
from phasegui.text.times import TimeStyle, parse_times
from phasegui.text.words import equinox_named, frame_named, scale_named, squash

_SYSTEM = ("RADESYS", "RADECSYS", "FRAME", "COORDSYS", "COOSYS", "REFERENCE_FRAME")
_EQUINOX = ("EQUINOX", "EPOCH")
_SCALE = ("TIMESYS", "TIME_SCALE", "TIMESCALE", "TIME_SYSTEM")
_ORIGINS = ("MJDREF", "MJDREFI", "MJDREFF", "JDREF", "JDREFI", "JDREFF", "DATEREF")
_KIND = {"fk4": "B", "fk4noe": "B", "fk5": "J"}


def frame_of(system: str, equinox: str) -> tuple[str, str]:
    """The frame by our name for it, or else by the file's; and any doubt about it."""
    word, year = squash(system.removeprefix("eq_")), re.fullmatch(r"([BJ]?) ?(\d{4}(?:\.\d*)?)", equinox.upper())
    if word not in ("", *_KIND):
        frame = frame_named(system) or system
        contradicted = frame == "icrs" and year and float(year[2]) != 2000
        return (
            frame,
            f"the file gives {system} and also the equinox {equinox}, which is ignored" if contradicted else "",
        )
    if equinox and not year:
        return frame_named(equinox) or f"{system} of the equinox {equinox}".strip(), ""
    doubt = "FK4-NO-E is read as FK4, from which it differs by up to 0.35″" * (word == "fk4noe")
    if not year:
        return frame_named(word[:3]) or "", doubt
    if word and year[1] not in ("", _KIND[word]):
        doubt = f"the file's system {system} and its equinox {equinox} do not go together"
    return equinox_named(f"{year[1] or _KIND.get(word, '')}{float(year[2]):.10g}") or f"the equinox {equinox}", doubt


def scale_of(text: str) -> str:
    """By our name for it, or else by the file's. ET is TT only here: in a title it may be a zone."""
    return "tt" if text.upper().startswith("ET") else scale_named(text) or text


class Keywords:
    def __init__(self, *levels: Mapping[Any, Any]) -> None:
        """The nearest level comes first: a column's own, its table's, the file's."""
        plain = ({str(key).upper(): value for key, value in level.items() if value is not None} for level in levels)
        self.levels = [
            {key: str(value).strip() for key, value in level.items() if str(value).strip()} for level in plain
        ]

    def below(self, nearest: Mapping[Any, Any]) -> "Keywords":
        return Keywords(nearest, *self.levels)

    def _found(self, names: tuple[str, ...]) -> tuple[str, dict[str, str]]:
        return next(((level[name], level) for level in self.levels for name in names if name in level), ("", {}))

    def get(self, *names: str) -> str:
        return self._found(names)[0]

    def number(self, *names: str, default: float = 0.0) -> float:
        return float(self.get(*names).upper().replace("D", "E") or default)

    @property
    def frame(self) -> tuple[str, str]:
        """A nearer statement takes what it leaves open from a farther one, unless that is about another system."""
        (system, of_system), (equinox, of_equinox) = self._found(_SYSTEM), self._found(_EQUINOX)
        if "EQUINOX" not in of_equinox and not re.fullmatch(r"[BJ]?\d{4}(?:\.\d*)?", equinox):
            equinox = ""  # EPOCH is an older word for it, but also a word for other things
        if system and equinox and of_system is not of_equinox:
            kind = _KIND.get(squash(system))
            if self.levels.index(of_system) < self.levels.index(of_equinox):
                other = Keywords(of_equinox).get(*_SYSTEM)
                equinox = equinox if kind and _KIND.get(squash(other or system)) == kind else ""
            elif not kind and frame_named(system):
                system = ""
        return frame_of(system, equinox)

    @property
    def column_frame(self) -> tuple[str, str]:
        """Nothing unless the nearest level has its own."""
        return self.frame if Keywords(self.levels[0]).get(*_SYSTEM, *_EQUINOX) else ("", "")

    @property
    def scale(self) -> str:
        return scale_of(self.get(*_SCALE))

    @property
    def stated(self) -> dict[str, Any]:
        """The fields of a table's Header."""
        frame, doubt = self.frame
        return {"frame": frame, "time_scale": self.scale, "doubts": {"frame": doubt} if doubt else {}}

    def _origin(self) -> tuple[float, float] | None:
        level = Keywords(self._found(_ORIGINS)[1])
        for name, (whole, rest) in (("MJDREF", (0.0, 0.0)), ("JDREF", JD_ORIGIN)):
            is_split = level.get(f"{name}I") and (level.get(f"{name}F") or not level.get(name))
            if is_split or level.get(name):
                first, second = (
                    (level.number(f"{name}I"), level.number(f"{name}F")) if is_split else (level.number(name), 0)
                )
                return whole + first, rest + second
        if not (date := level.get("DATEREF")):
            return None
        origin = parse_times(one_cell(date if "T" in date else f"{date}T00:00:00"), TimeStyle())
        if not origin.seconds[0] >= 0:
            raise ValueError(date)
        return float(origin.day[0]), float(origin.seconds[0]) / DAY_S

    @property
    def clock(self) -> Clock:
        unit = self.get("TIMEUNIT")
        try:
            origin = self._origin()
            offset = self.number("TIMEOFFS", "TIMEZERO") or self.number("TIMEZERI") + self.number("TIMEZERF")
            is_edge = self.number("TIMEDEL") and self.number("TIMEPIXR", default=0.5) != 0.5
        except ValueError as error:
            return Clock(fault=f"the file's time origin or offset cannot be read ({error})")
        return Clock(
            scale=Keywords(self.levels[0]).scale,
            counts_utc=self.scale in ("", "utc"),
            origin=origin,
            offset_s=offset * (seconds_in(unit or "s") or float("nan")) if offset else 0.0,
            unit=unit,
            position=self.get("TREFPOS", "TIMEREF"),
            doubt="the times are not for the middle of each exposure (TIMEPIXR), and are used as they are"
            * bool(is_edge),
        )
