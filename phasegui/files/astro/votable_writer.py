"""Writing a VOTable of version 1.4. It is written here, as astropy takes a minute for 200,000 rows."""

import re
from typing import IO
from xml.sax.saxutils import quoteattr

import polars as pl

from phasegui.files.column_types import frames_of, whole_table
from phasegui.files.output import Column, Output
from phasegui.files.threads import in_order
from phasegui.text.column_names import unit_named

_NOT_IN_XML = "[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]"
_REPLACEMENT = "\ufffd"
_NOT_WRITTEN_AS_ASCII = r"[^\x00-\x7f]|[\x00-\x08\x0b-\x1f]"
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"}
_COOSYS = {"icrs": {"system": "ICRS"}, "fk4": {"system": "eq_FK4", "equinox": "B1950"}, "date": {"system": "geo_app"}}
_UNITS = {"degrees": "deg", "radians": "rad", "km": "km", "m": "m", "cm": "cm", "au": "AU"}
# The first pattern that fits one of our columns gives its UCD, the IVOA's word for what it holds.
_UCDS = {
    "ra_corrected_deg": "pos.eq.ra;meta.main",
    "dec_corrected_deg": "pos.eq.dec;meta.main",
    "(?:sun_)?ra_deg": "pos.eq.ra",
    "(?:sun_)?dec_deg": "pos.eq.dec",
    "time_utc": "time.epoch;meta.main",
    "start_utc": "time.start",
    "end_utc": "time.end",
    ".*_utc": "time.epoch",
    "frame": "pos.frame",
    "range_km": "pos.distance",
    "radius_m": "phys.size.radius",
    ".*phase(?:_angle)?_deg": "pos.phaseAng",
    "dra_.*": "pos.eq.ra;arith.diff",
    "ddec_.*": "pos.eq.dec;arith.diff",
    "(?:model_sigma|sigma|precision)_arcsec|sigma_(?:east_|north_|up_)?m": "stat.error;pos",
    ".*azimuth_deg": "pos.az.azi",
    ".*elevation_deg": "pos.az.alt",
    "latitude_deg": "pos.earth.lat",
    "longitude_deg": "pos.earth.lon",
    "height_km": "pos.earth.altitude",
    "magnitude": "phot.mag",
    "satellite": "meta.id;meta.main",
    "status": "meta.code.qual",
    "note": "meta.note",
    "flags": "meta.code",
}


def _element(name: str, attributes: dict[str, str]) -> str:
    """An element without content. Empty attributes are left out, except `value`, which an INFO must have."""
    pairs = [
        f" {key}={quoteattr(re.sub(_NOT_IN_XML, _REPLACEMENT, value))}"
        for key, value in attributes.items()
        if value or key == "value"
    ]
    return f"<{name}{''.join(pairs)}/>"


def _ucd(column: Column) -> str:
    if not column.ours:
        return ""
    return next((ucd for pattern, ucd in _UCDS.items() if re.fullmatch(pattern, column.name)), "")


def _field(column: Column, cells: pl.Series, frames: list[str]) -> str:
    ucd = _ucd(column)
    unit = column.unit if column.ours else _UNITS.get(unit_named(column.unit), column.unit)
    attributes = {"name": column.name, "ucd": ucd, "unit": unit}
    if cells.dtype == pl.String:
        attributes["datatype"] = "unicodeChar" if cells.str.contains(_NOT_WRITTEN_AS_ASCII).any() else "char"
        attributes["arraysize"] = "*"
    else:
        attributes["datatype"] = "double" if cells.dtype == pl.Float64 else "long"
    if ucd.startswith("time."):
        attributes |= {"xtype": "timestamp", "ref": "utc"}
    elif ucd.startswith("pos.eq.") and len(frames) == 1:  # rows in several frames have only their `frame` to go by
        attributes["ref"] = frames[0]
    return _element("FIELD", attributes)


def _cell(index: int, dtype: pl.DataType) -> pl.Expr:
    cell = pl.nth(index)
    if dtype == pl.String:
        cell = cell.str.replace_many(_ESCAPES).str.replace_all(_NOT_IN_XML, _REPLACEMENT)
    return cell.cast(pl.String).fill_null("")


def _rows(rows: pl.DataFrame) -> bytes:
    cells = [_cell(index, dtype) for index, dtype in enumerate(rows.dtypes)]
    line = "<TR><TD>" + pl.concat_str(cells, separator="</TD><TD>") + "</TD></TR>\n"
    return rows.select(line.str.join()).item().encode()


def write(output: Output, file: IO[bytes]) -> None:
    rows = whole_table(output)
    frames = frames_of(output, rows)
    head = [
        '<?xml version="1.0" encoding="utf-8"?>',
        '<VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">',
        *(_element("INFO", {"name": name, "value": value}) for name, value in output.provenance.items()),
        '<RESOURCE type="results">',
        *(_element("COOSYS", {"ID": frame, **_COOSYS[frame]}) for frame in frames),
        _element("TIMESYS", {"ID": "utc", "timescale": "UTC", "refposition": "TOPOCENTER"}),
        f'<TABLE nrows="{rows.height}">',
        *(_field(column, cells, frames) for column, cells in zip(output.columns, rows, strict=True)),
        "<DATA><TABLEDATA>\n",
    ]
    file.write("\n".join(head).encode())
    for text in in_order(_rows, output.in_parts(rows)):
        file.write(text)
    file.write(b"</TABLEDATA></DATA>\n</TABLE>\n</RESOURCE>\n</VOTABLE>\n")
