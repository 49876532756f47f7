"""The columns of a plate's table, in each of its views."""

from collections.abc import Callable

import polars as pl

from phasegui.columns.own_output import is_our_output
from phasegui.files.table import cell_key
from phasegui.gui.kit.table_rows import NOTE, TableColumn
from phasegui.text.angles import format_degrees, format_hours
from phasegui.work.overview import Overview
from phasegui.work.pasting import LINE

VIEWS = {"results": "Results", "file": "As in the file", "all": "All"}
_WITHOUT_UNITS = str.maketrans("-", "−", "hms°′″")
_EDITABLE = "From the file. Double-click a cell to edit it."
_ROWS_LOOKED_AT = 20_000
"""The first rows decide which columns are worth showing."""


def columns_of(shown: Overview, view: str) -> list[TableColumn]:
    """`view` is a key of VIEWS."""
    line = TableColumn("line", "Line", shown.plate.cells["line"], explanation="The row's line in the file.")
    if not shown.rows.height:
        return [line, *_as_in_file(shown)]
    columns = {"results": _results, "file": _as_in_file, "all": _as_exported}[view](shown)
    note = TableColumn(NOTE, "Note", shown.rows[NOTE], explanation="Select a row to read its findings in full.")
    return [line, *columns, note]


def copied_columns(shown: Overview) -> dict[str, pl.Series]:
    """Whatever the view, a copy holds the file's cells and the results, so that it can be pasted back."""
    given = {column.title: column.values for column in _as_in_file(shown)}
    ours = {name: shown.rows[name] for name in shown.job.our_columns if name not in (*given, "time_utc")}
    return {LINE: shown.plate.cells["line"], "status": shown.rows["status"]} | given | ours


def _as_in_file(shown: Overview) -> list[TableColumn]:
    """If the file is an earlier output, its own results are out of date here, and are left out."""
    plate = shown.plate
    used = {index for indices in plate.layout.columns.values() for index in indices}
    outdated = shown.job.our_columns if is_our_output(plate.header) else ()
    return [
        TableColumn(cell_key(index), name, plate.cells[cell_key(index)], explanation=_EDITABLE, cell=index)
        for index, name in enumerate(plate.header.names)
        if index in used or name not in outdated
    ]


def _results(shown: Overview) -> list[TableColumn]:
    """The most useful come first. A satellite or station that all rows share goes to the end."""
    first_rows = shown.rows.head(_ROWS_LOOKED_AT)

    def result(name: str, title: str, form: str | Callable[..., str] = "") -> TableColumn:
        return TableColumn(name, title, shown.rows[name], form, f"The column {name} of an export.")

    has_fractions = not first_rows["time_utc"].str.ends_with(".000").all()
    time_length = len("1967-03-14 09:14:40.000" if has_fractions else "1967-03-14 09:14:40")
    names = [name for name in ("satellite", "station") if first_rows[name].count()]
    varied = [name for name in names if first_rows[name].n_unique() > 1]
    columns = [
        result("time_utc", "Time (UTC)", lambda text: text.replace("T", " ")[:time_length]),
        *(result(name, name.title()) for name in varied),
        result("ra_corrected_deg", "Centre RA", lambda degrees: format_hours(degrees, 4).translate(_WITHOUT_UNITS)),
        result("dec_corrected_deg", "Centre Dec", lambda degrees: format_degrees(degrees, 3).translate(_WITHOUT_UNITS)),
        result("dra_cosdec_arcsec", "dα cos δ (″)", "+.4f"),
        result("ddec_arcsec", "dδ (″)", "+.4f"),
        result("phase_angle_deg", "γ (°)", ".2f"),
        result("range_km", "Range (km)", ",.1f"),
        result("sigma_arcsec", "σ (″)", ".4f"),
        result("model_sigma_arcsec", "Model σ (″)", ".4f"),
    ]
    if first_rows["sun_elevation_deg"].is_not_nan().any():
        columns += [result("azimuth_deg", "Azimuth (°)", ".2f"), result("elevation_deg", "Elevation (°)", ".2f")]
    return columns + [result(name, name.title()) for name in names if name not in varied]


def _as_exported(shown: Overview) -> list[TableColumn]:
    def form_of(name: str) -> str:
        if shown.rows[name].dtype != pl.Float64:
            return ""
        return ".9f" if name.startswith(("ra_", "dec_")) else ".7g"

    return [TableColumn(name, name, shown.rows[name], form_of(name)) for name in shown.job.our_columns if name != NOTE]
