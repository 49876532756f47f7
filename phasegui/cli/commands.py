"""Running `phasegui correct` and `phasegui limits`."""

import dataclasses
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

import polars as pl

from phasegui.cli.terminal import progress_bar, say, standard_output
from phasegui.columns.choices import Choices
from phasegui.columns.units import settle
from phasegui.core.errors import InputError
from phasegui.files.atomic import refuse_overwriting
from phasegui.files.formats import read_tables, write_output, writer_for
from phasegui.files.orbit_files import read_orbits
from phasegui.files.source import Source
from phasegui.files.text_table import writer as csv_out
from phasegui.reduction.batch import Job, Report, corrected_output
from phasegui.reduction.limit_table import limits_csv
from phasegui.reduction.options import NUMBERS, flag, option_number
from phasegui.reduction.settings import Settings
from phasegui.reduction.station_lists import read_stations
from phasegui.text.encoding import is_text_encoding
from phasegui.text.places import merged, parse_station
from phasegui.work.remembered_stations import remembered_stations
from phasegui.work.work_file import is_work, open_work

_ROWS_HELD_BACK = 300_000
Item = TypeVar("Item")


def run_limits(depressions_deg: Sequence[float], ks: Sequence[float]) -> int:
    table = limits_csv(depressions_deg, ks)
    with standard_output() as file:
        file.write(table)
    return 0


def _read_all(paths: Sequence[Path], read: Callable[[Path], tuple[tuple[Item, ...], list[str]]]) -> tuple[Item, ...]:
    items: list[Item] = []
    for path in paths:
        found, messages = read(path)
        items += found
        for message in messages:
            say(message)
    return tuple(items)


def _given_settings(options: Namespace) -> dict[str, Any]:
    given: dict[str, Any] = {name: getattr(options, name) for name in ("satellite", "model", "frame", "time_scale")}
    given["orbits"] = _read_all(options.tle, read_orbits)
    given["stations"] = merged((), _read_all(options.stations, read_stations))
    for name in (*NUMBERS, "station"):
        if (text := getattr(options, name)) is None:
            continue
        try:
            if name == "station":
                given[name] = parse_station(text, merged(remembered_stations(), given["stations"]))
            else:
                given[name] = option_number(name, text)
        except InputError as error:
            raise InputError(f"{flag(name)}: {error}") from None
    return {name: value for name, value in given.items() if value not in (None, ())}


def _choices(options: Namespace) -> Choices:
    if wrong := [text for text in options.column if "=" not in text]:
        raise InputError(f"--column {wrong[0]}: write it as ROLE=NAME, like --column dec=DE.")
    if options.encoding and not is_text_encoding(options.encoding):
        raise InputError(f"--encoding {options.encoding}: no such encoding. Give one like utf-8 or cp1252.")
    aliases = {"time_utc": "time", "ra_deg": "ra", "dec_deg": "dec", "range_km": "range", "radius_m": "radius"}
    pairs = (text.split("=", 1) for text in options.column)
    columns = {aliases.get(role.lower(), role.lower()): name for role, name in pairs}
    return Choices(
        columns, options.ra_unit, options.range_unit, options.date_order, options.time_format, options.encoding
    )


def _jobs(source: Source, given: dict[str, Any], choices: Choices) -> list[Job]:
    if not is_work(source):
        return [Job(table, settle(table, choices), Settings(**given)) for table in read_tables(source)]
    plates = [plate for plate in open_work(source).plates if plate.cells.height]
    if not plates:
        raise InputError(f"{source.name} holds no plate. Add observations to it in the window.")
    return [dataclasses.replace(plate, settings=dataclasses.replace(plate.settings, **given)).job() for plate in plates]


def _unless_in_vain(chunks: Iterator[pl.DataFrame], report: Report) -> Iterator[pl.DataFrame]:
    """Holds the first rows back: if all of them fail for want of an option, that is said and nothing is written."""
    held = []
    for rows in chunks:
        held.append(rows)
        if report.corrected or report.counts["error"] > _ROWS_HELD_BACK:
            break
    else:
        if report.wants:
            raise InputError("\n".join([*report.messages, *report.first_errors, *report.wants, "Nothing was written."]))
    yield from held
    yield from chunks


def _list_skipped(name: str, lines: pl.DataFrame) -> None:
    for line, text, reason in lines.iter_rows():
        say(f"{name}, line {line} skipped ({reason}): {text}")


def _file_messages(jobs: Sequence[Job]) -> list[str]:
    return [f"{job.table.name}: {text}" for job in jobs for text in (*job.table.messages, *job.layout.messages)]


def run_correct(options: Namespace) -> int:
    if options.output:
        refuse_overwriting(options.output, [*options.files, *options.tle, *options.stations])
        writer_for(options.output)
    given, choices = _given_settings(options), _choices(options)
    report = Report(list_skipped=_list_skipped) if options.list_skipped else Report()
    jobs: list[Job] = []
    try:
        with progress_bar() as advance:
            for number, path in enumerate(options.files):
                source = Source(path, encoding=choices.encoding)
                source.progress = lambda share, done=number: advance((done + share) / len(options.files))  # type: ignore[misc]
                jobs += _jobs(source, given, choices)
            output = corrected_output(jobs, report)
            output = dataclasses.replace(output, chunks=_unless_in_vain(output.chunks, report))
            if options.output:
                write_output(output, options.output)
            else:
                with standard_output() as file:
                    csv_out.write(output, file)
    finally:
        for message in _file_messages(jobs):
            say(message)
    for message in (*report.messages, *report.first_errors, *report.wants):
        say(message)
    if report.skipped and not options.list_skipped:
        say(f"Lines that hold no observation: {report.skipped:,} (--list-skipped lists them).")
    counts = report.counts
    if counts["warning"] or counts["error"] or options.output:
        say(
            f"Rows corrected: {report.corrected:,}, with a warning: {counts['warning']:,}. Failed: {counts['error']:,}."
            + " See the note column." * bool(counts["warning"] or counts["error"])
        )
    return 1 if counts["error"] else 0
