"""The visibility limits as a table."""

from collections.abc import Sequence

import numpy as np

from phasegui.core.vectors import Floats
from phasegui.core.visibility import limits


def limits_csv(depressions_deg: Sequence[float], ks: Sequence[float] | Floats) -> bytes:
    """A row for each pair, with empty cells where nothing is visible."""
    depression, k = (grid.ravel() for grid in np.meshgrid(depressions_deg, ks, indexing="ij"))
    found = vars(limits(depression, k))
    lines = [",".join(["depression_deg", "k", *found])]
    for e, radius, *angles in zip(depression, k, *found.values(), strict=True):
        lines.append(",".join([f"{e:.12g}", f"{radius:.12g}", *("" if np.isnan(a) else f"{a:.9f}" for a in angles)]))
    return "\n".join([*lines, ""]).encode()
