"""Reading a CCSDS Tracking Data Message that is written as XML."""

from collections.abc import Mapping

import polars as pl

from phasegui.files import safe_xml
from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.files.tdm.records import KEY, VALUE, table_of


def fits(source: Source) -> bool:
    return safe_xml.has_element(source, "tdm")


def read(source: Source) -> list[Table]:
    """The XML is restated as the lines that KVN would have."""
    lines: list[tuple[int, str, str]] = [(1, "CCSDS_TDM_VERS", "")]
    pending: list[tuple[int, str, str]] = []

    def visit(line: int, name: str, text: str, attributes: Mapping[str, str]) -> None:
        if name.isupper():
            pending.append((line, name, text + (f" [{attributes['units']}]" if "units" in attributes else "")))
            return
        if name == "observation":
            time = next((value for _, key, value in pending if key == "EPOCH"), "?")
            pending[:] = [
                (at, key, value if key == "COMMENT" else f"{time} {value}")
                for at, key, value in pending
                if key != "EPOCH"
            ]
        elif name == "metadata":
            pending[:] = [(line, "META_START", ""), *pending, (line, "DATA_START", "")]
        elif name == "data":
            pending.append((line, "DATA_STOP", ""))
        lines.extend(pending)
        pending.clear()

    safe_xml.walk(source, safe_xml.utf8_xml(source), visit)
    frame = pl.DataFrame(lines, schema={"line": pl.Int64, "key": pl.String, "value": pl.String}, orient="row")
    return [table_of(source, "TDM (XML)", frame.with_columns(text=pl.format("{} = {}", KEY, VALUE)))]
