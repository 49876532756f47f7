"""What release 2 answered and stored. The data are never made again: see tests/data/README.md.

A later release may add columns and reword notes. The little room that it has for numbers is listed here with reasons.
"""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import DATA, read_rows, read_with_remembered_choices

import phasegui
from phasegui.files.source import Source
from phasegui.work.remembered.orbits import remembered_orbits
from phasegui.work.work_file import open_work

KEPT = DATA / "release-2"
COMMANDS = json.loads((KEPT / "commands.json").read_text(encoding="utf-8"))
BALL = {"radius_m": 15.24, "model": "specular"}

# Each gives how far a column may move, in its own unit, or in seconds for a time.
LAST_DIGITS = 1e-7  # newer Earth-orientation tables may move them
HALF_A_METRE = {
    "time_utc": 1e-4,  # the light time is part of it
    **dict.fromkeys(("x_km", "y_km", "z_km", "height_km", "range_km"), 0.0005),
    **dict.fromkeys(("miss_m", "miss_uncorrected_m", "phase_bias_m"), 0.5),
    **dict.fromkeys(("latitude_deg", "longitude_deg"), 5e-6),
    **dict.fromkeys(("convergence_deg", "sigma_arcsec"), 1e-3),
}
SEARCH_RESOLUTION = {
    **dict.fromkeys(("start_utc", "end_utc"), 0.05),
    "highest_utc": 1.0,  # the top of a pass is flat
    **dict.fromkeys(("start_azimuth_deg", "end_azimuth_deg", "min_phase_deg", "max_phase_deg"), 0.02),
    **dict.fromkeys(("max_elevation_deg", "magnitude"), 0.02),
    **dict.fromkeys(("max_correction_arcsec", "tle_age_days"), 1e-4),
}
# Release 2 took its own predicted plate for an observed one, and passed its status and note on as a stranger's.
LOST_DOUBTS = {"correct written/predicted.csv": {"status", "status_input", "note_input"}}


@pytest.fixture(autouse=True)
def as_release_2_left_it(tmp_path, monkeypatch):
    shutil.copytree(KEPT, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def room_for(command):
    if "triangulate" in command:
        return HALF_A_METRE
    return SEARCH_RESOLUTION if command.startswith("passes") and "--step" not in command else {}


def is_same(name, text, released, room):
    if text == released:
        return True
    if name.endswith("_utc") and text and released:
        return abs((np.datetime64(text) - np.datetime64(released)) / np.timedelta64(1, "s")) <= room.get(name, 0)
    try:
        return float(text) == pytest.approx(float(released), rel=1e-8, abs=room.get(name, LAST_DIGITS))
    except ValueError:
        return False


def assert_holds(rows, command):
    released = read_rows("\n".join(COMMANDS[command]["output"]))
    assert len(rows) == len(released)
    for row, old in zip(rows, released, strict=True):
        kept = [name for name in old if name not in LOST_DOUBTS.get(command, ())]
        assert [name for name in row if name in kept] == kept
        for name in set(kept) - {"note"}:
            assert is_same(name, row[name], old[name], room_for(command)), (name, row[name], old[name])


@pytest.mark.parametrize("command", COMMANDS)
def test_commands_keep_their_exit_codes_columns_and_values(cli, command):
    got = cli(*shlex.split(command))
    assert got.code == COMMANDS[command]["exit"], got.err
    assert_holds(got.rows, command)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("function", "arguments", "keywords", "command"),
    [
        (
            "correct_file",
            [],
            {"path": "east.csv", "tle": Path("orbits.tle"), "stations": ["sites.csv"], **BALL},
            "correct east.csv --tle orbits.tle --stations sites.csv --radius-m 15.24 --model specular",
        ),
        (
            "correct_file",
            [["east.csv", "west.csv"]],
            {"stations": "sites.csv", "triangulate": True, "radius_m": "15.24", "model": "specular"},
            "correct east.csv west.csv --stations sites.csv --triangulate --radius-m 15.24 --model specular",
        ),
        (
            "passes",
            ["orbits.tle", (39.03, -76.83, 45)],
            {"start": "2024-03-14", "days": 1, "radius_m": 1},
            "passes --tle orbits.tle --start 2024-03-14 --station=39.03,-76.83,45 --days 1 --radius-m 1",
        ),
        (
            "triangulate",
            ["event.csv"],
            {"directions": "stars", "output": "points.fits", **BALL},
            "triangulate event.csv --radius-m 15.24 --model specular",
        ),
    ],
)
def test_functions_give_what_the_commands_gave(function, arguments, keywords, command):
    table = getattr(phasegui, function)(*arguments, **keywords)
    rows = [{name: "" if row[name] is np.ma.masked else str(row[name]) for name in table.colnames} for row in table]
    assert_holds(rows, command)


def test_public_names_stay():
    released = {"MODELS", "Correction", "InputError", "Limits", "correct", "correct_file", "limits", "passes"}
    assert set(phasegui.__all__) >= released | {"triangulate"}
    assert all(getattr(phasegui, name) for name in phasegui.__all__)


def test_a_work_file_keeps_its_lists_and_its_search():
    workspace = open_work(Source(Path("event.phasegui"))).workspace
    assert [station.name for station in workspace.stations] == ["Roof", 'Höhe, "Nord"']
    assert [orbit.norad for orbit in workspace.orbits] == ["99001", "99002"]
    search = workspace.passes
    assert (search.satellites, search.stations, search.start) == (("99001",), workspace.stations, "2024-03-14")
    assert (search.days, search.min_elevation, search.depression, search.radius_m) == (2, 15, 12, 15.24)
    assert search.together


def test_a_work_file_keeps_the_words_of_its_doubts(cli):
    notes = cli("correct", "doubts.phasegui").text("note")
    assert "Equinox: of the plate" in notes[0]
    assert "fewer cells" in notes[1]
    assert "5 columns" in notes[2]
    assert "Earth's centre" in notes[3]


def test_remembered_orbits_are_found():
    orbits = remembered_orbits()
    assert [orbit.norad for orbit in orbits] == ["99001", "99002", "99003"]
    assert [np.degrees(orbit.inclination_rad) for orbit in orbits] == pytest.approx([87.1, 50.0, 98.8])


def test_remembered_import_choices_are_used(tmp_path):
    first = read_with_remembered_choices(tmp_path / "open.csv")[0]
    assert (first["time_utc"][:19], first["frame"]) == ("2024-03-04T08:54:40", "date")  # GPS time is 18 s ahead
    assert (first["ra_deg"], first["range_km"]) == pytest.approx((236.73136, 5000))
