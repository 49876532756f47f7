"""The ILRS's Consolidated Prediction Format, versions 1 and 2 (Ricklefs 2006 and 2018).

A record is a line of fields with spaces between them, and its first field is its type. We need H1 (the name), H2 (the
identifiers and the axes), 10 (a position in metres, at a time in UTC) and 99 (the end). Files may follow one another.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.residuals import (
    BAD_ORBIT_HEADER,
    ORBIT_CUT_SHORT,
    ORBIT_OF_REFLECTORS,
    UNUSABLE_ORBIT_HEADER,
)
from phasegui.core.orbits import is_stand_in
from phasegui.core.precise_orbits import PreciseOrbit
from phasegui.core.timescales import Instants, utc_from_tai
from phasegui.files.precise_orbits.records import (
    Axes,
    Identifiers,
    Records,
    bad_line,
    checked_orbit,
    is_possible_time,
    roughness_km,
    utc_to_tai,
)

FIRST_LINE = re.compile(r"\s*H1\s+CPF\b", re.IGNORECASE)

_NUMBER = r"[+-]?(?:\d{1,12}\.?\d*|\.\d+)"
_POSITION = re.compile(
    rf"\s*10\s+(?P<direction>[012])\s+(?P<day>\d{{5}})\s+(?P<seconds>{_NUMBER})\s+(?P<leap>-?\d\d?)"
    rf"\s+(?P<x>{_NUMBER})\s+(?P<y>{_NUMBER})\s+(?P<z>{_NUMBER})\s*",
    re.ASCII,
)
_UNNEEDED_TYPES = {"00", "H3", "H4", "H5", "H9", "20", "30", "40", "50", "60", "70"}
_NAME_FIELD = {"1": 9, "2": 10}
"""Where H1 has the name in each version. Version 2 has a sub-daily number before it."""
_AXES_FIELD = 19
_REFLECTOR_FIELD = 21
_AXES: dict[str, Axes] = {"0": "earth", "1": "date", "2": "icrs"}
_FITTED = "FITTED"
"""In the notes of H1, our own mark on an orbit that is no prediction."""
_MJD_ZERO_DATE = datetime(1858, 11, 17)


@dataclass
class _Ephemeris:
    """What has been read from one H1 record on."""

    first_line: int
    name: str
    is_prediction: bool
    identifiers: Identifiers | None = None
    """None until H2 is read."""
    axes: Axes = "earth"
    records: Records = field(default_factory=Records)
    leap_flags: list[int] = field(default_factory=list)
    has_end: bool = False


def parse(lines: Sequence[str]) -> tuple[list[PreciseOrbit], list[Finding]]:
    """The orbits, and the findings about the lines. Raises InputError for a header that cannot be used."""
    ephemerides: list[_Ephemeris] = []
    findings = []
    for number, line in enumerate(lines, 1):
        fields = line.split()
        record_type = fields[0].upper() if fields else "00"
        if FIRST_LINE.match(line):
            ephemerides.append(_from_h1(fields, number))
        elif not ephemerides or ephemerides[-1].has_end or record_type in _UNNEEDED_TYPES:
            continue
        elif record_type == "H2":
            findings += _read_h2(fields, number, ephemerides[-1])
        elif record_type == "99":
            ephemerides[-1].has_end = True
        elif record_type != "10":
            findings.append(bad_line(number, "it is no record of the CPF format"))
        elif number == len(lines):
            findings.append(bad_line(number, "the file ends in it"))
        elif not _read_position(line, number, ephemerides[-1]):
            findings.append(bad_line(number, "it does not hold a time and three coordinates"))

    orbits = []
    for ephemeris in ephemerides:
        if ephemeris.identifiers is None:
            raise InputError(BAD_ORBIT_HEADER(format="CPF", what="H2 record").at(f"line {ephemeris.first_line + 1}"))
        if not ephemeris.has_end:
            findings.append(ORBIT_CUT_SHORT())
        if ephemeris.records.lines:
            orbit, faults = _orbit(ephemeris, ephemeris.identifiers)
            orbits.append(orbit)
            findings += faults
    return orbits, findings


def _from_h1(fields: list[str], number: int) -> _Ephemeris:
    version = fields[2].lstrip("0") if len(fields) > 2 else ""
    if version not in _NAME_FIELD:
        refusal = UNUSABLE_ORBIT_HEADER(what="version of the CPF format", value=version[:20], known="1 and 2")
        raise InputError(refusal.at(f"line {number}"))
    name, *notes = fields[_NAME_FIELD[version] :] or [""]
    return _Ephemeris(number, name, is_prediction=notes != [_FITTED])


def _read_h2(fields: list[str], number: int, ephemeris: _Ephemeris) -> list[Finding]:
    if len(fields) <= _REFLECTOR_FIELD or not all(re.fullmatch(r"-?[0-9]{1,9}", each) for each in fields[1:]):
        raise InputError(BAD_ORBIT_HEADER(format="CPF", what="H2 record of 21 or more numbers").at(f"line {number}"))
    if fields[_AXES_FIELD] not in _AXES:
        known = "0 (Earth-fixed), 1 (true of date) and 2 (J2000)"
        refusal = UNUSABLE_ORBIT_HEADER(what="reference frame", value=fields[_AXES_FIELD], known=known)
        raise InputError(refusal.at(f"line {number}"))
    _, ilrs_id, _, norad, *_ = fields
    has_number = norad.isdecimal() and not is_stand_in(norad)
    ephemeris.identifiers = Identifiers(ephemeris.name, str(int(norad)) if has_number else "", _cospar_of(ilrs_id))
    ephemeris.axes = _AXES[fields[_AXES_FIELD]]
    return [ORBIT_OF_REFLECTORS().at(f"line {number}")] if fields[_REFLECTOR_FIELD] == "1" else []


def _read_position(line: str, number: int, ephemeris: _Ephemeris) -> bool:
    """Whether the line is sound. The two legs of a ray to the Moon, directions 1 and 2, are sound but of no use."""
    match = _POSITION.fullmatch(line)
    if not match or not is_possible_time(int(match["day"]), float(match["seconds"])):
        return False
    if match["direction"] == "0":
        km = (float(match["x"]) / 1000, float(match["y"]) / 1000, float(match["z"]) / 1000)
        ephemeris.records.add(number, int(match["day"]), float(match["seconds"]), km)
        ephemeris.leap_flags.append(int(match["leap"]))
    return True


def _orbit(ephemeris: _Ephemeris, identifiers: Identifiers) -> tuple[PreciseOrbit, list[Finding]]:
    """A record with a leap second flag has a time that ignores that leap second, says the format.

    In case a maker has applied it all the same, a file that crosses one is read in the way that makes it smooth.
    """
    tai = utc_to_tai(ephemeris.records.clock)
    flags = np.array(ephemeris.leap_flags)
    unapplied_s = np.where(np.abs(flags) == 1, flags, 0)
    readings = [Instants(tai.day, tai.seconds - unapplied_s)]
    if np.ptp(flags):
        readings += [tai, Instants(tai.day, tai.seconds - (flags != flags[0]))]
    orbits = [
        checked_orbit(identifiers, ephemeris.records, each, ephemeris.axes, ephemeris.is_prediction)
        for each in readings
    ]
    if len(orbits) == 1:
        return orbits[0]
    return min(orbits, key=lambda result: sum(roughness_km(arc).sum() for arc in result[0].arcs))


_PIECES = "ABCDEFGHJKLMNPQRSTUVWXYZ"


def _cospar_of(ilrs_id: str) -> str:
    """The ILRS writes 1976-039A as 7603901."""
    match = re.fullmatch(r"(\d\d)(\d{3})(\d\d)", ilrs_id.zfill(7))
    if not match or not int(match[2]) or not 1 <= int(match[3]) <= len(_PIECES):
        return ""
    century = 19 if int(match[1]) >= 57 else 20
    return f"{century}{match[1]}-{match[2]}{_PIECES[int(match[3]) - 1]}"


def _ilrs_id_of(cospar: str) -> str:
    match = re.fullmatch(rf"\d\d(\d\d)-(\d{{3}})([{_PIECES}])", cospar)
    return f"{match[1]}{match[2]}{_PIECES.index(match[3]) + 1:02}" if match else "0"


def as_cpf(orbit: PreciseOrbit) -> str:
    """In version 2, which `parse` reads back as an equal orbit. This is how precise orbits are stored."""
    utc = utc_from_tai(Instants.after(orbit.day, orbit.tai_s))
    first, last = (_MJD_ZERO_DATE + timedelta(int(utc.day[at]), round(utc.seconds[at])) for at in (0, -1))
    step_s = round(float(np.median(np.diff(orbit.tai_s))))
    name = "".join(orbit.name.split()) or "unnamed"
    span = f"{first:%Y %m %d %H %M %S} {last:%Y %m %d %H %M %S}"
    lines = [
        f"H1 CPF 2 PHG {first:%Y %m %d %H} 1 1 {name} {'' if orbit.is_prediction else _FITTED}".rstrip(),
        f"H2 {_ilrs_id_of(orbit.cospar)} 0 {orbit.norad or 0} {span} {step_s} 1 1 0 0 0 1",
        "H9",
    ]
    for day, seconds, (x, y, z) in zip(utc.day, utc.seconds, 1000 * orbit.km.T, strict=True):
        lines.append(f"10 0 {day} {seconds:12.6f} 0 {x:.3f} {y:.3f} {z:.3f}")
    return "\n".join([*lines, "99", ""])
