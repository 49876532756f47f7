"""Reading a TDM in XML, by restating it as the keyword lines that KVN would have."""

from typing import NamedTuple

import polars as pl

from phasegui.files import safe_xml
from phasegui.files.safe_xml import Element
from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.files.tdm import KEY, VALUE
from phasegui.files.tdm.table import table_of


class _KeywordLine(NamedTuple):
    line: int
    key: str
    value: str = ""


def recognises(source: Source) -> bool:
    return safe_xml.has_element(source, "tdm")


def _restated(parent: Element, children: list[_KeywordLine]) -> list[_KeywordLine]:
    if parent.name == "observation":  # KVN has the time in each record
        time = next((child.value for child in children if child.key == "EPOCH"), "?")
        return [
            child if child.key == "COMMENT" else _KeywordLine(child.line, child.key, f"{time} {child.value}")
            for child in children
            if child.key != "EPOCH"
        ]
    if parent.name == "metadata":
        return [_KeywordLine(parent.line, "META_START"), *children, _KeywordLine(parent.line, "DATA_START")]
    if parent.name == "data":
        return [*children, _KeywordLine(parent.line, "DATA_STOP")]
    return children


def read(source: Source) -> list[Table]:
    lines = [_KeywordLine(1, "CCSDS_TDM_VERS")]
    children: list[_KeywordLine] = []

    def visit(element: Element) -> None:
        if element.name.isupper():  # a keyword; the elements that group keywords are in lower case
            unit = f" [{element.attributes['units']}]" if "units" in element.attributes else ""
            children.append(_KeywordLine(element.line, element.name, element.text + unit))
        else:
            lines.extend(_restated(element, children))
            children.clear()

    safe_xml.walk(source, safe_xml.utf8_xml(source), visit)
    frame = pl.DataFrame(lines, schema={"line": pl.Int64, "key": pl.String, "value": pl.String}, orient="row")
    return [table_of(source, "TDM (XML)", frame.with_columns(text=pl.format("{} = {}", KEY, VALUE)))]
