"""What a command or a script asks for: options by the command line's names, turned into settings and jobs."""

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from phasegui.columns.choices import Choices
from phasegui.columns.units import infer_layout
from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.core.station import Station
from phasegui.files.formats import read_tables
from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Progress, Source, no_progress
from phasegui.reduction.batch import Job
from phasegui.reduction.options import NUMBERS, SPANS, WORDS, flag, option_number, option_time, option_word
from phasegui.reduction.passes.search import Search
from phasegui.reduction.settings import Settings
from phasegui.reduction.station_lists import read_stations
from phasegui.text.encoding import is_text_encoding
from phasegui.text.places import disagreements, lacks_height, merged, parse_station
from phasegui.text.words import sentence
from phasegui.work.remembered.stations import remembered_stations
from phasegui.work.work_file import is_work, open_work

_ROLE_ALIASES = {"time_utc": "time", "ra_deg": "ra", "dec_deg": "dec", "range_km": "range", "radius_m": "radius"}
_SETTINGS = {field.name for field in dataclasses.fields(Settings)}

_CHOICES = {field.name for field in dataclasses.fields(Choices)}


@contextmanager
def _about(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{flag(name)}: {error}") from None


class Request:
    def __init__(self, options: Mapping[str, Any], say: Callable[[str], None]) -> None:
        """An option is text, or a list where it may be repeated. One that is None or absent is not given."""
        self.options = {name: value for name, value in options.items() if value not in (None, [])}
        self.say = say

    def value(self, name: str) -> Any:
        """Of a numeric option or one with a list of words; None if it is not given."""
        if name not in self.options:
            return None
        with _about(name):
            return (option_number if name in NUMBERS or name in SPANS else option_word)(name, self.options[name])

    @property
    def inputs(self) -> list[Path]:
        return [path for name in ("files", "tle", "stations") for path in self.options.get(name, ())]

    def _told(self, found: tuple[Any, list[str]]) -> Any:
        for message in found[1]:
            self.say(message)
        return found[0]

    @cached_property
    def orbits(self) -> tuple[Orbit, ...]:
        return tuple(orbit for path in self.options.get("tle", ()) for orbit in self._told(read_orbits(Source(path))))

    @cached_property
    def stations(self) -> tuple[Station, ...]:
        lists = [self._told(read_stations(Source(path))) for path in self.options.get("stations", ())]
        stations = tuple(dict.fromkeys(station for each in lists for station in each))
        for dispute in list(disagreements(stations).values())[:10]:
            self.say(sentence(dispute))
        return stations

    def station(self, text: str) -> Station:
        """The given lists win over the remembered stations. If those cannot be read, it matters only for a name."""
        remembered: tuple[Station, ...] = ()
        listed, trouble = self.stations, ""
        try:
            remembered = remembered_stations()
        except InputError as error:
            trouble = f" {error}"
        try:
            station = parse_station(text, merged(remembered, listed))
        except InputError as error:
            raise InputError(f"{flag('station')}: {error}{trouble}") from None
        if not station.name and lacks_height(text):
            self.say(f"The station {text} has no height, so 0 m is taken.")
        return station

    @cached_property
    def given(self) -> dict[str, Any]:
        """The settings that the options give, by name."""
        given = {name: self.value(name) for name in (*NUMBERS, *WORDS) if name in _SETTINGS}
        given |= {"satellite": self.options.get("satellite"), "orbits": self.orbits, "stations": self.stations}
        if "station" in self.options:
            given["station"] = self.station(self.options["station"])
        return {name: value for name, value in given.items() if value not in (None, ())}

    @cached_property
    def choices(self) -> Choices:
        columns, encoding = self.options.get("column", ()), self.options.get("encoding")
        if wrong := [text for text in columns if "=" not in text]:
            raise InputError(f"--column {wrong[0]}: write it as ROLE=NAME, like --column dec=DE.")
        if encoding and not is_text_encoding(encoding):
            raise InputError(f"--encoding {encoding}: no such encoding. Give one like utf-8 or cp1252.")
        pairs = (text.split("=", 1) for text in columns)
        roles = {_ROLE_ALIASES.get(role.lower(), role.lower()): name for role, name in pairs}
        return Choices(roles, encoding=encoding, **{name: self.value(name) for name in WORDS if name in _CHOICES})

    @property
    def against_stars(self) -> bool:
        return self.value("directions") != "geometric"

    @property
    def search(self) -> Search:
        """For passes, where `satellite` and `station` are lists. With a list of stations alone, all of them count."""
        stations = tuple(map(self.station, self.options.get("station", ()))) or merged((), self.stations)
        if not self.orbits:
            raise InputError("Passes need an orbit. Give a file of TLE or OMM element sets (--tle).")
        if not stations:
            raise InputError("Passes need a station (--station=LAT,LON,HEIGHT_M or --stations FILE).")
        with _about("start"):
            start_mjd = option_time(self.options.get("start", "now"))
        sphere = {name: self.value(name) for name in ("radius_m", "model", "specular_fraction")}
        limits = {
            name: self.value(name) for name in ("days", "min_elevation", "depression", "albedo") if name in self.options
        }
        return Search(
            tuple(dict.fromkeys(stations)),
            start_mjd,
            Settings(orbits=self.orbits, **sphere),
            tuple(self.options.get("satellite", ())),
            together=bool(self.options.get("together")),
            **limits,
        )

    def _jobs_of(self, source: Source) -> list[Job]:
        if not is_work(source):
            return [
                Job(table, infer_layout(table, self.choices), Settings(**self.given)) for table in read_tables(source)
            ]
        plates = [plate for plate in open_work(source).plates if plate.cells.height]
        if not plates:
            raise InputError(f"{source.name} holds no plate. Add observations to it in the window.")
        return [plate.with_settings(**self.given).job() for plate in plates]

    @contextmanager
    def jobs(self, progress: Progress = no_progress) -> Iterator[list[Job]]:
        """One for each table of each file. What the readers have to say is said at the end, whatever happens."""
        paths: Sequence[Path] = self.options["files"]
        jobs: list[Job] = []
        try:
            for number, path in enumerate(paths):
                source = Source(path, encoding=self.choices.encoding)
                source.progress = lambda share, done=number: progress((done + share) / len(paths))  # type: ignore[misc]
                jobs += self._jobs_of(source)
            yield jobs
        finally:
            for job in jobs:
                for text in (*job.table.messages, *job.layout.messages):
                    self.say(f"{job.table.name}: {text}")
