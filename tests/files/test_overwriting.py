"""No input is overwritten, under whatever name the output reaches it."""

import os
import subprocess
import sys

import pytest
from helpers import CASES, CLEAN


def run_redirected(*arguments, **streams):
    return subprocess.run([sys.executable, "-m", "phasegui", *arguments], stderr=subprocess.PIPE, **streams)


@pytest.fixture
def plate(write):
    return write(CLEAN.read_bytes(), "plate.csv")


@pytest.mark.parametrize("command", ["correct", "triangulate"])
def test_the_file_behind_standard_input(plate, command):
    with plate.open("rb") as stdin:
        run = run_redirected(command, "-", "--satellite=pageos", "-o", plate, stdin=stdin)
    assert (run.returncode, b"is an input" in run.stderr) == (2, True)
    assert plate.read_bytes() == CLEAN.read_bytes()


def test_standard_output_that_is_appended_to_the_input(plate):
    with plate.open("ab") as stdout:
        assert run_redirected("correct", plate, "--satellite=pageos", stdout=stdout).returncode == 2
    assert plate.read_bytes() == CLEAN.read_bytes()


def test_a_link_or_a_detour_to_the_input(cli, plate, tmp_path):
    os.link(plate, tmp_path / "link.csv")
    for output in (tmp_path / "link.csv", tmp_path / "missing" / ".." / "plate.csv"):
        assert "is an input" in cli("correct", plate, "--satellite=pageos", "-o", output).err


@pytest.mark.parametrize(
    ("command", "option"),
    [
        *(("correct", option) for option in ("--tle", "--orbit", "--stations", "--wcs", "--reference-stars")),
        *((command, "--stations") for command in ("triangulate", "locate", "residuals")),
    ],
)
def test_a_file_that_an_option_names(cli, write, command, option):
    other = write("precious", "other.txt")
    orbit = ["--orbit", CASES / "alpha5.tle"] if command == "residuals" else []
    assert "is an input" in cli(command, CLEAN, "--satellite=pageos", *orbit, option, other, "-o", other).err
    assert other.read_text() == "precious"


def test_the_orbits_of_a_search_for_passes(cli, write):
    orbits = write((CASES / "alpha5.tle").read_bytes(), "orbits.txt")
    assert "is an input" in cli("passes", "--orbit", orbits, "--station=52,6,10", "-o", orbits).err
    assert orbits.read_bytes() == (CASES / "alpha5.tle").read_bytes()
