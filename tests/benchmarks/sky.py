"""Whole runs of `phasegui passes` and `phasegui triangulate`."""

import math
import random

import polars as pl
from measuring import ROOT, compare, line, medians, once, phasegui, script
from sgp4.api import WGS72, Satrec
from sgp4.exporter import export_tle

SPHERES = ROOT.parent / "shared/public/orbits/geodetic-omm.csv"
CATALOGUE_MJD = 60383


def write_catalogue(path, count):
    """Invented objects. As in the real catalogue, four in five are low, and the rest are of the three high kinds."""
    pick = random.Random(1)
    lines = []
    for number in range(count):
        revolutions_a_day, eccentricity, inclination_deg = pick.choices(
            [
                (pick.uniform(12.5, 15.6), pick.uniform(0, 0.01), pick.uniform(40, 100)),
                (pick.uniform(1.7, 2.2), 0.005, 56),
                (pick.uniform(2, 2.4), 0.7, pick.uniform(5, 64)),
                (1.0027, 0.0003, pick.uniform(0, 14)),
            ],
            weights=[80, 4, 8, 8],
        )[0]
        perigee, anomaly, node = (pick.uniform(0, math.tau) for _ in range(3))
        motion = revolutions_a_day * math.tau / 1440
        epoch = CATALOGUE_MJD - 33281 - pick.uniform(0, 3)
        record = Satrec()
        elements = (eccentricity, perigee, math.radians(inclination_deg), anomaly, motion, node)
        record.sgp4init(WGS72, "i", 60000 + number, epoch, 1e-4, 0, 0, *elements)
        record.classification = "U"
        lines += [f"INVENTED {number}", *export_tle(record)]
    path.write_text("\n".join(lines))


def _catalogue(folder, out):
    orbits = folder / "catalogue.tle"
    write_catalogue(orbits, 3000)
    night = phasegui(
        "passes", "--orbit", orbits, "--station=50,8,100", f"--start={CATALOGUE_MJD}", "--days=1", "-o", out
    )
    ours, theirs = medians(
        {"ours": night, "theirs": script("sky_bare_sgp4.py", orbits, CATALOGUE_MJD)}, rounds=3
    ).values()
    compare("a night of passes of 3,000 objects", ours, "SGP4 once a minute", theirs, "≤ 3")


def _passes(out):
    def passes(days):
        return phasegui(
            "passes", "--tle", SPHERES, "--station=50,8,100", "--start=2026-07-27", f"--days={days}", "-o", out
        )

    ours, theirs = medians(
        {"ours": passes(365), "theirs": script("skyfield_events.py", SPHERES, 365)}, rounds=3
    ).values()
    compare("a year of passes of ten spheres", ours, "Skyfield's find_events", theirs, "≤ 0.67, aim 0.33")
    memory = " and ".join(f"{once(passes(days))[1]:.2f} GB" for days in (365, 3650))
    line("their memory, for one year and for ten", "", "", memory, "flat")


def _triangulation(folder, out):
    """One event, and then its repeats a sidereal day apart, when the stations have turned to the same place."""
    event = pl.read_csv(ROOT / "tests/data/reference/three-stations.csv", try_parse_dates=True)
    days = pl.DataFrame({"day": range(100_000 // event.height + 1)})
    later = pl.col("time_utc") - pl.duration(milliseconds=pl.col("day") * 86_164_099)
    rows = days.join(event, how="cross").with_columns(later).drop("day")
    for count in (10_000, 100_000):
        rows.head(count).write_csv(folder / f"rays{count}.csv")
    few, many = medians(
        {n: phasegui("triangulate", folder / f"rays{n}.csv", "--radius-m=15.24", "-o", out) for n in (10_000, 100_000)},
        rounds=3,
    ).values()
    compare("triangulating 100,000 rows", many, "10,000 rows", few, "linear: ≤ 10")


def run(folder):
    _catalogue(folder, folder / "out.csv")
    if SPHERES.exists():
        _passes(folder / "out.csv")
    else:
        line("a year of passes", "", "", "skipped: CelesTrak's geodetic group is not beside the checkout", "")
    _triangulation(folder, folder / "out.csv")
