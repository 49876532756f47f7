"""`phasegui residuals` beside `phasegui correct`, with the same orbit and the same rows."""

import sys

import numpy as np
from measuring import ROOT, compare, medians, phasegui

from phasegui.files.precise_orbits.cpf import as_cpf

sys.path.append(str(ROOT / "packaging"))
from make_residuals_example import best_night

ROWS = 100_000


def run(folder):
    night = best_night("Ajisai", 50.0)
    step_s = len(night.visible_s(1)) / (1.01 * ROWS)
    seconds = np.add.outer(night.visible_s(1), np.arange(0, 1, step_s)).ravel()[:ROWS]
    plate = folder / "night.csv"
    plate.write_text(night.plate(seconds, noise_arcsec=0.5, seed=1, late_s=0.04))
    orbits = {"a CPF": folder / "night.cpf", "a TLE": folder / "night.tle"}
    orbits["a CPF"].write_text(as_cpf(night.orbit))
    orbits["a TLE"].write_text(night.tle)
    for kind, orbit in orbits.items():
        arguments = (plate, "--orbit", orbit, "-o", folder / "out.csv")
        commands = {
            "correct": phasegui("correct", *arguments),
            "with a late clock to explain": phasegui("residuals", *arguments),
            "with the clocks fitted": phasegui("residuals", *arguments, "--fit-clocks"),
        }
        took = medians(commands, rounds=3)
        baseline = took.pop("correct")
        for what, ours in took.items():
            compare(f"residuals of {ROWS:,} rows against {kind}, {what}", ours, "correct", baseline, "≤ 3")
