"""Writes the simulated plate of a fixed camera, from the pass in the PAGEOS example.

The camera is like the Wild BC-4 of satellite triangulation. It stands still while the satellite's trail is chopped into
images, and records the stars twice before the pass and twice after it. The stars are made up.
"""

import numpy as np
import polars as pl

from phasegui.core.plate_solution.constants import TangentPlane
from phasegui.core.plate_solution.mount import from_earth_axes, to_earth_axes
from phasegui.core.shipped import EXAMPLES
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, spherical_deg, unit_vector
from phasegui.text.angles import parse_angles
from phasegui.text.times import TimeStyle, format_times, parse_times
from phasegui.work.plate_solution.example import STARS, TRAIL

FOCAL_LENGTH_MM = 450.0
HALF_WIDTH_MM = 90.0
TURN_DEG = 25.0
DISTORTION_PER_MM2 = 4e-8
"""It moves an image at the edge of the plate outward by 29 µm."""
MEASURING_ERROR_MM = 0.0012
STAR_COUNT = 100
STARS_AFTER_MIDDLE_S = (-480, -360, 360, 480)
MISIDENTIFIED_STAR = 36
MISIDENTIFIED_BY_DEG = 0.02

_COS = np.cos(np.radians(TURN_DEG))
_SIN = np.sin(np.radians(TURN_DEG))
_TURN = np.array([[-_COS, _SIN], [_SIN, _COS]])
"""It mirrors too, and so is its own inverse."""


def distorted(places_mm: Floats) -> Floats:
    return places_mm * (1 + DISTORTION_PER_MM2 * np.sum(places_mm**2, axis=0))


def measured(places_mm: Floats, random: np.random.Generator) -> dict[str, Floats]:
    """From the plate's corner, as a comparator reads them."""
    x, y = distorted(places_mm) + HALF_WIDTH_MM + random.normal(0, MEASURING_ERROR_MM, places_mm.shape)
    return {"x_mm": x.round(4), "y_mm": y.round(4)}


def star_table(camera: TangentPlane, middle: Instants, random: np.random.Generator) -> pl.DataFrame:
    places_mm = random.uniform(-HALF_WIDTH_MM, HALF_WIDTH_MM, (2, STAR_COUNT))
    after_middle_s = np.repeat(STARS_AFTER_MIDDLE_S, STAR_COUNT // len(STARS_AFTER_MIDDLE_S))
    utc = Instants.after(middle.day, middle.seconds + after_middle_s)
    ra_deg, dec_deg = spherical_deg(from_earth_axes(camera.directions(_TURN @ places_mm / FOCAL_LENGTH_MM), utc))
    dec_deg[MISIDENTIFIED_STAR] += MISIDENTIFIED_BY_DEG
    return pl.DataFrame(
        {
            "star": [f"S{number + 1}" for number in range(STAR_COUNT)],
            "time_utc": format_times(utc),
            **measured(places_mm, random),
            "ra_deg": ra_deg.round(7),
            "dec_deg": dec_deg.round(7),
        }
    )


def plate_tables() -> tuple[pl.DataFrame, pl.DataFrame]:
    """The trail and the stars."""
    random = np.random.default_rng(1967)
    images = pl.read_csv(EXAMPLES / "PAGEOS (simulated).csv", comment_prefix="#", infer_schema=False)
    utc = parse_times(images["time_utc"], TimeStyle())
    ra_deg = parse_angles(images["ra"]).degrees("hours", "hours")
    dec_deg = parse_angles(images["dec"]).degrees("degrees")
    on_earth_axes = to_earth_axes(unit_vector(ra_deg, dec_deg), utc)
    middle = images.height // 2
    camera = TangentPlane.at(on_earth_axes[:, middle])
    places_mm = _TURN @ camera.standard_coordinates(on_earth_axes) * FOCAL_LENGTH_MM
    is_on_plate = np.abs(places_mm).max(axis=0) < 0.9 * HALF_WIDTH_MM
    trail = images.with_columns(**measured(places_mm, random)).filter(is_on_plate)
    stars = star_table(camera, utc[np.array([middle])], random)
    return trail.select("time_utc", "x_mm", "y_mm", "range_km", "satellite", "station"), stars


if __name__ == "__main__":
    trail_table, stars_table = plate_tables()
    TRAIL.parent.mkdir(exist_ok=True)
    for path, table, title in (
        (TRAIL, trail_table, "the trail of PAGEOS on the plate of a fixed camera. Nobody observed this pass."),
        (STARS, stars_table, "the reference stars of that plate. They are made up, and one is misidentified."),
    ):
        path.write_text(f"# Simulated: {title}\n{table.write_csv()}", encoding="utf-8")
