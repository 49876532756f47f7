"""What the metadata of a TDM segment says about its records (CCSDS 503.0-B-2, section 3.3)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from phasegui.core.findings import files as findings
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.stored import as_cell
from phasegui.core.satellites import find_satellite

ONE_WAY_RANGE = "range_km"
TWO_WAY_RANGE = "two_way_range_km"
UNUSABLE_RANGE = "unusable_range"
"""The columns that a segment's ranges can go to. Only the first is used unasked."""

_KM_PER_RANGE_UNIT = {"km": 1.0, "s": 299_792.458}  # a second of light time

Metadata = Mapping[str, str]


@dataclass(frozen=True)
class Segment:
    """What holds for all the records of one segment. Each field becomes a column beside those records."""

    satellite: str | None
    station: str | None
    time_scale: str
    frame: str | None
    is_horizontal: bool
    """Its angles are azimuth and elevation."""
    add_to_angle_1: float
    add_to_angle_2: float
    add_to_range: float
    """These three are the corrections that the file leaves to its reader, in the records' own units."""
    range_column: str
    range_unit: str
    km_per_range_unit: float
    problem: str | None
    remark: str | None
    """These two are findings, as a row's cells of those names hold them."""


class _Participants(NamedTuple):
    satellite: str | None
    station: str | None


class _Corrections(NamedTuple):
    angle_1: float = 0.0
    angle_2: float = 0.0
    range: float = 0.0


def _number(text: str) -> float:
    """Without any [unit]. NaN if it is no number."""
    try:
        return float(text.partition("[")[0])
    except ValueError:
        return math.nan


def _path(metadata: Metadata) -> list[str]:
    """The numbers of the participants that the signal passes, in order."""
    return [number.strip() for number in metadata.get("PATH", metadata.get("PATH_1", "")).split(",")]


def _participants(metadata: Metadata) -> _Participants:
    """The signal ends at the station. Some files have it the other way, which shows if the "station" is a sphere."""
    path = _path(metadata)
    has_path = len(path) > 1
    sender, receiver = (metadata.get(f"PARTICIPANT_{number}") for number in (path[-2:] if has_path else ("2", "1")))
    is_reversed = find_satellite(receiver or "") and not find_satellite(sender or "")
    # Against a stated path only a name is proof, as a station's number may be some satellite's too.
    if is_reversed and not (has_path and (receiver or "").isdigit()):
        return _Participants(satellite=receiver, station=sender)
    return _Participants(satellite=sender, station=receiver)


def _range_column(metadata: Metadata, unit: str) -> str:
    path = _path(metadata)
    is_relayed = len(path) > 3 or len(set(path)) > 2
    is_difference = "DIFF" in metadata.get("MODE", "").upper() or "PATH_2" in metadata
    has_modulus = _number(metadata.get("RANGE_MODULUS", "0")) != 0
    if unit not in _KM_PER_RANGE_UNIT or has_modulus or is_relayed or is_difference:
        return UNUSABLE_RANGE
    return ONE_WAY_RANGE if len(path) == 2 else TWO_WAY_RANGE


def _refusal(metadata: Metadata, angle_type: str, to_add: _Corrections) -> Finding | None:
    if not angle_type:
        return findings.TDM_NO_ANGLE_TYPE()
    if angle_type not in ("RADEC", "AZEL"):
        return findings.TDM_ANGLE_TYPE(type=angle_type)
    if "TIME_SYSTEM" not in metadata:
        return findings.TDM_NO_TIME_SYSTEM()
    if not math.isfinite(sum(to_add)):
        return findings.TDM_UNREADABLE_CORRECTION()
    return None


def _doubts(metadata: Metadata, angle_type: str, stated: _Corrections, applied: str) -> list[Finding]:
    def has_value(key_part: str) -> bool:
        return any(_number(value) for key, value in metadata.items() if key_part in key)

    holds = {
        findings.TDM_CORRECTIONS_ADDED: applied == "NO" and (stated.angle_1 or stated.angle_2),
        findings.TDM_CORRECTIONS_NOT_ADDED: applied not in ("YES", "NO") and any(stated),
        findings.TDM_NO_FRAME: angle_type == "RADEC" and "REFERENCE_FRAME" not in metadata,
        findings.TDM_ABERRATION_NOT_ADDED: applied == "NO" and has_value("CORRECTION_ABERRATION"),
        findings.TDM_TRANSMIT_TIMES: metadata.get("TIMETAG_REF", "").upper() == "TRANSMIT",
        findings.TDM_DELAYS: has_value("_DELAY_"),
        findings.TDM_DEGRADED: metadata.get("DATA_QUALITY", "").upper() == "DEGRADED",
    }
    return [kind() for kind, applies in holds.items() if applies]


def read_segment(metadata: Metadata) -> Segment:
    """`metadata` has the segment's keywords that have a value, in capitals."""
    angle_type = metadata.get("ANGLE_TYPE", "").upper()
    applied = metadata.get("CORRECTIONS_APPLIED", "").upper()
    stated = _Corrections(*(_number(metadata.get(f"CORRECTION_{key}", "0")) for key in ("ANGLE_1", "ANGLE_2", "RANGE")))
    to_add = stated if applied == "NO" else _Corrections()
    range_unit = metadata.get("RANGE_UNITS", "km").lower()
    range_column = _range_column(metadata, range_unit)
    participants = _participants(metadata)
    refusal = _refusal(metadata, angle_type, to_add)
    return Segment(
        satellite=participants.satellite,
        station=participants.station,
        time_scale=metadata.get("TIME_SYSTEM", ""),
        frame=metadata.get("REFERENCE_FRAME", "") if angle_type == "RADEC" else None,
        is_horizontal=angle_type == "AZEL",
        add_to_angle_1=to_add.angle_1,
        add_to_angle_2=to_add.angle_2,
        add_to_range=to_add.range,
        range_column=range_column,
        range_unit=range_unit,
        km_per_range_unit=1.0 if range_column == UNUSABLE_RANGE else _KM_PER_RANGE_UNIT[range_unit],
        problem=as_cell(refusal) if refusal else None,
        remark=as_cell(*_doubts(metadata, angle_type, stated, applied)) or None,
    )
