"""Orbital elements from TLE files, and from OMM as CSV, JSON, KVN or XML."""

import csv
import io
import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NoReturn

import numpy as np
import polars as pl
from sgp4.api import Satrec
from sgp4.exporter import export_tle
from sgp4.io import compute_checksum

from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.core.orientation import to_utc
from phasegui.core.timescales import DAY_S, Instants
from phasegui.files.precise_orbits.reader import holds_precise_orbits, read_precise_orbits
from phasegui.files.source import Source
from phasegui.text.times import TimeStyle, format_times, parse_times
from phasegui.text.words import scale_named

TLE_LINE = r"^\s*(?:1 [ 0-9A-Z][ 0-9]{3}[0-9][UCS ] |2 [ 0-9A-Z][ 0-9]{3}[0-9] [ 0-9]{3}\.).{40,}"
_FIRST = re.compile(r"1 (.{5}). (.{8}) \d\d[ \d]{3}\.\d{8} .{10} .{8} [ +-][ \d]{5}[ +-]\d")
_SECOND = re.compile(r"2 (.{5}) (?:[ \d]{3}\.\d{4} ){2}[ \d]{7} (?:[ \d]{3}\.\d{4} ){2}[ \d]\d\.\d{8}")
_SGP4_TYPES = ("", " ", "0", "1", "2", "3")
_OTHER_THEORY = "it is of ephemeris type {}, and SGP4 cannot follow SGP4-XP or other theories. Get an ordinary set"
_OMM_NEEDS = {
    "MEAN_ELEMENT_THEORY": ("SGP4", "SGP/SGP4", "SGP", "SDP4", "TLE"),
    "REF_FRAME": ("TEME", "TEMEOFDATE"),
    "CENTER_NAME": ("EARTH",),
}
_OMM_ANGLES = ("ARG_OF_PERICENTER", "INCLINATION", "MEAN_ANOMALY", "RA_OF_ASC_NODE")


def tle_orbits(lines: Sequence[str], numbers: Sequence[int] = ()) -> tuple[list[Orbit], list[str]]:
    """The element sets among any lines, and what is wrong with the others, each starting "line N"."""
    lines = ["", *(line.replace("\xa0", " ").strip() for line in lines), ""]
    orbits, faults = [], []
    for index, line in enumerate(lines[:-1]):
        number = numbers[index - 1] if numbers else index
        if not re.match(r"1 .{5}[UCS ] .*\d{3}\.\d", line):
            if re.match(TLE_LINE, line) and not lines[index - 1].startswith("1 "):
                faults.append(f"line {number}: this TLE line has no first line, and is left out.")
            continue
        pair = lines[index : index + 2]
        first, second = _FIRST.match(pair[0]), _SECOND.match(pair[1])
        if not (first and second and first[1] == second[1] and "".join(pair).isascii()):
            faults.append(
                f"line {number}: this TLE is damaged and is left out. Copy both lines again, with their spaces."
            )
            continue
        if any(text[68:69].isdigit() and int(text[68]) != compute_checksum(text) for text in pair):
            faults.append(
                f"line {number}: this TLE's checksum is wrong. It is used, but check it for a mistyped digit."
            )
        if pair[0][62:63] not in _SGP4_TYPES:
            faults.append(f"line {number}: this TLE is left out: {_OTHER_THEORY.format(pair[0][62])}.")
            continue
        record = Satrec.twoline2rv(*pair)
        title = "" if re.match(TLE_LINE, lines[index - 1]) else lines[index - 1].removeprefix("0 ")
        title = "" if len(re.findall(r"\d", title)) > 15 else title.split("  ")[0]  # an observation is no name
        orbits.append(Orbit.from_record(record, title, str(record.satnum), first[2].strip()))
    return orbits, faults


def _omm_records(text: str) -> Iterator[Mapping[str, Any]]:
    start = text.lstrip()[:1]
    if start in ("[", "{"):
        data = json.loads(text)
        yield from data if isinstance(data, list) else [data]
    elif start == "<" or re.search(r"(?m)^\s*MEAN_MOTION\s*=", text):
        # Only names and plain values are picked out, so no XML entity is ever expanded.
        pattern = (
            r"<(?:\w+:)?([A-Z_]+)(?: [^<>]*)?>([^<]*)<" if start == "<" else r"(?m)^[ \t]*([A-Z_]+)[ \t]*=([^[\n]*)"
        )
        record: dict[str, str] = {}
        for key, value in re.findall(pattern, text):
            if key in record and key not in ("COMMENT", "USER_DEFINED"):
                yield record
                record = {}
            record[key] = value.strip()
        yield record
    else:
        lines = text.strip().splitlines()
        yield from csv.DictReader(lines, skipinitialspace=True, delimiter=max(",;\t", key=lines[0].count))


def _plain(stored: Any) -> dict[str, str]:
    pairs = stored.items() if isinstance(stored, Mapping) else ()
    return {
        str(key).strip().upper(): str(value).strip().encode(errors="replace").decode()
        for key, value in pairs
        if value not in (None, "")
    }


def _omm_orbit(record: Mapping[str, str], clock: Instants) -> Orbit:
    if record.get("EPHEMERIS_TYPE", "") not in _SGP4_TYPES:
        raise ValueError(_OTHER_THEORY.format(record["EPHEMERIS_TYPE"]))
    for key, usable in _OMM_NEEDS.items():
        if record.get(key, usable[0]).upper() not in usable:
            raise ValueError(f"its {key} is {record[key]}, and SGP4 needs {usable[0]}")
    scale = scale_named(record.get("TIME_SYSTEM", "UTC"))
    if not (scale and clock.in_range.all()):
        raise ValueError("its EPOCH or TIME_SYSTEM is not readable")
    perigee, inclination, anomaly, node = (math.radians(float(record[key])) for key in _OMM_ANGLES)
    motion = float(record["MEAN_MOTION"]) * math.tau / 1440
    numbers = (
        float(record.get("BSTAR", 0)),
        float(record["ECCENTRICITY"]),
        perigee,
        inclination,
        anomaly,
        motion,
        node,
    )
    if not (all(abs(each) < 1e6 for each in numbers) and 0 <= numbers[1] < 1 and motion > 0):
        raise ValueError("an element has a value that no orbit has")
    names = (record.get(key, "") for key in ("OBJECT_NAME", "NORAD_CAT_ID", "OBJECT_ID"))
    name, norad, cospar = ("" if each.upper() == "UNKNOWN" else each for each in names)
    return Orbit(name, norad, cospar, to_utc(clock, scale).mjd.item(), *numbers)


def _omm_orbits(text: str) -> tuple[list[Orbit], list[str]]:
    records, orbits, faults = [], [], []
    try:
        for stored in _omm_records(text):
            records.append(_plain(stored))
    except (ValueError, RecursionError, csv.Error) as error:
        faults.append(f"its structure is damaged: {error}.")
    epochs = parse_times(pl.Series([*(each.get("EPOCH") for each in records), None], dtype=pl.String), TimeStyle())
    for number, record in enumerate(records, 1):
        try:
            orbits.append(_omm_orbit(record, epochs[np.array([number - 1])]))
        except KeyError as error:
            faults.append(f"element set {number} is left out: it has no {error.args[0]}.")
        except ValueError as error:
            faults.append(f"element set {number} is left out: {error}.")
    return orbits, faults


def as_omm(orbits: Sequence[Orbit]) -> str:
    """As CSV, which `read_orbits` reads back."""
    text, epochs = io.StringIO(), format_times(Instants.after(0, np.array([each.epoch_mjd for each in orbits]) * DAY_S))
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(
        ["OBJECT_NAME", "NORAD_CAT_ID", "OBJECT_ID", "EPOCH", "MEAN_MOTION", "ECCENTRICITY", "BSTAR", *_OMM_ANGLES]
    )
    for each, epoch in zip(orbits, epochs, strict=True):
        angles = map(math.degrees, (each.perigee_rad, each.inclination_rad, each.anomaly_rad, each.node_rad))
        writer.writerow(
            [
                each.name,
                each.norad,
                each.cospar,
                epoch,
                each.motion_rad_per_min * 1440 / math.tau,
                each.eccentricity,
                each.bstar,
                *angles,
            ]
        )
    return text.getvalue()


def as_tle(orbit: Orbit) -> str:
    record = orbit.record(int(orbit.norad) if orbit.norad.isdecimal() and int(orbit.norad) < 340_000 else 0)
    record.classification, record.intldesg = "U", re.sub(r"^\d\d(\d\d)-", r"\1", orbit.cospar)[:8]
    return "\n".join(filter(None, [orbit.name, *export_tle(record)]))


class OrbitsNotObservations(InputError):
    """A file of element sets was given as a plate."""


def fits(source: Source) -> bool:
    if holds_precise_orbits(source):
        return True
    lines = [line for line in source.head[:200] if line.strip()]
    return (b"MEAN_ANOMALY" in source.start[:4000].upper() and b"ARG_OF_PERI" in source.start.upper()) or 2 * sum(
        bool(re.match(TLE_LINE, line)) for line in lines
    ) >= max(len(lines), 3)


def read(source: Source) -> NoReturn:
    raise OrbitsNotObservations(
        f"{source.name} holds orbits, not observations. Load it as orbits (--tle), beside a file of observations."
    )


def read_orbits(source: Source) -> tuple[tuple[Orbit, ...], list[str]]:
    """The element sets in a file, and messages about those that are damaged."""
    if holds_precise_orbits(source):
        return read_precise_orbits(source)  # type: ignore[return-value]
    text = source.text()
    orbits, faults = _omm_orbits(text) if "MEAN_ANOMALY" in text.upper() else tle_orbits(text.split("\n"))
    messages = [f"{source.name}, {fault}" for fault in faults[:10]]
    if not orbits:
        raise InputError(" ".join([f"{source.name} holds no usable TLE or OMM element set.", *messages[:1]]))
    return tuple(orbits), messages + [f"{source.name}: {len(faults) - 10} more faults."] * (len(faults) > 10)
