"""The functions on numbers and arrays."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import polars as pl

from phasegui.api.messages import as_warnings
from phasegui.api.values import as_direction, as_numbers, as_times
from phasegui.columns.layout import Layout
from phasegui.core import visibility
from phasegui.core.errors import InputError
from phasegui.core.satellites import find_satellite, suggestion
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, local_axes, rotate_back
from phasegui.core.visibility import Limits
from phasegui.files.table import ROW_FACTS, cell_key
from phasegui.reduction.correcting import UNLIT, correct_cells
from phasegui.reduction.notes import Notes
from phasegui.reduction.options import option_word
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.settings import Settings
from phasegui.text.words import sentence

_UNITS = dict.fromkeys(("ra", "dec", "sun_ra", "sun_dec"), "degrees") | {"range": "km", "radius": "m"}
_SIZES = " range_km and radius_m must be above 0, and the radius smaller than the range."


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
    with as_warnings() as say:
        ra, dec, frame = as_direction(direction, frame)
        values = {"ra": ra, "dec": dec, "range": as_numbers(range_km, "km", "range_km")}
        values |= _sphere(satellite, radius_m, model, specular_fraction)
        if time is None and sun is None:
            raise InputError("Give the time, or the Sun's direction as sun=(ra_deg, dec_deg).")
        if time is not None:
            values["time"], values["time_scale"] = as_times(time, time_scale)
        if sun is not None:
            values["sun_ra"], values["sun_dec"], _ = as_direction(sun, frame)
        shape = _broadcast(*values.values())[0].shape
        numbers, notes = _corrected(values, shape, frame)
        for failure in notes.failures:
            cause = sentence(failure.remedy or failure.causes[0])
            if failure.role != UNLIT:
                place = f"Observation {failure.rows.argmax()}: " * bool(shape and not failure.remedy)
                raise InputError(place + cause + _SIZES * (failure.role in ("range", "radius")))
            say(cause)
        for text in (*notes.messages, *notes.warnings):
            say(text)
    on_sky = np.array([numbers["dra_cosdec_arcsec"], numbers["ddec_arcsec"], np.zeros_like(numbers["ra_deg"])])
    dm = rotate_back(local_axes(numbers["ra_deg"], numbers["dec_deg"]), on_sky / ARCSEC_PER_RADIAN)
    shaped: dict[str, Any] = {
        name: numbers[name].reshape(shape) if shape else numbers[name].item() for name in _NUMBERS
    }
    return Correction(**shaped, dm=dm.T.reshape(*shape, 3), frame=frame)


_NUMBERS = [field.name for field in fields(Correction) if field.name not in ("dm", "frame")]


def limits(depression_deg: Any, k: Any) -> Limits:
    """The least and greatest phase angle of an orbit of k Earth radii, with the Sun that far below the horizon."""
    return visibility.limits(*_broadcast(as_numbers(depression_deg, "deg", "depression_deg"), as_numbers(k, "", "k")))


def _broadcast(*values: Any) -> tuple[Any, ...]:
    try:
        return np.broadcast_arrays(*values)
    except ValueError as error:
        raise InputError(f"The arrays have shapes that do not fit together: {error}") from None


def _sphere(satellite: str | int | None, radius_m: Any, model: str | None, share: Any) -> dict[str, Any]:
    """By role. A script is held to more than a file is: it gets no default model, and no satellite that we lack."""
    if satellite is None and (radius_m is None or (not model and share is None)):
        raise InputError("Name a satellite, or give both radius_m and model.")
    if satellite is not None and not find_satellite(str(satellite)):
        raise InputError(
            f"{satellite!r} is not in the catalogue.{suggestion(str(satellite))} Or give radius_m and model instead."
        )
    values = {
        "satellite": None if satellite is None else str(satellite),
        "radius": None if radius_m is None else as_numbers(radius_m, "m", "radius_m"),
        "model": option_word("model", str(model)) if model else None,
        "specular_fraction": None if share is None else as_numbers(share, "", "specular_fraction"),
    }
    return {role: value for role, value in values.items() if value is not None}


def _cells(value: Any, shape: tuple[int, ...]) -> pl.Series:
    try:
        cells = pl.Series(np.ravel(value))
    except UnicodeError as error:
        raise InputError(f"A time holds something that is no text: {error}.") from None
    if len(cells) == 1:
        return cells.new_from_index(0, int(np.prod(shape)))
    return (
        cells
        if np.shape(value) == shape
        else cells.gather(np.broadcast_to(np.arange(len(cells)).reshape(np.shape(value)), shape).ravel())
    )


def _corrected(values: dict[str, Any], shape: tuple[int, ...], frame: str) -> tuple[dict[str, Floats], Notes]:
    """The arguments are the columns of a table, whose numbers never pass through text."""
    if 0 in shape:
        return dict.fromkeys((*_NUMBERS, "ra_deg", "dec_deg"), np.empty(0)), Notes(0)
    cells = pl.DataFrame({cell_key(index): _cells(value, shape) for index, value in enumerate(values.values())})
    cells = cells.with_columns(pl.lit(None, kind).alias(name) for name, kind in ROW_FACTS.items())
    layout = Layout({role: (index,) for index, role in enumerate(values)}, _UNITS, frame=frame)
    result = correct_cells(cells, layout, Settings(), OrbitIndex(()))
    return result.numbers, result.notes
