"""Reading a table of reference stars."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from phasegui.columns.choices import Choices
from phasegui.columns.inference import infer_layout
from phasegui.columns.purpose import Purpose
from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding
from phasegui.core.vectors import Floats, Mask
from phasegui.files.table import Table
from phasegui.reduction.directions import read_observed
from phasegui.reduction.fields import Fields
from phasegui.reduction.plate_solution.pixels import read_places
from phasegui.reduction.plate_solution.stars import MOST_STARS, ReferenceStars
from phasegui.reduction.settings import Settings
from phasegui.text.numbers import parse_numbers

_GAIA_TITLES = {"source_id", "ra_icrs", "phot_g_mean_mag"}
_SLOWEST_IN_MAS = 0.5
"""The median star of any field moves by a few mas a year, so bare numbers with a lower median are in arcseconds."""


def _all_cells(table: Table) -> pl.DataFrame:
    chunks = []
    count = 0
    for chunk in table.chunks():
        chunks.append(chunk.cells)
        count += chunk.cells.height
        if count > MOST_STARS:
            raise InputError(found.TOO_MANY_STARS(most=MOST_STARS).at(table.name))
    return pl.concat(chunks)


def _numbers(fields: Fields, role: str) -> Floats:
    text = fields.text(role)
    return fields.filled(np.nan) if text is None else parse_numbers(text, fields.layout.marks.get(role, ""))


def _texts(fields: Fields, role: str) -> tuple[str, ...]:
    texts, which = fields.labels(role)
    return tuple(texts[index] for index in which)


def _motions_arcsec(fields: Fields) -> tuple[Floats, str]:
    """Rows of the yearly motions to the east and to the north, and the name of the unit that they were read in."""
    given = np.array([_numbers(fields, "pm_ra"), _numbers(fields, "pm_dec")])
    given[~(np.abs(given) < 1e5)] = 0
    if not given.any():
        return given, ""
    unit = fields.layout.units.get("pm_dec") or fields.layout.units.get("pm_ra")
    is_mas = unit == "mas" if unit else np.median(np.abs(given[given != 0])) > _SLOWEST_IN_MAS
    return (given / 1000, "mas a year") if is_mas else (given, "arcseconds a year")


def _catalogue_years(fields: Fields) -> Floats:
    """NaN where the table gives none."""
    text = fields.text("star_epoch")
    years = fields.filled(np.nan) if text is None else parse_numbers(text.str.strip_chars_start("JB"))
    return np.where((years >= 1800) & (years <= 2100), years, np.nan)


def _faults(fields: Fields) -> Iterator[tuple[Mask, Finding]]:
    """The rows of each fault, with its finding for the first of them. A star may do without a column of times."""
    has_times = fields.text("time") is not None
    for failure in fields.notes.failures:
        if has_times or failure.role != "time":
            row = int(failure.rows.argmax())
            yield failure.rows, failure.findings_of(row)[0].at(f"line {fields.cells['line'][row]}")


def read_stars(table: Table, choices: Choices, settings: Settings) -> ReferenceStars:
    """Of `settings`, the frame and the time scale count. Raises Question where the choices are not enough."""
    layout = infer_layout(table, choices, Purpose.REFERENCE_STARS)
    fields = Fields(_all_cells(table), layout)
    with np.errstate(all="ignore"):
        observed = read_observed(fields, settings)
        places = read_places(fields)
    problems = fields.cells["problem"]
    fields.notes.fail_alone(problems.is_not_null().to_numpy(), problems)

    findings = [*table.messages, *layout.messages, *fields.notes.messages]
    findings += [doubt for doubt, rows in fields.notes.marked.items() if rows.all()]
    is_unread = np.zeros(fields.count, dtype=bool)
    if faults := list(_faults(fields)):
        is_unread = np.any([rows for rows, _ in faults], axis=0)
        first = faults[0][1]
        if is_unread.all():
            raise InputError(first.at(table.name))
        findings.append(found.STARS_UNREAD(count=int(is_unread.sum()), where=first.place, first=first.cause))

    motion_arcsec, motion_unit = _motions_arcsec(fields)
    years = _catalogue_years(fields)
    if motion_unit and np.isnan(years).all() and _GAIA_TITLES & {name.lower() for name in table.header.names}:
        findings.append(found.CATALOGUE_EPOCH_UNKNOWN())
    stars = ReferenceStars(
        name=table.name,
        lines=fields.cells["line"].to_numpy(),
        star_names=_texts(fields, "star"),
        images=_texts(fields, "image"),
        places=places,
        ra_deg=observed.ra_deg,
        dec_deg=observed.dec_deg,
        frame=observed.frame,
        motion_arcsec=motion_arcsec,
        catalogue_year=np.nan_to_num(years, nan=2000.0),
        utc=observed.utc if observed.timed.any() else None,
        unit=layout.units.get("x", ""),
        x_title=table.header.names[layout.columns["x"][0]],
        motion_unit=motion_unit,
        ra_unit=layout.units.get("ra", ""),
        has_own_choices=choices != Choices(),
    )
    return replace(stars.subset(np.flatnonzero(~is_unread)), findings=tuple(dict.fromkeys(findings)))
