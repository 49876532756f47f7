"""`phasegui.limits`."""

from numpy.typing import ArrayLike

from phasegui.core import visibility
from phasegui.core.visibility import Limits
from phasegui.work.options.script_values import as_numbers, broadcast


def limits(depression_deg: ArrayLike, k: ArrayLike) -> Limits:
    """Find the least and greatest phase angle at which a circular orbit can be seen.

    As in Schmid's report, the Earth is a sphere and its shadow a cylinder. Arrays broadcast.

    Parameters
    ----------
    depression_deg : float, array or Quantity
        How far the Sun is below the horizon, in degrees from 0 to 90.
    k : float or array
        The radius of the orbit, in Earth radii, 1 or more.

    Returns
    -------
    Limits
        Angles in degrees. They are NaN where no lit part of the orbit is above the horizon.

    Raises
    ------
    InputError
        If a value is out of range, or the shapes do not fit together.

    Examples
    --------
    >>> import phasegui
    >>> found = phasegui.limits(18, 1.5)
    >>> print(f"{found.min_phase_deg:.1f} to {found.max_phase_deg:.1f}")
    3.5 to 162.0
    """
    return visibility.limits(*broadcast(as_numbers(depression_deg, "deg", "depression_deg"), as_numbers(k, "", "k")))
