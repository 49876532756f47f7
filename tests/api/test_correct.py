import datetime

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.table import Table
from astropy.time import Time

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
        ({"range_km": -1}, "smaller than the range"),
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
    with pytest.warns(UserWarning, match="assumption|outside the life") as caught:
        phasegui.correct(TIME, PLACE, RANGE, satellite="Starlette")
    assert len(caught) == 2


def test_the_units_of_table_columns_are_honoured():
    table = Table({"ra": [np.radians(PLACE[0])] * u.rad, "range": [RANGE * 1000] * u.m})
    got = phasegui.correct(TIME, (table["ra"], PLACE[1]), table["range"], satellite="PAGEOS")
    assert got.dra_arcsec == pytest.approx(phasegui.correct(TIME, PLACE, RANGE, satellite="PAGEOS").dra_arcsec)
    assert phasegui.limits(np.pi / 10 * u.rad, 2).max_phase_deg == pytest.approx(162)
