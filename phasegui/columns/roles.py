"""Which of a table's columns play which role."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from phasegui.columns.split_values import Parts
from phasegui.core.errors import InputError
from phasegui.files.table import NO_ROLE, Header, cell_key
from phasegui.text.angles import split_pairs
from phasegui.text.column_names import (
    ANGLE_ROLES,
    ROLES,
    Meaning,
    frame_in,
    meanings,
    roles_in,
    stated_unit,
    time_hints,
    unit_named,
    unread_word,
    zone_minutes,
)
from phasegui.text.numbers import LENGTHS_KM, parse_numbers
from phasegui.text.words import frame_named, model_named, scale_named, squash

_PLAINEST = ("time_utc", "ra_deg", "dec_deg", "range_km", "radius_m", "satellite", "station")
_QUANTITIES = {"time", "range", "radius", "diameter", "height", "orbit_height", *ANGLE_ROLES}
_ONLY_HINTED = 100
_SYSTEM_NAME = r"[A-Za-z][A-Za-z_. -]*(?!0\d)\d{1,4}(?:\.\d)?[A-Za-z_ ]*"
_TIME_ZONE = r"^(?:[A-Z]{1,4}T|UTC|MSK|MES?Z|(?:UTC|GMT) ?[+-][0-9:]+|[+-][0-9]{2}:[0-9]{2}|[A-Z][a-z]+/[A-Z]\w+)$"
_BY_NAME_ALONE = (
    "dec_sign", "range", "range_source", "radius", "specular_fraction", "satellite", "norad", "cospar",
    "station", "sun_source",
)  # fmt: skip


class Question(InputError):
    """The file leaves something open that only the user can settle."""


@dataclass
class Mapping:
    columns: dict[str, tuple[int, ...]] = field(default_factory=dict)
    """Several columns of one role are read as one text, joined by spaces."""
    units: dict[str, str] = field(default_factory=dict)
    messages: list[str] = field(default_factory=list)
    doubts: dict[str, str] = field(default_factory=dict)
    """By role, what a column's name says that we do not understand."""


def is_our_output(header: Header) -> bool:
    return {"dra_cosdec_arcsec", "ra_corrected_deg", "range_source"} <= {name.lower() for name in header.names}


def labelled(header: Header, index: int) -> str:
    """A column's name with its unit, if that is stated apart."""
    name, unit = header.names[index], header.units[index]
    return f"{name} ({unit})" if unit and unit_named(unit) != (stated_unit(name) or None) else name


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
        holds = self.header.facts_of(index).holds
        if holds == NO_ROLE:
            return ()
        # A unit that we do not know, such as leagues, keeps a quantity from its role. Other roles have no unit.
        plain = [each for each in meanings(name) if each.role in ("time", "satellite", "station", "frame")]
        named = meanings(labelled(self.header, index)) or tuple(plain)
        if not holds or holds in {each.role for each in named}:
            return tuple(each for each in named if not holds or each.role in (holds, "height", "orbit_height"))
        # What the name says wins over a hint: a column called sun_ra is marked as an RA too.
        return named or (Meaning(holds, unit_named(self.header.units[index], holds), "", _ONLY_HINTED),)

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

    def take(self, role: str, keep: Callable[[int, Meaning], bool] = lambda *_: True) -> None:
        """Gives the role to the best of the columns that are named for it and pass `keep`."""
        found = {index: meaning for index, meaning in self.found.get(role, {}).items() if keep(index, meaning)}
        names = self.header.names
        order = sorted(
            found,
            key=lambda i: (
                not self.cells(i).count(),
                names[i] not in _PLAINEST,
                not self.header.facts_of(i).is_main,
                found[i].rank,
            ),
        )
        if order and role in ("time", "ra", "dec", "range") and role not in self.chosen:
            if f"{names[order[0]]}_2" in names:
                raise Question(f'Two columns are named "{names[order[0]]}". Choose one (--column {role}=NUMBER).')
            is_guess = (
                len(order) > 1 and found[order[0]].rank == _ONLY_HINTED and not self.header.facts_of(order[0]).is_main
            )
            if is_guess and role == "range":
                return
            if is_guess:
                raise Question(
                    f'{ROLES[role]} may be in "{names[order[0]]}" or in "{names[order[1]]}". '
                    f"Say which (--column {role}=NAME)."
                )
            if len(order) > 1 and names[order[0]] not in _PLAINEST:
                self.result.messages.append(
                    f'{ROLES[role]} is read from "{names[order[0]]}", not "{names[order[1]]}" '
                    f"(--column {role}=NAME chooses)."
                )
        if order:
            self.result.columns[role] = (order[0],)

    def vocabulary(self, role: str, named: Callable[[str], str | None]) -> None:
        """A `frame` may count exposures and a `model` may be the camera's: those hold digits.

        But one name for all rows, such as EME50 or UT2, may be a frame or a time scale that we do not know.
        """

        def fits(index: int, _: Meaning) -> bool:
            texts = self.cells(index).drop_nulls().unique()
            if squash(self.header.names[index]).startswith("coord"):  # it may only say "equatorial"
                return any(named(text) or re.match("(?i)gal|ecl", text) for text in texts)
            fitting = 2 * sum(bool(named(text)) or not re.search(r"\d", text) for text in texts) >= len(texts)
            if not (fitting or self.header.fixed):
                name = self.header.names[index]
                if role != "model" and len(texts) == 1 and re.fullmatch(_SYSTEM_NAME, texts[0]):
                    self.result.doubts[role] = f'"{texts[0]}" under "{name}" is not understood, and is ignored'
                else:
                    self.result.messages.append(f'"{name}" holds no {role} that we know, and is only passed on.')
            return fitting or self.header.fixed

        self.take(role, fits)

    def run(self) -> Mapping:
        columns = self.result.columns
        parts = Parts(self.header, self.sample, self.found)
        when = parts.date_and_time(self.chosen.get("time"))
        if when is None:
            self.take("time", lambda index, _: index in parts.whole_times)
        columns |= when or {}
        for role in ("ra", "dec", "sun_ra", "sun_dec", "latitude", "longitude"):
            self._take_angle(role, parts)
        if not {"ra", "dec"} & (columns | self.chosen).keys():
            self.take(
                "ra_dec", lambda index, _: 2 * split_pairs(self.cells(index))[1].count() > self.cells(index).count()
            )
        self.vocabulary("frame", frame_named)
        self.vocabulary("time_scale", scale_named)
        self.vocabulary("model", model_named)
        if "frame" not in columns and (epochs := list(filter(parts.is_equinox, self.found.get("time", {})))):
            columns["frame"] = (epochs[0],)
        # A bare "zone" may be one of a star catalogue or of a map.
        self.take("zone", lambda i, _: squash(self.header.names[i]) != "zone" or self._all_match(i, _TIME_ZONE))
        for role in _BY_NAME_ALONE:
            self.take(role)
        for role in ("diameter", "range_sigma", "radius_sigma", "precision"):
            self.take(role, lambda _, meaning: bool(meaning.unit))
        if self.header.fixed or is_our_output(self.header) or not {"ra", "ra_dec"} & (columns | self.chosen).keys():
            self._take_angle("azimuth", parts)
        if "azimuth" in columns | self.chosen and "zenith" not in self.chosen:
            self._take_angle("elevation", parts, lambda index: not self._usual(index) > 90)
            if "elevation" not in columns | self.chosen:
                self._take_angle("zenith", parts)
        self._take_heights()
        if is_our_output(self.header) and "sun_source" not in columns:
            for role in ("sun_ra", "sun_dec"):  # that Sun was computed, not given
                columns.pop(role, None)
        self.result.columns = {role: at for role, at in (parts.with_companions(columns) | self.chosen).items() if at}
        if pair := self.result.columns.get("ra_dec"):
            self.result.columns |= {"ra": pair, "dec": pair}
        self._report_unknown_qualifiers()
        for role, (index, *_) in self.result.columns.items():
            self.result.units[role] = meaning_of(self.header, role, index).unit
        titled = {role for role, unit in self.result.units.items() if role == "azimuth" or not unit}
        for role in titled & self.header.doubts.keys() - {"frame", "time_scale"}:  # a column's own unit wins
            self.result.doubts[role] = self.header.doubts[role]
        self.result.doubts |= parts.doubts(self.result.columns)
        return self.result

    def _all_match(self, index: int, pattern: str) -> bool:
        return bool(self.cells(index).count() and self.cells(index).str.contains(pattern).all())

    def _usual(self, index: int) -> float:
        numbers = parse_numbers(self.cells(index), ".")
        return float(np.median(numbers[~np.isnan(numbers)])) if (~np.isnan(numbers)).any() else np.nan

    def _take_angle(self, role: str, parts: Parts, keep: Callable[[int], bool] = lambda _: True) -> None:
        if split := parts.split_angle(role):
            self.result.columns[role] = split
        else:
            self.take(
                role, lambda i, meaning: meaning.unit not in ("minutes", "seconds") and not parts.is_sign(i) and keep(i)
            )

    def _take_heights(self) -> None:
        """A height is the station's or the orbit's. Its name or else its size says which."""
        columns, names = self.result.columns, self.header.names
        for role, other in (("latitude", "longitude"), ("longitude", "latitude")):
            if role in columns and not {role, other} & self.chosen.keys() and other not in columns:
                self.result.messages.append(
                    f'"{names[columns.pop(role)[0]]}" is only passed on, as no column holds a {other}.'
                )
        used = {index for indices in (columns | self.chosen).values() for index in indices}

        def is_orbits(index: int, meaning: Meaning) -> bool:
            in_km = self._usual(index) * LENGTHS_KM.get(meaning.unit or "km", np.nan)
            is_named = meaning.unit == "km" or re.search("sat|orbit|object|target", squash(names[index]))
            return index not in used and bool(is_named) and 100 <= in_km < 100_000

        self.take("orbit_height", is_orbits)
        used |= set(columns.get("orbit_height", ()))
        if "latitude" in columns | self.chosen:
            self.take("height", lambda index, _: index not in used)

    def _report_unknown_qualifiers(self) -> None:
        """A word in brackets that we do not know, as in Time (EST), is never dropped in silence."""
        role_of, result = {at[0]: role for role, at in self.result.columns.items()}, self.result
        for index in range(len(self.header.names)):
            name, role = labelled(self.header, index), role_of.get(index)
            has_zone = role == "time" and ("zone" in result.columns or self.header.zone_minutes or zone_minutes(name))
            if role and not has_zone and (word := unread_word(name, role)):
                result.doubts[role] = f'"{word}" in "{name}" is not understood, and is ignored'
            if not (match := re.fullmatch(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]", name)) or meanings(name):
                continue
            word = match[2]
            wanted = roles_in([match[1]]) & _QUANTITIES - set(result.columns) - set(self.chosen)
            is_known = unit_named(word) or frame_in(word) or scale_named(word) or time_hints(word).number_format
            if (
                role in _QUANTITIES
                and not is_known
                and not (role == "time" and (zone_minutes(word) or re.search("(?i)iso|yy|date|time", word)))
            ):
                result.doubts[role] = f'"{word}" in "{name}" is not understood, and is ignored'
            elif not role and wanted and self.header.facts_of(index).holds != NO_ROLE:
                text = f'"{name}" is not used, as "{word}" is not understood'
                result.messages.append(f"{text}. Convert that column.")
                result.doubts |= dict.fromkeys(wanted & {"radius", "diameter"}, text)


def meaning_of(header: Header, role: str, index: int) -> Meaning:
    """What a column's name says, once it has a role. The name need not be one that we know."""
    name = labelled(header, index)
    known = (each for each in meanings(name) if each.role == role or (each.role == "ra_dec" and role in ("ra", "dec")))
    unit = unit_named(header.units[index], role) or stated_unit(name, role)
    return next(known, None) or Meaning(role, unit, frame_in(name), 0)


def map_columns(header: Header, sample: pl.DataFrame, chosen: dict[str, str]) -> Mapping:
    """The user's choices first; then the names, checked against the first rows where a name is not enough."""
    return _Mapper(header, sample, chosen).run()


def listed(header: Header) -> str:
    names = [f'"{name[:40]}"' for name in header.names]
    return ", ".join(names[:20]) + (", …" if len(names) > 20 else "")
