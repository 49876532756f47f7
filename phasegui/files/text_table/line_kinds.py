"""Which of a text table's lines are rows. One that holds a whole observation always is, unless it is commented out."""

import re
from collections.abc import Sequence
from statistics import median_high

from phasegui.core.errors import InputError
from phasegui.core.findings.columns import SECOND_HEADER, SECOND_STATEMENT
from phasegui.core.findings.finding import Kind
from phasegui.files.table import COMMENTED_OUT
from phasegui.files.text_table.heading import SURE_SCORE, Heading, header_score
from phasegui.files.text_table.lines import ALIGNED, digit_count, is_comment, is_data, split_line
from phasegui.files.text_table.titles import Stated, stated_in
from phasegui.text.column_names import roles_in, unit_named
from phasegui.text.element_names import names_elements
from phasegui.text.plate_names import xy_pairs
from phasegui.text.words import frame_named, scale_named, squash

_TOTALS = r"(?i:total|sum|summe|mean|average)s?:?"
_STATEMENT = r"(?i:equinox|frame|time ?(?:scale|system|zone)|times are)\b"
_WITHOUT_NUMBERS = r"^(?:[^0-9]|[A-Za-z_][0-9]+)*$"
SUSPECT = rf'^[\s,;|"]*(?:[#%!/]|{_STATEMENT}|{_TOTALS}(?:[\s,;|"]|$))|{_WITHOUT_NUMBERS}'
"""The lines that may be no rows. Nearly every row has numbers and no mark, and needs no closer look."""
MARKED = "marked"
"""In place of a reason: the line is a row, but may have been meant as a comment."""

_COMMENT = "comment"
_COMMENT_MARK = r"^\s*(?:[#%!]+|//)"
_SPREADSHEET_ERROR = r"#(?:N/A|[A-Z/0]+[!?]|#+)"
_OBSERVED_ROLES = {"time", "year", "ra", "dec", "ra_dec", "azimuth", "elevation", "zenith"}
_PLACE_ROLES = {"latitude", "longitude"}
_USUAL_UNITS = {"degrees", "hhmmss", "ddmmss", "km", "utc", "icrs"}
_DIGITS_OF_WHOLE_TIME = 12
_DIGITS_OF_SHORTEST_TIME = 5  # an MJD
_FIRST_CELLS_NEEDED = 4


def _squashed(cells: Sequence[str]) -> str:
    return "".join(map(squash, cells))


def _unit(word: str) -> str:
    return unit_named(word) or scale_named(word) or frame_named(word) or ""


def _shape(cell: str) -> str:
    """Plate 12b and Film 7a are both "a 9a"."""
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", cell))


def _needed_columns(names: Sequence[str]) -> list[int]:
    """Those that every row of an observation fills, or else every row of a station."""
    for wanted in (_OBSERVED_ROLES, _PLACE_ROLES):
        if indices := [index for index, name in enumerate(names) if roles_in([name]) & wanted]:
            return indices
    return [index for pair in xy_pairs(names)[:1] for index in pair]


def _least_digits(heading: Heading, rows: Sequence[Sequence[str]]) -> dict[int, int]:
    """By the index of each cell that a whole row fills, the fewest digits that it may have."""
    width = max(map(len, rows), default=0)
    usual_digits = [
        median_high(digit_count(cells[index]) if index < len(cells) else 0 for cells in rows) for index in range(width)
    ]
    needed = _needed_columns(heading.names)
    if heading.separator == ALIGNED or not needed:  # a name need not stand for one word
        needed = list(range(min(width, _FIRST_CELLS_NEEDED)))
    if not rows:
        return dict.fromkeys(needed, 1)
    return {
        index: _DIGITS_OF_SHORTEST_TIME if usual_digits[index] >= _DIGITS_OF_WHOLE_TIME else 1
        for index in needed
        if index < width and usual_digits[index]
    }


class LineKinds:
    """Judges the odd lines of one table by what its usual rows look like."""

    def __init__(self, table_name: str, heading: Heading, stated: Stated, first_lines: Sequence[str]) -> None:
        """`first_lines` are those just below the heading."""
        self._table_name = table_name
        self._heading = heading
        self._stated = stated
        self._is_aligned = heading.separator == ALIGNED
        rows = [cells for line in first_lines if is_data(cells := split_line(line, heading.separator))]
        unmarked_rows = [cells for cells in rows if not re.match(_COMMENT_MARK, cells[0])]
        self._marks_are_usual = not unmarked_rows and not self._is_aligned
        self._first_cells = {cells[0] for cells in unmarked_rows}
        self._first_shapes = set(map(_shape, self._first_cells))
        self._least_digits = _least_digits(heading, unmarked_rows or rows)

    def reason_to_skip(self, line: int, text: str) -> str | None:
        """None for a row. Raises InputError for a line that would change the meaning of the rows below it."""
        if line <= self._heading.last_line:
            return self._reason_above_rows(line, text)
        return self._reason_among_rows(line, text)

    def _reason_above_rows(self, line: int, text: str) -> str | None:
        heading = self._heading
        cells = split_line(re.sub(_COMMENT_MARK, "", text), heading.separator)
        fewest_cells = len(heading.names) - 1 - len(heading.names) // 3
        is_part_of_header = 0 < heading.line < line
        if not is_part_of_header and self._is_whole(cells) and len(cells) >= fewest_cells:
            return COMMENTED_OUT if is_comment(text) else None
        return "above the table" if line < heading.line else "units or title"

    def _reason_among_rows(self, line: int, text: str) -> str | None:
        heading = self._heading
        if not re.search(r"\w", text) or re.match(r"\s*(```|~~~)", text):
            return "no text"
        cells = split_line(text, heading.separator)
        if is_comment(text.lstrip('"')) and header_score([cells[0].lstrip("#%!/"), *cells[1:]]) < SURE_SCORE:
            reason = self._reason_if_marked(text, cells)
            if reason == _COMMENT:
                self._check_statement(line, text)
            return reason
        if _squashed(cells) in (_squashed(heading.names), _squashed(heading.units)):
            return "repeated header"
        if not is_data(cells):
            if header_score(cells) >= SURE_SCORE or names_elements(cells) or self._are_other_units(cells):
                width = len(cells) - (cells[0] == "#")
                if is_comment(text) and width != len(heading.names):
                    return _COMMENT
                raise self._refusal(SECOND_HEADER, line)
            self._check_statement(line, text)
        first_filled = next(filter(None, cells), "")
        return "totals" if re.fullmatch(_TOTALS, first_filled) and not self._is_whole(cells) else None

    def _is_whole(self, cells: Sequence[str]) -> bool:
        """Whether the cells hold all that a row needs."""
        return is_data(cells) and all(
            index < len(cells) and digit_count(cells[index]) >= least for index, least in self._least_digits.items()
        )

    def _reason_if_marked(self, text: str, cells: list[str]) -> str | None:
        """For a line that starts like a comment: "#12", "#N/A" and "!" may be first cells."""
        if re.fullmatch(_SPREADSHEET_ERROR, cells[0]) and is_data(cells) and not self._is_aligned:
            return None
        unmarked = re.sub(_COMMENT_MARK, "", text)
        unmarked_cells = split_line(unmarked, self._heading.separator)
        if not self._is_whole(unmarked_cells):
            return MARKED if self._is_aligned and self._is_whole(cells) else _COMMENT

        first = unmarked_cells[0]
        mark_is_quoted = unmarked == text
        starts_with_time = len(first) >= _DIGITS_OF_WHOLE_TIME or re.match(r"\d{5}\.", first)
        if mark_is_quoted or (self._marks_are_usual and not starts_with_time):
            return None
        is_like_others = first in self._first_cells or (unmarked[:1].isspace() and _shape(first) in self._first_shapes)
        first_cell_is_needed = 0 in self._least_digits
        return COMMENTED_OUT if first_cell_is_needed or is_like_others or self._is_aligned else MARKED

    def _check_statement(self, line: int, text: str) -> None:
        if re.search(r"(?i)equinox|frame|time|west", text) and stated_in([text]).contradicts(self._stated):
            raise self._refusal(SECOND_STATEMENT, line)

    def _refusal(self, kind: Kind, line: int) -> InputError:
        return InputError(kind().at(f"{self._table_name}, line {line}"))

    def _are_other_units(self, cells: list[str]) -> bool:
        """A row of units, with one that is neither the header's nor what is taken when none is given."""
        units = list(map(_unit, cells))
        if sum(map(bool, units)) < max(2, sum(map(bool, cells)) / 2):
            return False
        expected = [
            {*map(_unit, [unit, *re.split(r"[\W_]", name)])} - {""} or _USUAL_UNITS
            for name, unit in zip(self._heading.names, self._heading.units, strict=True)
        ]
        if len(expected) != len(units):  # it is not known which column each is for
            expected = [set().union(*expected)] * len(units)
        return any(unit and unit not in allowed for unit, allowed in zip(units, expected, strict=True))
