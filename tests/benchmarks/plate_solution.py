"""`phasegui correct` on a million rows of x and y, beside the same rows in RA and Dec."""

import numpy as np
import polars as pl
from astropy.io import fits
from astropy.wcs import WCS
from measuring import compare, medians, phasegui

ROWS = 1_000_000
STARS = 200
WIDTH_PIXELS = 4000
START = "2024-03-01T12:00:00"
HEADER = {
    "CTYPE1": "RA---TAN-SIP", "CTYPE2": "DEC--TAN-SIP", "CRVAL1": 150.0, "CRVAL2": 40.0,
    "CRPIX1": 2000.0, "CRPIX2": 2000.0, "CDELT1": -2e-3, "CDELT2": 2e-3,
    "IMAGEW": WIDTH_PIXELS, "IMAGEH": WIDTH_PIXELS, "DATE-AVG": START, "EXPTIME": 1.0,
    "A_ORDER": 3, "B_ORDER": 3, "A_3_0": 1e-9, "A_1_2": 1e-9, "B_2_1": 1e-9, "B_0_3": 1e-9,
}  # fmt: skip


def _places(count, margin_pixels, noise_pixels):
    random = np.random.default_rng(count)
    places = random.uniform(margin_pixels, WIDTH_PIXELS - margin_pixels, (2, count))
    ra_deg, dec_deg = WCS(fits.Header(HEADER)).all_pix2world(*places, 1)
    x, y = random.normal(places, noise_pixels).round(3)
    return pl.DataFrame({"x": x, "y": y, "ra_deg": ra_deg.round(7), "dec_deg": dec_deg.round(7)})


def run(folder):
    times = np.datetime64(START, "ms") + np.arange(ROWS)
    rows = _places(ROWS, 500, 0).with_columns(time_utc=times, range_km=np.linspace(4000, 4500, ROWS).round(3))
    rows.drop("x", "y").write_csv(folder / "directions.csv")
    rows.drop("ra_deg", "dec_deg").write_csv(folder / "places.csv")
    _places(STARS, 1, 0.1).write_csv(folder / "stars.csv")
    fits.Header(HEADER).totextfile(folder / "image.hdr")

    def correct(name, *options):
        return phasegui("correct", folder / name, "--satellite=pageos", "-o", folder / "out.csv", *options)

    solutions = {
        "a header with SIP": ("--wcs", folder / "image.hdr"),
        "reference stars": ("--reference-stars", folder / "stars.csv", "--stars-time", START),
    }
    commands = {
        f"by {name}, {mount}": correct("places.csv", *options, "--mount", mount)
        for name, options in solutions.items()
        for mount in ("tracking", "fixed")
    }
    took = medians(commands | {"directions": correct("directions.csv")}, rounds=3)
    for what in commands:
        compare(f"a million rows of x and y, {what}", took[what], "RA and Dec", took["directions"], "≤ 2")
