"""Nothing doubtful is ok. tests/data/doubts/cases.toml says what each of its inputs must give."""

import re
import shlex
import shutil
import tomllib

import numpy as np
import pytest
from helpers import DATA

DOUBTS = DATA / "doubts"
CASES = tomllib.loads((DOUBTS / "cases.toml").read_text(encoding="utf-8"))["case"]
STATUSES = {"good": {"ok", "warning"}, "doubted": {"warning", "error"}}
GARDEN = "--station=39.03,-76.83,45"
SPHERE = ("--radius-m=1", "--model=specular")
TRUE_RANGE_KM = 1575.9
"""Of the first row of sound.csv, by low.tle. It is Ajisai's too."""


@pytest.fixture(autouse=True)
def in_a_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(DOUBTS, tmp_path / "doubts"))


def with_range(km):
    return f"time_utc,ra_deg,dec_deg,range_km\n2024-03-15T00:55:41,89.796176,56.761104,{km}"


def flags(run):
    return set(run.rows[0]["flags"].split())


def size_arcsec(run):
    return (run["dra_cosdec_arcsec"][0] ** 2 + run["ddec_arcsec"][0] ** 2) ** 0.5


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.get("first", case["command"]))
def test_case(cli, case):
    if "first" in case:
        cli(*shlex.split(case["first"]))
    got = cli(*shlex.split(case["command"]))
    said = "\n".join([got.err, *got.text("note")])
    statuses = got.text("status")
    if "rows" in case:
        assert statuses, said
        assert set(statuses) <= STATUSES.get(case["rows"], {case["rows"]}), said
        assert len(statuses) == case.get("count", len(statuses))
    else:
        assert "ok" not in statuses
    for name, values in case.get("want", {}).items():
        for text, value in zip(got.text(name)[: len(values)], values, strict=True):
            if isinstance(value, str):
                assert text.startswith(value)
            elif isinstance(value, dict):
                assert value["least"] <= float(text) <= value["most"]
            else:
                assert float(text) == pytest.approx(value, abs=case.get("within", 1e-4))
    assert re.search(case.get("says", ""), said, re.IGNORECASE), said
    assert not re.search(case.get("never_says", "(?!)"), said, re.IGNORECASE)


SECOND_SOURCES = {
    "range-against-orbit": (*SPHERE, GARDEN, "--orbit=low.tle"),
    "range-against-given": (*SPHERE, "--range-km=1600"),
    "range-against-height": (*SPHERE, GARDEN, "--height-km=1500"),
    "range-against-catalogue": ("--satellite=Ajisai", GARDEN),
}


@pytest.mark.parametrize("code", SECOND_SOURCES)
@pytest.mark.parametrize("factor", [0.001, 0.5, 2, 1000])
def test_a_wrong_range_is_doubted_and_its_sigma_reaches_the_truth(correct, code, factor):
    truth = correct(with_range(TRUE_RANGE_KM), *SECOND_SOURCES[code])
    got = correct(with_range(TRUE_RANGE_KM * factor), *SECOND_SOURCES[code])
    assert (truth.text("status"), flags(truth)) == (["ok"], set())
    assert code in flags(got)
    assert got["other_range_km"][0] == pytest.approx(TRUE_RANGE_KM, rel=0.03)
    assert abs(size_arcsec(got) - size_arcsec(truth)) < 1.1 * got["sigma_arcsec"][0]


@pytest.mark.parametrize("code", SECOND_SOURCES)
def test_honest_error_passes(correct, code):
    assert correct(with_range(TRUE_RANGE_KM * 1.03), *SECOND_SOURCES[code]).text("status") == ["ok"]


@pytest.mark.parametrize(("km", "status"), [(900, "warning"), (1500, "ok"), (4500, "ok"), (9000, "warning")])
def test_with_no_station_a_range_may_be_anything_from_zenith_to_horizon(correct, km, status):
    assert correct(with_range(km), "--satellite=Ajisai").text("status") == [status]


def test_a_stated_uncertainty_gives_room(correct):
    options = SECOND_SOURCES["range-against-orbit"]
    assert correct(with_range(1900), *options).text("status") == ["warning"]
    assert correct(with_range(1900), *options, "--range-sigma-km=200").text("status") == ["ok"]


def test_a_range_that_is_mended_by_hand_loses_its_doubt(correct):
    written = correct(with_range(3151.9), *SECOND_SOURCES["range-against-orbit"]).out
    assert flags(correct(written, "--model=specular")) == {"range-against-orbit"}
    assert flags(correct(written.replace("3151.9", "1575.9"), "--model=specular")) == set()


def test_a_new_station_ends_the_doubts_about_the_old_one(cli):
    cli("correct", "two-places.csv", "--stations=sites.csv", *SPHERE, "-o", "out.csv")
    assert flags(cli("correct", "out.csv", "--radius-m=2")) == {"list-disagrees"}
    assert flags(cli("correct", "out.csv", "--stations=sites.csv")) == {"list-disagrees"}
    assert flags(cli("correct", "out.csv", GARDEN)) == set()


def test_a_new_orbit_replaces_an_estimate_and_its_doubts(cli, write):
    plate = write(with_range(""))
    cli("correct", plate, GARDEN, "--height-km=1400", *SPHERE, "-o", "out.csv")
    got = cli("correct", "out.csv", "--orbit=low.tle")
    assert (got.text("range_source"), got.text("status")) == (["tle"], ["ok"])
    assert got["range_km"][0] == pytest.approx(TRUE_RANGE_KM, abs=0.5)


def test_a_flag_of_a_later_release_is_a_doubt(correct):
    written = correct(with_range(1600), *SPHERE).out.rstrip()
    got = correct(written + "from-the-future", "--model=specular")
    assert got.text("status") == ["warning"]
    assert "from-the-future" in got.rows[0]["note"]


def test_a_warning_of_release_2_about_an_orbit_is_repeated(correct, cli):
    header = (
        "time_utc,ra_deg,dec_deg,range_km,range_source,radius_m,model,dra_cosdec_arcsec,ra_corrected_deg,status,note"
    )
    row = "2024-03-15T00:55:41,89.796176,56.761104,1700,tle,1,specular,0,89.8,warning,the element set is stale"
    assert "stale" in correct(f"{header}\n{row}", "--model=lambert").rows[0]["note"]
    assert correct(f"{header}\n{row}", GARDEN, "--orbit=low.tle").text("status") == ["ok"]


@pytest.mark.parametrize("name", ["PAGEOS 1 DEB", "Pageos (H)", "ECHO 1 DEB [METAL OBJ]", "Ajisai R/B", "LAGEOS (AKM)"])
def test_a_fragment_does_not_get_its_parents_radius(correct, name):
    got = correct(with_range(4700), "--satellite", name)
    assert (got.code, "not in the catalogue" in got.err) == (2, True)


@pytest.mark.parametrize("name", ["AJISAI (EGS)", "EGS [Ajisai]", "EGP", "Ajisai (16908)"])
def test_two_names_of_one_sphere_find_it(correct, name):
    assert correct(with_range(1600), "--satellite", name)["radius_m"][0] == 1.075


@pytest.mark.parametrize(("number", "status"), [(16908, "ok"), (99999, "ok"), (16910, "warning")])
def test_a_name_with_another_objects_number_is_doubted(correct, number, status):
    text = f"time_utc,ra_deg,dec_deg,range_km,satellite,norad\n2024-03-15T00:55:41,89.8,56.8,1600,Ajisai,{number}"
    assert correct(text, "--model=specular").text("status") == [status]


def test_a_name_keeps_its_line_break(correct):
    text = 'time_utc,ra_deg,dec_deg,range_km,satellite\n2024-03-15T00:55:41,89.8,56.8,1600,"Ajisai\nrocket body"'
    assert correct(text, *SPHERE).rows[0]["satellite"].split() == ["Ajisai", "rocket", "body"]


@pytest.mark.parametrize("hours", [-7, 1, 2, 5.5, 12])
def test_the_sigma_covers_the_truth_when_the_clock_is_hours_off(cli, write, hours):
    options = ("--orbit", DATA / "precise-orbits" / "ball.tle", "--radius-m=1.075", "--model=specular")
    header, *lines = (DATA / "precise-orbits" / "ball-late.csv").read_text().splitlines()
    truth = cli("correct", write("\n".join([header, *lines])), *options)
    shift = np.timedelta64(int(hours * 60), "m")
    shifted = [f"{np.datetime64(line[:23]) + shift}{line[23:]}" for line in lines]
    got = cli("correct", write("\n".join([header, *shifted])), *options)
    assert set(got.text("status")) == {"warning"}
    size = np.hypot(got["dra_cosdec_arcsec"], got["ddec_arcsec"])
    with_true_range = size * got["range_km"] / truth["range_km"]
    assert (np.abs(size - with_true_range) < 1.1 * got["sigma_arcsec"]).all()


def test_a_tdm_says_that_it_drops_the_kind_of_direction(cli, write):
    run = cli("correct", write(with_range(4500)), "--radius-m=15", "--directions=geometric", "-o", "out.tdm")
    assert "not measured against the stars" in run.err
