"""Which of a text table's lines are rows. One that holds a whole observation always is, unless it is commented out."""

import re
from collections.abc import Sequence

from phasegui.core.errors import InputError
from phasegui.files.table import COMMENTED_OUT
from phasegui.files.text_table.heading import ALIGNED, COMMENT, Heading, header_score, is_data, split_line
from phasegui.files.text_table.titles import Stated, stated_in
from phasegui.text.column_names import roles_in, unit_named
from phasegui.text.words import frame_named, scale_named, squash

_TOTALS = r"(?i:total|sum|summe|mean|average)s?:?"
_STATEMENT = r"(?i:equinox|frame|time ?(?:scale|system|zone)|times are)\b"
SUSPECT = rf'^[\s,;|"]*(?:[#%!/]|{_STATEMENT}|{_TOTALS}(?:[\s,;|"]|$))|^(?:[^0-9]|[A-Za-z_][0-9]+)*$'
"""Nearly every row of data starts with a digit or holds a decimal number, and needs no closer look."""
MARKED = "marked"
"""In place of a reason: the line is a row, but may have been meant as a comment."""
_NEEDED = ({"time", "year", "ra", "dec", "ra_dec", "azimuth", "elevation", "zenith"}, {"latitude", "longitude"})
_USUAL_UNITS = {"degrees", "hhmmss", "ddmmss", "km", "utc", "icrs"}
_MARK = r"^\s*(?:[#%!]+|//)"


def _squashed(cells: Sequence[str]) -> str:
    return "".join(map(squash, cells))


def _unit(word: str) -> str:
    return unit_named(word) or scale_named(word) or frame_named(word) or ""


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", cell))


class LineKinds:
    def __init__(self, name: str, heading: Heading, stated: Stated, sample: Sequence[str]) -> None:
        """`sample` holds the first lines below the heading."""
        self._name, self._heading, self._stated = name, heading, stated
        rows = [cells for line in sample if is_data(cells := split_line(line, heading.separator))]
        plain = [cells for cells in rows if not re.match(_MARK, cells[0])]
        self._marks_are_usual = not plain and heading.separator != ALIGNED
        self._first_cells = {cells[0] for cells in plain}
        self._first_shapes = set(map(_shape, self._first_cells))
        self._needed = self._needed_cells(plain or rows)

    def _needed_cells(self, rows: list[list[str]]) -> dict[int, int]:
        """The cells that an observation fills, each with the fewest digits that it may have."""
        heading = self._heading
        digits = [[len(re.findall(r"\d", cell)) for cell in cells] for cells in rows]
        usual = [
            sorted(each[i] if i < len(each) else 0 for each in digits)[len(digits) // 2]
            for i in range(max(map(len, rows), default=0))
        ]
        roles = [roles_in([name]) for name in heading.names]
        named = next(filter(None, ([i for i, each in enumerate(roles) if each & wanted] for wanted in _NEEDED)), [])
        if heading.separator == ALIGNED or not named:  # a name need not stand for one word
            named = list(range(min(len(usual), 4)))
        if not rows:
            return dict.fromkeys(named, 1)
        return {i: 5 if usual[i] >= 12 else 1 for i in named if i < len(usual) and usual[i]}

    def is_whole(self, cells: Sequence[str]) -> bool:
        counts = [len(re.findall(r"\d", cell)) for cell in cells]
        return is_data(cells) and all(
            index < len(counts) and counts[index] >= least for index, least in self._needed.items()
        )

    def _of_marked(self, text: str, cells: list[str]) -> str | None:
        """For a line that starts like a comment: "#12", "#N/A" and "!" may be first cells."""
        unmarked = re.sub(_MARK, "", text)
        bare = split_line(unmarked, self._heading.separator)
        if (
            re.fullmatch(r"#(?:N/A|[A-Z/0]+[!?]|#+)", cells[0])
            and is_data(cells)
            and self._heading.separator != ALIGNED
        ):
            return None
        if not self.is_whole(bare):
            return MARKED if self.is_whole(cells) and self._heading.separator == ALIGNED else "comment"
        if unmarked == text or (self._marks_are_usual and len(bare[0]) < 12 and not re.match(r"\d{5}\.", bare[0])):
            return None  # the mark is within quotes, or every row has one
        is_like_others = bare[0] in self._first_cells or (
            unmarked[:1].isspace() and _shape(bare[0]) in self._first_shapes
        )
        return COMMENTED_OUT if 0 in self._needed or is_like_others or self._heading.separator == ALIGNED else MARKED

    def _check_statement(self, line: int, text: str) -> None:
        if re.search(r"(?i)equinox|frame|time|west", text) and stated_in([text]).contradicts(self._stated):
            raise InputError(
                f"{self._name}, line {line} gives another frame, time or longitude than the top of the file, so some "
                "rows would be misread. Move that line above the header, or put each table in its own file."
            )

    def _are_other_units(self, cells: list[str]) -> bool:
        """A row of units, with one that is neither the header's nor what is taken when none is given."""
        named, heading = list(map(_unit, cells)), self._heading
        if sum(map(bool, named)) < max(2, sum(map(bool, cells)) / 2):
            return False
        known = [
            {*map(_unit, [unit, *re.split(r"[\W_]", name)])} - {""} or _USUAL_UNITS
            for name, unit in zip(heading.names, heading.units, strict=True)
        ]
        if len(known) != len(named):
            known = [set().union(*known)] * len(named)
        return any(unit not in ("", *own) for unit, own in zip(named, known, strict=True))

    def reason_above(self, line: int, text: str) -> str | None:
        """Why a line above the first row is skipped, if it is."""
        heading = self._heading
        cells = split_line(re.sub(_MARK, "", text), heading.separator)
        if self.is_whole(cells) and len(cells) >= len(heading.names) - 1 - len(heading.names) // 3:
            return COMMENTED_OUT if re.match(COMMENT, text) else None
        return "above the table" if line < heading.line else "units or title"

    def reason_to_skip(self, line: int, text: str) -> str | None:
        heading = self._heading
        if not re.search(r"\w", text) or re.match(r"\s*(```|~~~)", text):
            return "no text"
        cells = split_line(text, heading.separator)
        if re.match(COMMENT, text.lstrip('"')) and header_score([cells[0].lstrip("#%!/"), *cells[1:]]) < 3:
            reason = self._of_marked(text, cells)
            if reason == "comment":
                self._check_statement(line, text)
            return reason
        if _squashed(cells) in (_squashed(heading.names), _squashed(heading.units)):
            return "repeated header"
        if not is_data(cells) and (header_score(cells) >= 3 or self._are_other_units(cells)):
            if re.match(COMMENT, text) and len(cells) != len(heading.names) + (cells[0] == "#"):
                return "comment"
            raise InputError(
                f"{self._name}, line {line} is a second header that differs from the first, "
                "so the rows below it would be misread. Put each table in its own file."
            )
        if not is_data(cells):
            self._check_statement(line, text)
        return "totals" if re.fullmatch(_TOTALS, next(filter(None, cells), "")) and not self.is_whole(cells) else None
