"""Every command and function gives the same from x and y as from the directions that those were made of."""

import numpy as np
import polars as pl
import pytest
from astropy.io import fits
from astropy.wcs import WCS
from helpers import numbers
from simulated_events import BALL, THREE, simulate

import phasegui
from phasegui.core.shipped import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NIGHT = EXAMPLES / "Ajisai with its orbit (simulated).csv"
WIDTH_PIXELS = 4000
CASES = {
    "correct": (phasegui.correct_file, BALL | {"range_km": 5000}, "dec_corrected_deg", 1e-7),
    "triangulate": (phasegui.triangulate, BALL, "z_km", 1e-4),
    "locate": (phasegui.locate, BALL | {"fix": ["Alpha", "Bravo"]}, "z_km", 1e-4),
    "residuals": (phasegui.residuals, {"orbit": NIGHT.with_suffix(".cpf")}, "north_arcsec", 1e-3),
}
"""By command: its function, its options, a column of its result, and how far that may differ."""


def directions_for(command):
    """With a column that names each row's image."""
    if command == "residuals":
        rows = pl.read_csv(NIGHT, comment_prefix="#", try_parse_dates=True)
        period = pl.col("time_utc").dt.truncate("1m")
    else:
        rows = simulate(THREE, events=4, seed=1, images=20, noise_arcsec=0.5).plate
        rows = rows.with_columns(precision_arcsec=0.5)  # or each image would be weighted by the fit to its stars
        period = pl.col("time_utc").dt.round("1h")
    return rows.with_columns(image=pl.format("frame{}", pl.struct("station", period).rank("dense")))


def photographed(rows, folder):
    """Writes each image's header and stars. Gives the table of x and y, and the two kinds of solution."""
    random = np.random.default_rng(1)
    trails, stars, headers = [], [], []
    for (name,), image in rows.group_by("image", maintain_order=True):
        middle = image.row(image.height // 2, named=True)
        header = fits.Header(
            {"CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": middle["ra_deg"], "CRVAL2": middle["dec_deg"]}
            | {"CRPIX1": WIDTH_PIXELS / 2, "CRPIX2": WIDTH_PIXELS / 2, "CDELT1": -0.01, "CDELT2": 0.01}
        )
        headers.append(folder / f"{name}.hdr")
        header.totextfile(headers[-1])
        x, y = WCS(header).all_world2pix(image["ra_deg"].to_numpy(), image["dec_deg"].to_numpy(), 1)
        trails.append(image.drop("ra_deg", "dec_deg").with_columns(x=x, y=y))
        places = random.uniform(1, WIDTH_PIXELS, (2, 40))
        ra_deg, dec_deg = WCS(header).all_pix2world(*places, 1)
        x, y = places
        stars.append(pl.DataFrame({"image": name, "x": x, "y": y, "ra_deg": ra_deg, "dec_deg": dec_deg}))
    pl.concat(trails).write_csv(folder / "trails.csv")
    pl.concat(stars).write_csv(folder / "stars.csv")
    return folder / "trails.csv", {"wcs": headers, "reference_stars": folder / "stars.csv"}


def flags_for(options):
    listed = {name: value if isinstance(value, list) else [value] for name, value in options.items()}
    return [f"--{name.replace('_', '-')}={value}" for name, values in listed.items() for value in values]


@pytest.mark.parametrize("kind", ["wcs", "reference_stars"])
@pytest.mark.parametrize("command", CASES)
def test_x_and_y_give_what_their_directions_give(cli, write, tmp_path, command, kind):
    function, options, column, tolerance = CASES[command]
    rows = directions_for(command).sort("image", maintain_order=True)
    expected = cli(command, write(rows.write_csv()), *flags_for(options))
    trails, solutions = photographed(rows, tmp_path)
    options = options | {kind: solutions[kind], "mount": "tracking"}
    run = cli(command, trails, *flags_for(options))
    assert run.text("status") == expected.text("status")
    assert run[column] == pytest.approx(expected[column], abs=tolerance)
    assert list(function(trails, **options)[column]) == pytest.approx(expected[column], abs=tolerance)


@pytest.mark.parametrize("command", CASES)
def test_a_doubt_about_the_solution_reaches_the_result(cli, tmp_path, command):
    _, options, column, _ = CASES[command]
    trails, solutions = photographed(directions_for(command), tmp_path)
    run = cli(command, trails, *flags_for(options | {"wcs": solutions["wcs"]}))
    results = [
        row for row in run.rows if row["station" if command != "triangulate" else "stations"] not in ("Alpha", "Bravo")
    ]
    assert np.isfinite(numbers(results, column)).all()
    assert {row["status"] for row in results} == {"warning"}
    assert all("mount-open" in row["flags"] for row in results)


@pytest.mark.parametrize("command", CASES)
def test_the_mount_is_asked_for(cli, tmp_path, command):
    _, options, _, _ = CASES[command]
    trails, solutions = photographed(directions_for(command), tmp_path)
    run = cli(command, trails, *flags_for(options | {"reference_stars": solutions["reference_stars"]}))
    assert not run.out
    assert run.err.count("--mount fixed") == 1
