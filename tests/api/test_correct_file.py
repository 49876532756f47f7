import json
import shlex

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation
from astropy.wcs import WCS
from helpers import CLEAN, DATA, TYPED, numbers

import phasegui

KEPT = DATA / "release-1"
COMMANDS = [
    each for each in json.loads((KEPT / "commands.json").read_text(encoding="utf-8")) if each.startswith("correct")
]


def as_call(words):
    files, options = [], {}
    words = iter(part for word in words for part in (word.split("=", 1) if word.startswith("--") else [word]))
    for word in words:
        name = word[2:].replace("-", "_")
        if not word.startswith("--"):
            files.append(word)
        elif name == "column":
            options.setdefault(name, []).append(next(words))
        else:
            options[name] = name == "list_skipped" or next(words)
    return files, options


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("command", COMMANDS)
def test_it_gives_what_the_command_gives(cli, monkeypatch, command):
    monkeypatch.chdir(KEPT)
    words = shlex.split(command)
    want, (files, options) = cli(*words), as_call(words[1:])
    if want.code == 2:
        with pytest.raises(phasegui.InputError):
            phasegui.correct_file(files, **options)
        return
    table = phasegui.correct_file(files, **options)
    assert (table.colnames, list(table["status"])) == (list(want.rows[0]), want.text("status"))
    np.testing.assert_array_equal(np.ma.filled(table["ddec_arcsec"], np.nan), want["ddec_arcsec"])
    assert (table["ddec_arcsec"].unit, table["range_km"].unit) == (u.arcsec, u.km)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "station", [(39, -77, 50), [39 * u.deg, -77 * u.deg, 0.05 * u.km], EarthLocation(lat=39, lon=-77, height=50)]
)
def test_options_may_be_numbers_and_astropy_objects(cli, tmp_path, station):
    table = phasegui.correct_file(
        CLEAN,
        radius_m=1524 * u.cm,
        station=station,
        column={"range": None},
        range_km=4.821,
        output=tmp_path / "out.csv",
    )
    want = cli("correct", CLEAN, "--radius-m=15.24", "--station=39,-77,50", "--column=range=", "--range-km=4.821e0")
    for name in ("elevation_deg", "ddec_arcsec"):
        np.testing.assert_allclose(table[name], numbers(want.rows, name), rtol=1e-8)
    assert len((tmp_path / "out.csv").read_text().splitlines()) == 5


def test_messages_are_warnings_and_questions_errors_in_a_scripts_terms():
    with pytest.warns(UserWarning, match=r"No model is given.*\(model=\)") as caught:
        phasegui.correct_file(CLEAN, radius_m=1)
    assert caught[0].filename == __file__
    with pytest.raises(phasegui.InputError, match="ra_unit='hours'"):
        phasegui.correct_file(TYPED / "hours-or-degrees.csv", satellite="pageos")
    with pytest.raises(phasegui.InputError, match="Did you mean radius_m"):
        phasegui.correct_file(CLEAN, radius=1)
    with pytest.raises(phasegui.InputError, match="does not name a file"):
        phasegui.correct_file(None)
    with pytest.raises(phasegui.InputError, match="does not name a file"):
        phasegui.correct_file(CLEAN, wcs=WCS(naxis=2))
