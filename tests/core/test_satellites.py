import numpy as np
import pytest

from phasegui.core.reflectance import MODELS
from phasegui.core.satellites import catalogue, find_satellite

ROW = "time_utc,ra_deg,dec_deg,range_km\n{},10,20,7000"


@pytest.mark.parametrize(
    "name", ["Echo 2", "echo-2", "ECHO II", "echo_2", "740", "00740", "1964-004A", "64004A", "64 004a"]
)
def test_any_spelling(name):
    assert find_satellite(name).radius_m == 20.55


@pytest.mark.parametrize(("name", "last_mjd"), [("Echo 1", 40000), ("PAGEOS", 42624)], ids=["1968-05-24", "1975-07-31"])
def test_a_life_includes_its_last_day_or_month(name, last_mjd):
    assert find_satellite(name).outside_life(np.array([last_mjd, last_mjd + 1])).tolist() == [False, True]


def test_every_entry_explains_its_model():
    assert len(catalogue()) == 26
    assert all(each.model in MODELS and len(each.reason) > 20 for each in catalogue())
    assert [each.name for each in catalogue() if not each.assumed] == ["Echo 1", "Echo 2", "PAGEOS"]


def test_an_assumed_model_is_told_unless_overridden(correct):
    assert "our assumption" in correct(ROW.format("2020-01-01 00:00"), "--satellite", "lageos-1").err
    assert not correct(ROW.format("2020-01-01 00:00"), "--satellite", "lageos-1", "--model", "uniform").err


@pytest.mark.parametrize(
    ("date", "status"),
    [("1966-06-23", "warning"), ("1966-06-24", "ok"), ("1975-07-31", "ok"), ("1975-08-01", "warning")],
)
def test_dates_outside_the_life(correct, date, status):
    assert correct(ROW.format(f"{date} 12:00")).text("status") == [status]
