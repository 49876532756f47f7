import datetime
import warnings

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.table import Table
from astropy.time import Time
from skyfield.api import load

import phasegui

TIME, PLACE, RANGE = "1967-03-14T02:10:00.250", (155.125520833, -1.508472222), 4821.375


@pytest.mark.parametrize(
    "time",
    [
        TIME,
        39563.090280671,
        2439563.590280671,
        np.datetime64(TIME),
        datetime.datetime.fromisoformat(TIME + "Z"),
        Time(TIME),
    ],
)
def test_every_kind_of_time_agrees_with_the_command_line(time, clean_rows):
    got = phasegui.correct(time, PLACE, RANGE, satellite="PAGEOS")
    assert isinstance(got.ddec_arcsec, float)
    assert got.ddec_arcsec == pytest.approx(float(clean_rows[0]["ddec_arcsec"]), abs=1e-8)


@pytest.mark.parametrize(("astropy_frame", "frame"), [("icrs", "icrs"), ("fk4", "fk4"), ("tete", "date")])
def test_a_skycoord_brings_its_frame(astropy_frame, frame):
    place = SkyCoord(*PLACE, unit="deg", frame=astropy_frame)
    got = phasegui.correct(Time(TIME), place, RANGE * 1000 * u.m, satellite=2253)
    want = phasegui.correct(TIME, PLACE, RANGE, satellite="pageos", frame=frame)
    assert (got.frame, got.ra_corrected_deg) == (frame, pytest.approx(want.ra_corrected_deg, abs=1e-11))


def test_arrays_broadcast():
    got = phasegui.correct([[TIME], [TIME]], ([10, 20, 30], 5), RANGE, radius_m=1, model="lambert")
    assert (got.offset_m.shape, got.dm.shape) == ((2, 3), (2, 3, 3))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"time": "1850-01-01T00:00"}, "1957 to 2100"),
        ({"time": None}, "Give the time"),
        ({"direction": (10, 95)}, "swapped"),
        ({"direction": [(1, 2), (3, 4)]}, "list of pairs"),
        ({"range_km": -1}, "must be above 0"),
        ({"range_km": 0.01}, "radius"),
        ({"range_km": np.nan}, "missing"),
        ({"satellite": "pagos"}, "Did you mean PAGEOS"),
        ({"satellite": None}, "radius_m and model"),
        ({"model": "shiny"}, "Choose one of"),
        ({"satellite": "Echo 1", "model": "mixed"}, "specular_fraction"),
    ],
)
def test_bad_input_says_why(change, words):
    with pytest.raises(phasegui.InputError, match=words):
        phasegui.correct(**{"time": TIME, "direction": PLACE, "range_km": RANGE, "satellite": "PAGEOS"} | change)


def test_assumptions_are_warned_of():
    with pytest.warns(phasegui.PhaseguiWarning) as caught:
        phasegui.correct(TIME, PLACE, 1500, satellite="Starlette")
    assert {each.category for each in caught} == {phasegui.AssumptionWarning, phasegui.DoubtWarning}
    assert all(issubclass(each.category, UserWarning) for each in caught)
    assert len(caught) == 2


def test_doubts_can_be_made_errors_while_assumptions_pass():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", phasegui.AssumptionWarning)
        warnings.simplefilter("error", phasegui.DoubtWarning)
        assert phasegui.correct("2020-01-01 00:00", PLACE, 1500, satellite="Starlette").offset_m > 0
        with pytest.raises(phasegui.DoubtWarning):
            phasegui.correct(TIME, PLACE, 1500, satellite="Starlette")


def test_corrections_of_arrays_can_be_compared():
    def corrected(range_km):
        return phasegui.correct(TIME, ([10, 20, 30], [5, 90, 7]), range_km, satellite="PAGEOS")

    assert corrected(RANGE) == corrected(RANGE)  # though dra_arcsec is NaN at the pole
    assert corrected(RANGE) != corrected(RANGE + 1)
    assert phasegui.limits([18, 80], [1.5, 1.01]) == phasegui.limits([18, 80], [1.5, 1.01])
    assert phasegui.limits([18, 20], 1.5) != phasegui.limits([18, 21], 1.5)


def test_a_square_array_holds_the_ras_and_then_the_decs():
    got = phasegui.correct(TIME, np.array([[10, 20], [30, 40]]), RANGE, satellite="PAGEOS")
    assert got.ra_corrected_deg == pytest.approx([10, 20], abs=1e-3)
    assert got.dec_corrected_deg == pytest.approx([30, 40], abs=1e-3)


def test_the_units_of_table_columns_are_honoured():
    table = Table({"ra": [np.radians(PLACE[0])] * u.rad, "range": [RANGE * 1000] * u.m})
    got = phasegui.correct(TIME, (table["ra"], PLACE[1]), table["range"], satellite="PAGEOS")
    assert got.dra_arcsec == pytest.approx(phasegui.correct(TIME, PLACE, RANGE, satellite="PAGEOS").dra_arcsec)
    assert phasegui.limits(np.pi / 10 * u.rad, 2).max_phase_deg == pytest.approx(162)


@pytest.mark.parametrize(
    "times",
    [
        [Time(TIME), Time(TIME).tt],
        (Time(TIME).tdb, TIME),
        np.array([Time(TIME), Time(TIME)], dtype=object),
        [39563.090280671] * 2 * u.day,
        [39563.090280671 * 24 * u.hour] * 2,
        np.ma.array([39563.090280671] * 2),
        np.array([TIME] * 2, dtype="S"),
        np.array([TIME] * 2, dtype="datetime64[ns]"),
    ],
)
def test_times_in_any_container(times):
    want = phasegui.correct(TIME, PLACE, RANGE, satellite="PAGEOS").sun_ra_deg
    assert phasegui.correct(times, PLACE, RANGE, satellite="PAGEOS").sun_ra_deg == pytest.approx([want] * 2, abs=1e-8)


@pytest.mark.parametrize(
    "time",
    [
        Time(np.ma.array([39563.1, 39563.2], mask=[False, True]), format="mjd"),
        np.ma.array([39563.1, 39563.2], mask=[False, True]),
        Time(TIME) - Time(TIME),
        39563.1 * u.km,
        [Time(TIME), None],
        [[TIME], [TIME, TIME]],
        np.datetime64("NaT", "s"),
        10**400,
        1e300,
        {},
        True,
        1j,
        "\ud800",
        object(),
    ],
    ids=range(14),
)
def test_a_time_that_is_none_raises_our_error(time):
    with pytest.raises(phasegui.InputError):
        phasegui.correct(time, PLACE, RANGE, satellite="PAGEOS")


@pytest.mark.parametrize(
    ("change", "cells"),
    [({"range_km": 4821375}, "4821375,,"), ({"range_km": 4.8}, "4.8,,"), ({"sun": (20, -10)}, f"{RANGE},20,-10")],
)
def test_a_script_gets_the_warning_that_the_command_line_gives(correct, change, cells):
    run = correct(f"time,ra_deg,dec_deg,range_km,sun_ra_deg,sun_dec_deg\n{TIME},{PLACE[0]},{PLACE[1]},{cells}")
    with pytest.warns(UserWarning) as caught:
        phasegui.correct(**{"time": TIME, "direction": PLACE, "range_km": RANGE, "satellite": "PAGEOS"} | change)
    assert [" ".join(sorted(each.message.code for each in caught))] == run.text("flags")
    assert caught[0].filename == __file__


def test_a_time_of_skyfield_raises_our_error():
    with pytest.raises(phasegui.InputError):
        phasegui.correct(load.timescale().utc(2024, 1, 1), (10, 10), 2000, radius_m=1, model="diffuse")
