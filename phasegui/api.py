"""The public functions, for scripts."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from phasegui.core import visibility
from phasegui.core.correction import shift_to_centre
from phasegui.core.errors import InputError
from phasegui.core.frames import FRAMES
from phasegui.core.orientation import UNMEASURED, is_measured, to_utc
from phasegui.core.reflectance import MODELS
from phasegui.core.satellites import Satellite, find_satellite, suggestion
from phasegui.core.sun import apparent_sun, given_sun
from phasegui.core.timescales import DAY_S, SCALES, Instants
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, local_axes, rotate_back, spherical_deg
from phasegui.core.visibility import Limits

__all__ = ["MODELS", "Correction", "InputError", "Limits", "correct", "limits"]


@dataclass(frozen=True)
class Correction:
    """Floats for one observation, arrays for several. Directions are in `frame`.

    NaN stands where there is no value: `dra_arcsec` at a pole, any correction at a phase angle of 180°.
    """

    ra_corrected_deg: Any
    dec_corrected_deg: Any
    dra_arcsec: Any
    dra_cosdec_arcsec: Any
    ddec_arcsec: Any
    dm: Any
    """The vector added to the observed unit vector; its last axis is x, y, z."""
    offset_m: Any
    phase_angle_deg: Any
    illuminated_fraction: Any
    sun_ra_deg: Any
    sun_dec_deg: Any
    frame: str


def correct(
    time: Any,
    direction: Any,
    range_km: Any,
    *,
    satellite: str | int | None = None,
    radius_m: Any = None,
    model: str | None = None,
    specular_fraction: Any = None,
    frame: str | None = None,
    time_scale: str | None = None,
    sun: Any = None,
) -> Correction:
    """Move observed directions from the light on a sphere to its centre. Arrays broadcast.

    time: text, a datetime, a datetime64, an MJD, a JD or an astropy Time; None if `sun` is given.
    direction: (RA, Dec) in degrees, or an astropy SkyCoord.
    range_km: the distance from camera to satellite. It and `radius_m` may be astropy Quantities.
    satellite: a catalogue name, NORAD number or COSPAR id, which gives radius and model.
    radius_m, model, specular_fraction: the sphere; these win over the catalogue.
    frame: "icrs" (the default), "fk4" or "date". A SkyCoord brings its own.
    time_scale: "utc" (the default), "ut1", "tt", "tai" or "gps". A Time brings its own.
    sun: the Sun's direction, like `direction` and in its frame, in place of the computed one.

    Raises InputError for input that cannot be used, and warns of assumptions with UserWarning.
    """
    ra, dec, frame = _direction(direction, frame)
    entry = _entry(satellite)
    if entry and entry.caveat and (radius_m is None or model is None):
        warnings.warn(entry.caveat, stacklevel=2)
    radius, model, share = _sphere(entry, radius_m, model, specular_fraction)
    distance = _number(range_km, "km", "range_km")
    if time is None and sun is None:
        raise InputError("Give the time, or the Sun's direction as sun=(ra_deg, dec_deg).")
    day, seconds = (51544, 0.0) if time is None else _utc(time, time_scale)
    if entry and time is not None and entry.outside_life(np.asarray(day)).any():
        warnings.warn(entry.life_warning, stacklevel=2)
    sun_ra, sun_dec = (0.0, 0.0) if sun is None else _direction(sun, frame)[:2]

    arrays = _broadcast(day, seconds, ra, dec, distance, radius, share, sun_ra, sun_dec)
    days, times, ra, dec, distance, radius, share, suns_ra, suns_dec = (array.ravel() for array in arrays)
    if not ((radius > 0) & (radius < distance * 1000)).all():
        raise InputError("range_km and radius_m must be above 0, and the radius smaller than the range. Check both.")
    if sun is None:
        light = apparent_sun(Instants(days, times), np.full(ra.size, FRAMES.index(frame)))
    else:
        light = given_sun(suns_ra, suns_dec)
    shift = shift_to_centre(ra, dec, distance, radius, np.full(ra.size, MODELS.index(model)), share, *light)

    values = {name: value for name, value in vars(shift).items() if name != "sunward_deg"}
    values["sun_ra_deg"], values["sun_dec_deg"] = spherical_deg(light[0])
    on_sky = np.array([shift.dra_cosdec_arcsec, shift.ddec_arcsec, np.zeros(ra.size)]) / ARCSEC_PER_RADIAN
    shape = arrays[0].shape
    return Correction(
        **{name: value.reshape(shape) if shape else value.item() for name, value in values.items()},
        dm=rotate_back(local_axes(ra, dec), on_sky).T.reshape(*shape, 3),
        frame=frame,
    )


def limits(depression_deg: Any, k: Any) -> Limits:
    """The least and greatest phase angle of an orbit of k Earth radii, with the Sun that far below the horizon."""
    return visibility.limits(*_broadcast(_number(depression_deg, "deg", "depression_deg"), _number(k, "", "k")))


def _broadcast(*values: Any) -> tuple[Any, ...]:
    try:
        return np.broadcast_arrays(*values)
    except ValueError as error:
        raise InputError(f"The arrays have shapes that do not fit together: {error}") from None


def _choice(value: str, choices: tuple[str, ...], name: str) -> str:
    if str(value).lower() not in choices:
        raise InputError(f"{name} is {value!r}. Choose one of {', '.join(choices)}.")
    return value.lower()


def _number(value: Any, unit: str, name: str) -> Floats:
    try:
        array = np.asarray(value, dtype=float)
        if getattr(value, "unit", None) is not None:  # a Quantity, or a column of a Table
            array = array * value.unit.to(unit)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must be a number or an array of numbers: {error}") from None
    if not np.isfinite(array).all() or np.ma.is_masked(value):
        raise InputError(f"{name} holds a missing or infinite value. Leave those observations out.")
    return array


def _entry(satellite: str | int | None) -> Satellite | None:
    if satellite is None:
        return None
    if entry := find_satellite(str(satellite)):
        return entry
    raise InputError(
        f"{satellite!r} is not in the catalogue.{suggestion(str(satellite))} Or give radius_m and model instead."
    )


def _sphere(entry: Satellite | None, radius_m: Any, model: str | None, share: Any) -> tuple[Floats, str, Floats]:
    if entry:
        radius_m = entry.radius_m if radius_m is None else radius_m
        model = model or (entry.model if share is None else None)
        share = entry.specular_fraction if share is None and model == "mixed" else share
    model = model or (None if share is None else "mixed")
    if radius_m is None or model is None:
        raise InputError("Name a satellite, or give both radius_m and model.")
    model = _choice(model, MODELS, "model")
    if share is None and model == "mixed":
        raise InputError("The mixed model needs specular_fraction, from 0 to 1.")
    fraction = _number(0 if share is None else share, "", "specular_fraction")
    if ((fraction < 0) | (fraction > 1)).any():
        raise InputError("specular_fraction must be from 0 to 1.")
    return _number(radius_m, "m", "radius_m"), model, fraction


def _direction(direction: Any, frame: str | None) -> tuple[Floats, Floats, str]:
    frame = frame and _choice(frame, FRAMES, "frame")
    if hasattr(direction, "transform_to"):
        own = {"icrs": "icrs", "gcrs": "icrs", "fk5": "icrs", "fk4": "fk4", "tete": "date"}
        name = getattr(direction, "frame", direction).name
        if name not in own:
            raise InputError(f"A direction in {name} cannot be used. Give it in ICRS, FK5, FK4, GCRS or TETE.")
        if name == "fk5" or (name == "fk4" and abs(direction.equinox.byear - 1950) > 1e-6):
            from astropy.coordinates import ICRS

            direction, name = direction.transform_to(ICRS()), "icrs"
        if frame not in (None, own[name]):
            raise InputError(f"The frame is {frame}, but the SkyCoord is in {own[name]}. Use one frame.")
        direction, frame = (direction.spherical.lon, direction.spherical.lat), own[name]
    if isinstance(direction, list) and any(isinstance(each, tuple) for each in direction):
        raise InputError("Give several directions as (all the RAs, all the Decs), not as a list of pairs.")
    try:
        ra, dec = direction
    except (TypeError, ValueError):
        raise InputError("Give a direction as (ra_deg, dec_deg) or as a SkyCoord.") from None
    ra, dec = _number(ra, "deg", "RA"), _number(dec, "deg", "Dec")
    if (np.abs(dec) > 90).any() or (np.abs(ra) > 360).any():
        raise InputError("RA must be within 360 degrees, and Dec from -90 to 90. Are they swapped?")
    return ra, dec, frame or "icrs"


def _utc(time: Any, scale: str | None) -> tuple[Any, Any]:
    scale = scale and _choice(scale, SCALES, "time_scale")
    if hasattr(time, "jd1"):
        if time.scale == "local":
            raise InputError("A Time in the local scale cannot place the Sun. Give it in UTC.")
        if scale not in (None, time.scale):
            raise InputError(f"time_scale is {scale}, but the Time is in {time.scale}. Leave time_scale out.")
        # Our own tables lead from UTC and UT1, so astropy never reaches for the network.
        time, scale = (time, time.scale) if time.scale in SCALES else (time.tt, "tt")
        shape, mjd = time.shape, np.ravel(time.mjd)
        instants = Instants(np.floor(mjd).astype(np.int64), mjd % 1 * DAY_S)
    else:
        from phasegui.text.times import parse_values

        shape = np.shape(time)
        instants = parse_values(time)
    if (bad := ~instants.in_range).any():
        raise InputError(
            f"The time {str(np.ravel(time)[bad.argmax()])!r} cannot be used. "
            "Give a time from 1957 to 2100, written like 1967-03-14T02:10:00."
        )
    if scale == "ut1" and not is_measured(instants).all():
        warnings.warn(UNMEASURED, stacklevel=3)
    utc = to_utc(instants, scale or "utc")
    return utc.day.reshape(shape), utc.seconds.reshape(shape)
