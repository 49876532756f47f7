"""Recognises the form of a file of element sets by its content, and reads it."""

import re
from collections.abc import Iterable

from phasegui.core.findings.finding import Finding
from phasegui.core.findings.lists import ELEMENTS_CUT_SHORT
from phasegui.core.orbits import ElementSet
from phasegui.files.astro import ascii_reader, fits_reader, votable_reader
from phasegui.files.element_sets.omm import omm_orbits
from phasegui.files.element_sets.omm_records import (
    has_keywords,
    json_records,
    keyword_records,
    parsed_json,
    table_records,
)
from phasegui.files.element_sets.tle import tle_orbits
from phasegui.files.element_sets.tle_wrappers import Line, lines_in_json, unwrapped_lines
from phasegui.files.source import Source
from phasegui.files.table import Table
from phasegui.files.text_table import reader as text_reader
from phasegui.files.workbook import reader as workbook_reader
from phasegui.files.workbook.sheets import read_workbook
from phasegui.text.element_names import names_elements

Read = tuple[list[ElementSet], list[Finding]]
"""The sets, and what is wrong with those that are left out."""

_JSON_START = re.compile(r"""(?m)^\s*(?:\[\s*[\[{"]|\{\s*["'\w])|\A\s*\[\s*$""")
_CHARACTERS_SEARCHED = 2000


def read_element_sets(source: Source) -> Read:
    """Nothing at all if the file holds none."""
    if workbook_reader.recognises(source):
        return _from_workbook(source)
    for reader in (fits_reader, votable_reader):
        if reader.recognises(source):
            return _from_tables(reader.read(source))
    text = source.text()
    if _JSON_START.search(text[:_CHARACTERS_SEARCHED]):
        found = _from_json(text)
        return found if any(found) else _from_lines(unwrapped_lines(text.split("\n")))
    if has_keywords(text):
        return omm_orbits(list(keyword_records(text)))
    if re.search("(?i)anomaly|ecc", text):
        tables = ascii_reader.read(source) if ascii_reader.recognises(source) else text_reader.read(source)
        if any(found := _from_tables(tables)):
            return found
    return _from_lines(unwrapped_lines(text.split("\n")))


def _from_lines(lines: Iterable[Line]) -> Read:
    listed = list(lines)
    return tle_orbits([line.text for line in listed], [line.number for line in listed])


def _from_tables(tables: Iterable[Table]) -> Read:
    of_elements = [table for table in tables if names_elements(table.header.names)]
    return omm_orbits([record for table in of_elements for record in table_records(table)])


def _from_workbook(source: Source) -> Read:
    if any(found := _from_tables(workbook_reader.read(source))):
        return found
    return _from_lines(
        Line(sheet.lines["line"][line.number - 1], line.text)
        for sheet in read_workbook(source).sheets
        for line in unwrapped_lines(sheet.lines["text"].to_list())
    )


def _from_json(text: str) -> Read:
    data = parsed_json(text)
    try:
        records = list(json_records(data))
        element_sets, findings = omm_orbits(records) if records else _from_lines(lines_in_json(data))
    except RecursionError:  # no file of orbits is nested so deeply
        return [], []
    outside_quotes = re.sub(r'"(?:[^"\\\n]|\\.)*"', "", text)
    if any(outside_quotes.count(opening) != outside_quotes.count(closing) for opening, closing in ("[]", "{}")):
        findings.append(ELEMENTS_CUT_SHORT())
    return element_sets, findings
