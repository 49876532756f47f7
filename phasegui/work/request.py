"""What a command or a script asks for: checked options, turned into settings and jobs."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from functools import cached_property, partial
from pathlib import Path
from typing import Any, TypeVar

import polars as pl

from phasegui.columns.choices import Choices
from phasegui.core.ephemeris import Orbit
from phasegui.core.errors import InputError
from phasegui.core.findings import options as found
from phasegui.core.findings.finding import Finding
from phasegui.core.station import Station
from phasegui.files.formats import read_tables
from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Progress, Source, no_progress
from phasegui.reduction.batch import Job
from phasegui.reduction.plate_solution.layouts import plate_layout
from phasegui.reduction.report import Report
from phasegui.reduction.settings import Settings
from phasegui.reduction.station_lists import read_stations
from phasegui.text.places import disagreements, lacks_height, merged, parse_station
from phasegui.work.options import declared
from phasegui.work.options.option import Option
from phasegui.work.options.value_types import File
from phasegui.work.plate import Plate
from phasegui.work.plate_solution.options import choices_for_plate, solution_fields, unused_options
from phasegui.work.remembered.stations import remembered_path, remembered_stations
from phasegui.work.work_file import is_work, open_work

T = TypeVar("T")
_ROLE_ALIASES = {"time_utc": "time", "ra_deg": "ra", "dec_deg": "dec", "range_km": "range", "radius_m": "radius"}
"""A role may be chosen by the name of our own column for it."""
_DISPUTES_SHOWN = 10


class Request:
    """The values of one run's options, and whom to tell about it. `Command.request` makes one."""

    def __init__(self, values: Mapping[Option[Any], Sequence[Any]], say: Callable[[Finding], None]) -> None:
        self._values = values
        self.say = say

    def has(self, option: Option[T]) -> bool:
        return option in self._values

    def get(self, option: Option[T]) -> T | None:
        """None if it is not given."""
        return self.all(option)[-1] if self.has(option) else None

    def all(self, option: Option[T]) -> Sequence[T]:
        """The values of an option that repeats."""
        return self._values.get(option, ())

    def by_name(self, *options: Option[Any]) -> dict[str, Any]:
        """The values of those that are given, as keywords for a record whose fields have the options' names."""
        return {option.name: self.get(option) for option in options if self.has(option)}

    @property
    def inputs(self) -> list[Path]:
        """Every file that may be read."""
        given = [paths for option, paths in self._values.items() if isinstance(option.value_type, File)]
        return [remembered_path(), *(path for paths in given for path in paths)]

    @cached_property
    def orbits(self) -> tuple[Orbit, ...]:
        return tuple(self._read_all(declared.ORBIT, read_orbits))

    @cached_property
    def stations(self) -> tuple[Station, ...]:
        """Those of the given lists."""
        stations = tuple(dict.fromkeys(self._read_all(declared.STATIONS, read_stations)))
        for dispute in list(disagreements(stations).values())[:_DISPUTES_SHOWN]:
            self.say(dispute)
        return stations

    def _read_all(
        self, option: Option[Path], read: Callable[[Source], tuple[Sequence[T], Sequence[Finding]]]
    ) -> Iterator[T]:
        for path in self.all(option):
            items, messages = read(Source(path))
            for message in messages:
                self.say(message)
            yield from items

    def station(self, given: Station | str) -> Station:
        """The given lists win over the remembered stations. If those cannot be read, it matters only for a name."""
        if isinstance(given, Station):
            return given
        listed = self.stations
        remembered: tuple[Station, ...] = ()
        troubles: tuple[Finding, ...] = ()
        try:
            remembered = remembered_stations()
        except InputError as error:
            troubles = error.findings
        try:
            station = parse_station(given, merged(remembered, listed))
        except InputError as error:
            raise InputError(error.finding.of_option(declared.STATION.name), *troubles) from None
        if not station.name and lacks_height(given):
            self.say(found.STATION_WITHOUT_HEIGHT(station=given))
        return station

    def _for_fields_of(self, record: type) -> dict[str, Any]:
        names = {field.name for field in fields(record)}
        return self.by_name(*(option for option in self._values if option.name in names and not option.repeats))

    @cached_property
    def given(self) -> dict[str, Any]:
        """The fields of Settings that the options give, by name."""
        given = self._for_fields_of(Settings)
        if self.orbits:
            given["orbits"] = self.orbits
        if self.stations:
            given["stations"] = self.stations
        if "station" in given:
            given["station"] = self.station(given["station"])
        if self.has(declared.LEAVE_OUT_STAR):
            given["leave_out_star"] = tuple(self.all(declared.LEAVE_OUT_STAR))
        return given | solution_fields(self.all(declared.WCS), self.choices, given)

    @cached_property
    def choices(self) -> Choices:
        chosen = {role.lower(): names for role, names in self.all(declared.COLUMN)}
        roles = {_ROLE_ALIASES.get(role, role): names for role, names in chosen.items()}
        return Choices(roles, **self._for_fields_of(Choices))

    @contextmanager
    def jobs(self, progress: Progress = no_progress) -> Iterator[list[Job]]:
        """One for each table of each file. What the readers have to say is said at the end, whatever happens."""
        paths = self.all(declared.FILES)
        jobs: list[Job] = []

        def advance(files_done: int, fraction_of_next: float) -> None:
            progress((files_done + fraction_of_next) / len(paths))

        try:
            for number, path in enumerate(paths):
                source = Source(path, encoding=self.choices.encoding or None)
                source.progress = partial(advance, number)
                jobs += self._jobs_of_work(source) if is_work(source) else self._jobs_of_plates(source)
            for note in unused_options(self.given, [job.settings for job in jobs]):
                self.say(note)
            yield jobs
        finally:
            for job in jobs:
                for message in (*job.table.messages, *job.layout.messages):
                    self.say(message.at(job.table.name))

    def _jobs_of_plates(self, source: Source) -> list[Job]:
        settings = Settings(**self.given)
        jobs = []
        for table in read_tables(source):
            choices = choices_for_plate(self.choices, table.header, settings.reference_stars)
            jobs.append(Job(table, plate_layout(table, choices, settings), settings))
        return jobs

    def _jobs_of_work(self, source: Source) -> list[Job]:
        """Options win over what the work file has stored."""
        work = open_work(source)
        plates = [plate for plate in work.plates if plate.cells.height]
        if not plates:
            raise InputError(found.NO_PLATE_IN_WORK(name=source.name))
        if self.choices.encoding:
            self.say(found.OPTION_UNUSED(reason="a work file is already decoded").of_option(declared.ENCODING.name))
        stored = {"directions": "geometric"} if work.workspace.directions == "geometric" else {}
        return [self._with_choices(plate.with_settings(**(stored | self.given))).job() for plate in plates]

    def _with_choices(self, plate: Plate) -> Plate:
        """Its columns are worked out again only if an option bears on them."""
        given: dict[str, Any] = self._for_fields_of(Choices) | {"columns": plate.choices.columns | self.choices.columns}
        choices = choices_for_plate(replace(plate.choices, **given), plate.header, plate.settings.reference_stars)
        has_new_solution = self.has(declared.WCS) or self.has(declared.REFERENCE_STARS)
        return plate if choices == plate.choices and not has_new_solution else plate.with_layout(choices)

    def new_report(self, subject: str) -> Report:
        """`subject` says what its summary counts, such as "Rows corrected"."""

        def list_skipped(name: str, lines: pl.DataFrame) -> None:
            for line, text, reason in lines.iter_rows():
                self.say(found.LINE_SKIPPED(name=name, line=line, reason=reason, text=text))

        return Report(subject, list_skipped=list_skipped) if self.get(declared.LIST_SKIPPED) else Report(subject)

    def tell(self, report: Report) -> None:
        """Says all that a finished report holds, but for its summary."""
        for message in (*report.remarks, *report.row_doubts, *report.first_errors, *report.wants):
            self.say(message)
        if report.skipped and not self.get(declared.LIST_SKIPPED):
            self.say(found.LINES_SKIPPED(count=report.skipped - report.commented_out))
