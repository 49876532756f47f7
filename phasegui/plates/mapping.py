"""Which of a table's columns play which role."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

from phasegui.core.errors import InputError
from phasegui.plates.columns import ROLES, Meaning, meanings, stated_unit, unit_named
from phasegui.plates.table import Header, cell_key
from phasegui.plates.words import frame_named, model_named, scale_named, squash

_PLAINEST = ("time_utc", "ra_deg", "dec_deg", "range_km", "radius_m", "satellite", "station")
_CLOCK_ONLY = r"(?i)^(?:1899-12-3[01].)?[0-9]{1,2} ?[:h][0-9:.,hms ]+[a-z. ]*(?:[+-][0-9:]+)?$"
_DATE_ONLY = r"(?i)^(?:[0-9]{8}|[0-9]{4}[-/][0-9]{3}|\w+[-/., ]+\w+[-/., ]+[0-9]+|[3-8][0-9]{4}(?:\.0)?)$"
_MIDNIGHT = r"[T ]00:00:00(?:\.0+)?$"


class Question(InputError):
    """The file leaves something open that only the user can settle."""


@dataclass
class Mapping:
    columns: dict[str, tuple[int, ...]] = field(default_factory=dict)
    """Several columns of one role are read as one text, joined by spaces."""
    units: dict[str, str] = field(default_factory=dict)
    frame: str = ""
    messages: list[str] = field(default_factory=list)


def is_our_output(header: Header) -> bool:
    return {"dra_cosdec_arcsec", "ra_corrected_deg", "range_source"} <= {name.lower() for name in header.names}


def labelled(header: Header, index: int) -> str:
    """A column's name with its unit, if that is stated apart."""
    name, unit = header.names[index], header.units[index]
    return f"{name} ({unit})" if unit and unit_named(unit) != (stated_unit(name) or None) else name


def _most(cells: pl.Series, pattern: str) -> bool:
    return 2 * cells.str.contains(pattern).sum() > cells.count()


class _Mapper:
    def __init__(self, header: Header, sample: pl.DataFrame, chosen: dict[str, str]) -> None:
        self.header, self.sample, self.result = header, sample.head(500), Mapping()
        self.chosen = {role: self._indices(role, names) for role, names in chosen.items()}
        taken = {index for indices in self.chosen.values() for index in indices}
        self.found: dict[str, dict[int, Meaning]] = {}
        for index, name in enumerate(header.names):
            if index not in taken:
                for meaning in self._meanings(index, name):
                    self.found.setdefault(meaning.role, {})[index] = meaning

    def _meanings(self, index: int, name: str) -> tuple[Meaning, ...]:
        # A unit that we do not know, such as miles, keeps a quantity from its role. Other roles have no unit.
        plain = [each for each in meanings(name) if each.role in ("time", "satellite", "station", "frame")]
        return meanings(labelled(self.header, index)) or tuple(plain)

    def _indices(self, role: str, names: str) -> tuple[int, ...]:
        if role not in ROLES:
            raise InputError(f'"{role}" is no role for a column. The roles are {", ".join(ROLES)}.')
        known = {str(index + 1): index for index in range(len(self.header.names))}
        known |= {squash(name): index for index, name in enumerate(self.header.names)}
        exact = {name: index for index, name in enumerate(self.header.names)}
        indices = []
        for name in [names] if names in exact else filter(None, names.split("+")):
            index = exact.get(name, known.get(squash(name)))
            if index is None:
                raise Question(f'There is no column "{name}" for {role}. The columns are {listed(self.header)}.')
            indices.append(index)
        return tuple(indices)

    def cells(self, index: int) -> pl.Series:
        return self.sample[cell_key(index)]

    def best(self, role: str, keep: Callable[[int, Meaning], bool] = lambda *_: True) -> int | None:
        found = {index: meaning for index, meaning in self.found.get(role, {}).items() if keep(index, meaning)}
        names = self.header.names
        order = sorted(found, key=lambda i: (not self.cells(i).count(), names[i] not in _PLAINEST, found[i].rank))
        if order and role in ("time", "ra", "dec", "range") and role not in self.chosen:
            if f"{names[order[0]]}_2" in names:
                raise Question(f'Two columns are named "{names[order[0]]}". Choose one (--column {role}=NUMBER).')
            if len(order) > 1 and names[order[0]] not in _PLAINEST:
                self.result.messages.append(
                    f'{ROLES[role]} is read from "{names[order[0]]}", not "{names[order[1]]}" '
                    f"(--column {role}=NAME chooses)."
                )
        return order[0] if order else None

    def take(self, role: str, keep: Callable[[int, Meaning], bool] = lambda *_: True) -> None:
        if (index := self.best(role, keep)) is not None:
            self.result.columns[role] = (index,)

    def angle(self, role: str) -> None:
        """In one column, or in two or three."""
        found = self.found.get(role, {})
        minutes, seconds = (next((i for i in found if found[i].unit == unit), None) for unit in ("minutes", "seconds"))
        if minutes is not None and minutes - 1 in found:
            self.result.columns[role] = (minutes - 1, minutes, *([] if seconds is None else [seconds]))
        else:
            self.take(role, lambda _, meaning: meaning.unit not in ("minutes", "seconds"))

    def time(self) -> None:
        first = {role: min(found) for role, found in self.found.items()}
        named = [index for index in self.found.get("time", {}) if not self.is_equinox(index)]
        clocks = [index for index in named if _most(self.cells(index), _CLOCK_ONLY)]
        dates = [
            index
            for index in named
            if _most(self.cells(index), _DATE_ONLY) or (clocks and _most(self.cells(index), _MIDNIGHT))
        ]
        whole = [index for index in named if index not in clocks + dates and self.cells(index).count()]
        packed = [index for index in whole if _most(self.cells(index), r"^[0-9]{2}[ .]?[0-9]{2}[ .]?[0-9]{2}\b")]

        date = tuple(dates[:1])
        for parts in (("year", "month", "day"), ("year", "doy")):
            if not date and all(part in first for part in parts):
                date = tuple(first[part] for part in parts)
        clock = tuple((clocks + packed)[:1]) or self._clock_parts(first)
        if "time" in self.chosen and not (
            self.chosen["time"] and _most(self.cells(self.chosen["time"][0]), _CLOCK_ONLY)
        ):
            return
        if date and (clock or "time" in self.chosen):
            self.result.columns |= {"date": date, "time": clock}
        elif len(date) > 1 and not whole:
            self.result.columns["date"] = date
        else:
            self.take("time", lambda index, _: index in (whole or dates or named))

    def _clock_parts(self, first: dict[str, int]) -> tuple[int, ...]:
        if "hour" not in first:
            return (first["sod"],) if "sod" in first else ()
        hour = first["hour"]
        after = " ".join(squash(name) for name in self.header.names[hour + 1 : hour + 3])
        match = re.match(r"m(?:m2?|i|n|in|inutes?)?\b( s(?:s|e[ck](?:onds?|unden?)?)?$)?", after)
        return tuple(range(hour, hour + 2 + bool(match[1]))) if match else ()

    def is_equinox(self, index: int) -> bool:
        return _most(self.cells(index), r"(?i)^[bj]?(?:1950|2000)(?:\.0+)?$")

    def vocabulary(self, role: str, named: Callable[[str], str | None]) -> None:
        """A `frame` may count exposures and a `model` may be the camera's: those hold digits."""

        def fits(index: int, _: Meaning) -> bool:
            texts = self.cells(index).drop_nulls().unique()
            fitting = 2 * sum(bool(named(text)) or not re.search(r"\d", text) for text in texts) >= len(texts)
            if not fitting:
                name = self.header.names[index]
                self.result.messages.append(f'"{name}" holds no {role} that we know, and is only passed on.')
            return fitting or self.header.fixed

        self.take(role, fits)

    def run(self) -> Mapping:
        columns = self.result.columns
        self.time()
        self.angle("ra")
        self.angle("dec")
        self.vocabulary("frame", frame_named)
        self.vocabulary("time_scale", scale_named)
        self.vocabulary("model", model_named)
        if "frame" not in columns and (epochs := list(filter(self.is_equinox, self.found.get("time", {})))):
            columns["frame"] = (epochs[0],)
        for role in (
            "dec_sign",
            "range",
            "radius",
            "specular_fraction",
            "satellite",
            "norad",
            "cospar",
            "station",
        ):
            self.take(role)
        for role in ("range_source", "sun_source", "sun_ra", "sun_dec", "latitude", "longitude"):
            self.take(role)
        for role in ("diameter", "range_sigma", "radius_sigma", "precision"):
            self.take(role, lambda _, meaning: bool(meaning.unit))
        if self.header.fixed or is_our_output(self.header) or "ra" not in columns | self.chosen:
            self.take("azimuth")
        if "azimuth" in columns | self.chosen:
            self.take("elevation")
        used = {index for indices in columns.values() for index in indices}
        if "latitude" in columns | self.chosen:
            self.take("height", lambda index, _: index not in used and self._is_station_height(index))
        if is_our_output(self.header) and "sun_source" not in columns:
            columns.pop("sun_ra", None), columns.pop("sun_dec", None)
        self.result.columns = {role: indices for role, indices in (columns | self.chosen).items() if indices}
        self._read_names()
        return self.result

    def _is_station_height(self, index: int) -> bool:
        """A bare `height_km` is more likely the satellite's."""
        name = squash(self.header.names[index])
        return self.found["height"][index].unit != "km" or name.startswith(("sta", "site", "obs"))

    def _read_names(self) -> None:
        frames = set()
        for role, (index, *_) in self.result.columns.items():
            name = labelled(self.header, index)
            meaning = next((each for each in meanings(name) if each.role == role), None)
            self.result.units[role] = meaning.unit if meaning else stated_unit(name)
            if meaning and meaning.frame and role in ("ra", "dec"):
                frames.add(meaning.frame)
        if len(frames) > 1:
            raise Question("The RA and Dec columns name different frames. Choose a pair (--column ra=NAME).")
        self.result.frame = frames.pop() if frames else ""


def map_columns(header: Header, sample: pl.DataFrame, chosen: dict[str, str]) -> Mapping:
    """The user's choices first; then the names, checked against the first rows where a name is not enough."""
    return _Mapper(header, sample, chosen).run()


def listed(header: Header) -> str:
    names = [f'"{name[:40]}"' for name in header.names]
    return ", ".join(names[:20]) + (", …" if len(names) > 20 else "")
