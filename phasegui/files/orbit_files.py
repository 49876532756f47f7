"""Orbital elements from TLE files, and from OMM as CSV, JSON, KVN or XML."""

import csv
import json
import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from sgp4.api import Satrec
from sgp4.io import compute_checksum

from phasegui.core.errors import InputError
from phasegui.core.orbits import Orbit
from phasegui.files.source import Source
from phasegui.text.numbers import one_cell
from phasegui.text.times import TimeStyle, parse_times

TLE_LINE = r"^[12] [ 0-9A-Z][ 0-9]{3}[0-9][UCS ] .{40,}"
_FIRST = re.compile(r"1 (.{5}). (.{8}) \d\d[ \d]{3}\.\d{8} .{10} .{8} [ +-][ \d]{5}[ +-]\d")
_SECOND = re.compile(r"2 (.{5}) (?:[ \d]{3}\.\d{4} ){2}[ \d]{7} (?:[ \d]{3}\.\d{4} ){2}[ \d]\d\.\d{8}")
_OMM_ANGLES = ("ARG_OF_PERICENTER", "INCLINATION", "MEAN_ANOMALY", "RA_OF_ASC_NODE")


def tle_orbits(lines: Sequence[str]) -> tuple[list[Orbit], list[str]]:
    """The element sets among any lines, and what is wrong with the others, each starting "line N"."""
    lines = ["", *(line.replace("\xa0", " ").strip() for line in lines), ""]
    orbits, faults = [], []
    for number, line in enumerate(lines[:-1]):
        if not re.match(r"1 .{5}[UCS ] .*\d{3}\.\d", line):
            if re.match(TLE_LINE, line) and not lines[number - 1].startswith("1 "):
                faults.append(f"line {number}: this TLE line has no first line, and is left out.")
            continue
        pair = lines[number : number + 2]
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
        record = Satrec.twoline2rv(*pair)
        title = "" if re.match(TLE_LINE, lines[number - 1]) else lines[number - 1].removeprefix("0 ")
        orbits.append(Orbit.from_record(record, title.split("  ")[0], str(record.satnum), first[2].strip()))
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
            if key in record and key in ("OBJECT_NAME", "EPOCH"):
                yield record
                record = {}
            record[key] = value.strip()
        yield record
    else:
        yield from csv.DictReader(text.strip().splitlines(), skipinitialspace=True)


def _omm_orbit(record: Mapping[str, Any]) -> Orbit:
    theory = str(record.get("MEAN_ELEMENT_THEORY") or "SGP4")
    if theory.upper() not in ("SGP4", "SGP/SGP4", "SGP", "SDP4", "TLE"):
        raise ValueError(f"its elements are for {theory}, not SGP4")
    epoch = parse_times(one_cell(str(record["EPOCH"])), TimeStyle()).mjd.item()
    perigee, inclination, anomaly, node = (math.radians(float(record[key])) for key in _OMM_ANGLES)
    motion = float(record["MEAN_MOTION"]) * math.tau / 1440
    numbers = (float(record.get("BSTAR") or 0), float(record["ECCENTRICITY"]), perigee, inclination, anomaly)
    if not math.isfinite(sum(numbers) + epoch + motion + node):
        raise ValueError("its epoch or an element is not readable")
    name, norad, cospar = (str(record.get(key) or "") for key in ("OBJECT_NAME", "NORAD_CAT_ID", "OBJECT_ID"))
    return Orbit(name, norad, cospar, epoch, *numbers, motion, node)


def _omm_orbits(text: str) -> tuple[list[Orbit], list[str]]:
    orbits, faults = [], []
    try:
        for number, record in enumerate(_omm_records(text), 1):
            try:
                orbits.append(_omm_orbit(record))
            except KeyError as error:
                faults.append(f"element set {number} is left out: it has no {error.args[0]}.")
            except (ValueError, TypeError, AttributeError) as error:
                faults.append(f"element set {number} is left out: {error}.")
    except (ValueError, RecursionError, csv.Error) as error:
        faults.append(f"its structure is damaged: {error}.")
    return orbits, faults


def read_orbits(path: Path) -> tuple[tuple[Orbit, ...], list[str]]:
    """The element sets in a file, and messages about those that are damaged."""
    source = Source(path)
    text = source.text()
    orbits, faults = _omm_orbits(text) if "MEAN_MOTION" in text else tle_orbits(text.split("\n"))
    messages = [f"{source.name}, {fault}" for fault in faults[:10]]
    if not orbits:
        raise InputError(" ".join([f"{source.name} holds no usable TLE or OMM element set.", *messages[:1]]))
    return tuple(orbits), messages + [f"{source.name}: {len(faults) - 10} more faults."] * (len(faults) > 10)
