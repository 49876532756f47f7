"""The Standard Product 3 orbit format, versions a to d (Spofford and Remondi 1994; Hilla 2010 and 2016).

After the header, a line with * gives an epoch, and lines with P give each object's position then, in kilometres.
Velocities, clocks and correlations are not needed. Files may follow one another.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.residuals import (
    BAD_ORBIT_HEADER,
    ORBIT_CUT_SHORT,
    ORBIT_TIME_ASSUMED,
    UNUSABLE_ORBIT_HEADER,
)
from phasegui.core.precise_orbits import PreciseOrbit
from phasegui.core.timescales import Instants
from phasegui.files.precise_orbits.records import (
    Axes,
    Identifiers,
    Records,
    bad_line,
    checked_orbit,
    is_possible_time,
    utc_to_tai,
)

FIRST_LINE = re.compile(r"#(?P<version>[a-z ])[PV ](?:19|20)\d\d(?: +[\d.]+){5}(?P<rest>.*)", re.ASCII)

_EPOCH = re.compile(r"\*\s+(\d{4})\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d{0,2}\.\d+)\s*", re.ASCII)
_COORDINATE = r"\s*(-?\d{0,7}\.\d{6,9})"  # with all its decimals, so that a line which is cut off does not pass
_POSITION = re.compile(rf"P([A-Z ])([ \d]\d){_COORDINATE * 3}(?:[\s-].*)?", re.ASCII)
_UNNEEDED = ("##", "+", "%", "/*", "V", "EP", "EV")
_ABSENT = (0.0, 999999.999999)
"""The format marks a missing position with zeros. Some makers use the mark of a missing clock."""

_BEHIND_TAI_S = {"TAI": 0.0, "GPS": 19.0, "GAL": 19.0, "QZS": 19.0, "IRN": 19.0, "BDT": 33.0, "BDS": 33.0}
_UTC_SYSTEMS = ("UTC", "GLO")
"""As in RINEX, GLO is the UTC that GLONASS keeps, without Moscow's three hours."""
_J2000_AXES = re.compile(r"\b(?:J2000|J2K|EME\w*|[GI]CR[FS]\w?)\b")
_OTHER_SPACE_AXES = re.compile(r"\b(?:ECI|INERT|TOD|MOD|TEME|B1950|M50)\b")
_PREDICTED = re.compile(r"\b(?:EXT|BCT)\b")
"""The orbit types that are extrapolated or broadcast."""
_MJD_ZERO_ORDINAL = date(1858, 11, 17).toordinal()


@dataclass
class _Product:
    """What has been read from one first line on."""

    axes: Axes
    is_prediction: bool
    promised_epochs: int
    time_system: str
    """It is "" until it is read."""
    epochs: int = 0
    epoch: tuple[int, float] | None = None
    """The MJD and the seconds of the positions that follow. None if their line was damaged."""
    objects: dict[str, Records] = field(default_factory=dict)
    has_end: bool = False


def parse(lines: Sequence[str]) -> tuple[list[PreciseOrbit], list[Finding]]:
    """The orbits, and the findings about the lines. Raises InputError for a header that cannot be used."""
    products: list[_Product] = []
    findings = []
    for number, line in enumerate(lines, 1):
        if header := FIRST_LINE.match(line):
            products.append(_from_first_line(header, number))
        elif products and not products[-1].has_end and (why := _read_line(line, number, products[-1])):
            findings.append(bad_line(number, why))
    if not products:
        raise InputError(BAD_ORBIT_HEADER(format="SP3", what="first line"))

    orbits = []
    for product in products:
        if not product.time_system:
            findings.append(ORBIT_TIME_ASSUMED())
        if product.epochs < product.promised_epochs and not product.has_end:
            findings.append(ORBIT_CUT_SHORT())
        for object_id, records in product.objects.items():
            tai = _tai_of(records.clock, product.time_system or "GPS")
            orbit, faults = checked_orbit(Identifiers(object_id), records, tai, product.axes, product.is_prediction)
            orbits.append(orbit)
            findings += faults
    return orbits, findings


def _from_first_line(header: re.Match[str], number: int) -> _Product:
    version = header["version"]
    rest = header["rest"].upper()
    if version not in " abcd":
        refusal = UNUSABLE_ORBIT_HEADER(what="version of the SP3 format", value=version, known="a to d")
        raise InputError(refusal.at(f"line {number}"))
    if other_axes := _OTHER_SPACE_AXES.search(rest):
        refusal = UNUSABLE_ORBIT_HEADER(what="frame", value=other_axes[0], known="Earth-fixed frames and J2000")
        raise InputError(refusal.at(f"line {number}"))
    epochs = re.match(r"\s+([0-9]{1,9})\b", rest)
    return _Product(
        axes="icrs" if _J2000_AXES.search(rest) else "earth",
        is_prediction=bool(_PREDICTED.search(rest)),
        promised_epochs=int(epochs[1]) if epochs else 0,
        time_system="" if version in "cd" else "GPS",  # the older versions know no other
    )


def _read_line(line: str, number: int, product: _Product) -> str:
    """Gives what is wrong with the line, or "" if nothing is."""
    if line.startswith("P"):
        return _read_position(line, number, product)
    if line.startswith("*"):
        product.epochs += 1
        product.epoch = _epoch_of(line)
        return "" if product.epoch else "it holds no possible date and time for the positions under it"
    if line.startswith("%c") and not product.time_system:
        product.time_system = _time_system_of(line, number)
    elif line.startswith("EOF"):
        product.has_end = True
    elif line.strip() and not line.startswith(_UNNEEDED):
        return "it is no record of the SP3 format"
    return ""


def _time_system_of(line: str, number: int) -> str:
    _, _, _, system, *_ = [*line.upper().split(), "", "", ""]
    if system == "CCC":  # the format's filler
        return ""
    known = [*_BEHIND_TAI_S, *_UTC_SYSTEMS]
    if system not in known:
        refusal = UNUSABLE_ORBIT_HEADER(what="time system", value=system[:20], known=", ".join(known))
        raise InputError(refusal.at(f"line {number}"))
    return system


def _epoch_of(line: str) -> tuple[int, float] | None:
    match = _EPOCH.fullmatch(line)
    if not match:
        return None
    year, month, day_of_month, hour, minute = map(int, match.groups()[:5])
    second = float(match[6])
    try:
        day = date(year, month, day_of_month).toordinal() - _MJD_ZERO_ORDINAL
    except ValueError:
        return None
    seconds = 3600 * hour + 60 * minute + second
    return (day, seconds) if minute <= 60 and second < 61 and is_possible_time(day, seconds) else None


def _read_position(line: str, number: int, product: _Product) -> str:
    match = _POSITION.fullmatch(line)
    if not match:
        return "it does not hold an object's id and three coordinates"
    if not product.epochs:
        return "no epoch comes before it"
    km = (float(match[3]), float(match[4]), float(match[5]))
    if product.epoch and not all(abs(each) in _ABSENT for each in km):
        system = match[1].strip() or "G"  # version a is for GPS alone, and has no letter
        object_id = f"{system}{int(match[2]):02}"
        product.objects.setdefault(object_id, Records()).add(number, *product.epoch, km)
    return ""


def _tai_of(clock: Instants, time_system: str) -> Instants:
    if time_system in _UTC_SYSTEMS:
        return utc_to_tai(clock)
    return Instants(clock.day, clock.seconds + _BEHIND_TAI_S[time_system])
