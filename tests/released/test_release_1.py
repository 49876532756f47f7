"""What release 1 answered and stored. The data are never made again: see tests/data/README.md."""

import inspect
import json
import shlex
import shutil
import tomllib

import numpy as np
import pytest
from helpers import DATA, ROOT, numbers, read_rows, read_with_remembered_choices

import phasegui

KEPT = DATA / "release-1"
COMMANDS = json.loads((KEPT / "commands.json").read_text(encoding="utf-8"))
CALLS = [json.loads(line) for line in (KEPT / "calls.jsonl").read_text().splitlines()]
# Newer Earth-orientation tables may move the last digits.
WITHIN = {"rel": 1e-8, "abs": 1e-7}
# Release 1 trusted these rows' ranges. But Echo 2 cannot be 4,800 km away, and the last row is over 2° from its orbit.
# A doubted range now widens the sigma to cover the truth, so that one column has a test of its own.
SIGMA_WAS_TOO_SMALL = "correct version-1.phasegui"


@pytest.fixture(autouse=True)
def as_release_1_left_it(tmp_path, monkeypatch):
    shutil.copytree(KEPT, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def is_same(text, released):
    try:
        return float(text) == pytest.approx(float(released), **WITHIN)
    except ValueError:
        return text == released


def assert_holds(rows, released, corrected=()):
    """A later release may add columns, and word its notes better."""
    assert len(rows) == len(released)
    for row, old in zip(rows, released, strict=True):
        assert [name for name in row if name in old] == list(old)
        for name in old.keys() - {"note", *corrected}:
            assert is_same(row[name], old[name]), (name, row[name], old[name])


@pytest.mark.parametrize("command", COMMANDS)
def test_commands_keep_their_exit_codes_columns_and_values(cli, command):
    got, want = cli(*shlex.split(command)), COMMANDS[command]
    assert got.code == want["exit"], got.err
    corrected = ["sigma_arcsec"] if command == SIGMA_WAS_TOO_SMALL else []
    assert_holds(got.rows, read_rows("\n".join(want["output"])), corrected)


def test_the_sigma_of_a_doubted_range_now_covers_the_likely_error(cli):
    got = cli(*shlex.split(SIGMA_WAS_TOO_SMALL))
    released = numbers(read_rows("\n".join(COMMANDS[SIGMA_WAS_TOO_SMALL]["output"])), "sigma_arcsec")
    assert (got["sigma_arcsec"][:5] > 10 * released[:5]).all()
    correction = np.hypot(got["dra_cosdec_arcsec"], got["ddec_arcsec"])[:4]
    at_echo_2s_greatest_range = correction * got["range_km"][:4] / 2346
    assert (got["sigma_arcsec"][:4] > at_echo_2s_greatest_range - correction).all()


@pytest.mark.parametrize("option", ["-o", "--output"])
@pytest.mark.parametrize(
    "ending", ["csv", "txt", "xlsx", "ecsv", "fits", "fit", "fts", "vot", "votable", "xml", "tdm", "kvn"]
)
def test_every_ending_is_written_and_read_back(cli, option, ending):
    assert cli("correct", "plate.csv", option, f"new.{ending}").code == 1
    want = read_rows("\n".join(COMMANDS["correct plate.csv"]["output"]))
    got = cli("correct", f"new.{ending}")
    assert got["ra_corrected_deg"][:2] == pytest.approx([float(row["ra_corrected_deg"]) for row in want[:2]], abs=2e-9)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("call", CALLS, ids=lambda call: str(call["arguments"]))
def test_calls_keep_their_answers(call):
    got = getattr(phasegui, call["function"])(*call["arguments"], **call["keywords"])
    assert isinstance(got, phasegui.Correction if call["function"] == "correct" else phasegui.Limits)
    for name, want in call["answer"].items():
        if isinstance(want, str):
            assert getattr(got, name) == want
        else:
            value = getattr(got, name)
            assert isinstance(value, float) == isinstance(want, float)
            assert np.shape(value) == np.shape(want) or np.size(value) == np.size(want) == 0
            np.testing.assert_allclose(np.ravel(value), np.ravel(want), rtol=1e-9, atol=1e-9, err_msg=name)


def test_public_names_and_arguments_stay():
    assert set(phasegui.__all__) >= {"MODELS", "Correction", "InputError", "Limits", "correct", "limits"}
    assert phasegui.MODELS[:6] == ("diffuse", "specular", "uniform", "lambert", "lommel-seeliger", "mixed")
    assert issubclass(phasegui.InputError, ValueError)
    assert list(inspect.signature(phasegui.correct).parameters)[:3] == ["time", "direction", "range_km"]
    assert list(inspect.signature(phasegui.limits).parameters)[:2] == ["depression_deg", "k"]
    assert tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]["phasegui"] == "phasegui.cli:main"


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("Roof", "39.03,-76.83,45"),
        ("0433", "-33.9406,18.5129,10"),
        ('Höhe, "Nord"', "47.8,11.02,940"),
        ("#2 dome", "1.5,254.47,-3"),
        ("average", "10,20,0"),
        ("NA", "11,21,0"),
        ("=x", "-0.00001,0.00001,0"),
    ],
)
def test_remembered_stations_are_found(cli, name, place):
    by_name, by_place = (cli("correct", "plate.csv", f"--station={each}") for each in (name, place))
    assert by_name.text("elevation_deg")[0]
    assert by_name.text("elevation_deg") == by_place.text("elevation_deg")


def test_remembered_import_choices_are_used(tmp_path):
    first = read_with_remembered_choices(tmp_path / "bare.csv")[0]
    assert (first["time_utc"][:16], first["frame"]) == ("1967-04-03T09:14", "fk4")
    assert float(first["time_utc"][17:]) == pytest.approx(40 - 32.184 - 5.5, abs=0.1)
    assert (first["ra_deg"], first["range_km"]) == pytest.approx((15.3067 * 15, 4865.5))
