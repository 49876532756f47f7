"""Working out a table's layout: what it leaves open is settled from its values, or asked about."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import polars as pl

from phasegui.columns.choices import Choices
from phasegui.columns.layout import Layout
from phasegui.columns.roles import Mapping, Question, is_our_output, labelled, listed, map_columns
from phasegui.columns.split_values import WHOLE_DAY
from phasegui.columns.statements import with_statements
from phasegui.core.timescales import FIRST_MJD, MJD_ZERO
from phasegui.files.table import WORKBOOK, WORKBOOK_1904, Header, Table
from phasegui.text.angles import DEGREES_PER, PACKED, parse_angles
from phasegui.text.column_names import ANGLE_ROLES, LENGTH_ROLES, ROLES, roles_in, time_hints
from phasegui.text.numbers import LENGTHS_KM, as_floats, decimal_mark, parse_numbers, plain_text
from phasegui.text.times import LOCAL_DATE, TimeStyle

_COUNTS = {"second": "seconds", "hour": "hours", "day_fraction": "days"}
_EXCEL_2035 = 49310


class _Settler:
    def __init__(self, table: Table, sample: pl.DataFrame, choices: Choices, of_places: bool) -> None:
        self.table, self.header, self.sample, self.choices = table, table.header, sample, choices
        mapping = map_columns(self.header, sample, choices.columns)
        if of_places:
            mapping.columns = {
                role: at for role, at in mapping.columns.items() if role in ("latitude", "longitude", "height")
            }
        self._require_columns(mapping, of_places)
        self.messages, self.units, self.doubts = mapping.messages, mapping.units, mapping.doubts
        self.draft = Layout(mapping.columns, self.units, doubts=self.doubts)
        self.names = {role: " ".join(labelled(self.header, i) for i in at) for role, at in mapping.columns.items()}

    def run(self) -> Layout:
        names, marks = self.names, self._marks()
        style = self._time()
        sexagesimal_ra = self._ra_units() if "ra" in names else "hours"
        self._check_units()
        if "range" in names:
            self._range_unit(marks["range"])
        notes = {}
        if "radius" in names and not self.units["radius"]:
            notes["radius"] = f'"{names["radius"]}" is read as the satellite\'s radius in metres.'
        if "orbit_height" in names:
            self.units["orbit_height"] = self.units["orbit_height"] or "km"
        if "sun_ra" in names and not self.units["sun_ra"]:
            is_degrees = any(map(_proves_degrees, self._all("sun_ra")))
            self.units["sun_ra"] = "degrees" if is_degrees else self.units.get("ra", "")
        layout = replace(
            self.draft,
            marks=marks,
            sexagesimal_ra=sexagesimal_ra,
            time_style=style,
            messages=tuple(self.messages),
            notes=notes,
        )
        return with_statements(layout, self.header, self.sample.head(2000), "latitude" in self.choices.columns)

    def _time(self) -> TimeStyle:
        clock, date = self.names.get("time", ""), self.names.get("date", "")
        parts = self.draft.columns.get("time", ())
        follows_day = len(parts) == (1 if date else 2)
        counted = roles_in([labelled(self.header, parts[-1])]) & set(_COUNTS) if follows_day else set()
        self.units["time"] = _COUNTS[counted.pop()] if counted else ""
        if clock and not date and self._first("time").str.contains(f"^(?:{WHOLE_DAY})$").all():
            self.messages.append("The times are whole days. If another column has the time of day, add it to them.")
        hints = time_hints(f"{clock} {date}".strip())
        if hints.is_full_jd and not date and (as_floats(self._first("time")) < 100_000).any():
            self._check_short_jd(clock)
        number_format = self.choices.time_format or hints.number_format or self._number_format()
        return TimeStyle(
            self.choices.date_order or hints.date_order or self._date_order(),
            "excel-1904" if number_format == "excel" and self.header.kind == WORKBOOK_1904 else number_format,
            hints.zone_minutes or self.header.zone_minutes,
        )

    def _check_short_jd(self, name: str) -> None:
        less = re.search(r"(?i)jd ?[-−_] ?(24[0-9]{5}(?:\.[0-9]+)?)", name)
        if less and float(less[1]) != MJD_ZERO:
            raise Question(f'"{name}" is neither a JD nor an MJD. Add {less[1]} to its values.')
        if not (less or self.choices.time_format):
            raise Question(
                f'"{name}" is too small for a JD, and may be an MJD or a JD less 2,400,000, which differ by '
                "half a day. Give whole JDs, or say that they are MJDs (--time-format mjd)."
            )

    def _require_columns(self, mapping: Mapping, of_places: bool) -> None:
        have = set(mapping.columns)
        needed = (
            ["azimuth", "zenith" if "zenith" in have else "elevation"]
            if "azimuth" in have and "ra" not in have
            else ["ra", "dec"]
        )
        needed += [] if have & {"date", "sun_ra"} else ["time"]
        needed = ["latitude", "longitude"] if of_places and not have else [] if of_places else needed
        for pair in (("sun_ra", "sun_dec"), ("latitude", "longitude")):
            needed += pair if have & set(pair) else ()
        if missing := [role for role in needed if role not in have]:
            titles = {"ra": "right ascension (RA)", "dec": "declination (Dec)"}
            what = " or ".join(titles.get(role, ROLES[role].lower()) for role in missing)
            options = " ".join(f"--column {role}=NAME" for role in missing)
            cause = f"No column is known to hold the {what}. The columns are {listed(self.header)}."
            raise Question(" ".join([cause, *mapping.messages, f"Add it, or say which column it is ({options})."]))

    def _first(self, role: str) -> pl.Series:
        text = self.draft.text(self.sample.head(2000), role)
        return pl.Series(dtype=pl.String) if text is None else text.drop_nulls()

    def _all(self, role: str) -> Iterator[pl.Series]:
        """The whole column, for as long as the caller has not seen enough."""
        for chunk in self.table.chunks():
            if (text := self.draft.text(chunk.cells, role)) is not None:
                yield text

    def _marks(self) -> dict[str, str]:
        overall = decimal_mark(pl.concat([self._first(role) for role in ANGLE_ROLES]), may_be_grouped=False)
        return {role: decimal_mark(self._first(role), True) or overall for role in LENGTH_ROLES if role in self.names}

    def _date_order(self) -> str:
        local = plain_text(self._first("time")).str.contains(LOCAL_DATE)
        if 2 * local.sum() <= len(local):  # a few such dates among others stand or fall on their own
            return ""
        example, dotted = None, False
        for text in self._all("time"):
            first, sign, other, year = plain_text(text).str.extract_groups(LOCAL_DATE).struct.unnest()
            a, b = as_floats(first), as_floats(other)
            sure = as_floats(year) > 31  # 19/05/01 may have the year first
            orders = [order for order, x, y in (("dmy", a, b), ("mdy", b, a)) if (sure & (x > 12) & (y <= 12)).any()]
            open_rows = np.flatnonzero(((a <= 12) & (b <= 12) & (a != b)) | (~sure & ~np.isnan(a)))
            if example is None and open_rows.size:
                row = int(open_rows[0])
                example, dotted = text[row], sign[row] == "." and len(year[row]) == 4
            if len(orders) == 1:
                return orders[0]
            if orders:
                raise Question(
                    "Some dates have the day first and some the month. Make them alike, "
                    "or say which are right (--date-order dmy or mdy)."
                )
        if dotted:
            self.messages.append(f'Dates with dots, like "{example}", are read day first (--date-order changes that).')
            return "dmy"
        if example:
            raise Question(
                f'The date "{example}" may have the day or the month first. Say which (--date-order dmy, mdy or ymd).'
            )
        return ""

    def _number_format(self) -> str:
        numbers = as_floats(self._first("time").str.replace(",", ".", literal=True))
        numbers = numbers[numbers < 100_000]
        if not numbers.size or (numbers > _EXCEL_2035).all():
            return "mjd"
        if self.header.kind not in (WORKBOOK, WORKBOOK_1904):
            self.messages.append("Times that are bare numbers are read as MJD (--time-format changes that).")
            return "mjd"
        if (numbers < FIRST_MJD).all():
            self.messages.append("Times that are bare numbers are read as Excel dates, being too small for MJD.")
            return "excel"
        raise Question(f"The time {numbers[0]} may be an MJD or an Excel date. Say which (--time-format mjd or excel).")

    def _overrule(self, role: str, chosen: str) -> None:
        stated = self.units[role]
        if chosen not in (stated, PACKED.get(stated)):
            self.units[role] = chosen
            if stated:
                self.messages.append(f'"{self.names[role]}" is read in {chosen} as you asked, though it says {stated}.')

    def _ra_units(self) -> str:
        """Settles the unit of bare numbers, and gives that of sexagesimal text."""
        angles = parse_angles(self._first("ra"))
        unmarked = angles.value[angles.is_unmarked]
        beyond_hours = int((unmarked >= 24).sum())
        question = Question(
            f'"{self.names["ra"]}" may be in hours or in degrees, as in "{self._first("ra").first()!s}". '
            "Say which (--ra-unit hours or degrees, or hhmmss for a number like 151824.3)."
        )
        if self.choices.ra_unit:
            self._overrule("ra", self.choices.ra_unit)
        elif self.units["ra"] == "degrees" and len(self.draft.columns["ra"]) == 1:
            if not beyond_hours and 2 * unmarked.size > angles.value.size:
                raise question
        elif not self.units["ra"]:
            if angles.is_plain.any():
                self.units["ra"] = "degrees" if any(map(_proves_degrees, self._all("ra"))) else ""
                if not self.units["ra"] and 2 * angles.is_plain.sum() > (~np.isnan(angles.value)).sum():
                    raise question
            if beyond_hours > max(1, unmarked.size / 2):
                self.messages.append(f'"{self.names["ra"]}" is read in degrees, as it goes beyond 24.')
                return "degrees"
            if beyond_hours > max(2, unmarked.size / 10):
                raise question
            return "hours"
        if (alike := {"radians": "radians", "hhmmss": "ddmmss"}.get(self.units["ra"])) and not self.units["dec"]:
            self.units["dec"] = alike
            if parse_angles(self._first("dec")).is_plain.any():
                self.messages.append(f'"{self.names["dec"]}" is read as {alike}, to go with the RA.')
        return "degrees" if self.units["ra"] in ("degrees", "ddmmss") else "hours"

    def _check_units(self) -> None:
        for role in set(LENGTH_ROLES) & set(self.names) - {"range"}:
            if self.units[role] not in ("", *LENGTHS_KM):
                raise Question(f'"{self.names[role]}" is in no unit of length that we read. Convert it to metres.')
        for role in set(ANGLE_ROLES) & set(self.names):
            unit, name = self.units[role], self.names[role]
            if unit not in ("", *DEGREES_PER, *PACKED):
                raise Question(f'"{name}" is in {unit}, which we do not read as an angle. Convert it to degrees.')
            if unit in PACKED:
                angles = parse_angles(self._first(role))
                if angles.is_plain.any() and (np.abs(angles.value[angles.is_plain]) < 100).all():
                    raise Question(
                        f'"{name}" is too small for {unit} as one number. Write it with colons, like 15:18:24.3.'
                    )

    def _range_unit(self, mark: str) -> None:
        if self.choices.range_unit:
            self._overrule("range", self.choices.range_unit)
            self.doubts.pop("range", "")
        if self.units["range"] in LENGTHS_KM:
            return
        is_stated = bool(self.doubts.pop("range", "") or self.units["range"])
        self.units["range"] = ""
        for text in self._all("range"):
            bare = parse_numbers(text, mark)
            if not (bare := bare[bare > 0]).size:
                continue
            if is_stated or not 100 <= np.median(bare) < 100_000:
                raise Question(
                    f'"{self.names["range"]}" names no unit that we know, and {bare[0]:.10g} may be km, m or au. '
                    "Say which (--range-unit km, m or au)."
                )
            self.units["range"] = "km"
            self.messages.append(
                f'"{self.names["range"]}" is read in km: in metres it would be too near (--range-unit changes that).'
            )
            return


def _proves_degrees(text: pl.Series) -> bool:
    """One stray value among many may be a slip of the decimal point."""
    angles = parse_angles(text)
    beyond = (angles.is_plain & (np.abs(angles.value) > 24) & (angles.value <= 360)).sum()
    return bool(beyond > min(angles.is_plain.sum() / 10, 20))


def _applicable(header: Header, choices: Choices) -> Choices:
    """A fixed format, or our own output, leaves nothing open. The options may be meant for another file."""
    if not (header.fixed or is_our_output(header)):
        return choices
    own = {role: name for role, name in choices.columns.items() if name in ("", *header.names)}
    return Choices(own, range_unit=choices.range_unit if "range" in own else None)


def infer_layout(table: Table, choices: Choices, of_places: bool = False) -> Layout:
    """Raises Question, with the table's name in front, where the user must decide. A station list is `of_places`."""
    sample = next((chunk.cells for chunk in table.chunks() if chunk.cells.height), None)
    applicable = _applicable(table.header, choices)
    try:
        if sample is None:
            raise Question("It holds no observations: there are no rows of data. Check that it is the right file.")
        layout = _Settler(table, sample, applicable, of_places).run()
    except Question as question:
        raise Question(f"{table.name}: {question}") from None
    unused = [name for role, name in choices.columns.items() if role not in applicable.columns]
    return replace(layout, messages=(*layout.messages, *(f'It has no column "{name}" to choose.' for name in unused)))
