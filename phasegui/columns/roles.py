"""Which of a table's columns play which role."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from phasegui.columns.candidates import chosen_columns, named_columns
from phasegui.columns.layout import Columns
from phasegui.columns.own_output import is_our_output, own_columns
from phasegui.columns.plate_positions import matched_star_columns, plate_columns, star_columns
from phasegui.columns.purpose import Purpose
from phasegui.columns.question import Question
from phasegui.columns.sample import Sample
from phasegui.columns.split_values import (
    TimeColumns,
    angle_in_fields,
    holds_equinox,
    holds_sign,
    indices_in,
    with_companions,
)
from phasegui.core.findings.columns import (
    CHOSEN_COLUMN_UNUSED,
    COLUMN_PREFERRED,
    HALF_A_PLACE,
    TWO_COLUMNS_ONE_NAME,
    UNKNOWN_WORDS_IN_COLUMN,
    WHICH_COLUMN,
    WORD_IN_CELLS,
    doubt_about,
)
from phasegui.core.findings.finding import Finding
from phasegui.files.table import Header
from phasegui.text.angles import split_pairs
from phasegui.text.column_names import OWN_OUTPUT_ROLES, PLATE_ROLES, ROLES, STAR_ROLES, Meaning
from phasegui.text.numbers import LENGTHS_KM
from phasegui.text.plate_names import xy_pairs
from phasegui.text.words import frame_named, model_named, scale_named, squash

_ROWS_CONSULTED = 500
_OUR_NAMES = ("time_utc", "ra_deg", "dec_deg", "range_km", "radius_m", "satellite", "station")
_KNOWN_BY_NAME_ALONE = (
    "dec_sign", "range", "range_source", "radius", "specular_fraction", "satellite", "norad", "cospar",
    "station", "sun_source",
)  # fmt: skip
_NEEDING_A_UNIT = ("diameter", "range_sigma", "radius_sigma", "precision")
_WORTH_A_QUESTION = ("time", "ra", "dec", "range")
"""For these roles, the user hears which of two columns was taken."""
_SYSTEM_NAME = r"[A-Za-z][A-Za-z_. -]*(?!0\d)\d{1,4}(?:\.\d)?[A-Za-z_ ]*"
"""Such as EME50 or UT2."""
_TIME_ZONE = r"^(?:[A-Z]{1,4}T|UTC|MSK|MES?Z|(?:UTC|GMT) ?[+-][0-9:]+|[+-][0-9]{2}:[0-9]{2}|[A-Z][a-z]+/[A-Z]\w+)$"
_LOWEST_ORBIT_KM = 100
_HIGHEST_ORBIT_KM = 100_000

_SKY_ROLES = {"ra", "dec", "dec_sign", "ra_dec", "frame"}
_HORIZON_ROLES = {"azimuth", "elevation", "zenith"}
_OBSERVATION_ROLES = ROLES.keys() - set(STAR_ROLES)
_ROLES_FOR = {
    Purpose.DIRECTIONS: _OBSERVATION_ROLES - set(PLATE_ROLES),
    Purpose.X_AND_Y: _OBSERVATION_ROLES - _SKY_ROLES - _HORIZON_ROLES - {"directions"},
    Purpose.REFERENCE_STARS: {"time", "date", "zone", "time_scale", *_SKY_ROLES, *PLATE_ROLES, *STAR_ROLES},
    Purpose.STATIONS: {"latitude", "longitude", "height", "flags"},
}

Test = Callable[[int, Meaning], bool]
"""Whether a column whose name fits a role may have it."""


@dataclass
class Assignment:
    """The columns' roles, with what there is to say about the way that they were given."""

    purpose: Purpose
    """Never ANY_DIRECTION, which has been settled by now."""
    columns: Columns = field(default_factory=dict)
    messages: list[Finding] = field(default_factory=list)
    doubts: dict[str, Finding] = field(default_factory=dict)
    """By role."""


def assign_roles(
    header: Header, rows: pl.DataFrame, chosen: dict[str, str], purpose: Purpose = Purpose.DIRECTIONS
) -> Assignment:
    """The user's choices come first. Then the names, checked against the first rows where a name is not enough."""
    sample = Sample(header, rows.head(_ROWS_CONSULTED))
    by_user = chosen_columns(header, chosen)
    if purpose is not Purpose.ANY_DIRECTION:
        return _Assigner(sample, by_user, purpose).run()
    directions = _Assigner(sample, by_user, Purpose.DIRECTIONS).run()
    has_direction = directions.columns.keys() & {"ra", "dec", "azimuth"}
    if not has_direction and (by_user.get("x") or by_user.get("y") or xy_pairs(header.names)):
        return _Assigner(sample, by_user, Purpose.X_AND_Y).run()
    return directions


class _Assigner:
    def __init__(self, sample: Sample, by_user: Columns, purpose: Purpose) -> None:
        self._sample = sample
        self._header = sample.header
        self._names = sample.names
        self._roles = _ROLES_FOR[purpose]
        self._result = Assignment(purpose)
        self._found = self._result.columns
        self._settled = self._settled_beforehand(by_user)
        """The roles that the names of the other columns cannot change. One without columns is left unused."""
        candidates = named_columns(self._header, indices_in(self._settled))
        self._candidates = {role: each for role, each in candidates.items() if role in self._roles or role not in ROLES}

    def _settled_beforehand(self, by_user: Columns) -> Columns:
        own = {role: (index,) for role, index in own_columns(self._header).items() if role in self._roles}
        usable = self._roles - (set(OWN_OUTPUT_ROLES) - own.keys())
        for role, indices in by_user.items():
            if indices and role not in usable:
                self._result.messages.append(CHOSEN_COLUMN_UNUSED(name=self._names[indices[0]], role=role))
        settled = {role: indices for role, indices in by_user.items() if role in usable}
        settled = {role: at for role, at in own.items() if not indices_in(settled) & set(at)} | settled
        if self._result.purpose is Purpose.REFERENCE_STARS:
            if not settled.keys() & {"x", "y"}:
                settled = matched_star_columns(self._header) | settled
            settled = star_columns(self._sample, settled) | settled
        if "x" in self._roles:
            settled = plate_columns(self._sample, settled) | settled
        return settled

    def _has(self, *roles: str) -> bool:
        return any(role in self._found or role in self._settled for role in roles)

    def run(self) -> Assignment:
        if "time" in self._roles:
            self._take_time()
        for role in ("ra", "dec", "sun_ra", "sun_dec", "latitude", "longitude"):
            self._take_angle(role)
        if not self._has("ra", "dec"):
            self._take("ra_dec", self._holds_pairs)
        self._take_systems()
        for role in _KNOWN_BY_NAME_ALONE:
            self._take(role)
        for role in _NEEDING_A_UNIT:
            self._take(role, lambda _, meaning: bool(meaning.unit))
        self._take_horizontal()
        self._drop_half_a_place()
        self._take_heights()
        if is_our_output(self._header) and "sun_source" not in self._found:
            for role in ("sun_ra", "sun_dec"):  # that Sun was computed, not given
                self._found.pop(role, None)

        columns = with_companions(self._sample, self._found) | self._settled
        if pair := columns.get("ra_dec"):
            columns |= {"ra": pair, "dec": pair}
        self._result.columns = {role: indices for role, indices in columns.items() if indices}
        return self._result

    def _take(self, role: str, fits: Test = lambda index, meaning: True) -> None:
        """Gives the role to the best of the columns that are named for it and pass the test."""
        fitting = {index: each for index, each in self._candidates.get(role, {}).items() if fits(index, each)}

        def drawbacks(index: int) -> tuple[object, ...]:
            is_empty = not self._sample.cells(index).count()
            is_main = self._header.facts_of(index).is_main
            return is_empty, self._names[index] not in _OUR_NAMES, not is_main, fitting[index].vagueness

        if not fitting:
            return
        best, *others = sorted(fitting, key=drawbacks)
        if others and role in _WORTH_A_QUESTION and role not in self._settled:
            is_guess = fitting[best].vagueness.is_only_hinted and not self._header.facts_of(best).is_main
            if is_guess and role == "range":  # the range can come from elsewhere
                return
            self._explain_choice(role, best, others[0], is_guess)
        if role in _WORTH_A_QUESTION and role not in self._settled:
            self._refuse_twins(role, best)
        self._found[role] = (best,)

    def _refuse_twins(self, role: str, index: int) -> None:
        name = self._names[index]
        if f"{name}_2" in self._names:  # as `unique_names` calls the second
            second = self._names.index(f"{name}_2")
            raise Question(TWO_COLUMNS_ONE_NAME(name=name, role=role, first=index + 1, second=second + 1))

    def _explain_choice(self, role: str, best: int, next_best: int, is_guess: bool) -> None:
        values = {"title": ROLES[role], "role": role, "first": self._names[best], "second": self._names[next_best]}
        if is_guess:
            raise Question(WHICH_COLUMN(**values))
        if self._names[best] not in _OUR_NAMES:
            self._result.messages.append(COLUMN_PREFERRED(**values))

    def _take_time(self) -> None:
        times = TimeColumns(self._sample, self._candidates)
        apart = times.date_and_clock(self._settled.get("time"))
        if apart is None:
            self._take("time", lambda index, _: index in times.whole_times)
        else:
            self._found |= apart

    def _take_angle(self, role: str, fits: Test = lambda index, meaning: True) -> None:
        def is_whole_angle(index: int, meaning: Meaning) -> bool:
            is_part = meaning.unit in ("minutes", "seconds") or holds_sign(self._sample, index)
            return not is_part and fits(index, meaning)

        if fields := angle_in_fields(self._sample, self._candidates, role):
            self._found[role] = fields
        else:
            self._take(role, is_whole_angle)

    def _holds_pairs(self, index: int, _: Meaning) -> bool:
        cells = self._sample.cells(index)
        _ra, dec = split_pairs(cells)
        return 2 * dec.count() > cells.count()

    def _take_systems(self) -> None:
        """The frame, the time scale, the model and the zone, whose names are used for other things too."""
        self._take_words("frame", frame_named)
        self._take_words("time_scale", scale_named)
        self._take_words("model", model_named)
        equinoxes = [index for index in self._candidates.get("time", {}) if holds_equinox(self._sample, index)]
        if equinoxes and "frame" in self._roles:
            self._found.setdefault("frame", (equinoxes[0],))

        def is_time_zone(index: int, _: Meaning) -> bool:
            """A bare "zone" may be one of a star catalogue or of a map."""
            return squash(self._names[index]) != "zone" or self._sample.always(index, _TIME_ZONE)

        self._take("zone", is_time_zone)

    def _take_words(self, role: str, named: Callable[[str], str | None]) -> None:
        """A `frame` may count exposures and a `model` may be the camera's: those hold digits.

        But one name for all rows, such as EME50 or UT2, may be a frame or a time scale that we do not know.
        """

        def holds_such_words(index: int, _: Meaning) -> bool:
            name = self._names[index]
            texts = self._sample.cells(index).drop_nulls().unique().to_list()
            if squash(name).startswith("coord"):  # it may only say "equatorial"
                return any(named(text) or re.match("(?i)gal|ecl", text) for text in texts)
            words = [text for text in texts if named(text) or not re.search(r"\d", text)]
            if 2 * len(words) >= len(texts) or self._header.fixed:
                return True
            if role != "model" and len(texts) == 1 and re.fullmatch(_SYSTEM_NAME, texts[0]):
                self._result.doubts[role] = doubt_about(role, WORD_IN_CELLS(word=texts[0], name=name))
            else:
                self._result.messages.append(UNKNOWN_WORDS_IN_COLUMN(name=name, what=role.replace("_", " ")))
            return False

        self._take(role, holds_such_words)

    def _take_horizontal(self) -> None:
        """Beside RA and Dec, these count only in a format in which each row has one pair or the other."""
        if self._header.fixed or is_our_output(self._header) or not self._has("ra", "ra_dec"):
            self._take_angle("azimuth")
        if self._has("azimuth") and "zenith" not in self._settled:
            # An "altitude" above 90 is a height.
            self._take_angle("elevation", lambda index, _: not self._sample.median(index) > 90)
            if not self._has("elevation"):
                self._take_angle("zenith")

    def _drop_half_a_place(self) -> None:
        if self._settled.keys() & {"latitude", "longitude"} or self._result.purpose is Purpose.STATIONS:
            return
        for role, other in (("latitude", "longitude"), ("longitude", "latitude")):
            if role in self._found and other not in self._found:
                name = self._names[self._found.pop(role)[0]]
                self._result.messages.append(HALF_A_PLACE(name=name, other=other))

    def _take_heights(self) -> None:
        """A height is the station's or the orbit's. Its name or else its size says which."""

        def is_free(index: int, _: Meaning) -> bool:
            return index not in indices_in(self._found | self._settled)

        def is_of_orbit(index: int, meaning: Meaning) -> bool:
            is_named_so = meaning.unit == "km" or re.search("sat|orbit|object|target", squash(self._names[index]))
            usual_km = self._sample.median(index) * LENGTHS_KM.get(meaning.unit or "km", np.nan)
            return is_free(index, meaning) and bool(is_named_so) and _LOWEST_ORBIT_KM <= usual_km < _HIGHEST_ORBIT_KM

        self._take("orbit_height", is_of_orbit)
        if self._has("latitude"):
            self._take("height", is_free)
