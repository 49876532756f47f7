"""A script's numbers, directions and times, whether plain or astropy's, as arrays.

astropy's classes are known by their attributes, so that a script that does not use astropy never waits for its import.
"""

import datetime
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from phasegui.core.errors import InputError
from phasegui.core.findings import options as found
from phasegui.core.frames import FRAMES
from phasegui.core.timescales import DAY_S, SCALES, UNIX_MJD
from phasegui.core.vectors import Floats

if TYPE_CHECKING:
    from astropy.coordinates import SkyCoord
    from astropy.time import Time

_OUR_FRAME = {"icrs": "icrs", "gcrs": "icrs", "fk5": "icrs", "fk4": "fk4", "tete": "date"}
"""By astropy's name for a frame."""
_SECONDS_IN = {"s": 1.0, "d": DAY_S}
"""The units in which we take a span of time."""


class Directions(NamedTuple):
    """Right ascensions and declinations, with the frame that they are in."""

    ra_deg: Floats
    dec_deg: Floats
    frame: str


class Times(NamedTuple):
    """Clock readings, as day numbers or as texts, with one time scale or a scale for each."""

    readings: NDArray[np.generic]
    scales: NDArray[np.str_]


def as_word(given: object, choices: Sequence[str], name: str) -> str:
    """One of the choices, given in any letter case."""
    word = str(given).lower()
    if word not in choices:
        raise InputError(found.BAD_WORD(given=str(given), thing=name.replace("_", " "), choices=", ".join(choices)))
    return word


def as_numbers(given: object, unit: str, name: str) -> Floats:
    """In `unit`. What has a unit of its own is converted, and refused if it cannot be."""
    try:
        array = _in_unit(given, unit)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(found.NOT_NUMBERS(name=name, reason=str(error))) from None
    if not np.isfinite(array).all() or _is_masked(given):
        raise InputError(found.MISSING_VALUE(name=name))
    return array


def as_one_number(given: object, unit: str, name: str) -> float:
    numbers = as_numbers(given, unit, name)
    if numbers.size != 1:
        raise InputError(found.NOT_ONE_VALUE(name=name, thing="number"))
    return float(numbers.item())


def broadcast(*values: ArrayLike) -> tuple[NDArray[np.generic], ...]:
    try:
        return tuple(np.broadcast_arrays(*values))
    except ValueError as error:
        raise InputError(found.SHAPES_DIFFER(reason=str(error))) from None


def _in_unit(given: object, unit: str) -> Floats:
    """Casting to float would drop a unit in silence, so each kind of value that has one is converted first."""
    if isinstance(given, list | tuple) and not set(map(type, given)) <= {float, int, str}:
        return np.array([np.where(_is_masked(each), np.nan, _in_unit(each, unit)) for each in given], dtype=float)
    if isinstance(given, datetime.timedelta):
        return _from_seconds(given.total_seconds(), unit)
    if hasattr(given, "jd1") and hasattr(given, "sec"):  # a TimeDelta
        return _from_seconds(given.sec, unit)
    if hasattr(given, "m_as"):  # a quantity of pint's
        return np.asarray(given.m_as(unit), dtype=float)
    array = np.asarray(given)
    if array.dtype.kind == "m":
        return _from_seconds(array / np.timedelta64(1, "s"), unit)
    if array.dtype.kind in "Mc":
        raise TypeError("a date or a complex number is not one")
    if array.dtype.kind == "O" and array.ndim:
        return _in_unit(array.tolist(), unit)
    numbers = array.astype(float, copy=False)
    own_unit = getattr(given, "unit", None)  # of a Quantity, or of a column of a Table
    return numbers if own_unit is None else np.asarray(numbers * own_unit.to(unit))


def _from_seconds(seconds: object, unit: str) -> Floats:
    if unit not in _SECONDS_IN:
        raise TypeError("a span of time does not fit here")
    return np.asarray(np.asarray(seconds, dtype=float) / _SECONDS_IN[unit])


def _is_masked(given: object) -> bool:
    mask = getattr(given, "mask", False)
    return not callable(mask) and bool(np.any(mask))  # the `mask` of pandas is a method


def as_directions(given: object, frame: str | None) -> Directions:
    """From a SkyCoord, or from a pair of all the RAs and all the Decs. With no frame, a pair is in ICRS."""
    frame = as_word(frame, FRAMES, "frame") if frame else None
    if hasattr(given, "transform_to"):
        given, frame = _of_skycoord(cast("SkyCoord", given), frame)
    if isinstance(given, list) and any(isinstance(each, tuple) for each in given):
        raise InputError(found.DIRECTIONS_IN_PAIRS())
    try:
        ra, dec = cast(Iterable[object], given)
    except (TypeError, ValueError):
        raise InputError(found.NOT_A_DIRECTION()) from None
    ra_deg = as_numbers(ra, "deg", "RA")
    is_west_of_zero = (ra_deg < 0) & (ra_deg >= -360)
    return Directions(np.where(is_west_of_zero, ra_deg + 360, ra_deg), as_numbers(dec, "deg", "Dec"), frame or "icrs")


def _of_skycoord(direction: "SkyCoord", frame: str | None) -> tuple[tuple[object, object], str]:
    """Its RA and Dec as Quantities, and our name for their frame."""
    name = getattr(direction, "frame", direction).name
    if name not in _OUR_FRAME:
        raise InputError(found.SKYCOORD_FRAME_UNUSABLE(frame=name))
    has_other_equinox = name == "fk4" and np.any(abs(direction.equinox.byear - 1950) > 1e-6)
    if name == "fk5" or has_other_equinox:
        from astropy.coordinates import ICRS

        direction = direction.transform_to(ICRS())
        name = "icrs"
    if frame not in (None, _OUR_FRAME[name]):
        raise InputError(found.FRAMES_DIFFER(frame=str(frame), own=_OUR_FRAME[name]))
    return (direction.spherical.lon, direction.spherical.lat), _OUR_FRAME[name]


def as_times(given: object, scale: str | None) -> Times:
    """From text, day numbers, datetimes or astropy's Time, alone or in arrays. With no scale, they are in UTC."""
    scale = as_word(scale, SCALES, "time_scale") if scale else None
    if _is_masked(given):
        raise InputError(found.MISSING_VALUE(name="time"))
    if hasattr(given, "jd1"):
        return _of_astropy_time(cast("Time", given), scale)
    holds_objects = isinstance(given, np.ndarray) and given.dtype == object and given.ndim
    if isinstance(given, list | tuple) or holds_objects:
        items = cast(Sequence[object], given)
        kinds = set(map(type, items)) - {str, bytes, np.str_}
        if any(hasattr(kind, "jd1") or hasattr(kind, "__len__") for kind in kinds):
            return _of_sequence(items, scale)
    return Times(_readings(given), np.array(scale or "utc"))


def _readings(given: object) -> NDArray[np.generic]:
    array = np.asarray(given)
    if array.dtype.kind == "m":
        raise InputError(found.NOT_AN_INSTANT())
    if array.dtype.kind == "M":
        if np.isnat(array).any():
            raise InputError(found.MISSING_VALUE(name="time"))
        unix_microseconds = array.astype("datetime64[us]").astype(np.int64)
        return np.asarray(unix_microseconds / (DAY_S * 1e6) + UNIX_MJD)
    if array.dtype.kind in "fiu":
        return as_numbers(given, "d", "time")
    try:
        return np.char.decode(array, errors="replace") if array.dtype.kind == "S" else array.astype(str)
    except (TypeError, ValueError):
        raise InputError(found.TIME_TYPE_UNREAD()) from None


def _of_astropy_time(time: "Time", scale: str | None) -> Times:
    if not hasattr(time, "mjd") or time.scale == "local":
        raise InputError(found.NOT_AN_INSTANT())
    if scale not in (None, time.scale):
        raise InputError(found.TIME_SCALES_DIFFER(scale=str(scale), own=time.scale))
    # Our own tables lead from UTC and UT1, so astropy never reaches for the network.
    time = time if time.scale in SCALES else time.tt
    return Times(np.asarray(time.mjd), np.array(time.scale))


def _of_sequence(items: Iterable[object], scale: str | None) -> Times:
    """For items that numpy cannot join by itself, such as Times in different scales."""
    parts = [Times(*np.broadcast_arrays(*as_times(each, scale))) for each in items]
    if len({part.readings.shape for part in parts}) > 1:
        raise InputError(found.RAGGED_TIMES())
    common_type = str if any(part.readings.dtype.kind == "U" for part in parts) else float
    return Times(np.array([part.readings.astype(common_type) for part in parts]), np.array([p.scales for p in parts]))
