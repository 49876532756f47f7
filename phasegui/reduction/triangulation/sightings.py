"""The rows of all the plates that can give a ray, put in order as a campaign."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings import triangulation as found
from phasegui.core.findings.finding import Finding
from phasegui.core.memory import cap_bytes
from phasegui.core.satellites import object_key
from phasegui.core.station import Horizon
from phasegui.core.timescales import DAY_S, Instants, tai_minus_utc_s, utc_from_tai
from phasegui.core.triangulation.campaign import Campaign
from phasegui.core.triangulation.groups import first_linked
from phasegui.core.vectors import ARCSEC_PER_RADIAN, Floats, Ints, Mask
from phasegui.files.threads import in_order
from phasegui.reduction.batch import Job
from phasegui.reduction.report import Report
from phasegui.reduction.stations import PLACE
from phasegui.reduction.targets import Target
from phasegui.reduction.triangulation.finding_sets import Findings, FindingSets
from phasegui.reduction.triangulation.plate_rows import DIRECTION, MeasuredChunk, images_of, read_chunk, utc_of

MOST_ROWS = 2_000_000
MOST_STATIONS = 1000
_FEW_ROWS = 50_000
"""So many are tried under any cap on memory."""
_PROGRAM_BYTES = 900e6
_BYTES_OF_A_ROW = 1000
"""The address space that the libraries take, and that a row takes while the stations are located, as measured."""
_SAME = 1e-8
"""Rows whose seconds and unit vectors differ by less are repeats. In radians, it is 2 mas."""
_FILES_NAMED = 3


class NoEvent(InputError):
    """Nothing can be triangulated. The finding says what is needed."""


@dataclass(frozen=True)
class Sightings:
    """A campaign, with the names and the origins of its images."""

    campaign: Campaign
    rows: pl.DataFrame
    """One for each image: the columns of a `MeasuredChunk`, and `row`, which counts through all the plates' rows."""
    findings: FindingSets
    """Those that each image's row came with."""
    satellites: list[str]
    """The name of each object."""
    stations: list[str]
    """The name of each station, or else its coordinates."""
    site_place: Floats
    """Rows of latitude, longitude and height, with a column for each site."""
    plates: list[str]
    first_row_of_plate: Ints
    """With one more item, the number of all the rows."""
    repeats: pl.DataFrame
    """The `row` of each that was dropped as a repeat, and the `image` that it repeats."""
    first_day: int
    """The campaign's seconds count from this day's midnight."""

    def utc(self, seconds: Floats) -> Instants:
        return utc_from_tai(Instants.after(self.first_day, seconds))

    def plate_of(self, images: Ints) -> Ints:
        return np.searchsorted(self.first_row_of_plate, self.campaign.file_order[images], "right") - 1

    def origin_of(self, image: int) -> str:
        """Its file and line."""
        return f"{self.plates[self.plate_of(np.array(image))]}, line {self.rows['line'][image]}"


def read_sightings(jobs: Sequence[Job], report: Report) -> Sightings:
    """Raises NoEvent if no row can give a ray."""
    reader = _Reader(report)
    for job in jobs:
        reader.start_plate(job.table.name)
        if not job.settings.participation.takes_part:
            report.tell(found.PLATE_LEFT_OUT().at(job.table.name))
            continue
        for chunk in in_order(partial(read_chunk, job), job.cells(report)):
            reader.add(chunk)
    rows = reader.finish()

    body_of_target, satellites = _bodies(reader.targets)
    first_day = int(rows["utc_day"].to_numpy().min())
    utc = utc_of(rows)
    rows = rows.with_columns(
        body=body_of_target[rows["target"].to_numpy()],
        seconds=(utc.day - first_day) * DAY_S + (utc.seconds + tai_minus_utc_s(utc)),
    )
    rows, repeats = _without_repeats(rows)
    if repeats.height:
        report.tell(found.ROWS_REPEATED(count=repeats.height))

    first_row_of_plate = np.array([*reader.first_rows, reader.row_count])
    site_of_station = np.array([key.site for key in reader.stations])
    site_place = np.array(reader.site_places).T
    file_order = rows["row"].to_numpy()
    excluded = [
        first_row + row
        for job, (first_row, end_row) in zip(jobs, pairwise(first_row_of_plate), strict=True)
        for row in job.settings.participation.left_out_rows
        if first_row + row < end_row
    ]
    if excluded:
        report.tell(found.IMAGES_LEFT_OUT(count=len(excluded)))
    precision_arcsec = rows["precision_arcsec"].to_numpy()
    campaign = Campaign(
        written_s=rows["seconds"].to_numpy(),
        body=rows["body"].to_numpy(),
        station=rows["station"].to_numpy(),
        precision_rad=np.where(precision_arcsec > 0, precision_arcsec / ARCSEC_PER_RADIAN, np.nan),
        file_order=file_order,
        is_excluded=np.isin(file_order, excluded),
        site_of_station=site_of_station,
        site_km=Horizon(*site_place).position_km,
        images=lambda numbers: images_of(rows[numbers]),
    )
    return Sightings(
        campaign=campaign,
        rows=rows,
        findings=FindingSets(rows["findings"].to_numpy(), list(reader.finding_sets)),
        satellites=satellites,
        stations=[key.name or _coordinates(site_place[:, key.site]) for key in reader.stations],
        site_place=site_place,
        plates=reader.plates,
        first_row_of_plate=first_row_of_plate,
        repeats=repeats,
        first_day=first_day,
    )


def _coordinates(place: Floats) -> str:
    return ",".join(str(round(each, 6)) for each in place.tolist())


class _StationKey(NamedTuple):
    name: str
    site: int


class _Reader:
    """Gathers the usable rows of the chunks, and numbers their sites, stations and sets of findings."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._parts: list[pl.DataFrame] = []
        self._plates_by_message: dict[Finding, dict[str, None]] = {}
        self._sites: dict[tuple[float, ...], int] = {}
        self._unread = 0
        self._unplaced = 0
        self.plates: list[str] = []
        self.first_rows: list[int] = []
        self.row_count = 0
        self.targets: list[Target] = []
        self.site_places: list[list[float]] = []
        self.stations: dict[_StationKey, int] = {}
        self.finding_sets: dict[Findings, int] = {(): 0}

    def start_plate(self, name: str) -> None:
        self.plates.append(name)
        self.first_rows.append(self.row_count)

    def add(self, chunk: MeasuredChunk) -> None:
        notes = chunk.notes
        first_row = self.row_count
        self.row_count += chunk.rows.height
        if self.row_count > MOST_ROWS:
            raise InputError(found.TOO_MANY_ROWS(most=MOST_ROWS))
        if self.row_count > _FEW_ROWS and _PROGRAM_BYTES + _BYTES_OF_A_ROW * self.row_count > cap_bytes():
            raise InputError(found.ROWS_OVER_MEMORY_CAP(cap_gb=cap_bytes() / 1e9))
        for message in notes.messages:
            self._plates_by_message.setdefault(message, {})[self.plates[-1]] = None
        self._report.note_option_use(notes)
        self._report.show_faults(self.plates[-1], notes, chunk.rows["line"])

        is_usable = ~notes.failed & ~np.isnan(chunk.rows[PLACE[0]].to_numpy())
        self._unread += int(notes.failed.sum())
        self._unplaced += int((~is_usable & ~notes.failed).sum())
        if is_usable.any():
            rows = chunk.rows.filter(is_usable)
            station, site = self._number_stations(rows)
            self._parts.append(
                rows.with_columns(
                    pl.col("target") + len(self.targets),
                    row=first_row + np.flatnonzero(is_usable),
                    station=station,
                    site=site,
                    findings=self._number_findings(chunk, is_usable),
                )
            )
            self.targets += chunk.targets

    def _number_findings(self, chunk: MeasuredChunk, is_usable: Mask) -> Ints:
        findings = FindingSets.empty(chunk.rows.height)
        for finding, rows in chunk.notes.marked.items():
            findings = findings.with_finding(rows, finding)
        numbers = [self.finding_sets.setdefault(each, len(self.finding_sets)) for each in findings.sets]
        return np.array(numbers)[findings.which[is_usable]]

    def _number_stations(self, rows: pl.DataFrame) -> tuple[Ints, Ints]:
        """Each row's station and site. A site is a place, to the metre, whatever each file calls it."""
        written = rows.select(pl.col("station").cast(pl.String).fill_null(""), *PLACE)
        distinct = written.unique(maintain_order=True)
        keys = []
        for name, *place in distinct.iter_rows():
            latitude_deg, longitude_deg, height_m = place
            to_the_metre = (round(latitude_deg, 5), round(longitude_deg % 360, 5), round(height_m))
            site = self._sites.setdefault(to_the_metre, len(self._sites))
            if site == len(self.site_places):
                self.site_places.append(place)
            keys.append((self.stations.setdefault(_StationKey(name, site), len(self.stations)), site))
            if len(self.stations) > MOST_STATIONS:
                raise InputError(found.TOO_MANY_STATIONS(most=MOST_STATIONS))
        index = written.join(distinct.with_row_index(), on=written.columns, maintain_order="left")["index"]
        station, site = np.array(keys)[index.to_numpy()].T
        return station, site

    def finish(self) -> pl.DataFrame:
        """Tells the report of what was left out, and gives all the rows."""
        for message, plates in self._plates_by_message.items():
            named = ", ".join([*plates][:_FILES_NAMED] + (["…"] if len(plates) > _FILES_NAMED else []))
            self._report.tell(message if len(plates) == len(set(self.plates)) else message.at(named))
        if self._unread:
            self._report.tell(found.ROWS_UNREAD(count=self._unread))
        if not self._parts:
            raise NoEvent(found.NO_STATION_PLACED() if self._unplaced else found.NO_ROW_READ())
        if self._unplaced:
            self._report.tell(found.ROWS_UNPLACED(count=self._unplaced))
        rows = pl.concat(self._parts, how="vertical_relaxed")
        self._parts.clear()
        return rows


def _without_repeats(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The rows in a campaign's order, and the repeats as `Sightings` has them."""
    keys = rows.select("body", "site", "station", "seconds", "row", *DIRECTION).with_row_index()
    is_repeat = pl.all_horizontal(pl.col("body", "site", "seconds", *DIRECTION).diff().abs() < _SAME).fill_null(False)
    keys = keys.sort("body", "site", "seconds", DIRECTION[0], "row").with_columns(is_repeat=is_repeat)
    keys = keys.with_columns(original=pl.when(~pl.col("is_repeat")).then("row").forward_fill())
    kept = keys.filter(~pl.col("is_repeat")).sort("body", "station", "seconds", "row")
    images = kept.select("original").with_row_index("image")
    repeats = keys.filter("is_repeat").join(images, on="original").select("row", "image")
    return rows[kept["index"]].drop("target", "site"), repeats


def _bodies(targets: Sequence[Target]) -> tuple[Ints, list[str]]:
    """Each target's object, and each object's name. Targets that share an identifier are one object."""
    number_of = {target: number for number, target in enumerate(dict.fromkeys(targets))}
    identifier_numbers: dict[str, int] = {}
    pairs = [
        (number, identifier_numbers.setdefault(identifier, len(identifier_numbers)))
        for target, number in number_of.items()
        for identifier in _identifiers(target)
    ]
    target_number, identifier_number = np.array(pairs).T
    first = first_linked(target_number, identifier_number, len(number_of))
    names = [target.entry.name if target.entry else target.label for target in number_of]
    return first[[number_of[target] for target in targets]], names


def _identifiers(target: Target) -> set[str]:
    """A name that the catalogue does not know keeps its punctuation, as "A-12" and "A1-2" may be two objects."""
    spelling = "".join(target.label.casefold().split())
    loose_key = object_key(target.label)
    if target.entry or loose_key != re.sub(r"[\W_]+", "", spelling):
        return set(target.keys) or {""}
    return set(target.keys) - {loose_key} | {spelling}
