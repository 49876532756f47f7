"""Taking TLEs out of what is around them: JSON, Gpredict's "TLE1=", a table's cells, a web page or a quoted mail."""

import html
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from phasegui.text.element_names import omm_keyword

_TLE_WITHIN = re.compile(
    r"(?<![\w.])(?:1 [ \w]{4,9}[UCS ] .{8} \d\d[ \d]{3}\.\d{8} [-+ .\d]{28,36}"
    r"|2 [ \w]{4,9} [ \d]{3}\.\d{4} [ .\d]{46,52})"
)
_LABELLED = re.compile(r"""\W*(?P<label>[A-Za-z]\w*)["']? *[=:] *(?P<value>.*)""")
_TAG = re.compile(r"</?[A-Za-z][^<>]*>")
_QUOTES_AND_MARKS = " \t\"',;|>"


class Line(NamedTuple):
    """A line for `tle_orbits`."""

    number: int
    """Its line in the file, or 0 in JSON, whose lines mean nothing."""
    text: str


def holds_tle(text: str) -> bool:
    return _TLE_WITHIN.search(text) is not None


def _is_label_of_name(label: str) -> bool:
    return omm_keyword(label) == "OBJECT_NAME" or re.fullmatch(r"(?i)(?:tle|line|tle_?line)_?0", label) is not None


def _name_among_cells(text: str) -> str:
    """The first cell with a word in it, of those that share a row with a TLE."""
    cells = (cell.strip(_QUOTES_AND_MARKS) for cell in re.findall(r'"[^"]*"|[^,;|\t]+', text))
    return next((cell for cell in cells if re.search(r"[^\W\d_]{2}", cell)), "")


def unwrapped_lines(lines: Sequence[str]) -> Iterator[Line]:
    """Each line of a TLE by itself, with its name above it. Lines that are bare already pass as they are."""
    labelled_name = ""
    for number, line in enumerate(lines, start=1):
        text = html.unescape(_TAG.sub("\t", line)) if "<" in line or "&nbsp;" in line else line
        text = text.replace("\xa0", " ").strip(_QUOTES_AND_MARKS)
        tle_lines = list(_TLE_WITHIN.finditer(text))
        if not tle_lines:
            labelled = _LABELLED.fullmatch(text)
            if labelled and _is_label_of_name(labelled["label"]):
                labelled_name = labelled["value"].strip(_QUOTES_AND_MARKS)
            yield Line(number, text)
            continue
        if tle_lines[0][0].startswith("1"):
            if _LABELLED.fullmatch(text[: tle_lines[0].start()]):
                yield Line(number, labelled_name)
            elif len(tle_lines) > 1:
                yield Line(number, _name_among_cells(_TLE_WITHIN.sub("\t", text)))
            labelled_name = ""
        yield from (Line(number, each[0]) for each in tle_lines)


def lines_in_json(data: object, name: str = "") -> Iterator[Line]:
    """The same for parsed JSON of any shape. `name` is that of the object which this part is about, if it is known."""
    if isinstance(data, str):
        yield from (Line(0, line) for line in data.splitlines())
    elif isinstance(data, list):
        if name and data and isinstance(data[0], str) and _TLE_WITHIN.match(data[0]):
            yield Line(0, name)
        for item in data:
            yield from lines_in_json(item, name)
    elif isinstance(data, dict):
        own_name = _name_in_object(data)
        texts = [data[key] for key in sorted(data) if isinstance(data[key], str) and holds_tle(data[key])]
        if texts:
            yield Line(0, own_name or name)
            yield from lines_in_json(texts)
        for key, value in data.items():
            if isinstance(value, list | dict):
                key_is_name = not re.fullmatch(r"(?i)tles?|lines|data|results?|members?|items|satellites|\d+", key)
                yield from lines_in_json(value, own_name or (key if key_is_name else name))


def _name_in_object(data: dict[str, object]) -> str:
    """Some services keep it one level down, beside the lines, as in {"info": {"satname": …}, "tle": …}."""
    has_lines = any(isinstance(value, str) and holds_tle(value) for value in data.values())
    inner = [value for value in data.values() if isinstance(value, dict) and has_lines]
    names = (value for each in (data, *inner) for key, value in each.items() if _is_label_of_name(key))
    return next((name for name in names if isinstance(name, str)), "")
