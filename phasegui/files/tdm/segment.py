"""What the metadata of a TDM segment says about its records."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from phasegui.core.satellites import find_satellite

_KM_PER = {"km": 1.0, "s": 299792.458}
ADVICE = {
    "two_way_range_km": "The range is on a two-way path, and a TDM does not say whether it is halved, so it is not "
    "used. To use it, choose its column (--column range=two_way_range_km or range=half_two_way_range_km).",
    "unusable_range": "The range is in range units, has a modulus, passes a relay or is a difference, "
    "so it is not used.",
}

ADVICE["half_two_way_range_km"] = ADVICE["two_way_range_km"]


@dataclass(frozen=True)
class Segment:
    satellite: str | None
    station: str | None
    time_scale: str
    frame: str | None
    horizontal: bool
    add_angle_1: float
    add_angle_2: float
    add_range: float
    range_column: str
    range_units: str
    range_factor: float
    problem: str | None
    remark: str | None


def _number(text: str) -> float:
    try:
        return float(text.partition("[")[0])
    except ValueError:
        return math.nan


def _parties(meta: Mapping[str, str], path: list[str]) -> tuple[str | None, str | None]:
    """The satellite and the station."""
    satellite, station = (meta.get(f"PARTICIPANT_{index}") for index in (path[-2:] if len(path) > 1 else "21"))
    is_reversed = find_satellite(station or "") and not find_satellite(satellite or "")
    # With a path, only a name proves that: a station's number may be some satellite's too.
    return (
        (station, satellite)
        if is_reversed and (len(path) < 2 or not (station or "").isdigit())
        else (satellite, station)
    )


def _problem(meta: Mapping[str, str], kind: str, additions: list[float]) -> str | None:
    if kind not in ("RADEC", "AZEL"):
        return f"ANGLE_TYPE {kind or 'is missing, and the angles'} cannot be used: only RADEC and AZEL can"
    if "TIME_SYSTEM" not in meta:
        return "the segment has no TIME_SYSTEM: add one"
    return None if math.isfinite(sum(additions)) else "a CORRECTION of the segment is not a number"


def read_segment(meta: Mapping[str, str]) -> Segment:
    path = [index.strip() for index in meta.get("PATH", meta.get("PATH_1", "")).split(",")]
    kind, frame = meta.get("ANGLE_TYPE", "").upper(), meta.get("REFERENCE_FRAME", "")
    applied = meta.get("CORRECTIONS_APPLIED", "").upper()
    stated = [_number(meta.get(f"CORRECTION_{name}", "0")) for name in ("ANGLE_1", "ANGLE_2", "RANGE")]
    additions = stated if applied == "NO" else [0.0] * 3
    remarks = [
        ("the segment's CORRECTION_ANGLE values were added", any(additions[:2])),
        (
            "the segment's corrections were not added, as it has no CORRECTIONS_APPLIED",
            any(stated) and applied not in ("YES", "NO"),
        ),
        ("the segment has no REFERENCE_FRAME", kind == "RADEC" and not frame),
        (
            "the segment's aberration correction was not added",
            applied == "NO" and any(_number(meta[key]) for key in meta if key.startswith("CORRECTION_ABERRATION")),
        ),
        (
            "the times are those at which the signal left, not those at which it arrived",
            meta.get("TIMETAG_REF", "").upper() == "TRANSMIT",
        ),
        (
            "the segment's delays were not taken from its times or ranges",
            any(_number(meta[key]) for key in meta if "_DELAY_" in key),
        ),
        ("the segment's data are marked as degraded", meta.get("DATA_QUALITY", "").upper() == "DEGRADED"),
    ]
    units = meta.get("RANGE_UNITS", "km").lower()
    factor, is_difference = _KM_PER.get(units), "DIFF" in meta.get("MODE", "").upper() or "PATH_2" in meta
    is_relayed = len(path) > 3 or len(set(path)) > 2
    if factor is None or _number(meta.get("RANGE_MODULUS", "0")) or is_relayed or is_difference:
        column, factor = "unusable_range", 1.0
    else:
        column = "range_km" if len(path) == 2 else "two_way_range_km"
    return Segment(
        *_parties(meta, path),
        time_scale=meta.get("TIME_SYSTEM", ""),
        frame=frame if kind == "RADEC" else None,
        horizontal=kind == "AZEL",
        add_angle_1=additions[0],
        add_angle_2=additions[1],
        add_range=additions[2],
        range_column=column,
        range_units=units,
        range_factor=factor,
        problem=_problem(meta, kind, additions),
        remark="; ".join(text for text, applies in remarks if applies) or None,
    )
