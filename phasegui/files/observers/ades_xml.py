"""Reading ADES as XML, where each observation is an element and its fields are that element's children."""

import polars as pl

from phasegui.files import bounds, safe_xml
from phasegui.files.observers.ades import FIELD_PREFIX, table_of
from phasegui.files.safe_xml import Element
from phasegui.files.source import Source
from phasegui.files.table import NOTHING_SKIPPED, Table

_OBSERVATIONS = ("optical", "offset", "occultation", "radar", "opticalResidual", "radarResidual")


def recognises(source: Source) -> bool:
    return safe_xml.has_element(source, "ades")


def read(source: Source) -> list[Table]:
    rows: list[dict[str, str | int]] = []
    skipped: list[tuple[int, str, str]] = []
    children: list[Element] = []

    def visit(element: Element) -> None:
        if element.name == "obsContext":  # its children describe the report, and are no fields
            children.clear()
        elif element.name not in _OBSERVATIONS:
            children.append(element)
        else:
            fields = {
                FIELD_PREFIX + each.name: each.text for each in children if each.text and each.line >= element.line
            }
            children.clear()
            if element.name == "optical" or FIELD_PREFIX + "ra" in fields:
                rows.append({"line": element.line, **fields})
            else:
                skipped.append((element.line, f"<{element.name}>", "it gives no RA and Dec"))

    safe_xml.walk(source, safe_xml.utf8_xml(source), visit)
    schema = {name: pl.String for row in rows for name in row}
    bounds.check_columns(source.name, len(schema))
    frame = pl.DataFrame(rows, schema={**schema, "line": pl.Int64})
    return [table_of(source.name, "ADES XML", frame, pl.DataFrame(skipped, NOTHING_SKIPPED.schema, orient="row"))]
