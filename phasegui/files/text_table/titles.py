"""What a title or a comment says about a table's frame, time and units, as in "Equinox: B1950"."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from phasegui.core.findings.columns import WORDS_IN_TITLE, doubt_about
from phasegui.files.table import Statements
from phasegui.text.column_names import zone_minutes
from phasegui.text.words import equinox_named, frame_named, scale_named

_VALUE = r"\s*(?:[:=,;\t]|is |are |in )+\s*[\"']?([^,;|\t\"']+)"
# After these words, a value that we do not know is a cause for doubt.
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
    """The pattern of a statement like "Ranges are given in miles"."""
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
    """All that some lines state, which need not agree."""

    frames: set[str] = field(default_factory=set)
    scales: set[str] = field(default_factory=set)
    zones_minutes: set[int] = field(default_factory=set)
    unclear: dict[str, str] = field(default_factory=dict)
    """By role, the words that we cannot follow."""
    west_longitude: bool = False

    @property
    def frame(self) -> str:
        """Like `time_scale` and `zone_minutes`, it is empty unless it is stated, and in only one way."""
        return min(self.frames) if len(self.frames) == 1 else ""

    @property
    def time_scale(self) -> str:
        return min(self.scales) if len(self.scales) == 1 else ""

    @property
    def zone_minutes(self) -> int:
        return min(self.zones_minutes) if len(self.zones_minutes) == 1 else 0

    @property
    def header_fields(self) -> Statements:
        """What is unclear, or is stated in two ways, becomes a doubt."""
        zones = {f"UTC{minutes / 60:+g}" for minutes in self.zones_minutes}
        rivals = {"frame": self.frames, "time_scale": zones if len(zones) > 1 else self.scales}
        unclear = {role: " and ".join(sorted(each)) for role, each in rivals.items() if len(each) > 1} | self.unclear
        return Statements(
            frame=self.frame,
            time_scale=self.time_scale,
            zone_minutes=self.zone_minutes,
            doubts={role: doubt_about(role, WORDS_IN_TITLE(words=words)) for role, words in unclear.items()},
            west_longitude=self.west_longitude,
        )

    def contradicts(self, earlier: "Stated") -> bool:
        """What the earlier lines leave open counts as ICRS, UTC and east."""
        return bool(
            self.frames - {earlier.frame or "icrs"}
            or self.scales - {earlier.time_scale or "utc"}
            or self.zones_minutes - {earlier.zone_minutes}
            or (self.west_longitude and not earlier.west_longitude)
        )


def _counts_west(line: str) -> bool:
    if not re.search(r"(?i)\blong?(?:itudes?)?\b", line):
        return False
    # Pairs are taken from the left, so "east positive, west negative" does not hold "positive west".
    pairs = [(each[1] or each[4], each[2] or each[3]) for each in _SIGNED_WAY.finditer(line.lower())]
    if not pairs:
        return bool(_COUNTED_WEST.search(line))
    return all((sign in ("positive", "+")) == (way == "west") for sign, way in pairs)


def stated_in(lines: Sequence[str]) -> Stated:
    """Reads titles and comments. The frame from which a table says that it was converted is not its own."""
    stated = Stated()
    for whole_line in lines:
        line = _FORMER_FRAME.sub("", whole_line)
        stated.west_longitude |= _counts_west(line)
        _add_frames(stated, line)
        _add_times(stated, line)
        _add_unclear(stated, line)
    if not stated.frames and (former := _FORMER_FRAME.search("\n".join(lines))):
        stated.unclear.setdefault("frame", former[0])
    return stated


def _add_frames(stated: Stated, line: str) -> None:
    if unmistakable := _ANY_FRAME.findall(line):
        stated.frames |= {frame_named(word) or "" for word in unmistakable}
        return
    for match in _FRAME.finditer(line):
        value = (match[1] or match[2]).strip()
        if match[0].lower().startswith("frame") and value.isdigit():  # the number of an exposure
            continue
        if frame := equinox_named(value) or equinox_named(value.partition(" ")[0]):
            stated.frames.add(frame)
        else:
            stated.unclear["frame"] = match[0].strip()
    for match in _MAYBE_FRAME.finditer(line):
        word = match[1] or match[2]
        if not word.isdigit() and (frame := frame_named(word)):
            stated.frames.add(frame)


def _add_times(stated: Stated, line: str) -> None:
    for match in _TIME.finditer(line):
        value = (match[1] or match[2]).strip()
        zone = zone_minutes(value) or zone_minutes(f"utc{value}")
        if not _add_scale(stated, value.partition(" ")[0], zone):
            stated.unclear["time_scale"] = match[0].strip()
    for match in _MAYBE_TIME.finditer(line):
        word, offset = match.groups("")
        signed_offset = f"+{offset}" if offset[:1].isdigit() else offset
        _add_scale(stated, word, zone_minutes(word or f"utc{signed_offset}"))


def _add_scale(stated: Stated, word: str, zone: int) -> bool:
    """False if there is no zone, and the word is no time scale."""
    scale = "utc" if zone else scale_named(word)
    if scale:
        stated.scales.add(scale)
        stated.zones_minutes.add(zone)
    return bool(scale)


def _add_unclear(stated: Stated, line: str) -> None:
    for role, pattern in _UNCLEAR.items():
        if found := re.search(pattern, line):
            is_followed = scale_named(found[0].split()[0]) in stated.scales  # as in "Times are GPS time"
            if not is_followed:
                stated.unclear.setdefault(role, found[0])
