"""An OMM's element sets as plain records, from a table, JSON, KVN or XML."""

import html
import json
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.stored import from_cell
from phasegui.files.table import Table
from phasegui.text.element_names import names_elements, omm_keyword

# Only names and plain values are picked out, so no XML entity is ever expanded.
_XML_VALUE = re.compile(r"<(?:\w+:)?(\w+)(?:\s[^<>]*)?>([^<]*)(?=<)")
_KVN_VALUE = re.compile(r"(?m)^[ \t]*(\w+)[ \t]*=(.*)")
_KVN_UNIT = re.compile(r"(?<=[\d.])\s*\[[^\[\]]*\]\s*$")
_INNERMOST_OBJECT = re.compile(r"\{[^{}]*\}")
_JSON_MEMBER = re.compile(r"""["']?(\w[\w ]{0,40})["']?\s*:\s*("(?:[^"\\]|\\.)*"|'[^']*'|[^,}\s]+)""")
_NO_VALUE = re.compile(r"(?i)|null|none|nan|n/?a|unknown|-+")


class Record(NamedTuple):
    """One element set as text."""

    values: dict[str, str]
    """By the OMM's keyword. None is empty."""
    place: str = ""
    fault: Finding | None = None
    """Why the reader of its table could not split it."""


def _values(named: Iterable[tuple[str, object]]) -> dict[str, str]:
    values: dict[str, str] = {}
    for name, value in named:
        text = " ".join(str(value).encode(errors="replace").decode().split())
        if (keyword := omm_keyword(name)) and not _NO_VALUE.fullmatch(text):
            # NFKC turns full-width digits and signs into plain ones.
            values.setdefault(keyword, text if keyword == "OBJECT_NAME" else unicodedata.normalize("NFKC", text))
    return values


def table_records(table: Table) -> Iterator[Record]:
    """A column of elements whose unit is not the OMM's counts as unknown."""
    header = table.header
    names = [
        f"{name} {unit}" if _is_other_unit(unit) else name
        for name, unit in zip(header.names, header.units, strict=True)
    ]
    for chunk in table.chunks():
        for line, problem, *cells in chunk.cells.select("line", "problem", *header.keys).iter_rows():
            values = _values(zip(names, cells, strict=True))
            if values or problem:
                yield Record(values, f"line {line}", from_cell(problem)[0] if problem else None)


def _is_other_unit(unit: str) -> bool:
    return re.search(r"(?i)rad|min|\bs\b|sec|\bh", unit) is not None


def has_keywords(text: str) -> bool:
    """Whether it is an OMM in KVN or in XML."""
    return re.search(r"(?im)^[ \t]*MEAN_ANOMALY[ \t]*=|<(?:\w+:)?MEAN_ANOMALY[\s>]", text) is not None


def keyword_records(text: str) -> Iterator[Record]:
    """From KVN or XML. A keyword that comes again starts the next set."""
    if text.lstrip().startswith("<"):
        named = [
            (name, html.unescape(value))
            for name, value in _XML_VALUE.findall(re.sub(r"(?s)<!--.*?(?:-->|$)", "", text))
        ]
    else:
        named = [(name, _KVN_UNIT.sub("", value)) for name, value in _KVN_VALUE.findall(text)]
    one_set: dict[str, str] = {}
    for name, value in named:
        keyword = omm_keyword(name)
        if keyword in one_set or (name.upper() == "CCSDS_OMM_VERS" and one_set):
            yield Record(_values(one_set.items()))
            one_set = {}
        if keyword:
            one_set[keyword] = value
    yield Record(_values(one_set.items()))


def parsed_json(text: str) -> object:
    """Where the text is not quite JSON, as with one object a line or a stray comma, its innermost objects."""
    with suppress(ValueError, RecursionError):
        return json.loads(text)
    return [
        {name: _json_text(value) for name, value in _JSON_MEMBER.findall(members)}
        for members in _INNERMOST_OBJECT.findall(text)
    ]


def _json_text(written: str) -> str:
    with suppress(ValueError):
        if written.startswith('"'):
            return str(json.loads(written))
    return written.strip("\"'")


def json_records(data: object) -> Iterator[Record]:
    """From any depth. One object may also hold all the sets, with a list for each keyword, as pandas writes them."""
    if isinstance(data, dict) and names_elements(data):
        columns = {name: _as_column(value) for name, value in data.items() if omm_keyword(name)}
        for row in dict.fromkeys(row for column in columns.values() for row in column):
            yield Record(_values((name, column.get(row)) for name, column in columns.items()))
    elif isinstance(data, dict | list):
        for part in data.values() if isinstance(data, dict) else data:
            yield from json_records(part)


def _as_column(value: object) -> dict[object, object]:
    if isinstance(value, dict):
        return value
    return dict(enumerate(value if isinstance(value, list) else [value]))
