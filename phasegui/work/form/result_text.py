"""The result of one observation in words: briefly for the eye, and in full for the clipboard."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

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
from phasegui.work.form.readings import range_origin, with_true_minus
from phasegui.work.form.row import Row, is_corrected

SIGMA_MEANING = "One sigma, from the uncertainties of the radius and the range. It leaves out the choice of model."
MODEL_SIGMA_MEANING = "Half the spread among the five pure models: how much depends on how the sphere reflects light."
_HORIZONTAL_CENTRE = ("azimuth_corrected_deg", "elevation_corrected_deg")
_ARCSEC_PER_SECOND_OF_RA = 15
_END_OF_CIVIL_TWILIGHT_DEG = -6
_ASSUMED_SPECULAR_FRACTION = 0.5
"""For the mixed model's place in the comparison, where the sphere's own fraction is not known."""


def decimals_of(row: Row) -> int:
    """Of an arcsecond: as far as the uncertainty's first digit, or its second if the first is 1.

    However uncertain the correction is, it keeps two digits.
    """
    sigma = row["sigma_arcsec"]
    if not sigma > 0:
        return 4
    needed = -math.floor(math.log10(sigma / 1.95))
    return min(max(needed, _decimals_for_two_digits(row["size_arcsec"])), 6)


class Headline(NamedTuple):
    """The correction's size, its two uncertainties, and the same step at the satellite."""

    size: str = ""
    sigma: str = ""
    model_sigma: str = ""
    offset: str = ""


def headline(row: Row) -> Headline:
    """For a row that has a result."""
    if not is_corrected(row):
        return Headline("0″", offset="Already corrected")
    decimals = decimals_of(row)
    return Headline(
        f"{row['size_arcsec']:.{decimals}f}″",
        f"± {row['sigma_arcsec']:.{decimals}f}″ from radius and range",
        f"± {_two_digits(row['model_sigma_arcsec'])}″ from the choice of model",
        f"{row['offset_m']:#.3g} m at the satellite, away from the Sun",
    )


def _decimals_for_two_digits(value: float) -> int:
    return min(max(1 - math.floor(math.log10(value)), 0), 6) if value > 0 else 0


def _two_digits(value: float) -> str:
    return f"{value:.{_decimals_for_two_digits(value)}f}"


class Pair(NamedTuple):
    """A direction or a step in words: RA or azimuth, and then Dec or elevation."""

    across: str
    up: str


@dataclass(frozen=True)
class Sum:
    """The measured direction, what is added, and the centre, in the terms in which it was measured."""

    title: str
    axes: Pair
    measured: Pair
    added: Pair
    centre: Pair
    in_degrees: Pair


def sum_of(row: Row) -> Sum:
    """For a row that has a result, after `with_horizontal_centre`."""
    decimals = min(max(decimals_of(row), 2), 4)
    is_horizontal = "azimuth_corrected_deg" in row
    across, up = ("azimuth", "elevation") if is_horizontal else ("ra", "dec")

    def spelled(across_deg: float, up_deg: float) -> Pair:
        if is_horizontal:
            first = format_degrees(across_deg, decimals).removeprefix("+")
        else:
            first = format_hours(across_deg, decimals + 1)
        return Pair(first, with_true_minus(format_degrees(up_deg, decimals)))

    def step_arcsec(axis: str) -> float:
        difference_deg = row[f"{axis}_corrected_deg"] - row[f"{axis}_deg"]
        return float((difference_deg + 180) % 360 - 180) * 3600

    if is_horizontal:
        added_across = f"{step_arcsec(across):+.{decimals}f}″"
    else:
        added_across = f"{step_arcsec(across) / _ARCSEC_PER_SECOND_OF_RA:+.{decimals + 1}f}s"
    centre_across = row[f"{across}_corrected_deg"]
    centre_up = row[f"{up}_corrected_deg"]
    return Sum(
        title="no refraction" if is_horizontal else FRAME_TITLES[row["frame"]],
        axes=Pair("Azimuth", "Elevation") if is_horizontal else Pair("RA", "Dec"),
        measured=spelled(row[f"{across}_deg"], row[f"{up}_deg"]),
        added=Pair(with_true_minus(added_across), with_true_minus(f"{step_arcsec(up):+.{decimals}f}″")),
        centre=spelled(centre_across, centre_up),
        in_degrees=Pair(f"{centre_across:.{decimals + 4}f}°", with_true_minus(f"{centre_up:+.{decimals + 4}f}°")),
    )


def phase_words(row: Row) -> str:
    return f"{row['phase_angle_deg']:.2f}°, {100 * row['illuminated_fraction']:.0f} % lit"


def visibility(row: Row) -> str:
    """How well a satellite that could be seen was lit; "" without a station."""
    sunlit = row["sunlit_fraction"]
    if math.isnan(sunlit):
        return ""
    if sunlit < 1:
        return f"In the penumbra, {100 * sunlit:.0f} % sunlit"
    is_dark = row["sun_elevation_deg"] < _END_OF_CIVIL_TWILIGHT_DEG
    return f"Sunlit, and above the horizon {'in a dark sky' if is_dark else 'in bright twilight'}"


def circumstances(row: Row) -> list[tuple[str, str]]:
    """A title and a value for each."""
    return [(title, with_true_minus(text)) for title, text in _circumstances(row)] if is_corrected(row) else []


def _circumstances(row: Row) -> Iterator[tuple[str, str]]:
    decimals = decimals_of(row)
    sun_elevation = row["sun_elevation_deg"]
    has_station = not math.isnan(sun_elevation)
    yield "Phase angle", phase_words(row)
    yield "dα cos δ, dδ", f"{row['dra_cosdec_arcsec']:+.{decimals}f}″, {row['ddec_arcsec']:+.{decimals}f}″"
    yield "dα", "none at a pole" if math.isnan(row["dra_arcsec"]) else f"{row['dra_arcsec']:+.{decimals}f}″"
    if range_origin(row):
        yield "Range", f"{row['range_km']:,.1f} km"
    if row["is_horizontal"]:
        yield "RA, Dec", f"{row['ra_deg']:.3f}°, {row['dec_deg']:+.3f}°"
    elif has_station:
        yield "Azimuth, elevation", f"{row['azimuth_deg']:.1f}°, {row['elevation_deg']:.1f}°"
    sun = f"{row['sun_ra_deg']:.3f}°, {row['sun_dec_deg']:+.3f}°"
    if has_station:
        sun += f"; {abs(sun_elevation):.1f}° {'down' if sun_elevation < 0 else 'up'}"
    yield "Sun, by hand" if row["sun_source"] == "given" else "Sun", sun
    if row["precision_arcsec"] > 0:
        yield "Correction ÷ precision", f"{row['size_arcsec'] / row['precision_arcsec']:.2g}"


class ModelSize(NamedTuple):
    """The correction that one model would give."""

    title: str
    arcsec: float


def by_model(row: Row) -> list[ModelSize]:
    """The greatest first. The title of the mixed model says so if its specular fraction is only assumed."""
    if not is_corrected(row):
        return []
    entry = find_satellite(row["satellite"] or "")
    known_fraction = row["specular_fraction"] if row["model"] == "mixed" else entry and entry.specular_fraction
    fraction = np.array([_ASSUMED_SPECULAR_FRACTION if known_fraction is None else known_fraction])
    phase = np.radians([row["phase_angle_deg"]])
    sizes = []
    for model in MODELS:
        offset_m = row["radius_m"] * offset_radii(model, phase, fraction)
        title = "mixed, if half" if model == "mixed" and known_fraction is None else model
        sizes.append(ModelSize(title, size_arcsec(offset_m, row["range_km"]).item()))
    return sorted(sizes, key=lambda each: -each.arcsec)


def in_full(row: Row, typed: Mapping[str, str], messages: Sequence[str]) -> str:
    """Lines of a name, a tab and a value. The results have the names and the decimals of the command line's columns."""
    inputs = [(name, text.replace("\n", " ")) for name, text in typed.items() if text.strip()]
    sizes = [(model.title, f"{model.arcsec:.9f}") for model in by_model(row)]
    paragraphs = [
        _paragraph("Input", inputs),
        _paragraph("Result", list(_results_in_full(row))),
        _paragraph("Size by model, in arcseconds", sizes),
        "\n".join(_inert_line(message.split("\t")) for message in messages),
    ]
    return "\n\n".join(filter(None, paragraphs))


def _results_in_full(row: Row) -> Iterator[tuple[str, str]]:
    if row["status"] != "error":
        yield "centre", f"{format_hours(row['ra_corrected_deg'], 6)} {format_degrees(row['dec_corrected_deg'], 5)}"
    for name in dict.fromkeys((*ALWAYS, *WHERE_THEY_APPLY, *_HORIZONTAL_CENTRE, *PLACE, "size_arcsec", "flags")):
        value = row.get(name)
        if isinstance(value, float) and not math.isnan(value):
            yield name, f"{value:.9f}"
        elif isinstance(value, str):
            yield name, value


def _paragraph(title: str, values: Sequence[tuple[str, str]]) -> str:
    lines = [_inert_line([name, *text.split("\t")]) for name, text in values]
    return "\n".join([title, *lines]) if lines else ""


def _inert_line(cells: Sequence[str]) -> str:
    """A spreadsheet takes none of its cells for a formula."""
    return "\t".join(as_inert_text(pl.Series(cells)))
