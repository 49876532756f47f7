"""Two-line element sets, to and from their lines. The columns are those of Spacetrack Report No. 3."""

import re
from collections.abc import Sequence
from dataclasses import replace

from sgp4.api import Satrec
from sgp4.exporter import export_tle

from phasegui.core.errors import InputError
from phasegui.core.findings import lists as found
from phasegui.core.findings.finding import Finding
from phasegui.core.orbits import ElementSet

TLE_LINE = r"^\s*(?:1 [ 0-9A-Z][ 0-9]{3}[0-9]{1,5}[UCS ] |2 [ 0-9A-Z][ 0-9]{3}[0-9]{1,5} [ 0-9]{3}\.).{40,}"
"""Either line of a TLE, and no line of any format of observations."""
SGP4_TYPES = ("0", "1", "2", "3")
"""The ephemeris types that SGP4 can follow, if not all equally well."""

# A catalogue number has five columns. One that has outgrown them, or lost its padding, shifts the rest of its line.
_NUMBER = r"(?P<number>.{5}|[0-9]{1,9})"
_FIRST_LINE = re.compile(
    rf"1 {_NUMBER}(?P<rest>\D (?P<designator>.{{8}}) \d\d(?P<day>[ \d]{{3}})\.\d{{8}} .{{10}} .{{8}} "
    r"[ +-][ \d]{5}[ +-]\d(?: (?P<type>.))?.*)"
)
_SECOND_LINE = re.compile(
    rf"2 {_NUMBER}(?P<rest> (?:[ \d]{{3}}\.\d{{4}} ){{2}}[ \d]{{7}} (?:[ \d]{{3}}\.\d{{4}} ){{2}}[ \d]\d\.\d{{8}}.*)"
)
# These fit a damaged line too, which must not vanish without a word.
_LIKE_FIRST_LINE = re.compile(r"1 +\w{1,10}\s.{0,12}\d\d[ \d]{0,3}\.\d{4,}\s.{0,30}\d[+-]\d|1 .{5}[UCS] .*\d{3}\.\d")
_LIKE_SECOND_LINE = re.compile(r"2 +\w{1,9}(?:\s+\d+\.\d{4}){2}\s+\d+(?:\s|$)|2 .{5} [ \d]{3}\..{40}")
_CHECKSUM_PLACE = 61
"""Counted from the end of the catalogue number."""
_USUAL_COLUMNS = 68
_MOST_DIGITS_IN_A_NAME = 15
_ALPHA_5_LIMIT = 340_000
"""With a letter for its first two digits, a number below this fits five columns."""


def tle_orbits(lines: Sequence[str], numbers: Sequence[int] = ()) -> tuple[list[ElementSet], list[Finding]]:
    """The element sets among any lines, and what is wrong with the others.

    `numbers` are the lines' own in their file, if they are not simply counted. A line with 0 has none.
    """
    texts = [line.replace("\xa0", " ").strip() for line in lines]
    filled = [index for index, text in enumerate(texts) if text]
    element_sets: list[ElementSet] = []
    findings: list[Finding] = []
    used_as_second = None
    for index, next_index in zip(filled, [*filled[1:], None], strict=False):
        line_number = numbers[index] if numbers else index + 1
        place = f"line {line_number}" if line_number else ""
        text = texts[index]
        if _LIKE_SECOND_LINE.match(text) and index != used_as_second:
            findings.append(found.HALF_A_TLE(number=_number_in(text), which="first").at(place))
        if not _LIKE_FIRST_LINE.match(text):
            continue
        if next_index is None or not texts[next_index].startswith("2 "):
            findings.append(found.HALF_A_TLE(number=_number_in(text), which="second").at(place))
            continue
        used_as_second = next_index
        title_index = index - (next_index - index)  # some mail programs put a blank line after each
        try:
            element_set, doubts = _element_set(texts[title_index] if title_index >= 0 else "", text, texts[next_index])
        except InputError as error:
            findings.append(error.finding.at(place))
        else:
            element_sets.append(element_set)
            findings += [each.at(place) for each in doubts]
    return element_sets, findings


def _number_in(line: str) -> str:
    return line[1:].split()[0].rstrip("UCS")[:9] or "an object without a number"


def _name_in(title: str) -> str:
    """The line above a TLE is its name, unless it is another TLE's or an observation. Sizes may follow a wide gap."""
    if len(re.findall(r"\d", title)) > _MOST_DIGITS_IN_A_NAME:
        return ""
    return title.removeprefix("0 ").split("  ")[0]


def _has_wrong_checksum(line: re.Match[str]) -> bool:
    """It is the last digit of the sum of all the other digits, with 1 for each minus sign. It may be left off."""
    place = line.start("rest") + _CHECKSUM_PLACE
    checksum = line.string[place : place + 1]
    # Of a line that a long number has shifted, some programs still sum only the usual columns.
    summed = (line.string[:place], line.string[: min(place, _USUAL_COLUMNS)])
    totals = [sum(int(each) for each in text if each.isdigit()) + text.count("-") for text in summed]
    return checksum.isdigit() and all(total % 10 != int(checksum) for total in totals)


def _element_set(title: str, first_line: str, second_line: str) -> tuple[ElementSet, list[Finding]]:
    """Raises InputError if the lines cannot be used."""
    first = _FIRST_LINE.match(first_line)
    second = _SECOND_LINE.match(second_line)
    is_whole = first and second and first["number"].lstrip(" 0") == second["number"].lstrip(" 0")
    if not (first and second and is_whole and (first_line + second_line).isascii()):
        raise InputError(found.DAMAGED_TLE(number=_number_in(first_line)))
    number = first["number"].strip()
    name = _name_in(title)
    ephemeris_type = (first["type"] or "").strip() or "0"
    if ephemeris_type not in SGP4_TYPES:
        cause = found.NOT_FOR_SGP4(ephemeris_type=ephemeris_type)
        raise InputError(found.ELEMENT_SET_LEFT_OUT(name=name or number, cause=cause))

    # The sgp4 package needs the usual columns, and zeros before a short day of the year.
    in_five_columns = number.zfill(5)[-5:]
    before_day = first_line[first.start("rest") : first.start("day")]
    rest = before_day + first["day"].replace(" ", "0") + first_line[first.end("day") :]
    record = Satrec.twoline2rv(f"1 {in_five_columns}{rest}", f"2 {in_five_columns}{second['rest']}")
    norad = str(int(number) if number.isdecimal() else record.satnum)
    element_set = ElementSet.from_record(record, name, norad, first["designator"].strip())
    is_mistyped = _has_wrong_checksum(first) or _has_wrong_checksum(second)
    doubts = [found.WRONG_CHECKSUM(number=_number_in(first_line))] if is_mistyped else []
    return replace(element_set, ephemeris_type=int(ephemeris_type)), doubts


def as_tle(element_set: ElementSet) -> str:
    """Its name, if it has one, and its two lines."""
    number = int(element_set.norad) if element_set.norad.isdecimal() else 0
    record = element_set.record(number if number < _ALPHA_5_LIMIT else 0)
    record.classification = "U"
    record.intldesg = re.sub(r"^\d\d(\d\d)-", r"\1", element_set.cospar)[:8]  # 1986-061A is 86061A
    return "\n".join(filter(None, [element_set.name, *export_tle(record)]))
