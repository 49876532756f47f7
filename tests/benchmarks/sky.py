"""Whole runs of `phasegui passes` and `phasegui triangulate`."""

import polars as pl
from measuring import ROOT, compare, line, medians, once, phasegui, script

SPHERES = ROOT.parent / "shared/public/orbits/geodetic-omm.csv"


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
    if SPHERES.exists():
        _passes(folder / "out.csv")
    else:
        line("a year of passes", "", "", "skipped: CelesTrak's geodetic group is not beside the checkout", "")
    _triangulation(folder, folder / "out.csv")
