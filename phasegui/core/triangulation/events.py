"""Events: the images of one object from two or more sites that overlap in time, and so share one path."""

from dataclasses import dataclass, replace

import numpy as np

from phasegui.core.triangulation.campaign import Campaign
from phasegui.core.triangulation.groups import greatest_by, least_by, numbered, sort_key, starts_of_runs
from phasegui.core.triangulation.trails import GroupedSpans, Trails, find_trails
from phasegui.core.vectors import Floats, Ints, Mask

SAME_INSTANT_S = 1e-3
NO_EVENT = -1

# A longer overlap is cut into several events. A short series holds any orbit for half an hour. Images that are minutes
# apart are of a high orbit, which bends slowly, and a series needs enough of them.
_LONGEST_EVENT_S = 1800.0
_STEPS_IN_A_SLOW_EVENT = 16
_MOST_IMAGES = 20_000

# Images just outside the overlap steady the path's ends. Those farther out would only call for more terms.
_MARGIN_SHARE = 0.25
_MARGIN_STEPS = 4


@dataclass(frozen=True)
class Events:
    """Which images of a campaign belong together. The arrays have an item for each image."""

    count: int
    of_image: Ints
    """The event, or NO_EVENT."""
    is_covered: Mask
    """The image is in an event, and another site's trail spans its instant."""
    gives_point: Mask
    """It is covered, and is of the first site that saw this part of the path."""
    seconds: Floats
    """The times by which the images were grouped."""
    trails: Trails
    tolerance_s: float
    """A trail counts as spanning an instant that lies so far outside it."""

    def seen_by(self, member: Ints) -> tuple[Ints, Ints]:
        """Each pair of an event and a station or site that saw it, once. `member` is that of each image."""
        inside = self.of_image != NO_EVENT
        member_count = int(member.max()) + 1
        return np.divmod(np.unique(self.of_image[inside] * member_count + member[inside]), member_count)

    def earliest(self, count: int | None) -> "Events":
        """Only the first so many, or all for None. Either way they are numbered in order of time."""
        if not self.count:
            return self
        start_s = least_by(self.of_image[self.is_covered], self.seconds[self.is_covered], self.count)
        number = np.argsort(np.argsort(start_s, kind="stable"))
        count = self.count if count is None else min(count, self.count)
        is_inside = (self.of_image != NO_EVENT) & (number[self.of_image] < count)
        return replace(
            self,
            count=count,
            of_image=np.where(is_inside, number[self.of_image], NO_EVENT),
            is_covered=self.is_covered & is_inside,
            gives_point=self.gives_point & is_inside,
        )


def find_events(campaign: Campaign, seconds: Floats, tolerance_s: float = SAME_INSTANT_S) -> Events:
    """Groups the images by `seconds`, which are their times with any known clock offsets applied."""
    trails = find_trails(campaign.body, campaign.station, seconds)
    spans = GroupedSpans(campaign.body[trails.first_image], trails.start_s - tolerance_s, trails.end_s + tolerance_s)
    chain = _chains(spans)
    spans = GroupedSpans(chain, spans.start_s, spans.end_s)
    chain_and_site = chain * campaign.site_count + campaign.site[trails.first_image]

    of_any_site = spans.count_overlapping(GroupedSpans(chain[trails.of_image], seconds, seconds))
    own_spans = GroupedSpans(chain_and_site, spans.start_s, spans.end_s)
    of_own_site = own_spans.count_overlapping(GroupedSpans(chain_and_site[trails.of_image], seconds, seconds))
    is_covered = of_any_site > of_own_site

    of_image = np.full(len(seconds), NO_EVENT)
    if is_covered.any():
        of_image[is_covered] = _cut_into_events(trails, chain, seconds, is_covered)
        of_image = _with_margins(of_image, trails, chain, seconds)
        of_image = _only_with_two_sites(of_image, campaign.site)
    is_covered &= of_image != NO_EVENT

    has_covered_image = np.logical_or.reduceat(is_covered, trails.first_image)
    first_row = np.minimum.reduceat(campaign.file_order, trails.first_image)
    _, site_in_chain = np.unique(chain_and_site, return_inverse=True)
    rank = least_by(site_in_chain, first_row, len(chain))[site_in_chain]
    is_leading = _leading_trails(spans, GroupedSpans(chain, trails.start_s, trails.end_s), rank, has_covered_image)
    gives_point = is_covered & is_leading[trails.of_image]
    return Events(int(of_image.max()) + 1, of_image, is_covered, gives_point, seconds, trails, tolerance_s)


def _chains(spans: GroupedSpans) -> Ints:
    """Numbers the sets of trails that are linked by overlapping one another."""
    by_start = np.lexsort((spans.start_s, spans.group))
    in_order = spans[by_start]
    latest_end_s = np.maximum.accumulate(sort_key(in_order.group, in_order.end_s)).imag
    is_start = starts_of_runs(in_order.group)
    is_start[1:] |= in_order.start_s[1:] > latest_end_s[:-1]
    chain = np.empty(len(by_start), dtype=np.int64)
    chain[by_start] = numbered(is_start)
    return chain


def _cut_into_events(trails: Trails, chain_of_trail: Ints, seconds: Floats, is_covered: Mask) -> Ints:
    """The event of each covered image. A chain is cut where nothing is covered for long, and then into equal parts."""
    slowest_step_s = greatest_by(chain_of_trail, trails.step_s, len(chain_of_trail))
    longest_s = np.maximum(_LONGEST_EVENT_S, _STEPS_IN_A_SLOW_EVENT * slowest_step_s)

    chain = chain_of_trail[trails.of_image[is_covered]]
    by_time = np.lexsort((seconds[is_covered], chain))
    chain = chain[by_time]
    time_s = seconds[is_covered][by_time]
    is_start = starts_of_runs(chain)
    is_start[1:] |= np.diff(time_s) > longest_s[chain[1:]] / 2

    overlap = numbered(is_start)
    since_start_s = time_s - time_s[is_start][overlap]
    duration_s = np.maximum.reduceat(since_start_s, np.flatnonzero(is_start))
    parts = np.ceil(np.maximum(duration_s / longest_s[chain[is_start]], np.bincount(overlap) / _MOST_IMAGES))
    # The added instant keeps the last image in the last part, and simultaneous images together.
    part = (since_start_s * parts[overlap] / (duration_s[overlap] + 10 * SAME_INSTANT_S)).astype(np.int64)

    event = np.empty(len(by_time), dtype=np.int64)
    event[by_time] = numbered(starts_of_runs(overlap, part))
    return event


def _with_margins(of_image: Ints, trails: Trails, chain_of_trail: Ints, seconds: Floats) -> Ints:
    """Gives each image that has no event the nearest one of its chain, if that is near enough."""
    chain = chain_of_trail[trails.of_image]
    inside = np.flatnonzero(of_image != NO_EVENT)
    count = int(of_image.max()) + 1
    event_chain = least_by(of_image[inside], chain[inside], count).astype(np.int64)
    start_s = least_by(of_image[inside], seconds[inside], count)
    end_s = greatest_by(of_image[inside], seconds[inside], count)

    outside = np.flatnonzero(of_image == NO_EVENT)
    following = np.searchsorted(sort_key(event_chain, start_s), sort_key(chain[outside], seconds[outside]))
    candidates = np.clip([following - 1, following], 0, count - 1)
    apart_s = np.maximum(start_s[candidates] - seconds[outside], seconds[outside] - end_s[candidates])
    margin_s = np.maximum(
        _MARGIN_SHARE * (end_s - start_s)[candidates], _MARGIN_STEPS * trails.step_s[trails.of_image[outside]]
    )
    apart_s[(event_chain[candidates] != chain[outside]) | (apart_s > margin_s)] = np.inf
    nearest = np.where(apart_s[0] <= apart_s[1], candidates[0], candidates[1])

    of_image = of_image.copy()
    of_image[outside] = np.where(np.isfinite(apart_s.min(axis=0)), nearest, NO_EVENT)
    return of_image


def _only_with_two_sites(of_image: Ints, site: Ints) -> Ints:
    """Drops any part of a cut overlap in which only one site has images, and numbers the others afresh."""
    inside = of_image != NO_EVENT
    event = of_image[inside]
    count = int(event.max()) + 1
    has_two = least_by(event, site[inside], count) < greatest_by(event, site[inside], count)
    new_number = np.where(has_two, numbered(has_two), NO_EVENT)
    return np.where(inside, new_number[of_image], NO_EVENT)


def _leading_trails(widened: GroupedSpans, spans: GroupedSpans, rank: Floats, is_candidate: Mask) -> Mask:
    """The trails whose images give the points: in each chain, those of the site with the lowest rank.

    A trail that overlaps none of those has the next turn, and so on.
    """
    is_leading = np.zeros(len(rank), dtype=bool)
    waiting = np.flatnonzero(is_candidate)
    while len(waiting):
        chain = spans.group[waiting]
        is_first = rank[waiting] == least_by(chain, rank[waiting], len(rank))[chain]
        leaders = waiting[is_first]
        is_leading[leaders] = True
        waiting = waiting[~is_first]
        waiting = waiting[widened[leaders].count_overlapping(spans[waiting]) == 0]
    return is_leading
