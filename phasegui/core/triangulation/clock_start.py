"""First clock offsets, from the shapes of the trails.

Two rays of one instant lie in one plane with the line between their stations. So each image has an angle about that
line, and the times at which two trails reach the same angle differ by the offset between their clocks.
"""

from collections import deque

import numpy as np

from phasegui.core.triangulation.campaign import Campaign
from phasegui.core.triangulation.events import NO_EVENT, find_events
from phasegui.core.vectors import Floats, Ints

REACH_S = 15.0
"""Trails that lie so far apart by their written times may still be of one event."""
_EVENTS_TRIED = 5
_PARTNERS_TRIED = 3
_MOST_IMAGES = 200


def first_offsets_s(campaign: Campaign) -> Floats:
    """For each station, against the first one that it is linked to. It is 0 where the trails show none clearly."""
    events = find_events(campaign, campaign.written_s, REACH_S)
    inside = np.flatnonzero((events.of_image != NO_EVENT) & ~campaign.is_excluded)
    inside = inside[np.argsort(events.of_image[inside], kind="stable")]
    event = events.of_image[inside]
    station = campaign.station[inside]
    is_start = (np.diff(event, prepend=-1) != 0) | (np.diff(station, prepend=-1) != 0)

    trails_of_event: list[dict[int, Ints]] = [{} for _ in range(events.count)]
    events_of_station: list[list[int]] = [[] for _ in range(campaign.station_count)]
    starts = np.flatnonzero(is_start)
    for start, rows in zip(starts, np.split(inside, starts[1:]), strict=False):
        trails_of_event[event[start]][int(station[start])] = rows
        events_of_station[station[start]].append(int(event[start]))

    offset_s = np.full(campaign.station_count, np.nan)
    for each in _in_linked_order(trails_of_event, events_of_station):
        shared = [trails_of_event[number] for number in events_of_station[each]]
        offset_s[each] = _offset_of(campaign, each, shared, offset_s)
    return offset_s


def _in_linked_order(trails_of_event: list[dict[int, Ints]], events_of_station: list[list[int]]) -> list[int]:
    """Breadth first, so that each station but the first of its group shares an event with an earlier one."""
    order: dict[int, None] = {}
    for first in range(len(events_of_station)):
        waiting = deque([first] if first not in order else [])
        order[first] = None
        while waiting:
            partners = {other for event in events_of_station[waiting.popleft()] for other in trails_of_event[event]}
            waiting += sorted(partners - order.keys())
            order |= dict.fromkeys(waiting)
    return list(order)


def _offset_of(campaign: Campaign, station: int, events: list[dict[int, Ints]], known_s: Floats) -> float:
    """From some of its events, against the stations whose offsets are known."""
    site = campaign.site_of_station
    estimates: list[float] = []
    events_tried = 0
    for trails in events:
        partners = [other for other in trails if site[other] != site[station] and not np.isnan(known_s[other])]
        for other in partners[:_PARTNERS_TRIED]:
            if (lag_s := _lag_s(campaign, trails[station], trails[other])) is not None:
                estimates.append(known_s[other] + lag_s)
        events_tried += bool(partners)
        if events_tried == _EVENTS_TRIED:
            break
    return float(np.median(estimates)) if estimates else 0.0


def _lag_s(campaign: Campaign, own: Ints, other: Ints) -> float | None:
    """What must be added to the times of one trail's images to match another's, or None if that is not clear."""
    own = own[:: len(own) // _MOST_IMAGES + 1]
    other = other[:: len(other) // _MOST_IMAGES + 1]
    images = campaign.images(np.append(own, other))
    baseline = images.exposures.station_km[:, -1] - images.exposures.station_km[:, 0]
    sideways = np.cross(baseline, images.direction[:, 0])
    upward = np.cross(sideways, baseline) / np.linalg.norm(baseline)
    own_angle, other_angle = np.split(np.arctan2(sideways @ images.direction, upward @ images.direction), [len(own)])

    by_angle = np.argsort(other_angle)
    reached_s = np.interp(own_angle, other_angle[by_angle], campaign.written_s[other][by_angle], np.nan, np.nan)
    lags_s = (reached_s - campaign.written_s[own])[~np.isnan(reached_s)]
    if len(lags_s) < 3:
        return None
    lag_s = float(np.median(lags_s))
    spread_s = np.median(np.abs(lags_s - lag_s))
    is_clear = spread_s < max(abs(lag_s) / 4, np.ptp(campaign.written_s[own]) / 200)
    return lag_s if is_clear else None
