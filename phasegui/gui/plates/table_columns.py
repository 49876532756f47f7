"""The columns of a plate's table, in each of its views."""

import polars as pl

from phasegui.columns.own_output import is_our_output
from phasegui.files.table import cell_key
from phasegui.gui.kit.table_rows import TableColumn
from phasegui.reduction.result_columns import ALWAYS
from phasegui.text.angles import format_degrees, format_hours
from phasegui.work.overview import Overview
from phasegui.work.pasting import LINE

VIEWS = {"results": "Results", "file": "As in the file", "all": "All"}
_SPACED = str.maketrans("-", "−", "hms°′″")
_EDITABLE = "From the file. Double-click a cell to edit it."


def _given(shown: Overview) -> list[TableColumn]:
    """An earlier output's own results are out of date here."""
    plate = shown.plate
    used = {index for indices in plate.layout.columns.values() for index in indices}
    outdated = plate.job().our_columns if is_our_output(plate.header) else ()
    return [
        TableColumn(cell_key(index), name, plate.cells[cell_key(index)], explanation=_EDITABLE, cell=index)
        for index, name in enumerate(plate.header.names)
        if index in used or name not in outdated
    ]


def _results(shown: Overview) -> list[TableColumn]:
    rows, first = shown.rows, shown.rows.head(20_000)

    def result(name: str, title: str, form: object = "", spare: int = 0) -> TableColumn:
        return TableColumn(name, title, rows[name], form, f"The column {name} of an export.", spare=spare)  # type: ignore[arg-type]

    def if_several(name: str, spare: int) -> list[TableColumn]:
        return [result(name, name.title(), spare=spare if first[name].n_unique() > 1 else 9)] * bool(
            first[name].count()
        )

    has_fractions = not first["time_utc"].str.ends_with(".000").all()
    sky = [result("azimuth_deg", "Azimuth (°)", ".2f", 8), result("elevation_deg", "Elevation (°)", ".2f", 7)]
    return [
        result("time_utc", "Time (UTC)", lambda text: text.replace("T", " ")[: 23 if has_fractions else 19]),
        *if_several("satellite", 2),
        *if_several("station", 1),
        result("ra_corrected_deg", "Centre RA", lambda value: format_hours(value, 4).translate(_SPACED)),
        result("dec_corrected_deg", "Centre Dec", lambda value: format_degrees(value, 3).translate(_SPACED)),
        result("dra_cosdec_arcsec", "dα cos δ (″)", "+.4f"),
        result("ddec_arcsec", "dδ (″)", "+.4f"),
        result("phase_angle_deg", "γ (°)", ".2f", 3),
        result("range_km", "Range (km)", ",.1f", 4),
        *sky * first["sun_elevation_deg"].is_not_nan().any(),
    ]


def _all(shown: Overview) -> list[TableColumn]:
    def form(name: str) -> str:
        return "" if shown.rows[name].dtype != pl.Float64 else ".9f" if name.startswith(("ra_", "dec_")) else ".7g"

    return [
        TableColumn(name, name, shown.rows[name], form(name))
        for name in shown.plate.job().our_columns
        if name != "note"
    ]


def columns_of(shown: Overview, view: str) -> list[TableColumn]:
    line = TableColumn("line", "Line", shown.plate.cells["line"], explanation="The row's line in the file.")
    if not shown.rows.height:
        return [line, *_given(shown)]
    return [
        line,
        *{"results": _results, "file": _given, "all": _all}[view](shown),
        TableColumn("note", "Note", shown.rows["note"]),
    ]


def copied_columns(shown: Overview) -> dict[str, pl.Series]:
    """Whatever the view, a copy holds the file's cells and the results, so that it can be pasted back."""
    given = {column.title: column.values for column in _given(shown)}
    ours = {name: shown.rows[name] for name in shown.plate.job().our_columns if name not in (*given, *ALWAYS[:1])}
    return {LINE: shown.plate.cells["line"], "status": shown.rows["status"]} | given | ours
