"""Writing a list of passes as an iCalendar file (RFC 5545), with an event for each pass and station."""

import re
import uuid
from collections.abc import Iterator
from dataclasses import dataclass, fields
from datetime import UTC, datetime, timedelta
from typing import IO

from phasegui import __version__
from phasegui.core.errors import InputError
from phasegui.core.findings.passes import CALENDAR_NEEDS_PASSES, NOT_IN_CALENDAR
from phasegui.files.output import Output

_LONGEST_LINE_BYTES = 75  # section 3.1
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0a-\x1f\x7f]")
_ESCAPES = str.maketrans({"\\": "\\\\", ";": "\\;", ",": "\\,"})  # section 3.3.11
_SECOND = timedelta(seconds=1)
_UTC_ZONE = (
    "BEGIN:VTIMEZONE", "TZID:UTC", "BEGIN:STANDARD", "DTSTART:19700101T000000", "TZOFFSETFROM:+0000",
    "TZOFFSETTO:+0000", "END:STANDARD", "END:VTIMEZONE",
)  # fmt: skip
"""A calendar must hold a component (section 3.6), so one without events holds this."""


@dataclass(frozen=True)
class _Pass:
    """The columns that an event is made of."""

    satellite: str
    station: str
    start_utc: str
    end_utc: str
    start_azimuth_deg: float
    end_azimuth_deg: float
    max_elevation_deg: float
    min_phase_deg: float
    max_phase_deg: float
    max_correction_arcsec: float | None
    magnitude: float | None
    status: str
    note: str | None


def write(output: Output, file: IO[bytes]) -> None:
    """Times are in UTC, which a calendar shows in its user's own zone."""
    names = [each.name for each in fields(_Pass)]
    if not output.our_names.issuperset(names):
        raise InputError(CALENDAR_NEEDS_PASSES())

    def put(*lines: str) -> None:
        file.write(b"".join(map(_folded, lines)))

    put("BEGIN:VCALENDAR", "VERSION:2.0", f"PRODID:-//phasegui//phasegui {__version__}//EN")
    written = datetime.now(UTC)
    events = 0
    left_out = 0
    for chunk in output.chunks:
        passes = chunk.select(names).drop_nulls("end_utc")
        events += passes.height
        left_out += chunk.height - passes.height
        for part in output.in_parts(passes):
            for values in part.iter_rows():
                put(*_event(_Pass(*values), written))
    if not events:
        put(*_UTC_ZONE)
    put("END:VCALENDAR")
    if left_out:
        output.tell(NOT_IN_CALENDAR(count=left_out))


def _event(row: _Pass, written: datetime) -> Iterator[str]:
    start = _to_nearest_second(row.start_utc)
    end = max(_to_nearest_second(row.end_utc), start + _SECOND)
    # The same pass gets the same identifier, so a calendar that imports it twice keeps one.
    identifier = uuid.uuid5(uuid.NAMESPACE_OID, repr(("phasegui", row.satellite, row.station, _stamp(start))))
    summary = f"{row.satellite}: up to {row.max_elevation_deg:.0f}°"
    details = [
        f"From azimuth {row.start_azimuth_deg:.0f}° to {row.end_azimuth_deg:.0f}°, counted from north through east.",
        f"Phase angle from {row.min_phase_deg:.0f}° to {row.max_phase_deg:.0f}°.",
    ]
    if row.magnitude is not None and row.max_correction_arcsec is not None:
        summary += f", magnitude {row.magnitude:.1f}"
        details.append(f"Correction up to {row.max_correction_arcsec:.2g}″.")
    if row.status != "ok":
        summary += " (doubtful)"
        details.append(f"Warning: {row.note}.")
    description = "\n".join(details)
    yield "BEGIN:VEVENT"
    yield f"UID:{identifier}"
    yield f"DTSTAMP:{_stamp(written)}"
    yield f"DTSTART:{_stamp(start)}"
    yield f"DTEND:{_stamp(end)}"
    yield f"SUMMARY:{_as_text(summary)}"
    yield f"LOCATION:{_as_text(row.station)}"
    yield f"DESCRIPTION:{_as_text(description)}"
    yield "TRANSP:TRANSPARENT"  # it does not mark the user as busy
    yield "END:VEVENT"


def _to_nearest_second(iso: str) -> datetime:
    minute, _, seconds = iso.rpartition(":")
    return datetime.fromisoformat(minute) + round(float(seconds)) * _SECOND


def _stamp(utc: datetime) -> str:
    return f"{utc:%Y%m%dT%H%M%SZ}"


def _as_text(text: str) -> str:
    """So that nothing in it can end the value or start another property."""
    lines = [_CONTROL_CHARACTERS.sub(" ", line).translate(_ESCAPES) for line in text.splitlines()]
    return "\\n".join(lines)


def _folded(line: str) -> bytes:
    """A long line goes on after a line end and a space. No character is split."""
    rest = line.encode(errors="replace")
    parts = []
    while len(rest) > _LONGEST_LINE_BYTES:
        part = rest[:_LONGEST_LINE_BYTES].decode(errors="ignore").encode()
        parts.append(part)
        rest = b" " + rest[len(part) :]
    return b"\r\n".join([*parts, rest, b""])
