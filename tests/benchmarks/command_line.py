"""Whole runs of `phasegui correct`."""

import numpy as np
import polars as pl
from campaign import TLE, campaign, sexagesimal, write_iod, write_tdm
from measuring import by_last_release, compare, line, medians, once, phasegui, script

MILLION = 1_000_000
STATION = "--station=50,8,100"


def _greatest_difference_mas(first, second):
    a, b = (pl.read_csv(path, columns=["ra_corrected_deg", "dec_corrected_deg"]).to_numpy() for path in (first, second))
    along = ((a[:, 0] - b[:, 0] + 180) % 360 - 180) * np.cos(np.radians(a[:, 1]))
    return np.hypot(along, a[:, 1] - b[:, 1]).max() * 3.6e6


def run(folder):
    rows, out = campaign(MILLION), folder / "out.csv"

    def correct(name, *options):
        return phasegui("correct", folder / name, "--satellite=ajisai", "-o", out, *options)

    def measure(command):
        out.unlink(missing_ok=True)
        return once(command)[0]

    rows.write_csv(folder / "plain.csv")
    sexagesimal(rows).write_csv(folder / "sexagesimal.csv")
    rows.drop("range_km").write_csv(folder / "no-range.csv")
    (folder / "orbit.tle").write_text(TLE)
    odd = '14 Mar 2020 2:10 pm,"10h 20m 30s",−1°30′,"1,500.5 km"\n'
    (folder / "odd.csv").write_text(
        (folder / "plain.csv").read_text().replace("\n2021-", f"\n{odd}2021-", 1), encoding="utf-8"
    )
    harder = {
        "with sexagesimal angles": correct("sexagesimal.csv"),
        "with a station": correct("plain.csv", STATION),
        "with a TLE and a station": correct("no-range.csv", STATION, "--tle", folder / "orbit.tle"),
        "with one odd row": correct("odd.csv"),
    }
    runs = {
        "floor": script("floor.py", folder / "plain.csv", out),
        "old": by_last_release(folder, correct("plain.csv")),
    }
    floor, old, plain = medians(runs | {"plain": correct("plain.csv")}, measure, rounds=15).values()
    compare("a million rows, CSV to CSV", plain, "floor", floor, "aim 2")
    compare("the same", plain, "release 2", old, "≤ 1.05")
    slow, _ = once(script("plain_astropy.py", folder / "plain.csv", folder / "astropy.csv"))
    line("the same", f"{plain:.2f} s", f"astropy script {slow:.1f} s", f"{slow / plain:.0f} × faster", "≥ 20")
    line(
        "its answers",
        "",
        "astropy script",
        f"within {_greatest_difference_mas(out, folder / 'astropy.csv'):.4f} mas",
        "≤ 0.1",
    )
    took = medians(harder | {"plain": correct("plain.csv")}, measure, rounds=3)
    plain = took["plain"]
    for name in harder:
        compare(name, took[name], "plain", plain, "≤ 2.5")

    campaign(10 * MILLION).write_csv(folder / "ten.csv")
    out.unlink()
    seconds, memory = once(correct("ten.csv"))
    compare("ten million rows", seconds, "plain", plain, "≤ 11, < 1 GB", f", {memory:.2f} GB")

    for what, write, per_row in (("IOD lines", write_iod, 1), ("TDM records", write_tdm, 2)):
        for count in (MILLION // 2, MILLION):
            write(rows.head(count // per_row), folder / str(count))
        half, whole = medians(
            {n: correct(str(n), "--range-km=2000") for n in (MILLION // 2, MILLION)}, measure, 3
        ).values()
        compare(f"a million {what}", whole, "half as many", half, "linear: ≤ 2")
