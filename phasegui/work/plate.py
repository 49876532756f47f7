"""A table of observations held in memory, with all that is needed to correct it. It never changes."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from phasegui.columns.choices import Choices
from phasegui.columns.layout import Layout
from phasegui.columns.purpose import Purpose
from phasegui.core.ephemeris import Orbit
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.form import TOO_MANY_FOR_WINDOW
from phasegui.files import bounds
from phasegui.files.formats import read_tables
from phasegui.files.source import Progress, Source, no_progress
from phasegui.files.table import NOTHING_SKIPPED, Chunk, Header, Table, in_chunks
from phasegui.reduction.batch import Job
from phasegui.reduction.settings import Settings


@dataclass(frozen=True, eq=False)
class Plate:
    """A file's cells as text, what its columns mean, and the settings for all its rows. An edit makes a new one."""

    name: str
    header: Header
    cells: pl.DataFrame
    layout: Layout = field(default_factory=lambda: Layout({}))
    """Without columns until `with_layout` has worked them out."""
    settings: Settings = field(default_factory=Settings)
    choices: Choices = field(default_factory=Choices)
    skipped: pl.DataFrame = field(default_factory=NOTHING_SKIPPED.clone)
    """The file's lines that hold no observation."""
    messages: tuple[Finding, ...] = ()
    """What the reader found."""
    own_orbits: tuple[Orbit, ...] = ()
    """Those that stood in the file itself."""
    path: Path | None = None
    orbit_paths: tuple[Path, ...] = ()
    detached: bool = False
    """The cells may differ from the file at `path`."""

    @property
    def input_paths(self) -> list[Path]:
        """The files that it was read from, with those of its orbits and its solution. No export may replace one."""
        stars = self.settings.reference_stars
        of_solution = [*(header.file_name for header in self.settings.wcs), *([stars.name] if stars else [])]
        return [*filter(None, [self.path]), *self.orbit_paths, *map(Path, of_solution)]

    def table(self, progress: Progress = no_progress) -> Table:
        chunks = in_chunks(Chunk(self.cells, self.skipped), progress)
        return Table(self.name, self.header, chunks, list(self.messages), self.own_orbits)

    def job(self, progress: Progress = no_progress) -> Job:
        return Job(self.table(progress), self.layout, self.settings)

    def with_settings(self, **changes: object) -> "Plate":
        return replace(self, settings=replace(self.settings, **changes))  # type: ignore[arg-type]

    def with_layout(self, choices: Choices) -> "Plate":
        """Raises Question where the choices are not enough."""
        from phasegui.reduction.plate_solution.layouts import plate_layout  # slow, and the form needs none of it

        layout = plate_layout(self.table(), choices, self.settings, Purpose.ANY_DIRECTION)
        plate = replace(self, layout=layout, choices=choices)
        stars = self.settings.reference_stars
        return plate.with_settings(reference_stars=stars.with_ra_unit(choices.ra_unit)) if stars else plate


def load_plates(source: Source, path: Path | None = None) -> list[Plate]:
    """The tables of a file, still without their layouts."""
    plates = []
    for table in read_tables(source):
        chunks = []
        rows = 0
        for chunk in table.chunks():
            chunks.append(chunk)
            rows += chunk.cells.height
            bounds.refuse_above(bounds.WINDOW_ROWS, rows, TOO_MANY_FOR_WINDOW, table.name)
        plates.append(
            Plate(
                table.name,
                table.header,
                pl.concat([chunk.cells for chunk in chunks]),
                skipped=pl.concat([chunk.skipped for chunk in chunks]),
                messages=tuple(table.messages),
                own_orbits=table.orbits,
                path=path,
            )
        )
    return plates
