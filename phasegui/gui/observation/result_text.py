"""The result of one observation, as sections of labelled lines."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from phasegui.core.correction import size_arcsec
from phasegui.core.frames import FRAME_TITLES
from phasegui.core.reflectance import MODELS, offset_radii
from phasegui.core.satellites import find_satellite
from phasegui.gui.observation.readings import range_words
from phasegui.text.angles import format_degrees, format_hours

Section = tuple[str, list[tuple[str, str]]]


def _centre(row: Mapping[str, Any]) -> Section:
    ra, dec = row["ra_corrected_deg"], row["dec_corrected_deg"]
    lines = [("RA", format_hours(ra)), ("Dec", format_degrees(dec)), ("", f"{ra:.9f}°  {dec:+.9f}°")]
    return f"Centre of the satellite, {FRAME_TITLES[row['frame']]}", lines


def _correction(row: Mapping[str, Any]) -> Section:
    dra = "none at a pole" if math.isnan(row["dra_arcsec"]) else f"{row['dra_arcsec']:+.5f}″"
    lines = [
        ("dα cos δ", f"{row['dra_cosdec_arcsec']:+.5f}″  (dα {dra})"),
        ("dδ", f"{row['ddec_arcsec']:+.5f}″"),
        ("Size", f"{row['size_arcsec']:.5f}″ ± {row['sigma_arcsec']:.5f}″"),
        ("", "± excludes the choice of model"),
    ]
    if precision := np.nan_to_num(row["precision_arcsec"]):
        lines.append(("", f"{row['size_arcsec'] / precision:.2g} × the measuring error of {precision:g}″"))
    return "Correction, added to the observation", lines


def _circumstances(row: Mapping[str, Any]) -> Section:
    by_hand = ", by hand" if row["sun_source"] == "given" else ""
    lines = [
        ("Phase γ", f"{row['phase_angle_deg']:.3f}°, {row['illuminated_fraction']:.1%} of the disc lit"),
        ("Offset", f"{row['offset_m']:.4g} m from light to centre"),
        ("Sun", f"RA {row['sun_ra_deg']:.4f}°, Dec {row['sun_dec_deg']:+.4f}°{by_hand}"),
    ]
    if row["range_source"] not in (None, "file"):
        lines.append(("Range", range_words(row)))
    if not math.isnan(row["sun_elevation_deg"]):
        lines.append(("Sky", f"azimuth {row['azimuth_deg']:.1f}°, elevation {row['elevation_deg']:.1f}°"))
        lines.append(("", f"Sun at {row['sun_elevation_deg']:+.1f}°, {row['sunlit_fraction']:.0%} sunlit"))
    return "Circumstances", lines


def sections(row: Mapping[str, Any]) -> list[Section]:
    """For a corrected row. The first is the answer itself."""
    return [_centre(row), *([_correction(row), _circumstances(row)] if row["model"] in MODELS else [])]


def by_model(row: Mapping[str, Any]) -> dict[str, tuple[str, float]]:
    """Each model's title and its correction in arcseconds."""
    if row["model"] not in MODELS:
        return {}
    entry = find_satellite(row["satellite"] or "")
    share = row["specular_fraction"] if row["model"] == "mixed" else (entry and entry.specular_fraction) or 0.5
    phase = np.radians([row["phase_angle_deg"]])
    sizes = {}
    for model in MODELS:
        offset = row["radius_m"] * offset_radii(model, phase, np.array([share]))
        sizes[model] = (
            f"mixed {share:.2f}" if model == "mixed" else model,
            size_arcsec(offset, row["range_km"]).item(),
        )
    return sizes
