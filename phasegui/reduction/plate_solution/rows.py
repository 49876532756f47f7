"""The way in: from a chunk's x and y to directions in ICRS, with any time and station that the solution gives."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings import plate_solutions as found
from phasegui.core.findings.finding import Finding, Severity
from phasegui.core.station import places_of
from phasegui.core.timescales import Instants
from phasegui.core.vectors import Floats, Ints, Mask, runs_of
from phasegui.reduction.fields import Fields
from phasegui.reduction.notes import Notes
from phasegui.reduction.plate_solution.by_header import solve_by_header
from phasegui.reduction.plate_solution.by_stars import solve_by_stars
from phasegui.reduction.plate_solution.image_rows import ImageRows
from phasegui.reduction.plate_solution.images import ImageMatch, match_images
from phasegui.reduction.plate_solution.pixels import read_places
from phasegui.reduction.settings import Settings

SOLUTION = "solution"
"""In place of a role, for rows that fail for want of a plate solution or of an answer about it."""
_MOST_IMAGES_TOLD = 3
"""The notes of further images would only repeat these with other numbers."""
Solver = Callable[[ImageRows], None]


@dataclass
class SolvedRows:
    """A missing number is NaN."""

    utc: Instants
    timed: Mask
    directions: Floats
    precision_arcsec: Floats
    place: Floats
    """Rows of latitude, longitude and height of the station that the row's header gives."""
    place_account: Finding | None = None
    """The note to give if that place is used."""

    def fill_places(self, place: Floats, notes: Notes) -> Floats:
        """The stations that the table and the lists give, and the header's for the rows that have none."""
        from_header = np.isnan(place[0]) & ~np.isnan(self.place[0])
        if self.place_account and from_header.any():
            notes.tell(self.place_account)
        return np.where(from_header, self.place, place)


def _solvers(fields: Fields, settings: Settings) -> tuple[list[Solver], ImageMatch]:
    """One for each solved image, and which is each row's. Raises InputError if that cannot be said."""
    if settings.wcs and settings.reference_stars:
        raise InputError(found.TWO_SOLUTIONS())
    if settings.wcs:
        match = match_images(fields, [header.image_names for header in settings.wcs])
        if match is None:
            raise InputError(found.NO_IMAGE_COLUMN(count=len(settings.wcs)))
        return [partial(solve_by_header, header=each, settings=settings) for each in settings.wcs], match
    if not settings.reference_stars:
        raise InputError(found.NO_SOLUTION())
    by_image = settings.reference_stars.by_image
    match = match_images(fields, [(name,) for name in by_image])
    if match is None:
        by_image = {"": settings.reference_stars}
        match = ImageMatch(np.zeros(fields.count, dtype=np.int64), np.zeros(fields.count, dtype=bool))
    return [partial(solve_by_stars, stars=each, settings=settings) for each in by_image.values()], match


class _Chunk:
    """Gathers the results and findings of a chunk's images."""

    def __init__(self, fields: Fields, utc: Instants, timed: Mask) -> None:
        self._fields = fields
        self._marked: dict[Finding, list[Ints]] = {}
        self._images_told = 0
        self._refusals: dict[Finding, list[Ints]] = {}
        self.solved = SolvedRows(
            utc, timed, np.full((3, fields.count), np.nan), fields.filled(np.nan), np.full((3, fields.count), np.nan)
        )

    def refuse(self, index: Ints, refusal: Finding) -> None:
        self._refusals.setdefault(refusal, []).append(index)

    def add(self, index: Ints, rows: ImageRows) -> None:
        solved = self.solved
        if rows.shares_time and rows.utc:
            solved.utc.day[index] = rows.utc.day
            solved.utc.seconds[index] = rows.utc.seconds
            solved.timed[index] = True
            rows.mark(found.SHARED_TIME(), self._are_of_one_object(index))
        if rows.precision_arcsec is not None:
            solved.precision_arcsec[index] = rows.precision_arcsec
        if rows.site:
            solved.place[:, index] = places_of([rows.site.station])
            solved.place_account = solved.place_account or rows.site.account
        if rows.directions is not None:
            solved.directions[:, index] = rows.directions
            rows.mark(found.OFF_SKY(), np.isnan(rows.directions[0]))
        for finding, which in rows.marked:
            self._marked.setdefault(finding, []).append(index[which])
        self._images_told += 1
        for finding in rows.told:
            if self._images_told <= _MOST_IMAGES_TOLD or finding.kind is found.STARS_DROPPED:
                self._fields.notes.tell(finding)

    def _are_of_one_object(self, index: Ints) -> Mask:
        """Which of these rows name the same satellite as another of them, or like it name none."""
        names = [self._fields.text(role) for role in ("satellite", "norad", "cospar")]
        name = next((each for each in names if each is not None), None)
        return np.full(len(index), len(index) > 1) if name is None else name.gather(index).is_duplicated().to_numpy()

    def _mask(self, parts: list[Ints]) -> Mask:
        mask = np.zeros(self._fields.count, dtype=bool)
        mask[np.concatenate(parts)] = True
        return mask

    def finish(self) -> SolvedRows:
        notes = self._fields.notes
        for refusal, parts in self._refusals.items():
            notes.want(self._mask(parts), SOLUTION, refusal)
        for finding, parts in self._marked.items():
            rows = self._mask(parts)
            if finding.severity is Severity.ERROR:
                notes.fail(rows, SOLUTION, finding)
                self.solved.directions[:, rows] = self.solved.precision_arcsec[rows] = np.nan
            else:
                notes.warn(rows, finding)
        return self.solved


def solve_rows(fields: Fields, settings: Settings, utc: Instants, timed: Mask) -> SolvedRows:
    """`utc` and `timed` are the table's own. Every row that is left without a direction or a time is failed."""
    chunk = _Chunk(fields, utc, timed)
    places = read_places(fields)
    has_times = bool(fields.layout.columns.keys() & {"time", "date"})
    if has_times:
        fields.require("time", np.where(timed, 0.0, np.nan), ~fields.is_bad("time_scale"))
    try:
        solvers, match = _solvers(fields, settings)
    except InputError as error:
        chunk.refuse(np.arange(fields.count), error.finding)
        return chunk.finish()

    usable = np.flatnonzero(~np.isnan(places[0]) & (match.image >= 0) & (timed | (not has_times)))
    for run in runs_of(match.image[usable]):
        index = usable[run]
        rows = ImageRows(fields.layout, places[:, index], utc[index] if has_times else None, match.is_borrowed[index])
        if settings.mount != "fixed":  # a fixed camera's solution holds for all its images
            rows.mark(found.SOLUTION_OF_OTHER_IMAGE(), rows.is_borrowed)
        try:
            solvers[match.image[index[0]]](rows)
        except InputError as error:
            chunk.refuse(index, error.finding)
        chunk.add(index, rows)
    return chunk.finish()
