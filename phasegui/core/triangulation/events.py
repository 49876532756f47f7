"""Which trails overlap in time, and so which rays belong to one point."""

from dataclasses import dataclass

import numpy as np

from phasegui.core.triangulation.trails import Trails
from phasegui.core.vectors import Ints, counted

SAME_INSTANT_S = 1e-3


@dataclass(frozen=True)
class Plan:
    image: Ints
    """For each point, the image that gives its instant."""
    event: Ints
    point: Ints
    trail: Ints
    """For each ray, its point and its trail. A point's rays are together, with that of its own image first."""


def _overlaps(trails: Trails, body: Ints, station: Ints) -> tuple[list[list[int]], list[int]]:
    """For each trail: those of other stations that overlap it, and the number of its chain of overlapping trails."""
    partners: list[list[int]] = [[] for _ in body]
    chain, chains = [0] * len(body), 0
    starts, ends, bodies, stations = (
        each.tolist() for each in (trails.start_s, trails.end_s + SAME_INSTANT_S, body, station)
    )
    running: list[int] = []
    for trail in np.lexsort((trails.start_s, body)).tolist():
        running = [each for each in running if bodies[each] == bodies[trail] and ends[each] >= starts[trail]]
        chain[trail] = chains = chains + (not running)
        for other in running:
            if stations[other] != stations[trail]:
                partners[trail].append(other)
                partners[other].append(trail)
        running.append(trail)
    return partners, chain


def _covered(trails: Trails, trail: Ints, other: Ints) -> tuple[Ints, Ints]:
    """For pairs of trails: the first of the former's images that the latter covers, and how many it does."""
    first = trails.index(trail, trails.start_s[other] - SAME_INSTANT_S)
    return first, trails.index(trail, trails.end_s[other] + SAME_INSTANT_S, "right") - first


def plan(trails: Trails, body: Ints, station: Ints, rank: Ints, at_every_image: bool = False) -> Plan:
    """The arguments are by trail. An event's first station is the one whose trail has the lowest `rank`.

    A trail that overlaps none of that station's starts an event of its own.
    """
    partners, chain = _overlaps(trails, body, station)
    pairs = (
        np.array([(trail, other) for trail, others in enumerate(partners) for other in others], dtype=np.int64)
        .reshape(-1, 2)
        .T
    )
    first, count = _covered(trails, *pairs)
    covering: list[list[int]] = [[] for _ in body]
    for number in np.flatnonzero(count).tolist():
        covering[pairs[0, number]].append(number)
    station_rank: dict[tuple[int, int], int] = {}
    keys = list(zip(chain, station.tolist(), strict=True))
    for trail in np.argsort(rank).tolist():
        station_rank.setdefault(keys[trail], len(station_rank))
    event, chosen = np.array([station_rank[key] for key in keys]), []
    taken: set[int] = set()
    for trail in np.argsort(event, kind="stable").tolist():
        if at_every_image or trail not in taken:
            chosen += covering[trail]
            taken.update(partners[trail] if covering[trail] else ())
    pair, place = counted(count[chosen])
    images, others = first[chosen][pair] + place, pairs[1, chosen][pair]
    image = np.unique(images)
    point = np.append(np.arange(len(image)), np.searchsorted(image, images))
    order = np.lexsort((np.append(np.full(len(image), -1), event[others]), point))
    return Plan(image, event[trails.of[image]], point[order], np.append(trails.of[image], others)[order])
