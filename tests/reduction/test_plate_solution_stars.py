"""Directions from x and y by reference stars, against published reductions and plates that astropy simulates."""

import astropy.units as u
import numpy as np
import polars as pl
import pytest
from astropy.coordinates import AltAz, EarthLocation, SkyCoord
from astropy.io import fits
from astropy.time import Time
from astropy.wcs import WCS
from helpers import DATA, PUBLIC, needs_shared, numbers, read_rows

from phasegui.core.plate_solution.star_fit import best_fit, fits_by_order
from phasegui.core.shipped import EXAMPLES
from phasegui.core.vectors import unit_vector
from phasegui.work.plate_solution import example

PLATES = PUBLIC / "plates"
WIDE = DATA / "plate_solution"
SPHERE = ("--radius-m", "15", "--range-km", "4000", "--model", "diffuse")
NOON = "2024-03-01T12:00:00.000"
ONE_ROW = f"time_utc,x,y\n{NOON},400.0,600.0\n"


def sky(rows, ra="ra_deg", dec="dec_deg"):
    return SkyCoord(numbers(rows, ra), numbers(rows, dec), unit="deg")


def camera(centre=(150, 40), scale_arcsec=2.0):
    """Its y points to the position angle 30°, and it is mirrored."""
    wcs = WCS(naxis=2)
    wcs.wcs.ctype = ["RA---TAN", "DEC--TAN"]
    wcs.wcs.crval = centre
    wcs.wcs.crpix = [500, 500]
    wcs.wcs.cd = np.array([[-np.sqrt(3), 1], [1, np.sqrt(3)]]) / 2 * scale_arcsec / 3600
    return wcs


def stars_on(wcs, count=30, noise=0.1, seed=1):
    random = np.random.default_rng(seed)
    places = random.uniform(0, 1000, (2, count))
    ra, dec = wcs.pixel_to_world_values(*places)
    x, y = places + random.normal(0, noise, places.shape)
    return pl.DataFrame({"x": x, "y": y, "ra_deg": ra, "dec_deg": dec})


@pytest.fixture
def solve(cli, write):
    def run(stars, table=ONE_ROW, *options):
        stars_path = write(stars.write_csv(), "stars.csv")
        return cli("correct", write(table, "plate.csv"), "--reference-stars", stars_path, *SPHERE, *options)

    return run


@needs_shared
def test_the_wrong_star_in_astrometry_nets_matches_is_named(cli, write):
    run = cli("correct", write(ONE_ROW), "--reference-stars", PLATES / "ngc188-corr.fits", *SPHERE)
    (line,) = (each for each in run.err.splitlines() if "misidentified" in each)
    table = fits.getdata(PLATES / "ngc188-corr.fits")
    measured = SkyCoord(table["field_ra"], table["field_dec"], unit="deg")
    off_arcsec = measured.separation(SkyCoord(table["index_ra"], table["index_dec"], unit="deg")).arcsec
    assert off_arcsec.max() == pytest.approx(8.4, abs=0.05)
    assert line.count("″ off") == 1
    assert f"(line {off_arcsec.argmax() + 1})" in line


@needs_shared
def test_the_published_rms_of_a_mirrored_plate(cli, write):
    plate = write(f"time_utc,x,y\n{NOON},1300.0,2000.0\n")
    run = cli("correct", plate, "--reference-stars", PLATES / "astrom-stars.csv", "--plate-order", "1", *SPHERE)
    assert "rms of 0.42″" in run.err
    assert "is mirrored" in run.err


@needs_shared
def test_the_published_places_on_a_schmidt_plate(cli):
    stars = ("--reference-stars", PLATES / "astrom-schmidt-stars.csv", "--stars-time", NOON)
    rows = cli("correct", PLATES / "astrom-schmidt-unknowns.csv", *stars, *SPHERE).rows
    assert len(rows) == 2
    assert sky(rows).separation(sky(rows, "published_ra", "published_dec")).arcsec.max() < 0.2


def test_a_wide_fixed_camera(cli):
    arguments = ("correct", WIDE / "wide-trail.csv", "--reference-stars", WIDE / "wide-stars.csv", *SPHERE)
    run = cli(*arguments, "--mount", "fixed")
    errors = sky(run.rows).separation(sky(read_rows((WIDE / "wide-truth.csv").read_text()))).arcsec
    assert np.sqrt(np.mean(errors**2)) < 0.7
    assert set(run.text("status")) == {"ok"}
    assert "158 of 160" in run.err
    assert "line 2, 108.3″ off; line 3," in run.err
    for options, words in (((), "mount is not known"), (("--mount", "tracking"), "fit a fixed mount")):
        refused = cli(*arguments, *options)
        assert not refused.out
        assert words in refused.err


def test_a_fixed_camera_under_refraction_with_one_time_for_the_stars(solve):
    """The camera's axes are azimuth and refracted elevation."""
    air = {"location": EarthLocation(-120, 40, 300), "pressure": 1000 * u.hPa, "obswl": 0.55 * u.um}
    lens = camera((200, 30), 20)

    def among_stars(x, y, time):
        azimuth, elevation = lens.pixel_to_world_values(x, y) * u.deg
        return SkyCoord(AltAz(azimuth, elevation, obstime=Time(time), **air)).icrs

    x, y = np.random.default_rng(2).uniform(0, 1000, (2, 60))
    catalogue = among_stars(x, y, "2024-03-01T11:50:00")
    stars = pl.DataFrame({"x": x, "y": y, "ra_deg": catalogue.ra.deg, "dec_deg": catalogue.dec.deg})
    run = solve(stars, ONE_ROW, "--mount", "fixed", "--stars-time", "2024-03-01T11:50:00")
    assert sky(run.rows).separation(among_stars(400, 600, NOON)).arcsec < 0.02
    assert "--mount" in solve(stars, ONE_ROW, "--stars-time", "2024-03-01T11:50:00").err


@pytest.mark.parametrize("centre", [(150, 40), (0.01, -20), (77, 89.9)])
def test_scale_rotation_and_handedness_anywhere_on_the_sky(solve, centre):
    run = solve(stars_on(camera(centre), noise=0))
    assert run.text("status") == ["ok"]
    assert sky(run.rows).separation(camera(centre).pixel_to_world(400, 600)).arcsec < 0.001
    assert "30 of 30" in run.err
    assert "scale is 2″" in run.err
    assert "is mirrored" in run.err
    assert centre[1] > 89 or float(run.err.partition("rotation is ")[2][:5]) == pytest.approx(30, abs=0.05)


def test_the_precision_is_that_of_the_stars_and_grows_outside_them(solve):
    run = solve(stars_on(camera(), 200), f"time_utc,x,y\n{NOON},500,500\n{NOON},1100,500\n{NOON},4000,500\n")
    inside, near, far = run["precision_arcsec"]
    assert inside == pytest.approx(0.2, rel=0.1)
    assert inside < near < far
    assert run.text("status") == ["ok", "ok", "warning"]
    assert "outside the reference stars" in run.text("note")[2]


def test_sound_plates_keep_their_stars_and_wrong_stars_are_found():
    lost = 0
    for seed in range(20):
        x, y, ra, dec = stars_on(camera(), 25, seed=seed).to_numpy().T
        lost += (~best_fit(fits_by_order(np.array([x, y]), unit_vector(ra, dec))).kept).sum()
        dec = dec + np.r_[10, -40, 900, np.zeros(22)] / 3600
        spoiled = best_fit(fits_by_order(np.array([x, y]), unit_vector(ra, dec)))
        assert np.flatnonzero(~spoiled.kept).tolist() == [0, 1, 2]
    assert lost == 0


@pytest.mark.parametrize(
    ("titles", "per_arcsec"), [(("pmra", "pmdec"), 1000), (("pmRA [arcsec/yr]", "pmDE [arcsec/yr]"), 1)]
)
def test_proper_motions(solve, titles, per_arcsec):
    stars = stars_on(camera(), noise=0)
    motions = np.random.default_rng(3).normal(0.1, 0.05, (2, 30))
    back = -motions * (Time(NOON).jyear - 2016) * u.arcsec
    then = SkyCoord(stars["ra_deg"].to_numpy(), stars["dec_deg"].to_numpy(), unit="deg").spherical_offsets_by(*back)
    columns = dict(zip(titles, motions * per_arcsec, strict=True))
    run = solve(stars.with_columns(ra_deg=then.ra.deg, dec_deg=then.dec.deg, ref_epoch=2016.0, **columns))
    assert sky(run.rows).separation(camera().pixel_to_world(400, 600)).arcsec < 0.002


@pytest.mark.parametrize(
    ("spoil", "options", "words"),
    [
        (lambda stars: stars.head(2), (), "too few stars"),
        (lambda stars: stars.head(8), ("--plate-order", "3"), "order 3 needs at least 10"),
        (lambda stars: stars.with_columns(y=pl.col("x") * 2), (), "lie on a line"),
        (lambda stars: stars.with_columns(pl.col("ra_deg") / 15), (), "only if it is in hours"),
        (lambda stars: stars.with_columns(ra_deg="dec_deg", dec_deg="ra_deg"), (), "swapped"),
        (lambda stars: stars.with_columns(pl.col("x", "y").reverse()), (), "no plate fits"),
        (lambda stars: stars, ("--leave-out-star", "99"), "no star on line 99"),
    ],
)
def test_stars_that_fix_no_plate_are_refused_with_the_cause(solve, spoil, options, words):
    run = solve(spoil(stars_on(camera((70, 40)))), ONE_ROW, *options)
    assert not run.out
    assert words in run.err


def test_the_remedy_for_hours_works(solve):
    run = solve(stars_on(camera()).with_columns(pl.col("ra_deg") / 15), ONE_ROW, "--ra-unit", "hours")
    assert sky(run.rows).separation(camera().pixel_to_world(400, 600)).arcsec < 0.2


def test_three_stars_give_a_doubted_result(solve):
    assert "too few stars to check" in solve(stars_on(camera()).head(3)).text("note")[0]


@pytest.mark.parametrize("remeasured_by", [0, 0.2])
def test_a_star_that_is_listed_twice_does_not_confirm_itself(solve, remeasured_by):
    def twice(stars):
        return pl.concat([stars, stars.with_columns(pl.col("x") + remeasured_by)])

    stars = stars_on(camera())
    stars[0, "dec_deg"] += 30 / 3600
    assert "too few stars to check" in solve(twice(stars.head(3))).text("note")[0]
    run = solve(twice(stars))
    assert "29 of 60" in run.err
    assert "30 of the lines repeat" in run.err


def test_a_star_that_cannot_be_read_or_is_left_out_does_not_count(solve):
    stars = stars_on(camera()).cast(pl.String)
    stars[4, "x"] = "oops"
    run = solve(stars, ONE_ROW, "--leave-out-star", "2")
    assert run.text("status") == ["ok"]
    assert "line 6" in run.err
    assert "28 of 29" in run.err


def test_each_image_has_its_own_stars(solve):
    centres = {"a": (150, 40), "b": (20, -5)}
    stars = pl.concat(stars_on(camera(centre)).with_columns(image=pl.lit(name)) for name, centre in centres.items())
    run = solve(stars, f"time_utc,x,y,image\n{NOON},500,500,b\n{NOON},500,500,a\n")
    assert run["dec_deg"] == pytest.approx([-5, 40], abs=0.002)


def test_a_table_may_be_its_own_stars_and_others_may_have_directions(cli, write):
    stars = write(stars_on(camera()).with_columns(time_utc=pl.lit(NOON)).write_csv(), "stars.csv")
    directions = write(f"time_utc,ra_deg,dec_deg\n{NOON},30.0,20.0\n", "other.csv")
    run = cli("correct", stars, directions, "--reference-stars", stars, *SPHERE)
    assert len(run.rows) == 31
    assert run["ra_deg"][-1] == 30
    assert "plate solution is not used" in run.err


def test_options_without_a_solution_are_said_to_be_unused(correct):
    run = correct(f"time_utc,ra_deg,dec_deg\n{NOON},30.0,20.0\n", "--mount", "fixed", *SPHERE)
    assert "--mount: it is not used" in run.err


def test_the_example_gives_the_pass_that_it_was_made_from(cli):
    run = cli("correct", example.TRAIL, "--reference-stars", example.STARS, "--mount", "fixed")
    truth = {row["time_utc"]: row for row in cli("correct", EXAMPLES / "PAGEOS (simulated).csv").rows}
    errors = sky(run.rows).separation(sky([truth[time] for time in run.text("time_utc")])).arcsec
    assert set(run.text("status")) == {"ok"}
    assert np.sqrt(np.mean(errors**2) / 2) == pytest.approx(run["precision_arcsec"].mean(), rel=0.4)
    assert '"S37"' in run.err
