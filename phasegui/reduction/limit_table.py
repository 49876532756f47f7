"""The visibility limits as a table."""

from collections.abc import Sequence

import numpy as np

from phasegui.core.vectors import Floats
from phasegui.core.visibility import limits


def limits_csv(depressions_deg: Sequence[float], ks: Sequence[float] | Floats) -> bytes:
    """A row for each pair of the Sun's depression and the orbit's radius, with empty cells where nothing is visible."""
    depression_grid, k_grid = np.meshgrid(depressions_deg, ks, indexing="ij")
    given = {"depression_deg": depression_grid.ravel(), "k": k_grid.ravel()}
    angles = vars(limits(**given))
    columns = [[f"{value:.12g}" for value in values] for values in given.values()]
    columns += [["" if np.isnan(angle) else f"{angle:.9f}" for angle in values] for values in angles.values()]
    rows = [(*given, *angles), *zip(*columns, strict=True)]
    return "".join(",".join(row) + "\n" for row in rows).encode()
