"""The correction against other software and against the report's own equations."""

import numpy as np
import pytest
from helpers import DATA, MAS_DEG, numbers, reference

import phasegui
from phasegui.core.reflectance import MODELS, offset_radii

ARCSEC = np.degrees(1) * 3600


def test_skyfield_and_disc_integrals(cli):
    want = reference("corrections.csv")
    got = cli("correct", DATA / "reference" / "corrections.csv")
    assert got.code == 0
    tolerances = {"dra_cosdec_arcsec": 1e-4, "ddec_arcsec": 1e-4, "phase_angle_deg": 1e-3, "offset_m": 1e-3}
    # The Sun differs by up to 0.7″: Skyfield's UTC before 1972 is seconds off, and its FK4 has no E-terms.
    tolerances |= {"dec_corrected_deg": 0.1 * MAS_DEG, "sun_ra_deg": 3e-4, "sun_dec_deg": 3e-4}
    for name, tolerance in tolerances.items():
        np.testing.assert_allclose(got[name], numbers(want, f"want_{name}"), rtol=0, atol=tolerance, err_msg=name)
    along = (got["ra_corrected_deg"] - numbers(want, "want_ra_corrected_deg") + 180) % 360 - 180
    assert np.abs(along * np.cos(np.radians(got["dec_deg"]))).max() < 0.1 * MAS_DEG


def test_grss_with_the_opposite_sign():
    rows = reference("grss.csv")
    ra, dec, sun_ra, sun_dec, distance, radius = (
        numbers(rows, name) for name in ("ra_deg", "dec_deg", "sun_ra_deg", "sun_dec_deg", "range_m", "radius_m")
    )
    got = phasegui.correct(
        None, (ra, dec), distance / 1000, radius_m=radius, model="lommel-seeliger", sun=(sun_ra, sun_dec)
    )
    miss = np.hypot(
        got.dra_cosdec_arcsec + numbers(rows, "grss_dracosdec_arcsec"),
        got.ddec_arcsec + numbers(rows, "grss_ddec_arcsec"),
    )
    assert (miss / (radius / distance * ARCSEC)).max() < 0.004


def test_the_moon_against_horizons(cli):
    got = cli("correct", DATA / "reference" / "horizons-moon.csv", "--radius-m", 1737400)
    np.testing.assert_allclose(got["phase_angle_deg"], got["horizons_phase_deg"], rtol=0, atol=0.02)


def test_the_reports_equations():
    rng = np.random.default_rng(1971)
    a, a0 = rng.uniform(0, 2 * np.pi, (2, 500))
    d, d0 = rng.uniform(0.02, 1.5, 500) * rng.choice([-1, 1], 500), rng.uniform(-0.4, 0.4, 500)
    rho, distance = 15.24, 4.5e6
    cos = -(np.sin(d) * np.sin(d0) + np.cos(d) * np.cos(d0) * np.cos(a0 - a))
    sin, half = np.sqrt(1 - cos**2), np.sqrt((1 - cos) / 2)
    across = np.cos(d0) * np.sin(a0 - a)
    by_cosines, by_sines = np.cos(d0) * np.cos(a0 - a) + cos * np.cos(d), np.sin(d0) + cos * np.sin(d)
    equations = [
        ("(11)", "diffuse", "dra", rho * (cos - 1) / (2 * distance * sin * np.cos(d)) * across),
        ("corrected (11)", "diffuse", "ddec", rho * (1 - cos) / (2 * distance * sin * np.sin(d)) * by_cosines),
        ("(11′)", "diffuse", "ddec", rho * (cos - 1) / (2 * distance * sin * np.cos(d)) * by_sines),
        ("(12)", "specular", "dra", -rho / (distance * sin * np.cos(d)) * half * across),
        ("(12)", "specular", "ddec", rho / (distance * sin * np.sin(d)) * half * by_cosines),
        ("(12′)", "specular", "ddec", -rho / (distance * sin * np.cos(d)) * half * by_sines),
    ]
    for label, model, axis, want in equations:
        got = phasegui.correct(None, np.degrees([a, d]), 4500, radius_m=rho, model=model, sun=np.degrees([a0, d0]))
        np.testing.assert_allclose(getattr(got, f"{axis}_arcsec"), want * ARCSEC, rtol=0, atol=1e-9, err_msg=label)


@pytest.mark.parametrize(("model", "dra", "ddec"), [("diffuse", 0.43062, 0.08741), ("specular", 0.59703, 0.12119)])
def test_worked_check(model, dra, ddec):
    got = phasegui.correct(None, (100, 35), 4500, radius_m=15.24, model=model, sun=(20, -10))
    assert (got.dra_arcsec, got.ddec_arcsec) == pytest.approx((dra, ddec), abs=5e-6)


def test_tudat_value():
    got = phasegui.correct(None, (90, 0), 1e8, radius_m=500, model="lommel-seeliger", sun=(0, 0))
    assert got.dm == pytest.approx([-2.8160935e-9, 0, 0], abs=1e-16)


@pytest.mark.parametrize("pole", [90, -90])
def test_at_a_pole_the_centre_lies_away_from_the_sun(pole):
    got = phasegui.correct(None, (123, pole), 1000, radius_m=10, model="diffuse", sun=(40, 0))
    assert np.isnan(got.dra_arcsec)
    assert got.ra_corrected_deg == pytest.approx(220)
    assert (90 - abs(got.dec_corrected_deg)) * 3600 == pytest.approx(5e-6 * ARCSEC, abs=1e-6)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.filterwarnings("ignore:The phase angle is 180")
def test_full_and_new_phase(model):
    got = phasegui.correct(
        None, ([200, 20], [10, -10]), 1000, radius_m=10, model=model, specular_fraction=0.5, sun=(20, -10)
    )
    assert (got.offset_m[0], got.dra_arcsec[0], got.illuminated_fraction[0]) == (0, 0, 1)
    assert np.isnan(got.ra_corrected_deg[1])


@pytest.mark.parametrize(
    ("model", "limit"), [("lambert", 9 * np.pi / 32), ("lommel-seeliger", 8 / (3 * np.pi)), ("mixed", 1)]
)
def test_closed_forms_stay_smooth_up_to_180_degrees(model, limit):
    rest = np.linspace(0, 0.1, 2001)
    offset = offset_radii(model, np.pi - rest, np.full(rest.size, 0.5))
    assert offset[0] == pytest.approx(limit, abs=1e-12)
    assert np.abs(np.diff(offset, 2)).max() < 1e-8
