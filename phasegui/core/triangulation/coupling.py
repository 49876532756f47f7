"""How each event bears on its stations' clocks and places, once its own path is eliminated.

This is the reduction of the normal equations that photogrammetry uses for a block of plates (Brown 1958; Triggs and
others 2000, "Bundle adjustment: a modern synthesis", section 6.1). The cost then grows only with the number of events.

Each slot of an event has four station unknowns: its clock offset in seconds, and its shift along x, y and z in km.
"""

from dataclasses import dataclass

import numpy as np

from phasegui.core.least_squares import Fit, times, transposed
from phasegui.core.triangulation.problem import PathProblem
from phasegui.core.vectors import Floats, Ints, Mask

UNKNOWNS_OF_A_SLOT = 4
CLOCK = slice(0, 1)
PLACE = slice(1, 4)


@dataclass(frozen=True)
class Coupling:
    """The reduced normal equations of some events. "Unknowns" below are slots × 4."""

    slope: Floats
    """(events, 4, 2, images): how the unknowns of its own slot move each computed direction."""
    normal: Floats
    """(events, unknowns, unknowns)"""
    path_change: Floats
    """(events, terms × 3, unknowns): how the best path follows each unknown."""
    unreduced: Floats
    """(events, slots, 4): the diagonal that `normal` would have if the path were known."""

    def __getitem__(self, events: Ints | Mask) -> "Coupling":
        return Coupling(*(each[events] for each in vars(self).values()))

    def right_side(self, problem: PathProblem, weight: Floats, residuals: Floats) -> Floats:
        """(events, unknowns), for residuals that a best path has left."""
        by_image = (self.slope * (residuals * weight[:, None])[:, None]).sum(axis=2)
        return problem.sum_many_by_trail(by_image).reshape(len(weight), -1)

    def residuals_after(self, problem: PathProblem, residuals: Floats, change: Floats) -> Floats:
        """What is left when the unknowns change by (events, unknowns), and the paths follow."""
        by_slot = change.reshape(len(change), -1, UNKNOWNS_OF_A_SLOT)
        by_image = transposed(np.take_along_axis(by_slot, problem.slot[..., None], axis=1))
        direct = (self.slope * by_image[:, :, None]).sum(axis=1)
        through_path = times(problem.flat_design, times(self.path_change, change))
        return residuals - direct - through_path.reshape(residuals.shape)


def couple(problem: PathProblem, fit: Fit, weight: Floats, slope: Floats) -> Coupling:
    """`fit` is the solution of `problem` with `weight`, and `slope` is as `Coupling` has it."""
    events = len(weight)
    slots = np.arange(problem.slot_count)
    weighted_slope = slope * weight[:, None, None]
    own = problem.sum_many_by_trail(np.einsum("eian,ejan->eijn", weighted_slope, slope))
    with_path = problem.sum_many_by_trail(np.einsum("eian,ejan->eijn", weighted_slope, problem.design))
    with_path = with_path.reshape(events, len(slots) * UNKNOWNS_OF_A_SLOT, -1)

    path_change = -fit.covariance @ transposed(with_path)
    normal = with_path @ path_change
    blocks = normal.reshape(events, len(slots), UNKNOWNS_OF_A_SLOT, len(slots), UNKNOWNS_OF_A_SLOT)
    blocks[:, slots, :, slots] += own.swapaxes(0, 1)
    return Coupling(slope, normal, path_change, np.einsum("esii->esi", own))
