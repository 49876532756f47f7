"""A script's numbers, directions and times, whether plain or astropy's, as arrays."""

from typing import Any

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.timescales import SCALES, UNIX_MJD
from phasegui.core.vectors import Floats
from phasegui.reduction.options import option_word

_OUR_FRAME = {"icrs": "icrs", "gcrs": "icrs", "fk5": "icrs", "fk4": "fk4", "tete": "date"}


def _refuse_missing(value: Any, name: str, also: Any = False) -> None:
    mask = getattr(value, "mask", False)
    if np.any(also) or (not callable(mask) and np.any(mask)):
        raise InputError(f"{name} holds a missing or infinite value. Leave those observations out.")


def as_numbers(value: Any, unit: str, name: str) -> Floats:
    if isinstance(value, list | tuple) and value and hasattr(value[0], "unit"):
        value = [as_numbers(each, unit, name) for each in value]
    try:
        array = np.asarray(value, dtype=float)
        if getattr(value, "unit", None) is not None:  # a Quantity, or a column of a Table
            array = array * value.unit.to(unit)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must be a number or an array of numbers: {error}") from None
    _refuse_missing(value, name, ~np.isfinite(array))
    return array


def as_direction(direction: Any, frame: str | None) -> tuple[Floats, Floats, str]:
    frame = frame and option_word("frame", str(frame))
    if hasattr(direction, "transform_to"):
        name = getattr(direction, "frame", direction).name
        if name not in _OUR_FRAME:
            raise InputError(f"A direction in {name} cannot be used. Give it in ICRS, FK5, FK4, GCRS or TETE.")
        if name == "fk5" or (name == "fk4" and np.any(abs(direction.equinox.byear - 1950) > 1e-6)):
            from astropy.coordinates import ICRS

            direction, name = direction.transform_to(ICRS()), "icrs"
        if frame not in (None, _OUR_FRAME[name]):
            raise InputError(f"The frame is {frame}, but the SkyCoord is in {_OUR_FRAME[name]}. Use one frame.")
        direction, frame = (direction.spherical.lon, direction.spherical.lat), _OUR_FRAME[name]
    if isinstance(direction, list) and any(isinstance(each, tuple) for each in direction):
        raise InputError("Give several directions as (all the RAs, all the Decs), not as a list of pairs.")
    try:
        ra, dec = direction
    except (TypeError, ValueError):
        raise InputError("Give a direction as (ra_deg, dec_deg) or as a SkyCoord.") from None
    ra = as_numbers(ra, "deg", "RA")
    return np.where((ra < 0) & (ra >= -360), ra + 360, ra), as_numbers(dec, "deg", "Dec"), frame or "icrs"


def _of_astropy_time(time: Any, scale: str | None) -> tuple[Any, Any]:
    if not hasattr(time, "mjd") or time.scale == "local":
        raise InputError("A span of time, or a Time in the local scale, cannot place the Sun. Give a Time in UTC.")
    if scale not in (None, time.scale):
        raise InputError(f"time_scale is {scale}, but the Time is in {time.scale}. Leave time_scale out.")
    # Our own tables lead from UTC and UT1, so astropy never reaches for the network.
    time = time if time.scale in SCALES else time.tt
    return np.asarray(time.mjd), time.scale


def _of_sequence(items: Any, scale: str | None) -> tuple[Any, Any]:
    parts = [np.broadcast_arrays(*as_times(each, scale)) for each in items]
    is_text = any(values.dtype.kind == "U" for values, _ in parts)
    if len({values.shape for values, _ in parts}) > 1:
        raise InputError("The times are lists of different lengths. Give them as one array.")
    return np.array([values.astype(str if is_text else float) for values, _ in parts]), np.array(
        [each for _, each in parts]
    )


def as_times(time: Any, scale: str | None) -> tuple[Any, Any]:
    """An array of day numbers or of texts, and its time scale or an array of them."""
    scale = scale and option_word("time_scale", str(scale))
    _refuse_missing(time, "time")
    if hasattr(time, "jd1"):
        return _of_astropy_time(time, scale)
    is_objects = isinstance(time, np.ndarray) and time.dtype == object and time.ndim
    if isinstance(time, list | tuple) or is_objects:
        kinds = set(map(type, time))
        if any(hasattr(kind, "jd1") or hasattr(kind, "__len__") for kind in kinds - {str, bytes, np.str_}):
            return _of_sequence(time, scale)
    array = np.asarray(time)
    if array.dtype.kind == "M":
        _refuse_missing(None, "time", np.isnat(array))
        array = array.astype("datetime64[us]").astype(np.int64) / 86_400e6 + UNIX_MJD
    elif array.dtype.kind in "fiu":
        array = as_numbers(time, "d", "time")
    else:
        try:
            array = np.char.decode(array, errors="replace") if array.dtype.kind == "S" else array.astype(str)
        except (TypeError, ValueError):
            raise InputError("That kind of time is not read. Give astropy's Time, a datetime or an MJD.") from None
    return array, scale or "utc"
