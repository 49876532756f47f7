"""What a title or a comment says about a table's frame, time and units, as in "Equinox: B1950"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from phasegui.text.column_names import zone_minutes
from phasegui.text.words import equinox_named, frame_named, scale_named

_VALUE = r"\s*(?:[:=,;\t]|is |are |in )+\s*[\"']?([^,;|\t\"']+)"
_FRAME = re.compile(rf"(?i)\b(?:equinox|frame|radec?sys){_VALUE}|\b(?:equinox|epoch)\W+(?:of )?([bj]?\d{{4}}\.0)\b")
_FRAME_NAMES = r"\b(?:[bj](?:1950|2000)|fk4)\b"
_ANY_FRAME = re.compile(f"(?i){_FRAME_NAMES}")
_TIME = re.compile(rf"(?i)\b(?:time[ _]?(?:scale|sys(?:tem)?|zone)|times){_VALUE}|\b(local time)")
# These words may be followed by anything, so they count only where the value is one that we know.
_MAYBE_FRAME = re.compile(
    r"(?i)\b(?:coord(?:inate)?s|positions|ra\W+(?:and )?dec|equinox)(?:\W|are|of|in)+(\w+)"
    r"|\b(apparent) (?:ra|right|places|positions|coord)"
)
_MAYBE_TIME = re.compile(r"(?i)\btime\s*[:=(\[]\s*([a-z]+1?(?: ?[+-][\d:]+)?)|\butc[ _]offset[\s:=]+([+-]?\d[\d:]*)")
_ZONES = "[A-Z]{1,2}[SDE]T|MSK|MES?Z"
_FORMER_FRAME = re.compile(rf"(?i)\b(?:convert|precess|transform|rotat)\w* from (?:equinox )?{_FRAME_NAMES}")
_SIGNED_WAY = re.compile(
    r"(?i)(?:(positive|negative|[+-](?=[ =a-z]))(?:\W|is|to(?:wards?)?|the|for)*?\b(east|west)"
    r"|\b(east|west)(?:wards?)?(?:\W|is|are|long(?:itude)?s?)*?(positive|negative|[+-](?![\da-z])))"
)
_COUNTED_WEST = re.compile(r"(?i)\blongitudes?(?: (?:is|are|counted|measured|in|degrees|to|the))+ west")


def _in_unit(quantity: str, units: str) -> str:
    return rf"(?i)\b(?:{quantity})s?(?:\W|are|is|given|and \w+)+(?:in (?:\w+ )?|units?(?:\W|is|are)+)(?:{units})\b"


_IMPERIAL = "miles?|n?mi|feet|ft|inch(?:es)?"
_NOT_METRES = f"{_IMPERIAL}|[kcm]m|(?:kilo|centi|milli)met(?:er|re)s?"
_NOT_DEGREES = "rad(?:ians?)?|gons?|grads?|mils?"
# By role, what we cannot honour, and must not pass over.
_UNCLEAR = {
    "frame": r"(?i)\b(?:galactic|ecliptic) coord\w*|\bcoord\w*(?:\W|are)+(?:galactic|ecliptic)",
    "time_scale": rf"\b(?:GPS|TAI|TT|TDB|UT[012]|{_ZONES}|Beijing|Moscow|(?i:civil|standard|summer))[ -](?i:time)\b"
    rf"|\b(?i:clock|time|(?:uhr)?zeit|heure|hora)\s*[:=]\s*(?:{_ZONES}|local)\b"
    r"|\b(?i:clock)\s*[:=]\s*(?:GPS|TAI|TT)\b",
    "azimuth": r"(?i)\baz(?:imuth)?s?\b[^.;]{0,30}\b(?:from|zero at|0°? (?:at|=)) (?:the )?(?:south|east|west)",
    "range": _in_unit("range|distance", f"{_IMPERIAL}|met(?:er|re)s?|m|au"),
    "radius": _in_unit("radius|radii", _NOT_METRES),
    "height": _in_unit("height|altitude|elevation", _NOT_METRES),
    **dict.fromkeys(
        ("elevation", "zenith"), _in_unit("angle|az(?:imuth)?|el(?:evation)?|zenith distance", _NOT_DEGREES)
    ),
    "longitude": _in_unit("angle|lat(?:itude)?|long?(?:itude)?", _NOT_DEGREES),
}


@dataclass
class Stated:
    frames: set[str] = field(default_factory=set)
    scales: set[str] = field(default_factory=set)
    zones: set[int] = field(default_factory=set)
    unclear: dict[str, str] = field(default_factory=dict)
    """By role."""
    west_longitude: bool = False

    @property
    def values(self) -> tuple[str, str, int]:
        """The frame, the time scale and the zone in minutes, where each is stated in one way only."""
        frame, scale = (min(each) if len(each) == 1 else "" for each in (self.frames, self.scales))
        return frame, scale, min(self.zones) if len(self.zones) == 1 else 0

    @property
    def header_fields(self) -> dict[str, Any]:
        several = {
            "frame": self.frames,
            "time_scale": self.scales if len(self.zones) < 2 else {f"UTC{each / 60:+g}" for each in self.zones},
        }
        unclear = {role: " and ".join(sorted(each)) for role, each in several.items() if len(each) > 1} | self.unclear
        doubts = {role: f'"{text}" above the table is not understood, and is ignored' for role, text in unclear.items()}
        values = dict(zip(("frame", "time_scale", "zone_minutes"), self.values, strict=True))
        return values | {"doubts": doubts, "west_longitude": self.west_longitude}

    def contradicts(self, earlier: "Stated") -> bool:
        frame, scale, zone = earlier.values
        differs = self.frames - {frame or "icrs"} or self.scales - {scale or "utc"} or self.zones - {zone}
        return bool(differs) or self.west_longitude > earlier.west_longitude


def _counts_west(line: str) -> bool:
    if not re.search(r"(?i)\blong?(?:itudes?)?\b", line):
        return False
    # Pairs are taken from the left, so "east positive, west negative" does not hold "positive west".
    pairs = [(each[1] or each[4], each[2] or each[3]) for each in _SIGNED_WAY.finditer(line.lower())]
    if not pairs:
        return bool(_COUNTED_WEST.search(line))
    return all((sign in ("positive", "+")) == (way == "west") for sign, way in pairs)


def stated_in(lines: Sequence[str]) -> Stated:
    stated = Stated()
    for whole_line in lines:
        line = _FORMER_FRAME.sub("", whole_line)
        stated.west_longitude |= _counts_west(line)
        anywhere = {frame_named(word) or "" for word in _ANY_FRAME.findall(line)}
        stated.frames |= anywhere
        for match in _FRAME.finditer(line) if not anywhere else ():
            value = (match[1] or match[2]).strip()
            is_count = match[0].lower().startswith("frame") and value.isdigit()
            if not is_count:
                frame = equinox_named(value) or equinox_named(value.partition(" ")[0])
                stated.frames.add(frame) if frame else stated.unclear.update(frame=match[0].strip())
        for match in _TIME.finditer(line):
            value = (match[1] or match[2]).strip()
            zone = zone_minutes(value) or zone_minutes("utc" + value)
            if scale := "utc" if zone else scale_named(value.partition(" ")[0]):
                stated.scales.add(scale)
                stated.zones.add(zone)
            else:
                stated.unclear["time_scale"] = match[0].strip()
        _add_looser(stated, line, has_frame=bool(anywhere))
    if not stated.frames and (former := _FORMER_FRAME.search("\n".join(lines))):
        stated.unclear.setdefault("frame", former[0])
    return stated


def _add_looser(stated: Stated, line: str, has_frame: bool) -> None:
    for match in () if has_frame else _MAYBE_FRAME.finditer(line):
        word = match[1] or match[2]
        stated.frames |= {frame} if not word.isdigit() and (frame := frame_named(word)) else set()
    for match in _MAYBE_TIME.finditer(line):
        zone = zone_minutes(match[1] or f"utc{'+' * match[2][0].isdigit()}{match[2]}")
        if scale := "utc" if zone else scale_named(match[1] or ""):
            stated.scales.add(scale)
            stated.zones.add(zone)
    for role, pattern in _UNCLEAR.items():
        if (found := re.search(pattern, line)) and scale_named(found[0].split()[0]) not in stated.scales:
            stated.unclear.setdefault(role, found[0])
