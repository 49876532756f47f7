"""Prints the tables of docs/residuals.md: what it takes to see the phase correction, by simulation.

Each simulated night goes through `phasegui.residuals`. The sigma of the fitted scale falls with the root of the number
of images, which gives the number that brings it to a third.
"""

import tempfile
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
from make_residuals_example import Night, best_night

import phasegui
from phasegui.core.vectors import Floats
from phasegui.files.precise_orbits.cpf import as_cpf

INCLINATIONS_DEG = {"Ajisai": 50.0, "Starlette": 49.8, "LARES": 69.5, "LAGEOS 1": 109.8, "Etalon 1": 64.9}
NOISE_ARCSEC = 0.3
_IMAGES = 4000
_PASS_GAP_S = 1800


class Outcome(NamedTuple):
    """What one simulation says."""

    correction_arcsec: float
    """The mean."""
    phase_angles_deg: Floats
    images_needed: float


def simulate(night: Night, seconds: Floats, noise_arcsec: float = NOISE_ARCSEC, jitter_s: float = 0.0) -> Outcome:
    """With images that are spread evenly over those times."""
    seconds = seconds[np.linspace(0, len(seconds) - 1, _IMAGES).astype(int)]
    with tempfile.TemporaryDirectory() as folder:
        plate = Path(folder, "plate.csv")
        orbit = Path(folder, "orbit.cpf")
        plate.write_text(night.plate(seconds, noise_arcsec, seed=1, jitter_s=jitter_s))
        orbit.write_text(as_cpf(night.orbit))
        table = phasegui.residuals(plate, orbit=orbit, fit_clocks=True)
    (sigma,) = {each["sigma"] for each in table.meta["summary"] if each.get("model") == night.satellite.model}
    east, north = (table[f"{axis}_uncorrected_arcsec"] - table[f"{axis}_arcsec"] for axis in ("east", "north"))
    needed = _IMAGES * (3 * sigma) ** 2
    return Outcome(np.hypot(east, north).mean(), np.array(table["phase_angle_deg"]), float(f"{needed:.2g}"))


def print_row(title: str, outcome: Outcome) -> None:
    angles = f"{outcome.phase_angles_deg.min():.0f}° to {outcome.phase_angles_deg.max():.0f}°"
    print(f"| {title} | {angles} | {outcome.correction_arcsec:.3f}″ | {outcome.images_needed:,.0f} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore", phasegui.PhaseguiWarning)
    nights = {name: best_night(name, inclination_deg) for name, inclination_deg in INCLINATIONS_DEG.items()}
    for name, night in nights.items():
        print_row(name, simulate(night, night.visible_s(0.2)))

    ajisai = nights["Ajisai"]
    visible_s = ajisai.visible_s(0.05)
    print()
    for number, one_pass in enumerate(np.split(visible_s, np.flatnonzero(np.diff(visible_s) > _PASS_GAP_S) + 1), 1):
        print_row(f"pass {number}, {np.ptp(one_pass) / 60:.0f} minutes", simulate(ajisai, one_pass))
    print()
    for noise_arcsec in (0.1, 0.3, 1.0):
        outcomes = [simulate(ajisai, visible_s, noise_arcsec, jitter_s) for jitter_s in (0, 1e-4, 1e-3, 1e-2)]
        print(f"| {noise_arcsec:g}″ |", " | ".join(f"{each.images_needed:,.0f}" for each in outcomes), "|")
