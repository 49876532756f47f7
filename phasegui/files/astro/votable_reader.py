"""Reading the tables of a VOTable."""

import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from phasegui.core.errors import InputError
from phasegui.files import bounds, safe_xml
from phasegui.files.astro.cells import Column, described, of_observations, table_of, with_comments
from phasegui.files.astro.clock import JD_ORIGIN, Clock
from phasegui.files.astro.keywords import Keywords, frame_of, scale_of
from phasegui.files.astro.quiet import Watched, reading
from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.text.column_names import roles_in

_ORIGINS = {"MJD-origin": (0.0, 0.0), "JD-origin": JD_ORIGIN}
_JULIAN_YEAR_ZERO = (51_544 - 2000 * 365.25, 0.5)
_CONSTANTS = {"range", "radius", "latitude", "longitude", "height", "station"}


def fits(source: Source) -> bool:
    return safe_xml.has_element(source, "VOTABLE")


def _clock(stated: Mapping[str, str]) -> Clock:
    scale, origin = scale_of(stated.get("timescale", "UNKNOWN")), stated.get("timeorigin", "").strip()
    clock = Clock(
        scale, scale in ("utc", "UNKNOWN"), _ORIGINS.get(origin), unit="d", position=stated.get("refposition", "")
    )
    if scale == "UNKNOWN":
        clock = replace(clock, scale="", doubt="the file calls its time scale unknown, and UTC is taken")
    if origin in ("", *_ORIGINS):
        return clock
    try:
        return replace(clock, origin=(float(origin) + JD_ORIGIN[0], JD_ORIGIN[1]))
    except ValueError:
        return replace(clock, fault=f'its time origin "{origin}" cannot be read')


class _Systems:
    """The document's COOSYS and TIMESYS elements, and the ways in which a FIELD leads to them."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.frames: dict[str, tuple[str, str]] = {}
        self.clocks: dict[str, Clock] = {}
        self.referred: Counter[str] = Counter()
        self._leads_to: dict[str, str] = {}
        self._members: list[str] = []
        self._numbers = count()

    def _check(self, line: int, name: str, attributes: Mapping[str, str]) -> None:
        source = self._source
        if name == "STREAM" and "href" in attributes:
            raise InputError(
                f"{source.name}, line {line} keeps its data elsewhere, and we fetch nothing. "
                "Save it with the data inside."
            )
        # astropy sets memory aside for whatever sizes the file claims.
        for claim in ("nrows", "arraysize"):
            size = int(np.prod([float(each) for each in re.findall(r"\d{1,30}", attributes.get(claim, "0"))]))
            bounds.check(
                size, max(source.size, 1000), f"{source.name}, line {line} claims a size of {{}}", "Export it again."
            )

    def visit(self, line: int, name: str, _: str, attributes: Mapping[str, str]) -> None:
        self._check(line, name, attributes)
        own, ref = attributes.get("ID", f"element {next(self._numbers)}"), attributes.get("ref", "")
        if name == "COOSYS":
            self.frames[own] = frame_of(attributes.get("system", "").strip(), attributes.get("equinox", "").strip())
        elif name == "TIMESYS":
            self.clocks[own] = _clock(attributes)
        elif name == "FIELDref":
            self._members.append(ref)
        elif name in ("GROUP", "FIELD", "PARAM"):
            self._leads_to[own] = ref
            self.referred[ref] += 1
            if name == "GROUP":
                self._leads_to |= {f"group of {member}": own for member in self._members}
                self._members.clear()

    def of(self, field: Any) -> str:
        """The ID of the field's system; empty if it has none, and its own `ref` if that leads nowhere."""
        ref = field.ref or self._leads_to.get(f"group of {field.ID}", "")
        for _ in range(8):
            ref = self._leads_to.get(ref, ref)
        return ref

    def unclaimed(self, systems: Mapping[str, Any]) -> list[Any]:
        """The systems that may be meant for the fields that name none."""
        return list(dict.fromkeys(system for name, system in systems.items() if not self.referred[name]))


def _column(field: Any, values: Any, systems: _Systems) -> Column:
    ref, clocks = systems.of(field), systems.unclaimed(systems.clocks)
    clock = clocks[0] if len(clocks) == 1 else Clock()
    if len(clocks) > 1:
        clock = Clock(fault="the file has several TIMESYS, and does not say which is its own: give the FIELD a ref")
    elif not clocks and any(not each.counts_utc for each in systems.clocks.values()):
        clock = Clock(doubt="the times do not refer to the file's TIMESYS, and UTC is taken")
    is_time = ref in systems.clocks or field.xtype == "timestamp"
    unit = "" if field.unit is None else getattr(field.unit, "name", None) or str(field.unit)
    frame, clock = systems.frames.get(ref, ("", "")), systems.clocks.get(ref, clock)
    if ref in systems.clocks and clock.origin is None and unit in ("yr", "a"):
        clock = replace(clock, origin=_JULIAN_YEAR_ZERO)
    column = described(
        field.name or field.ID, values, unit, frame, clock, field.ucd or "", field.description or "", is_time
    )
    if ref and ref not in (*systems.frames, *systems.clocks):
        column = replace(
            column,
            facts=replace(column.facts, doubt=f'"{column.name}" refers to "{ref}", which the file does not define'),
        )
    null = field.values.null
    return replace(column, text=column.text.replace(null, None)) if isinstance(null, str) else column


def _table(source: Source, table: Any, systems: _Systems, around: list[Any]) -> Table:
    """`around` holds the elements that the table is in, the nearest first."""
    columns = [
        _column(field, table.array[name], systems)
        for field, name in zip(table.fields, table.array.dtype.names or (), strict=False)
    ]
    params = [param for element in (table, *around) for param in element.params]
    for param in params:  # a constant that the table has no column for
        if (roles_in([param.name or ""]) & _CONSTANTS) - roles_in(column.name for column in columns):
            columns.append(_column(param, np.ma.repeat(np.ma.ravel(param.value)[:1], len(table.array)), systems))
    stated = Keywords(*({param.name: param.value} for param in params)).stated
    frames = systems.unclaimed(systems.frames)
    if len(frames) == 1:
        stated |= {"frame": frames[0][0], "doubts": {"frame": frames[0][1]} if frames[0][1] else {}}
    elif frames:
        stated["frame"] = "one of several COOSYS, with no ref to say which"
    elif not stated["frame"] and any(frame != "icrs" for frame, _ in systems.frames.values()):
        stated["doubts"] = {"frame": "the directions do not refer to the file's COOSYS, and ICRS is taken"}
    infos = [f"{info.name}: {info.value}" for element in (table, *around) for info in element.infos]
    if not any(text.startswith("program: phasegui") for text in infos):  # ours tell how the input was read
        stated = with_comments(stated, [*infos, *(element.description for element in (table, *around))])
    return table_of(source.name, "VOTable", columns, **stated)


def _tables_in(element: Any, *around: Any) -> Iterator[tuple[Any, list[Any]]]:
    for table in getattr(element, "tables", ()):
        yield table, [element, *around]
    for resource in element.resources:
        yield from _tables_in(resource, element, *around)


def _roomy(field: re.Match[bytes]) -> bytes:
    """astropy would cut a cell's text to the size that its FIELD declares, and round a number to a single float."""
    text = re.sub(rb"""(datatype\s*=\s*["'])float(["'])""", rb"\1double\2", field[0])
    if re.search(rb"""datatype\s*=\s*["'](?:unicodeC|c)har""", text):
        text = re.sub(rb"""\sarraysize\s*=\s*["'][^"']*["']""", b"", text).replace(b"FIELD", b'FIELD arraysize="*"', 1)
    return text


def read(source: Source) -> list[Table]:
    from astropy.io import votable

    data, systems = b'<?xml version="1.0"?>' + b"".join(safe_xml.utf8_xml(source)), _Systems(source)
    # The rows are many, and hold nothing to check.
    outline = re.sub(rb"<TABLEDATA>(?:[^<]++|</?T[RD]\s*/?>)*+", b"<TABLEDATA>", data)
    safe_xml.walk(source, [outline], systems.visit)
    if b"STREAM" not in outline:
        data = re.sub(rb"<(?:\w+:)?FIELD\s[^>]*>", _roomy, data)
    with reading(source, "a VOTable"):
        file = io.BytesIO(data)
        document = votable.parse(Watched(file, lambda: source.progress(file.tell() / len(data))), verify="ignore")
        tables = {
            str(number): _table(source, each, systems, around)
            for number, (each, around) in enumerate(_tables_in(document), 1)
            if each.fields
        }
    return of_observations(source, tables)
