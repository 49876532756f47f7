"""ADES as XML, whose elements have the names of the table's columns."""

from collections.abc import Mapping

import polars as pl

from phasegui.files import bounds, safe_xml
from phasegui.files.observers.ades import FIELD, table_of
from phasegui.files.source import Source
from phasegui.files.table import NOTHING_SKIPPED, Table

_WITHOUT_A_DIRECTION = ("offset", "occultation", "radar", "opticalResidual", "radarResidual")


def fits(source: Source) -> bool:
    return safe_xml.has_element(source, "ades")


def read(source: Source) -> list[Table]:
    rows: list[dict[str, str | int]] = []
    skipped: list[tuple[int, str, str]] = []
    pending: list[tuple[int, str, str]] = []

    def visit(line: int, name: str, text: str, _: Mapping[str, str]) -> None:
        if name not in ("optical", "obsContext", *_WITHOUT_A_DIRECTION):
            pending.append((line, name, text))
            return
        fields = {FIELD + key: value for at, key, value in pending if value and at >= line}
        pending.clear()
        if name == "optical" or (name != "obsContext" and FIELD + "ra" in fields):
            rows.append({"line": line, **fields})
        elif name != "obsContext":
            skipped.append((line, f"<{name}>", "it gives no RA and Dec"))

    safe_xml.walk(source, safe_xml.utf8_xml(source), visit)
    names = {name: pl.String for row in rows for name in row}
    bounds.check(
        len(names), bounds.COLUMNS, f"{source.name} has {{}} kinds of element", "Check that it is the right file."
    )
    frame = pl.DataFrame(rows, schema={**names, "line": pl.Int64})
    return [table_of(source.name, "ADES XML", frame, pl.DataFrame(skipped, NOTHING_SKIPPED.schema, orient="row"))]
