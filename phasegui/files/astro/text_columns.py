"""A typed column as text cells, with what its file states about it."""

import re
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
import polars as pl
from numpy.ma import MaskedArray
from numpy.typing import ArrayLike

from phasegui.core.findings.files import SINGLE_PRECISION_TIMES, SQUARE_DEGREES, TIME_OFFSET_NOT_ADDED
from phasegui.core.findings.finding import Finding
from phasegui.files.astro.stated_frames import StatedFrame
from phasegui.files.astro.time_system import Origin, TimeSystem
from phasegui.files.table import NO_ROLE, Facts
from phasegui.files.text_table.titles import stated_in
from phasegui.text.column_names import ANGLE_ROLES, LENGTH_ROLES, meanings, roles_in, time_hints, unit_named
from phasegui.text.words import scale_named

if TYPE_CHECKING:
    from astropy.units import UnitBase

# A UCD is a word of the IVOA's vocabulary for what a column holds.
_ROLE_OF_UCD = {
    "pos.eq.ra": "ra",
    "pos.eq.dec": "dec",
    "pos.az.azi": "azimuth",
    "pos.az.alt": "elevation",
    "pos.az.zd": "zenith",
    "pos.distance": "range",
    "time.epoch": "time",
    **dict.fromkeys(("time.duration", "time.interval", "time.period", "pos.angdistance", "stat.error"), NO_ROLE),
}
_UCD_OF_OTHER_AXES = r"pos\.(galactic|ecliptic|supergalactic|eq\.ha)"
# The units that our parsers read. Any other of the same kind is converted to the first.
_ANGLE_UNITS = ("deg", "rad", "hourangle")
_LENGTH_UNITS = ("km", "m", "AU")
# astropy takes "h min s" for a product of three units, and may give them back in another order.
_SEXAGESIMAL_UNITS = {
    "hms": ({"h", "hr", "hour", "hourangle"}, {"min", "m"}, {"s", "sec"}),
    "dms": ({"deg", "d"}, {"arcmin", "min", "m"}, {"arcsec", "s", "sec"}),
}
_MJD_AS_JD = 2_400_000.5


@dataclass(frozen=True)
class TextColumn:
    """A column that is ready to go into a Table."""

    name: str
    text: pl.Series
    unit: str = ""
    facts: Facts = field(default_factory=Facts)
    message: Finding | None = None
    """What the user should hear about how it was read."""


@dataclass(frozen=True)
class Metadata:
    """What a file says about a column, in the terms that its formats share."""

    name: str
    unit: str
    frame: StatedFrame
    """Only if the column states its own."""
    time_system: TimeSystem
    ucd: str = ""
    description: str = ""
    is_time: bool = False
    """The file declares it to be in `time_system`, whatever its name."""


def unit_name(unit: "UnitBase | None") -> str:
    """As the file spells it, if astropy did not understand it."""
    return "" if unit is None else getattr(unit, "name", None) or str(unit)


def _holds_numbers(values: np.ndarray) -> bool:
    return values.dtype.kind in "fiu"


def _item_as_text(item: object) -> str | None:
    if isinstance(item, bytes):
        return item.decode(errors="replace")
    return None if item is None else str(item)


def as_text(values: ArrayLike) -> pl.Series:
    """Each value with all its digits, and null where it is NaN or is masked in numpy's way or in astropy's."""
    data = np.asarray(np.ma.getdata(getattr(values, "unmasked", values)))
    if data.ndim == 1 and _holds_numbers(data):
        numbers = pl.Series(data.astype(data.dtype.newbyteorder("=")))  # FITS is big-endian
        text = (numbers.fill_nan(None) if data.dtype.kind == "f" else numbers).cast(pl.String)
    else:
        items = (data.astype(str) if data.dtype.kind == "M" else data).tolist()
        text = pl.Series([_item_as_text(item) for item in items], dtype=pl.String)
    if not data.size:
        return text
    mask = np.broadcast_to(getattr(values, "mask", False), data.shape)
    is_missing = mask.reshape(len(data), -1).all(axis=1)  # a cell may hold an array
    return text.scatter(np.flatnonzero(is_missing), None)


def _sexagesimal_unit(unit: str) -> str:
    """Our name for a unit that lists the two or three parts of an angle. Empty for any other."""
    words = set(re.split(r"[\s.:]+", unit.lower()))
    for name, (whole, minutes, seconds) in _SEXAGESIMAL_UNITS.items():
        if words & whole and words & minutes and words <= whole | minutes | seconds:
            return name
    return ""


def _converted(name: str, values: MaskedArray, unit: str, known_units: tuple[str, ...]) -> TextColumn | None:
    """The column in one of the known units, or None if its own measures something else."""
    from astropy import units

    for syntax in ("generic", "cds"):
        parsed = units.Unit(unit, format=syntax, parse_strict="silent")
        if not isinstance(parsed, units.UnitBase) or not parsed.is_equivalent(known_units[0]):
            continue
        for known in known_units:
            if parsed == units.Unit(known):
                return TextColumn(name, as_text(values), unit if unit_named(unit) else known)
        return TextColumn(name, as_text(values.astype(float) * parsed.to(known_units[0])), known_units[0])
    return None


def _in_known_unit(name: str, values: MaskedArray, unit: str, roles: set[str]) -> TextColumn:
    """An angle or a length that we use, in a unit that the parsers know; any other column as it is."""
    is_angle = not roles.isdisjoint(ANGLE_ROLES)
    if is_angle and (sexagesimal := _sexagesimal_unit(unit)):
        return TextColumn(name, as_text(values), sexagesimal)
    if is_angle and unit == "deg2":  # the FRIPON network's files have this slip
        return TextColumn(name, as_text(values), "deg", message=SQUARE_DEGREES(column=name))
    is_part_of_angle = any(meaning.unit in ("minutes", "seconds") for meaning in meanings(name))
    if unit and _holds_numbers(values) and not is_part_of_angle:
        if is_angle and (angle := _converted(name, values, unit, _ANGLE_UNITS)):
            return angle
        if not roles.isdisjoint(LENGTH_ROLES) and (length := _converted(name, values, unit, _LENGTH_UNITS)):
            return length
    return TextColumn(name, as_text(values), unit)


def _with_described_times(metadata: Metadata) -> Metadata:
    """With an origin such as "JD - 2450000", and a time scale, that only the column's description gives."""
    system = metadata.time_system
    scales = set(filter(None, map(scale_named, re.findall(r"\b[A-Z]{2,3}1?\b", metadata.description))))
    if not system.scale and len(scales) == 1:
        system = replace(system, scale=scales.pop())
    if subtracted := re.search(r"\bJD ?- ?(24\d{5}(?:\.\d+)?)", metadata.description):
        system = replace(system, origin=Origin(float(subtracted[1]) - _MJD_AS_JD), unit="d")
        return replace(metadata, time_system=system, is_time=True)
    return replace(metadata, time_system=system)


def _time_column(metadata: Metadata, values: MaskedArray) -> TextColumn:
    system = metadata.time_system
    in_two_parts = values.shape[1:] == (2,)
    is_count = _holds_numbers(values) and (values.ndim == 1 or in_two_parts)
    # A column that is only named as an MJD or a JD does not count from its table's origin.
    is_day_number = time_hints(metadata.name).number_format and not metadata.is_time
    if is_count and not is_day_number and system.needs_conversion(metadata.unit, in_two_parts):
        counts = np.atleast_2d(np.ma.filled(values.astype(float), np.nan).T)
        dates = system.dates(counts, metadata.unit)
        return TextColumn(metadata.name, dates.text, "", dates.facts)
    doubt = None
    if values.dtype.kind == "f" and values.dtype.itemsize == 4:
        doubt = SINGLE_PRECISION_TIMES()
    elif system.offset_s:
        doubt = TIME_OFFSET_NOT_ADDED()
    return TextColumn(metadata.name, as_text(values), metadata.unit, system.facts(doubt))


def _ucd_words(ucd: str) -> list[str]:
    """The first says what the column holds. The old spelling POS_EQ_RA_MAIN becomes pos.eq.ra and meta.main."""
    return ucd.lower().replace("_main", ";meta.main").replace("_", ".").replace(" ", "").split(";")


def text_column(metadata: Metadata, values: ArrayLike) -> TextColumn:
    """The values as text that our parsers read rightly: times as dates, and angles and lengths in known units."""
    metadata = replace(metadata, unit=metadata.unit.strip("\"' "))
    array: MaskedArray = np.ma.asanyarray(values)
    quantity, *qualifiers = _ucd_words(metadata.ucd)
    holds = "time" if metadata.is_time else _ROLE_OF_UCD.get(quantity, "")
    roles = roles_in([metadata.name]) | {holds}
    if "time" in roles and holds != NO_ROLE:
        column = _time_column(_with_described_times(metadata), array)
        facts = column.facts
    else:
        column = _in_known_unit(metadata.name, array, metadata.unit, roles)
        if re.match(_UCD_OF_OTHER_AXES, quantity):
            frame = quantity
        else:
            frame = metadata.frame.name or stated_in([metadata.description]).header_fields["frame"]
        facts = Facts(frame=frame, doubt=metadata.frame.doubt)
    return replace(column, facts=replace(facts, holds=holds, is_main="meta.main" in (quantity, *qualifiers)))
