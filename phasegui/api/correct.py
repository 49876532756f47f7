"""`phasegui.correct`, which works on numbers and arrays."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import ArrayLike

from phasegui.api.calling import findings_for_a_script
from phasegui.api.types import Directions, Instants
from phasegui.columns.layout import Layout
from phasegui.core.errors import InputError
from phasegui.core.findings import options as found
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.rows import NOTHING_LIT, UNKNOWN_SATELLITE
from phasegui.core.reflectance import MODELS
from phasegui.core.satellites import find_satellite, suggestion
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, equal_fields, local_axes, rotate_back
from phasegui.files.table import ROW_FACTS, cell_key
from phasegui.reduction.correcting import correct_cells
from phasegui.reduction.notes import Notes
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.reduction.settings import Settings
from phasegui.work.options.script_values import as_directions, as_numbers, as_times, as_word, broadcast

_UNITS = dict.fromkeys(("ra", "dec", "sun_ra", "sun_dec"), "degrees") | {"range": "km", "radius": "m"}
_KEYWORD_OF_ROLE = {"range": "range_km", "radius": "radius_m"}
Shape = tuple[int, ...]
FloatOrArray = float | Any
"""A union with Any lets a script use a result as either, with no cast."""


@dataclass(frozen=True)
class Correction:
    """The result of `correct`: floats for one observation, and arrays for several.

    NaN stands where there is no value: `dra_arcsec` at a pole, and any correction at a phase angle of 180°. Two
    Corrections are equal if all their values are, NaN included.

    Attributes
    ----------
    ra_corrected_deg, dec_corrected_deg : float or array
        The direction of the centre, in degrees.
    dra_arcsec, dra_cosdec_arcsec, ddec_arcsec : float or array
        What was added to RA, the same as an angle on the sky, and what was added to Dec, in arcseconds.
    dm : array
        The vector that was added to the observed unit vector. Its last axis is x, y, z.
    offset_m : float or array
        How far the light lies from the centre, across the line of sight, in metres.
    phase_angle_deg : float or array
        The angle at the satellite between the Sun and the camera, in degrees.
    illuminated_fraction : float or array
        How much of the disc is lit, from 0 to 1.
    sun_ra_deg, sun_dec_deg : float or array
        The Sun's direction, in degrees.
    frame : str
        The frame of all these directions.
    """

    ra_corrected_deg: FloatOrArray
    dec_corrected_deg: FloatOrArray
    dra_arcsec: FloatOrArray
    dra_cosdec_arcsec: FloatOrArray
    ddec_arcsec: FloatOrArray
    dm: Floats
    offset_m: FloatOrArray
    phase_angle_deg: FloatOrArray
    illuminated_fraction: FloatOrArray
    sun_ra_deg: FloatOrArray
    sun_dec_deg: FloatOrArray
    frame: str

    def __eq__(self, other: object) -> bool:
        return equal_fields(self, other) if isinstance(other, Correction) else NotImplemented


_NUMBERS = [field.name for field in fields(Correction) if field.name not in ("dm", "frame")]


def correct(
    time: "Instants | None",
    direction: Directions,
    range_km: ArrayLike,
    *,
    satellite: str | int | None = None,
    radius_m: ArrayLike | None = None,
    model: str | None = None,
    specular_fraction: ArrayLike | None = None,
    frame: str | None = None,
    time_scale: str | None = None,
    sun: "Directions | None" = None,
) -> Correction:
    """Move observed directions from the light on a sphere to its centre.

    Arrays broadcast, so one time or one range may serve many directions.

    Parameters
    ----------
    time : str, float, datetime, datetime64, Time, an array of those, or None
        When it was observed. A number is an MJD or a JD, in days. It may be None if `sun` is given.
    direction : (RA, Dec) or SkyCoord
        Where the light was seen, in degrees. The first item holds all the RAs and the second all the Decs. So a
        2×2 array is read as ``[[ra1, ra2], [dec1, dec2]]``, and not as two (RA, Dec) pairs: transpose one that holds
        pairs.
    range_km : float, array or Quantity
        The distance from the camera to the satellite, in km.
    satellite : str or int, optional
        A name, NORAD number or COSPAR id from the catalogue, which gives the radius and the model.
    radius_m : float, array or Quantity, optional
        The sphere's radius, in metres. It wins over the catalogue's.
    model : str, optional
        One of `MODELS`. It wins over the catalogue's.
    specular_fraction : float or array, optional
        The mirror-like part of the reflectance, from 0 to 1, for the mixed model.
    frame : {"icrs", "fk4", "date"}, optional
        The frame of the directions. The default is "icrs", and a SkyCoord brings its own.
    time_scale : {"utc", "ut1", "tt", "tai", "gps"}, optional
        The default is "utc", and a Time brings its own.
    sun : (RA, Dec) or SkyCoord, optional
        The Sun's direction, in degrees in the same frame, in place of the computed one.

    Returns
    -------
    Correction
        Floats for one observation, and arrays for several.

    Raises
    ------
    InputError
        If the input cannot be used.

    Warns
    -----
    PhaseguiWarning
        Of what was assumed, and of what is doubtful.

    Examples
    --------
    >>> import phasegui
    >>> result = phasegui.correct("1967-03-14 09:14:40", (229.601279, -0.388417), 4865.5, satellite="PAGEOS")
    >>> print(f"{result.dra_cosdec_arcsec:+.3f} {result.ddec_arcsec:+.3f}")
    -0.301 +0.018
    """
    with findings_for_a_script() as say:
        observed = as_directions(direction, frame)
        by_role: dict[str, ArrayLike] = {"ra": observed.ra_deg, "dec": observed.dec_deg}
        by_role["range"] = as_numbers(range_km, "km", "range_km")
        by_role |= _sphere(satellite, radius_m, model, specular_fraction)
        if time is None and sun is None:
            raise InputError(found.NO_TIME_OR_SUN())
        if time is not None:
            by_role["time"], by_role["time_scale"] = as_times(time, time_scale)
        if sun is not None:
            by_role["sun_ra"], by_role["sun_dec"], _ = as_directions(sun, observed.frame)
        shape = broadcast(*by_role.values())[0].shape
        numbers, notes = _corrected(by_role, shape, observed.frame)
        _report(notes, shape, say)
    shaped = {name: numbers[name].reshape(shape) if shape else numbers[name].item() for name in _NUMBERS}
    return Correction(**shaped, dm=_added_vector(numbers).T.reshape(*shape, 3), frame=observed.frame)


def _sphere(
    satellite: str | int | None, radius_m: ArrayLike | None, model: str | None, specular_fraction: ArrayLike | None
) -> dict[str, ArrayLike]:
    """By role. A script is held to more than a file is: it gets no default model, and no satellite that we lack."""
    has_model = bool(model) or specular_fraction is not None
    if satellite is None and (radius_m is None or not has_model):
        raise InputError(found.NO_SPHERE_ARGUMENT())
    by_role: dict[str, ArrayLike] = {}
    if satellite is not None:
        name = str(satellite)
        if not find_satellite(name):
            raise InputError(UNKNOWN_SATELLITE(name=name, suggestion=suggestion(name)))
        by_role["satellite"] = name
    if radius_m is not None:
        by_role["radius"] = as_numbers(radius_m, "m", "radius_m")
    if model:
        by_role["model"] = as_word(model, MODELS, "model")
    if specular_fraction is not None:
        by_role["specular_fraction"] = as_numbers(specular_fraction, "", "specular_fraction")
    return by_role


def _corrected(by_role: dict[str, ArrayLike], shape: Shape, frame: str) -> tuple[dict[str, Floats], Notes]:
    """The arguments become the columns of a table, which is corrected like a plate. Numbers stay numbers in it."""
    if 0 in shape:
        return dict.fromkeys((*_NUMBERS, "ra_deg", "dec_deg"), np.empty(0)), Notes(0)
    cells = pl.DataFrame({cell_key(index): _column(value, shape) for index, value in enumerate(by_role.values())})
    cells = cells.with_columns(pl.lit(None, kind).alias(name) for name, kind in ROW_FACTS.items())
    layout = Layout({role: (index,) for index, role in enumerate(by_role)}, _UNITS, frame=frame)
    result = correct_cells(cells, layout, Settings(), OrbitIndex(()))
    return result.numbers, result.notes


def _column(value: ArrayLike, shape: Shape) -> pl.Series:
    """The value broadcast to the shape, and flattened. Polars does the repeating, which is quicker for text."""
    try:
        cells = pl.Series(np.ravel(value))
    except UnicodeError:
        raise InputError(found.TIME_TYPE_UNREAD()) from None
    if len(cells) == 1:
        return cells.new_from_index(0, int(np.prod(shape)))
    if np.shape(value) == shape:
        return cells
    positions = np.arange(len(cells)).reshape(np.shape(value))
    return cells.gather(np.broadcast_to(positions, shape).ravel())


def _report(notes: Notes, shape: Shape, say: Callable[[Finding], None]) -> None:
    """A row that would fail in a plate is refused here. Only an unlit sphere is no fault of the input, and gets NaN."""
    for failure in notes.failures:
        row = int(failure.rows.argmax())
        refusal = failure.findings_of(row)[0]
        if refusal.kind is NOTHING_LIT:
            say(refusal)
            continue
        if shape and not failure.is_want:
            refusal = refusal.at(f"Observation {row}")
        raise InputError(refusal.of_option(_KEYWORD_OF_ROLE.get(failure.role, "")))
    for finding in (*notes.messages, *notes.warnings):
        say(finding)


def _added_vector(numbers: dict[str, Floats]) -> Floats:
    """The correction as x, y and z: its east and north parts, turned back from the axes of the observed direction."""
    along_sight = np.zeros_like(numbers["ra_deg"])
    on_sky = np.array([numbers["dra_cosdec_arcsec"], numbers["ddec_arcsec"], along_sight]) / ARCSEC_PER_RADIAN
    return rotate_back(local_axes(numbers["ra_deg"], numbers["dec_deg"]), on_sky)
