"""`phasegui triangulate` beside release 2's, `locate` beside `triangulate`, and how both grow."""

import sys

from measuring import ROOT, by_last_release, compare, line, medians, once, phasegui

sys.path.append(str(ROOT / "tests"))
from simulated_events import simulate, spread_over_the_earth

SPHERE = ("--radius-m=15.24", "--model=specular")
EVENTS = 556
"""With three trails of 60 images each, they make 100,000 rows."""


def run(folder):
    world = spread_over_the_earth(45)
    crowd = simulate(spread_over_the_earth(300), events=15, seed=1, seen_by=300, height_km=300_000)
    simulate(world, EVENTS, seed=1).plate.write_csv(folder / "network.csv")
    simulate(world, 10 * EVENTS, seed=1).plate.write_csv(folder / "tenfold.csv")
    crowd.plate.write_csv(folder / "crowd.csv")

    def command(name, plate):
        return phasegui(name, folder / f"{plate}.csv", *SPHERE, "-o", folder / "out.csv")

    commands = {name: command(name, "network") for name in ("triangulate", "locate")}
    took = medians(commands | {"release 2": by_last_release(folder, commands["triangulate"])}, rounds=3)
    compare("triangulate 100,000 rows of 45 stations", took["triangulate"], "release 2", took["release 2"], "≤ 2")
    compare("locate those stations", took["locate"], "triangulate", took["triangulate"], "≤ 3")
    for name in commands:
        seconds, peak_gb = once(command(name, "tenfold"))
        compare(f"{name} ten times the events", seconds, "100,000 rows", took[name], "≤ 12", f", {peak_gb:.2f} GB")
        line(f"memory to {name} 100,000 rows of 45 stations", "", "", f"{once(commands[name])[1]:.2f} GB", "< 1 GB")
    crowd_gb = once(command("triangulate", "crowd"))[1]
    line("memory to triangulate 270,000 rows, with 300 stations in each event", "", "", f"{crowd_gb:.2f} GB", "< 1 GB")
