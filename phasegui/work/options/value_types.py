"""The types of value that options have."""

import math
import os
import time
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings import options as found
from phasegui.core.orientation import to_utc
from phasegui.core.station import Station
from phasegui.core.timescales import DAY_S, UNIX_MJD, Instants
from phasegui.text.encoding import is_text_encoding
from phasegui.text.numbers import one_cell, parse_lengths, parse_numbers
from phasegui.text.places import is_on_earth
from phasegui.text.times import TimeStyle, parse_times
from phasegui.work.options.option import ValueType
from phasegui.work.options.script_values import as_one_number, as_times, as_word

_LENGTH_UNITS = ("m", "km")
_ANY_SIZE = 1e15
"""Greater than any real length, and small enough that no formula overflows."""


@dataclass(frozen=True)
class Number(ValueType[float]):
    """One number within bounds. A length may be typed with its own unit, and a script may pass a Quantity."""

    unit: str
    """As astropy writes it, or "" for a pure number."""
    example: str
    least: float = 0
    greatest: float = _ANY_SIZE
    may_be_least: bool = True

    def read(self, given: object, name: str = "it") -> float:
        if not isinstance(given, str):
            value = as_one_number(given, self.unit, name)
        elif self.unit in _LENGTH_UNITS:
            value = parse_lengths(one_cell(given), "", self.unit, self.unit).item()
        else:
            value = parse_numbers(one_cell(given), ".").item()
        is_within = self.least <= value <= self.greatest and (self.may_be_least or value > self.least)
        if not is_within:
            quoted = given if isinstance(given, str) else f"{value:g}"
            raise InputError(found.BAD_NUMBER(given=quoted, bounds=self._bounds, example=self.example))
        return float(value)

    @property
    def _bounds(self) -> str:
        if self.greatest == _ANY_SIZE:
            lower = f"{self.least:g} or more" if self.may_be_least else f"above {self.least:g}"
            return f"of {self.unit}, {lower}" if self.unit else lower
        if self.may_be_least:
            return f"from {self.least:g} to {self.greatest:g}"
        return f"above {self.least:g}, up to {self.greatest:g}"


@dataclass(frozen=True)
class WholeNumber(ValueType[int]):
    """One of a few whole numbers."""

    least: int
    greatest: int

    def read(self, given: object, name: str = "it") -> int:
        value = parse_numbers(one_cell(given), ".").item() if isinstance(given, str) else as_one_number(given, "", name)
        if not (self.least <= value <= self.greatest and value == math.floor(value)):
            bounds = f"that is whole, from {self.least} to {self.greatest}"
            raise InputError(found.BAD_NUMBER(given=str(given), bounds=bounds, example=str(self.least)))
        return int(value)


@dataclass(frozen=True)
class Word(ValueType[str]):
    """One of a few words, in any letter case."""

    choices: tuple[str, ...]

    def read(self, given: object, name: str = "word") -> str:
        return as_word(given, self.choices, name)


class Text(ValueType[str]):
    """Any text, such as a name. A script may pass a number for it."""

    def read(self, given: object, name: str = "it") -> str:
        return str(given)


class Encoding(ValueType[str]):
    """The name of a text encoding."""

    def read(self, given: object, name: str = "it") -> str:
        if given != "" and not is_text_encoding(str(given)):
            raise InputError(found.BAD_ENCODING(given=str(given)))
        return str(given)


class Switch(ValueType[bool]):
    """On or off. On the command line, the flag alone turns it on."""

    def read(self, given: object, name: str = "it") -> bool:
        if not isinstance(given, Real | np.bool_):
            raise InputError(found.BAD_SWITCH())
        return bool(given)


class File(ValueType[Path]):
    """The path of a file that is read."""

    def read(self, given: object, name: str = "it") -> Path:
        if not isinstance(given, str | bytes | os.PathLike):
            raise InputError(found.BAD_PATH(given=f"{given!r:.60}"))
        return Path(os.fsdecode(given))

    def as_text(self, value: Path) -> str:
        return str(value.absolute())


class Time(ValueType[float]):
    """One instant, as an MJD in UTC. It may be given as a time, a date, a day number or "now"."""

    def read(self, given: object, name: str = "it") -> float:
        if isinstance(given, str) and given.strip().lower() == "now":
            return int(time.time()) / DAY_S + UNIX_MJD
        values, scales = as_times(given, None)
        if values.size != 1:
            raise InputError(found.NOT_ONE_VALUE(name=name, thing="time"))
        value = values.item()
        # A date alone is its midnight.
        readings = pl.Series([value, f"{value} 00:00"] if isinstance(value, str) else [value])
        clock = parse_times(readings, TimeStyle())
        if not clock.in_range.any():
            raise InputError(found.BAD_TIME(given=str(given)))
        utc: Instants = to_utc(clock[clock.in_range], str(scales.item()))
        return float(utc.mjd[0])


class Place(ValueType[Station | str]):
    """A station. Text stays text until the lists of stations are at hand, as it may be a name."""

    def read(self, given: object, name: str = "station") -> Station | str:
        if isinstance(given, Station):
            return given
        if hasattr(given, "to_geodetic"):  # an EarthLocation
            longitude, latitude, height = given.to_geodetic("WGS84")
            given = (latitude, longitude, height)
        parts = super().several(given)
        if len(parts) not in (2, 3):
            return str(given)
        numbers = [as_one_number(each, unit, name) for each, unit in zip(parts, ("deg", "deg", "m"), strict=False)]
        if len(numbers) == 3 and is_on_earth(*np.array(numbers)):
            latitude_deg, longitude_deg, height_m = numbers
            return Station(latitude_deg, longitude_deg, height_m)
        return ",".join(f"{each:.12f}" for each in numbers)  # to get the message that it would get if it were typed

    def as_text(self, value: Station | str) -> str:
        return value.coordinates if isinstance(value, Station) else value

    def several(self, given: object) -> list[object]:
        """Three numbers are one station, not three."""
        parts = super().several(given)
        are_numbers = all(isinstance(each, Real) or getattr(each, "ndim", 1) == 0 for each in parts)
        is_one_place = bool(parts) and are_numbers and not any(hasattr(each, "to_geodetic") for each in parts)
        return [given] if is_one_place else parts


class ChosenColumn(NamedTuple):
    """The user's choice of a column, or of several joined by +, for a role."""

    role: str
    names: str


class ColumnChoice(ValueType[ChosenColumn]):
    """ROLE=NAME. A script may pass a dictionary of several."""

    def read(self, given: object, name: str = "it") -> ChosenColumn:
        if isinstance(given, ChosenColumn):
            return given
        role, equals, names = str(given).partition("=")
        if not equals:
            raise InputError(found.BAD_COLUMN_CHOICE(given=str(given)))
        return ChosenColumn(role, names)

    def as_text(self, value: ChosenColumn) -> str:
        return f"{value.role}={value.names}"

    def several(self, given: object) -> list[object]:
        each_of = super().several
        if not isinstance(given, Mapping):
            return each_of(given)
        return [ChosenColumn(str(role), "+".join(map(str, each_of(names or "")))) for role, names in given.items()]
