"""A VOTable's COOSYS and TIMESYS elements, which give frames and time systems (VOTable 1.4, sections 3.4 and 3.5).

A FIELD leads to one by its `ref`, or through a GROUP that lists it. astropy keeps too little of this, so it is
collected from the XML itself.
"""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from typing import TypeVar

from phasegui.core.findings import files as findings
from phasegui.files.astro.keywords import scale_of
from phasegui.files.astro.stated_frames import StatedFrame, stated_frame
from phasegui.files.astro.time_system import JD_ORIGIN, MJD_ORIGIN, TimeSystem

_NAMED_ORIGINS = {"MJD-origin": MJD_ORIGIN, "JD-origin": JD_ORIGIN}
_LONGEST_CHAIN = 8  # of refs; they may form a loop
_System = TypeVar("_System", StatedFrame, TimeSystem)


def _time_system(attributes: Mapping[str, str]) -> TimeSystem:
    system = TimeSystem(unit="d", position=attributes.get("refposition", ""))
    scale = scale_of(attributes.get("timescale", "UNKNOWN"))
    if scale == "UNKNOWN":
        system = replace(system, doubt=findings.TIMESYS_UNKNOWN())
    else:
        system = replace(system, scale=scale, counts_utc=scale == "utc")
    origin = attributes.get("timeorigin", "").strip()
    if not origin or origin in _NAMED_ORIGINS:
        return replace(system, origin=_NAMED_ORIGINS.get(origin))
    try:
        return replace(system, origin=JD_ORIGIN.later_by(float(origin)))
    except ValueError:
        return replace(system, fault=findings.UNREADABLE_TIME_ORIGIN(text=origin))


class Systems:
    """The frames and time systems of one document, by their IDs, and the refs that lead to them."""

    def __init__(self) -> None:
        self.frames: dict[str, StatedFrame] = {}
        self.time_systems: dict[str, TimeSystem] = {}
        self._ref_of: dict[str, str] = {}
        self._group_of: dict[str, str] = {}
        self._members_of_open_group: list[str] = []
        self._serial_numbers = count()

    def add(self, element: str, attributes: Mapping[str, str]) -> None:
        """Takes every element in turn, children before their parent."""
        own_id = attributes.get("ID", f"element {next(self._serial_numbers)}")
        ref = attributes.get("ref", "")
        if element == "COOSYS":
            system = attributes.get("system", "").strip()
            self.frames[own_id] = stated_frame(system, attributes.get("equinox", "").strip())
        elif element == "TIMESYS":
            self.time_systems[own_id] = _time_system(attributes)
        elif element == "FIELDref":
            self._members_of_open_group.append(ref)
        elif element in ("GROUP", "FIELD", "PARAM"):
            self._ref_of[own_id] = ref
        if element == "GROUP":
            self._group_of |= dict.fromkeys(self._members_of_open_group, own_id)
            self._members_of_open_group.clear()

    def id_for(self, field_id: str, ref: str | None) -> str:
        """The ID at the end of a field's refs. It is empty if there are none, and may be one that is not defined."""
        found = ref or self._group_of.get(field_id, "")
        for _ in range(_LONGEST_CHAIN):
            found = self._ref_of.get(found, found)
        return found

    def _unclaimed(self, systems: Mapping[str, _System]) -> list[_System]:
        referred_to = set(self._ref_of.values())
        return list(dict.fromkeys(system for own_id, system in systems.items() if own_id not in referred_to))

    def default_time_system(self) -> TimeSystem:
        """For a field that refers to none. A TIMESYS that nothing refers to must be meant for it."""
        unclaimed = self._unclaimed(self.time_systems)
        if len(unclaimed) > 1:
            return TimeSystem(fault=findings.SEVERAL_TIMESYS())
        if unclaimed:
            return unclaimed[0]
        if not all(system.counts_utc for system in self.time_systems.values()):
            return TimeSystem(doubt=findings.TIMESYS_NOT_REFERRED_TO())
        return TimeSystem()

    def default_frame(self, from_params: StatedFrame) -> StatedFrame:
        """For a field that refers to none. A COOSYS that nothing refers to wins over what the PARAMs state."""
        unclaimed = self._unclaimed(self.frames)
        if len(unclaimed) > 1:
            return StatedFrame("one of several COOSYS, with no ref to say which")
        if unclaimed:
            return unclaimed[0]
        if not from_params.name and any(frame.name != "icrs" for frame in self.frames.values()):
            return StatedFrame(doubt=findings.COOSYS_NOT_REFERRED_TO())
        return from_params
