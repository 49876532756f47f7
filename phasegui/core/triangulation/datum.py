"""What is held while the sites are located. Directions give a network's shape and orientation, but not its position
or its size. Those take two held sites, or one and a length.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from phasegui.core.triangulation.campaign import Campaign
from phasegui.core.triangulation.events import NO_EVENT, Events
from phasegui.core.triangulation.groups import first_linked
from phasegui.core.triangulation.network import Length
from phasegui.core.vectors import Ints, Mask, length


@dataclass(frozen=True)
class Datum:
    """The masks have an item for each site."""

    is_held: Mask
    is_free: Mask
    """A chain of events links it to a held site. One that is neither held nor free is cut off."""
    lengths: tuple[Length, ...]
    group: Ints
    """The lowest number among the sites that events link it to."""
    assumed_site: int | None
    """It is held because the user held none."""
    assumed_length: Length | None
    """It is taken from the given places, because nothing else sets the size."""


def choose_datum(campaign: Campaign, events: Events, held: Sequence[int], lengths: Sequence[Length]) -> Datum:
    """Completes what the user has held. By default that is the first site of the largest linked group."""
    inside = events.of_image != NO_EVENT
    group = first_linked(campaign.site[inside], events.of_image[inside], campaign.site_count)
    sizes = np.bincount(group, minlength=campaign.site_count)
    assumed_site = None if held else int(sizes.argmax())
    is_held = np.isin(np.arange(campaign.site_count), held or [int(sizes.argmax())])
    is_free = np.isin(group, group[is_held]) & ~is_held

    anchor = int(np.where(is_held, sizes[group], 0).argmax())
    is_linked = group == group[anchor]
    has_size = (is_held & is_linked).sum() > 1 or any(
        is_linked[each.first] & is_linked[each.second] for each in lengths
    )
    assumed_length = None
    if not has_size and is_linked.sum() > 1:
        distance_km = length(campaign.site_km - campaign.site_km[:, anchor, None]) * is_linked
        assumed_length = Length(anchor, int(distance_km.argmax()), float(distance_km.max()))

    is_placed = is_held | is_free
    usable = [each for each in lengths if is_placed[each.first] and is_placed[each.second]]
    return Datum(is_held, is_free, (*usable, *filter(None, [assumed_length])), group, assumed_site, assumed_length)
