"""Reading the tables of a VOTable. The XML is checked here first, and then astropy reads the rows."""

import io
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from phasegui.core.errors import InputError
from phasegui.core.findings.files import CLAIMS_TOO_MUCH, DATA_ELSEWHERE, UNDEFINED_REF
from phasegui.files import bounds, safe_xml
from phasegui.files.astro.keywords import Keywords
from phasegui.files.astro.quiet import Watched, reading
from phasegui.files.astro.stated_frames import StatedFrame
from phasegui.files.astro.tables import of_observations, table_of, with_comments
from phasegui.files.astro.text_columns import Metadata, TextColumn, text_column, unit_name
from phasegui.files.astro.time_system import Origin
from phasegui.files.astro.votable_systems import Systems
from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.text.column_names import roles_in

if TYPE_CHECKING:
    from astropy.io.votable.tree import Element, Field, TableElement

_JULIAN_YEAR_ZERO = Origin(51_544 - 2000 * 365.25, 0.5)  # J2000.0 is MJD 51,544.5
_ROLES_OF_CONSTANTS = {"range", "radius", "latitude", "longitude", "height", "station"}
_PLAIN_ROWS = rb"<TABLEDATA>(?:[^<]++|</?T[RD]\s*/?>)*+"
_ALWAYS_ALLOWED_SIZE = 1000


def recognises(source: Source) -> bool:
    return safe_xml.has_element(source, "VOTABLE")


def _check_element(source: Source, element: safe_xml.Element) -> None:
    """astropy would fetch data from elsewhere, and set memory aside for whatever sizes the file claims."""
    if element.name == "STREAM" and "href" in element.attributes:
        raise InputError(DATA_ELSEWHERE().at(source.at_line(element.line)))
    for claim in ("nrows", "arraysize"):
        dimensions = re.findall(r"\d{1,30}", element.attributes.get(claim, ""))[:100]
        size = math.prod(map(int, dimensions))
        bounds.refuse_above(max(source.size, _ALWAYS_ALLOWED_SIZE), size, CLAIMS_TOO_MUCH, source.at_line(element.line))


def _checked_systems(source: Source, outline: bytes) -> Systems:
    systems = Systems()

    def visit(element: safe_xml.Element) -> None:
        _check_element(source, element)
        systems.add(element.name, element.attributes)

    safe_xml.walk(source, [outline], visit)
    return systems


def _widened(field_tag: re.Match[bytes]) -> bytes:
    """astropy would cut a cell's text to the size that its FIELD declares, and round a number to a single float."""
    tag = re.sub(rb"""(datatype\s*=\s*["'])float(["'])""", rb"\1double\2", field_tag[0])
    if not re.search(rb"""datatype\s*=\s*["'](?:unicodeC|c)har""", tag):
        return tag
    without_size = re.sub(rb"""\sarraysize\s*=\s*["'][^"']*["']""", b"", tag)
    return without_size.replace(b"FIELD", b'FIELD arraysize="*"', 1)


def _column(field: "Field", values: ArrayLike, systems: Systems) -> TextColumn:
    system_id = systems.id_for(field.ID, field.ref)
    unit = unit_name(field.unit)
    own_time_system = systems.time_systems.get(system_id)
    if own_time_system and own_time_system.origin is None and unit in ("yr", "a"):
        own_time_system = replace(own_time_system, origin=_JULIAN_YEAR_ZERO)
    metadata = Metadata(
        name=field.name or field.ID,
        unit=unit,
        frame=systems.frames.get(system_id, StatedFrame()),
        time_system=own_time_system or systems.default_time_system(),
        ucd=field.ucd or "",
        description=field.description or "",
        is_time=own_time_system is not None or field.xtype == "timestamp",
    )
    column = text_column(metadata, values)
    if system_id and system_id not in systems.frames and own_time_system is None:
        column = replace(column, facts=replace(column.facts, doubt=UNDEFINED_REF(column=column.name, ref=system_id)))
    if isinstance(field.values.null, str):
        column = replace(column, text=column.text.replace(field.values.null, None))
    return column


def _table(source: Source, table: "TableElement", parents: list["Element"], systems: Systems) -> Table:
    array_names = table.array.dtype.names or ()
    columns = [
        _column(field, table.array[name], systems) for field, name in zip(table.fields, array_names, strict=False)
    ]
    elements = [table, *parents]
    params = [param for element in elements for param in element.params]
    for param in params:
        constant_roles = roles_in([param.name or ""]) & _ROLES_OF_CONSTANTS
        if constant_roles - roles_in(column.name for column in columns):
            in_every_row = np.ma.repeat(np.ma.ravel(param.value)[:1], len(table.array))
            columns.append(_column(param, in_every_row, systems))

    keywords = Keywords(*({param.name: param.value} for param in params))
    statements = systems.default_frame(keywords.frame).for_table()
    statements["time_scale"] = keywords.scale
    infos = [info for element in elements for info in element.infos]
    # The INFOs that we write say how the first input was read, which is not true of this table.
    is_ours = any(info.name == "program" and str(info.value).startswith("phasegui") for info in infos)
    if not is_ours:
        comments = [f"{info.name}: {info.value}" for info in infos] + [element.description for element in elements]
        statements = with_comments(statements, comments)
    return table_of(source.name, "VOTable", columns, statements)


def _tables_in(element: "Element", *parents: "Element") -> Iterator[tuple["TableElement", list["Element"]]]:
    """Each table that has fields, with the elements that it is in, the nearest first."""
    for table in getattr(element, "tables", ()):
        if table.fields:
            yield table, [element, *parents]
    for resource in element.resources:
        yield from _tables_in(resource, element, *parents)


def read(source: Source) -> list[Table]:
    from astropy.io import votable

    xml = b'<?xml version="1.0"?>' + b"".join(safe_xml.utf8_xml(source))
    outline = re.sub(_PLAIN_ROWS, b"<TABLEDATA>", xml)  # the rows are many, and hold nothing to check
    systems = _checked_systems(source, outline)
    if b"STREAM" not in outline:  # binary rows depend on the declared sizes
        xml = re.sub(rb"<(?:\w+:)?FIELD\s[^>]*>", _widened, xml)
    with reading(source, "a VOTable"):
        file = io.BytesIO(xml)
        document = votable.parse(Watched(file, lambda: source.progress(file.tell() / len(xml))), verify="ignore")
        tables = {
            str(number): _table(source, table, parents, systems)
            for number, (table, parents) in enumerate(_tables_in(document), 1)
        }
    return of_observations(source, tables)
