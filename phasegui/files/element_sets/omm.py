"""Element sets to and from the values of an Orbit Mean-Elements Message (OMM, CCSDS 502.0-B-3)."""

import csv
import io
import math
import re
from collections.abc import Mapping, Sequence

import numpy as np
import polars as pl

from phasegui.core.errors import InputError
from phasegui.core.findings import lists as found
from phasegui.core.findings.finding import Finding
from phasegui.core.orbits import MINUTES_PER_DAY, ElementSet
from phasegui.core.orientation import to_utc
from phasegui.core.timescales import DAY_S, Instants
from phasegui.files.element_sets.omm_records import Record
from phasegui.files.element_sets.tle import SGP4_TYPES
from phasegui.text.date_order import date_evidence
from phasegui.text.times import TimeStyle, format_times, parse_times
from phasegui.text.words import scale_named

_USABLE = {
    "MEAN_ELEMENT_THEORY": ("SGP4", "SGP/SGP4", "SGP", "SDP4", "TLE"),
    "REF_FRAME": ("TEME", "TEMEOFDATE"),
    "CENTER_NAME": ("EARTH",),
}
"""The first of each is what a set means that does not say."""
_LIMITS = {
    "MEAN_MOTION": (1e-3, 20.0),  # revolutions a day: from far beyond the Moon to below the ground
    "ECCENTRICITY": (0.0, 0.9999999),
    "INCLINATION": (0.0, 180.0),
    "RA_OF_ASC_NODE": (-360.0, 360.0),
    "ARG_OF_PERICENTER": (-360.0, 360.0),
    "MEAN_ANOMALY": (-360.0, 360.0),
    "BSTAR": (-1e3, 1e3),
    "MEAN_MOTION_DOT": (-1e3, 1e3),
}
_DRAG_TERMS = ("BSTAR", "MEAN_MOTION_DOT")
_AS_PLAIN_NUMBER = str.maketrans({",": ".", "−": "-", "–": "-", "D": "e", "d": "e", "°": None, "'": None})
_DAY_COUNT = r"^[0-9]{5}(?:[.,][0-9]*)?$"
"""It may be an MJD, a spreadsheet's date, or a TLE's year and day."""


def omm_orbits(records: Sequence[Record]) -> tuple[list[ElementSet], list[Finding]]:
    """The element sets, and why any record is left out."""
    element_sets = []
    findings = []
    for count, (record, epoch_mjd) in enumerate(zip(records, _epochs_mjd(records), strict=True), start=1):
        try:
            if record.fault:
                raise InputError(record.fault)
            element_sets.append(_element_set(record.values, float(epoch_mjd)))
        except InputError as error:
            name = record.values.get("OBJECT_NAME") or record.values.get("NORAD_CAT_ID") or f"entry {count}"
            findings.append(found.ELEMENT_SET_LEFT_OUT(name=name, cause=error.finding).at(record.place))
    return element_sets, findings


def _time_scale(values: Mapping[str, str]) -> str | None:
    return scale_named(values.get("TIME_SYSTEM", "UTC"))


def _epochs_mjd(records: Sequence[Record]) -> list[float]:
    """In UTC. NaN where an epoch cannot be read, or can be read in two ways."""
    if not records:
        return []
    texts = pl.Series([record.values.get("EPOCH") for record in records], dtype=pl.String)
    evidence = date_evidence(texts)
    orders = evidence.orders or ({"dmy"} if evidence.is_dotted else set())
    style = TimeStyle(date_order=min(orders) if len(orders) == 1 else "")
    at_midnight_if_no_time = texts.str.replace(r"^([0-9]{4}-[0-9]{2}-[0-9]{2})$", "${1}T00:00:00")
    clock = parse_times(at_midnight_if_no_time.str.replace(_DAY_COUNT, ""), style)
    scales = np.array([_time_scale(record.values) or "" for record in records])
    epochs_mjd = np.full(len(records), np.nan)
    for scale in set(scales) - {""}:
        rows = np.flatnonzero((scales == scale) & clock.in_range)
        if rows.size:
            epochs_mjd[rows] = to_utc(clock[rows], scale).mjd
    return epochs_mjd.tolist()


def _number(values: Mapping[str, str], keyword: str) -> float:
    """No element has thousands, so a comma is a decimal mark."""
    if keyword not in values:
        if keyword in _DRAG_TERMS:
            return 0.0
        raise InputError(found.ELEMENT_MISSING(keyword=keyword))
    try:
        number = float(values[keyword].translate(_AS_PLAIN_NUMBER))
    except ValueError:
        raise InputError(found.ELEMENT_UNREADABLE(keyword=keyword, value=values[keyword], example="0.0012")) from None
    least, greatest = _LIMITS[keyword]
    if not least <= number <= greatest:
        raise InputError(found.ELEMENT_IMPOSSIBLE(keyword=keyword, value=values[keyword]))
    return number


def _whole_number(text: str) -> str:
    """Without what a spreadsheet adds, as in 90,001 or 90001.0."""
    digits = re.fullmatch(r"'?(\d{1,3}(?:[., '’]\d{3})+|\d+)(?:[.,]0{1,2})?", text)
    return re.sub(r"\D", "", digits[1]) if digits else text


def _ephemeris_type(values: Mapping[str, str]) -> int:
    """Raises InputError unless the set is one for SGP4, or for a theory that is near to it."""
    for keyword, usable in _USABLE.items():
        if values.get(keyword, usable[0]).upper() not in usable:
            raise InputError(found.OTHER_OMM_CONVENTION(keyword=keyword, value=values[keyword], needed=usable[0]))
    written = _whole_number(values.get("EPHEMERIS_TYPE", "0"))
    if written not in SGP4_TYPES:
        raise InputError(found.NOT_FOR_SGP4(ephemeris_type=written))
    is_for_sgp = values.get("MEAN_ELEMENT_THEORY", "").upper() == "SGP"
    return int(written) or (1 if is_for_sgp else 0)


def _check_epoch(values: Mapping[str, str], epoch_mjd: float) -> None:
    if "EPOCH" not in values:
        raise InputError(found.ELEMENT_MISSING(keyword="EPOCH"))
    if not _time_scale(values):
        raise InputError(found.ELEMENT_UNREADABLE(keyword="TIME_SYSTEM", value=values["TIME_SYSTEM"], example="UTC"))
    if math.isnan(epoch_mjd):
        example = "2024-03-05T12:00:00, with the year first"
        raise InputError(found.ELEMENT_UNREADABLE(keyword="EPOCH", value=values["EPOCH"], example=example))


def _element_set(values: Mapping[str, str], epoch_mjd: float) -> ElementSet:
    ephemeris_type = _ephemeris_type(values)
    _check_epoch(values, epoch_mjd)
    return ElementSet(
        name=values.get("OBJECT_NAME", ""),
        norad=_whole_number(values.get("NORAD_CAT_ID", "")),
        cospar=values.get("OBJECT_ID", ""),
        epoch_mjd=epoch_mjd,
        bstar=_number(values, "BSTAR"),
        eccentricity=_number(values, "ECCENTRICITY"),
        perigee_rad=math.radians(_number(values, "ARG_OF_PERICENTER")),
        inclination_rad=math.radians(_number(values, "INCLINATION")),
        anomaly_rad=math.radians(_number(values, "MEAN_ANOMALY")),
        motion_rad_per_min=_number(values, "MEAN_MOTION") * math.tau / MINUTES_PER_DAY,
        node_rad=math.radians(_number(values, "RA_OF_ASC_NODE")),
        motion_dot=_number(values, "MEAN_MOTION_DOT"),
        ephemeris_type=ephemeris_type,
    )


def as_omm(element_sets: Sequence[ElementSet]) -> str:
    """One or more sets as CSV, which reads back as the same sets."""
    epochs = format_times(Instants.after(0, np.array([each.epoch_mjd for each in element_sets]) * DAY_S))
    rows = [
        {
            "OBJECT_NAME": each.name,
            "NORAD_CAT_ID": each.norad,
            "OBJECT_ID": each.cospar,
            "EPOCH": epoch,
            "MEAN_MOTION": each.motion_rad_per_min * MINUTES_PER_DAY / math.tau,
            "ECCENTRICITY": each.eccentricity,
            "BSTAR": each.bstar,
            "ARG_OF_PERICENTER": math.degrees(each.perigee_rad),
            "INCLINATION": math.degrees(each.inclination_rad),
            "MEAN_ANOMALY": math.degrees(each.anomaly_rad),
            "RA_OF_ASC_NODE": math.degrees(each.node_rad),
            "MEAN_MOTION_DOT": each.motion_dot,
            "EPHEMERIS_TYPE": each.ephemeris_type,
        }
        for each, epoch in zip(element_sets, epochs, strict=True)
    ]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()
