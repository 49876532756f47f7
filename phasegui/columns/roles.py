"""Which of a table's columns play which role."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import polars as pl

from phasegui.columns.split_values import Parts
from phasegui.core.errors import InputError
from phasegui.files.table import Header, cell_key
from phasegui.text.column_names import ROLES, Meaning, meanings, roles_in, stated_unit, unit_named
from phasegui.text.words import frame_named, model_named, scale_named, squash

_PLAINEST = ("time_utc", "ra_deg", "dec_deg", "range_km", "radius_m", "satellite", "station")
_BY_NAME_ALONE = (
    "zone", "dec_sign", "range", "range_source", "radius", "specular_fraction", "satellite", "norad", "cospar",
    "station", "latitude", "longitude", "sun_source", "sun_ra", "sun_dec",
)  # fmt: skip


class Question(InputError):
    """The file leaves something open that only the user can settle."""


@dataclass
class Mapping:
    columns: dict[str, tuple[int, ...]] = field(default_factory=dict)
    """Several columns of one role are read as one text, joined by spaces."""
    units: dict[str, str] = field(default_factory=dict)
    frame: str = ""
    messages: list[str] = field(default_factory=list)
    doubtful: set[str] = field(default_factory=set)
    """Roles whose column names a unit that we do not know."""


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
        # A unit that we do not know, such as leagues, keeps a quantity from its role. Other roles have no unit.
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

    def take(self, role: str, keep: Callable[[int, Meaning], bool] = lambda *_: True) -> None:
        """Gives the role to the best of the columns that are named for it and pass `keep`."""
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
        if order:
            self.result.columns[role] = (order[0],)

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
        parts = Parts(self.header, self.sample, self.found)
        when = parts.date_and_time(self.chosen.get("time"))
        if when is None:
            self.take("time", lambda index, _: index in parts.whole_times)
        columns |= when or {}
        for role in ("ra", "dec"):
            if not (split := parts.split_angle(role)):
                self.take(
                    role, lambda index, meaning: meaning.unit not in ("minutes", "seconds") and not parts.is_sign(index)
                )
            columns |= {role: split} if split else {}
        self.vocabulary("frame", frame_named)
        self.vocabulary("time_scale", scale_named)
        self.vocabulary("model", model_named)
        if "frame" not in columns and (epochs := list(filter(parts.is_equinox, self.found.get("time", {})))):
            columns["frame"] = (epochs[0],)
        for role in _BY_NAME_ALONE:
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
            for role in ("sun_ra", "sun_dec"):  # that Sun was computed, not given
                columns.pop(role, None)
        self.result.columns = {role: at for role, at in (parts.with_companions(columns) | self.chosen).items() if at}
        self._report_unknown_qualifiers()
        self._read_names()
        return self.result

    def _report_unknown_qualifiers(self) -> None:
        """A word in brackets that we do not know, as in Time (EST), is never dropped in silence."""
        role_of = {at[0]: role for role, at in self.result.columns.items()}
        for index in range(len(self.header.names)):
            name = labelled(self.header, index)
            if not (match := re.fullmatch(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]", name)) or meanings(name):
                continue
            wanted = roles_in([match[1]]) & {"time", "ra", "dec", "range", "radius"} - set(self.result.columns)
            if role_of.get(index) in ("time", "ra", "dec", "range", "radius") and not unit_named(match[2]):
                self.result.messages.append(
                    f'"{match[2]}" in "{name}" is not understood, and is ignored. Check the values.'
                )
                self.result.doubtful.add(role_of[index])
            elif index not in role_of and wanted:
                self.result.messages.append(
                    f'"{name}" is not used, as "{match[2]}" is not understood. Convert that column.'
                )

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
