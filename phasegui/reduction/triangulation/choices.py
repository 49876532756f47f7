"""What the user chooses for an adjustment, by the stations' names."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.errors import InputError
from phasegui.core.findings import triangulation as found
from phasegui.core.known_length import KnownLength
from phasegui.core.triangulation.adjustment import Plan
from phasegui.core.triangulation.network import Length
from phasegui.reduction.triangulation.sightings import Sightings

_NAMES_LISTED = 12
_LENGTH_SHARE = 0.02
_LENGTH_ROOM_KM = 2.0
"""A length may differ from that between the given places by this, or by that share of it."""


@dataclass(frozen=True)
class AdjustmentChoices:
    """The fields have the names of the options. The last is chosen only in the window."""

    fit_clocks: bool = False
    clock_sigma_s: float = 0.0
    station_sigma_m: float = 0.0
    fix: tuple[str, ...] = ()
    length: tuple[KnownLength, ...] = ()
    most_events: int | None = None
    """Only the earliest so many are used."""


def plan_of(choices: AdjustmentChoices, sightings: Sightings, fits_places: bool) -> Plan:
    """Raises InputError for a name that is no station's, or a length that cannot be right."""
    return Plan(
        fits_clocks=choices.fit_clocks,
        fits_places=fits_places,
        clock_sigma_s=choices.clock_sigma_s,
        station_sigma_km=choices.station_sigma_m / 1000,
        held_sites=[site for name in choices.fix for site in _sites(sightings, name, "fix")] if fits_places else (),
        lengths=[_length(sightings, each) for each in choices.length] if fits_places else (),
        most_events=choices.most_events,
    )


def _sites(sightings: Sightings, name: str, option: str) -> list[int]:
    """Those of the stations of this name. Letter case counts only if it tells two apart."""
    names = sightings.stations
    wanted = name.strip()
    stations = [number for number, each in enumerate(names) if each == wanted]
    stations = stations or [number for number, each in enumerate(names) if each.casefold() == wanted.casefold()]
    if not stations:
        known = ", ".join(names[:_NAMES_LISTED] + (["…"] if len(names) > _NAMES_LISTED else []))
        raise InputError(found.NO_SUCH_STATION(name=name, known=known).of_option(option))
    return sightings.campaign.site_of_station[stations].tolist()


def _length(sightings: Sightings, known: KnownLength) -> Length:
    first = _sites(sightings, known.first, "length")[0]
    second = _sites(sightings, known.second, "length")[0]
    if first == second:
        raise InputError(found.LENGTH_OF_ONE_SITE(first=known.first, second=known.second).of_option("length"))
    site_km = sightings.campaign.site_km
    given_km = float(np.linalg.norm(site_km[:, second] - site_km[:, first]))
    if abs(known.metres / 1000 - given_km) > min(max(_LENGTH_SHARE * given_km, _LENGTH_ROOM_KM), given_km / 2):
        far_off = found.LENGTH_FAR_OFF(
            first=known.first, second=known.second, given_m=1000 * given_km, length_m=known.metres
        )
        raise InputError(far_off.of_option("length"))
    return Length(first, second, known.metres / 1000)
