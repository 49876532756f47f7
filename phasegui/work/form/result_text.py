"""The result of one observation in words: briefly for the eye, and in full for the clipboard."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from phasegui.core.correction import size_arcsec
from phasegui.core.frames import FRAME_TITLES
from phasegui.core.reflectance import MODELS, offset_radii
from phasegui.core.satellites import find_satellite
from phasegui.files.text_table.writer import as_inert_text
from phasegui.reduction.result_columns import ALWAYS, WHERE_THEY_APPLY
from phasegui.reduction.stations import PLACE
from phasegui.text.angles import format_degrees, format_hours
from phasegui.work.form.readings import range_origin

Row = Mapping[str, Any]
_HORIZONTAL_CENTRE = ("azimuth_corrected_deg", "elevation_corrected_deg")


def _minus(text: str) -> str:
    return text.replace("-", "−")


def decimals_of(row: Row) -> int:
    """Of an arcsecond: as far as the uncertainty's first digit, or its second if the first is 1."""
    sigma = row["sigma_arcsec"]
    return min(max(-math.floor(math.log10(sigma / 1.95)), 0), 6) if sigma > 0 else 4


def headline(row: Row) -> tuple[str, str, str]:
    """The correction's size, its uncertainty, and the same step at the satellite."""
    if row["model"] not in MODELS:
        return "0″", "", "Already corrected"
    decimals = decimals_of(row)
    return f"{row['size_arcsec']:.{decimals}f}″", f"± {row['sigma_arcsec']:.{decimals}f}″", f"{row['offset_m']:#.3g} m"


@dataclass(frozen=True)
class Sum:
    """The measured direction, what is added, and the centre, in the terms in which it was measured."""

    title: str
    axes: tuple[str, str]
    measured: tuple[str, str]
    added: tuple[str, str]
    centre: tuple[str, str]
    in_degrees: tuple[str, str]


def sum_of(row: Row) -> Sum:
    decimals, is_horizontal = min(max(decimals_of(row), 2), 4), _HORIZONTAL_CENTRE[0] in row
    names = ("azimuth", "elevation") if is_horizontal else ("ra", "dec")
    measured, centre = ([row[f"{name}{part}_deg"] for name in names] for part in ("", "_corrected"))
    first, second = (
        ((after - before + 180) % 360 - 180) * 3600 for before, after in zip(measured, centre, strict=True)
    )

    def spelled(across: float, up: float) -> tuple[str, str]:
        along = format_degrees(across, decimals)[1:] if is_horizontal else format_hours(across, decimals + 1)
        return along, _minus(format_degrees(up, decimals))

    return Sum(
        "no refraction" if is_horizontal else FRAME_TITLES[row["frame"]],
        ("Azimuth", "Elevation") if is_horizontal else ("RA", "Dec"),
        spelled(*measured),
        (
            _minus(f"{first:+.{decimals}f}″" if is_horizontal else f"{first / 15:+.{decimals + 1}f}s"),
            _minus(f"{second:+.{decimals}f}″"),
        ),
        spelled(*centre),
        (f"{centre[0]:.{decimals + 4}f}°", _minus(f"{centre[1]:+.{decimals + 4}f}°")),
    )


def circumstances(row: Row) -> Iterator[tuple[str, str]]:
    if row["model"] not in MODELS:
        return
    decimals, has_sky = decimals_of(row), not math.isnan(row["sun_elevation_deg"])
    yield "Phase angle", f"{row['phase_angle_deg']:.2f}°, {100 * row['illuminated_fraction']:.0f} % lit"
    yield "dα cos δ, dδ", _minus(f"{row['dra_cosdec_arcsec']:+.{decimals}f}″, {row['ddec_arcsec']:+.{decimals}f}″")
    yield "dα", "none at a pole" if math.isnan(row["dra_arcsec"]) else _minus(f"{row['dra_arcsec']:+.{decimals}f}″")
    if range_origin(row):
        yield "Range", f"{row['range_km']:,.1f} km"
    if row["is_horizontal"]:
        yield "RA, Dec", _minus(f"{row['ra_deg']:.3f}°, {row['dec_deg']:+.3f}°")
    elif has_sky:
        yield "Azimuth, elevation", _minus(f"{row['azimuth_deg']:.1f}°, {row['elevation_deg']:.1f}°")
    below = f"; {abs(row['sun_elevation_deg']):.1f}° {'down' if row['sun_elevation_deg'] < 0 else 'up'}" * has_sky
    yield (
        "Sun" + ", by hand" * (row["sun_source"] == "given"),
        _minus(f"{row['sun_ra_deg']:.3f}°, {row['sun_dec_deg']:+.3f}°{below}"),
    )
    if row["precision_arcsec"] > 0:
        yield "Correction ÷ precision", f"{row['size_arcsec'] / row['precision_arcsec']:.2g}"


def by_model(row: Row) -> list[tuple[str, float]]:
    """Each model's correction in arcseconds, the greatest first. Where no specular fraction is known, it is 0.5."""
    if row["model"] not in MODELS:
        return []
    entry = find_satellite(row["satellite"] or "")
    share = row["specular_fraction"] if row["model"] == "mixed" else (entry and entry.specular_fraction) or 0.5
    phase = np.radians([row["phase_angle_deg"]])
    sizes = (
        size_arcsec(row["radius_m"] * offset_radii(model, phase, np.array([share])), row["range_km"]).item()
        for model in MODELS
    )
    return sorted(zip(MODELS, sizes, strict=True), key=lambda each: -each[1])


def in_full(row: Row, typed: Mapping[str, str], remarks: list[str]) -> str:
    """Lines of a name, a tab and a value. The results have the names and the decimals of the command line's columns."""
    lines = [
        *["Input"] * bool(typed),
        *(f"{name}\t{' '.join(text.split(chr(10)))}" for name, text in typed.items() if text.strip()),
    ]
    lines += ["", "Result"]
    if row["status"] != "error":
        lines.append(
            f"centre\t{format_hours(row['ra_corrected_deg'], 6)} {format_degrees(row['dec_corrected_deg'], 5)}"
        )
    for name in (*ALWAYS, *WHERE_THEY_APPLY, *_HORIZONTAL_CENTRE, *PLACE, "size_arcsec"):
        if isinstance(value := row.get(name), float) and not math.isnan(value):
            lines.append(f"{name}\t{value:.9f}")
        elif isinstance(value, str):
            lines.append(f"{name}\t{value}")
    lines += ["", "Size by model, in arcseconds", *(f"{model}\t{size:.9f}" for model, size in by_model(row))]
    inert = [as_inert_text(pl.Series(line.split("\t"))).str.join("\t").item() for line in [*lines, "", *remarks]]
    return "\n".join(inert).strip()
