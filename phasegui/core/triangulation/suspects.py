"""Faults that show only when the events are taken together.

One event may be too weak to show a wrong clock or place that its stations' other events show well.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from phasegui.core.triangulation.adjustment import Adjustment
from phasegui.core.triangulation.campaign import Campaign
from phasegui.core.triangulation.judgement import Disagreement
from phasegui.core.triangulation.results import FittedEvents
from phasegui.core.vectors import Ints, Mask

_FEWEST_FAULTS = 2
_LEAST_FAULTY_SHARE = 0.1
_STEADY_SHARE = 0.75
_STEADY_WITHIN = 0.5
"""A fault is one steady clock offset if that share of the events give its median to within this part of it."""
_CLEAR_SIGMAS = 5.0
_ALIKE_WITHIN = 0.05
"""A held clock that is seconds off strains the fit, so the others' offsets may differ by this part of their size."""


class Suspect(NamedTuple):
    """A station whose clock or place explains many of the events that disagree."""

    station: int
    faulty_count: int
    event_count: int
    blind_events: Ints
    """Those of its events that agree, but would do so with that fault too."""


def suspects(campaign: Campaign, adjustment: Adjustment) -> Iterator[Suspect]:
    """The station that explains most faults comes first. Its faults then count against no other."""
    fitted = adjustment.fitted_events
    event, station = adjustment.events.seen_by(campaign.station)
    event_counts = np.bincount(station, minlength=campaign.station_count)
    is_named = (fitted.station[event] == station) | (fitted.rival_station[event] == station)
    is_unexplained = np.isin(fitted.cause, (Disagreement.CLOCK, Disagreement.PLACE))
    while True:
        is_charged = is_named & is_unexplained[event]
        counts = np.bincount(station[is_charged], minlength=campaign.station_count)
        counts[counts < _LEAST_FAULTY_SHARE * event_counts] = 0
        if counts.max() < _FEWEST_FAULTS:
            return
        worst = int(np.lexsort((-event_counts, counts))[-1])
        faulty = event[is_charged & (station == worst)]
        own = event[station == worst]
        is_blind = (fitted.cause[own] == Disagreement.NONE) & _would_hide(fitted, worst, faulty)[own]
        yield Suspect(worst, len(faulty), len(own), own[is_blind])
        is_unexplained[faulty] = False


def _would_hide(fitted: FittedEvents, station: int, faulty: Ints) -> Mask:
    """For each event, whether a fault like that of the station in the faulty events could pass unseen."""
    of_clocks = faulty[fitted.cause[faulty] == Disagreement.CLOCK]
    offsets_s = np.where(fitted.station[of_clocks] == station, 1, -1) * fitted.clock_offset_s[of_clocks]
    usual_s = np.median(offsets_s) if len(of_clocks) else 0.0
    if (np.abs(offsets_s - usual_s) < _STEADY_WITHIN * abs(usual_s)).sum() >= _STEADY_SHARE * len(faulty):
        return fitted.hidden_offset_s > abs(usual_s)
    return fitted.hidden_shift_km > np.median(fitted.shift_km[faulty])


def odd_reference_clocks(campaign: Campaign, adjustment: Adjustment) -> Iterator[tuple[int, float]]:
    """Each held clock from which all the fitted ones differ alike, with the offset that it would need to join them."""
    network = adjustment.network
    is_fitted = network.clocks_of(network.is_fitted)
    for reference in np.unique(adjustment.reference_clock[is_fitted]).tolist():
        others = is_fitted & (adjustment.reference_clock == reference)
        if len(np.unique(campaign.site_of_station[others])) < 2:
            continue
        offsets_s = network.clock_offset_s[others]
        margins_s = _CLEAR_SIGMAS * network.clock_sigma_s[others]
        usual_s = float(np.median(offsets_s))
        are_alike = np.abs(offsets_s - usual_s) < np.maximum(margins_s, _ALIKE_WITHIN * abs(usual_s))
        if (are_alike & (np.abs(offsets_s) > margins_s)).all():
            yield reference, -usual_s
