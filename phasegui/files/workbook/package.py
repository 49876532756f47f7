"""What a workbook's zip archive says about its sheets (Office Open XML, ECMA-376)."""

import posixpath
from collections.abc import Mapping
from dataclasses import dataclass
from zipfile import ZipFile

from phasegui.files import safe_xml
from phasegui.files.safe_xml import Element
from phasegui.files.source import Source

WORKBOOK_PART = "xl/workbook.xml"
LINKS_PART = "xl/_rels/workbook.xml.rels"


@dataclass(frozen=True)
class SheetPart:
    """One sheet, as the workbook lists it."""

    name: str
    is_hidden: bool
    path: str
    """Of its XML in the archive."""


@dataclass(frozen=True)
class Package:
    """A workbook's sheets, in order, and the settings that change what its cells mean."""

    sheets: list[SheetPart]
    dates_from_1904: bool
    was_calculated: bool
    """False if the program that wrote it left its formulas for a spreadsheet to work out."""


def _elements(source: Source, archive: ZipFile, part: str) -> list[Element]:
    found: list[Element] = []
    safe_xml.walk(source, [archive.read(part)], found.append)
    return found


def _sheet_part(attributes: Mapping[str, str], targets: Mapping[str | None, str]) -> SheetPart:
    link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
    path = posixpath.join("/xl", targets[link]).removeprefix("/")  # a target may be relative or absolute
    return SheetPart(attributes.get("name", ""), attributes.get("state", "visible") != "visible", path)


def read_package(source: Source, archive: ZipFile) -> Package:
    """Raises KeyError or ValueError if the archive's parts do not fit together."""
    workbook = _elements(source, archive, WORKBOOK_PART)
    links = _elements(source, archive, LINKS_PART)
    targets = {link.attributes.get("Id"): link.attributes.get("Target", "") for link in links}
    sheets = [_sheet_part(element.attributes, targets) for element in workbook if element.name == "sheet"]
    if len({sheet.path for sheet in sheets}) < len(sheets):
        raise ValueError("it lists some of its sheets twice")
    switched_on = {key for element in workbook for key, value in element.attributes.items() if value in ("1", "true")}
    return Package(sheets, "date1904" in switched_on, "fullCalcOnLoad" not in switched_on)
