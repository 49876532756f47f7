"""What help() and an editor show of the public functions is whole and true."""

import datetime
import doctest
import inspect
import re

import astropy.units as u
import numpy as np
import pytest
from astropy.time import TimeDelta
from helpers import ROOT

import phasegui
from phasegui.work.commands import command_named

FUNCTIONS = [name for name in phasegui.__all__ if inspect.isfunction(getattr(phasegui, name))]
COMMAND_OF = {"correct_file": "correct"} | {name: name for name in ("passes", "triangulate", "locate", "residuals")}
UNIT_WORDS = {"km": "km", "m": "metres", "deg": "degrees", "s": "seconds"}


def described_parameters(function):
    """The words about each name in the Parameters of a numpydoc docstring."""
    section = re.search(r"Parameters\n-+\n(.*?)\n\nReturns\n-+\n", inspect.getdoc(function), re.DOTALL)[1]
    entries = re.findall(r"^(\w[\w, ]*) : .*\n((?:    .*\n?)+)", section, re.MULTILINE)
    return {name: words for names, words in entries for name in names.split(", ")}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_is_typed_and_described_with_its_unit(name):
    function = getattr(phasegui, name)
    parameters = inspect.signature(function).parameters
    described = described_parameters(function)
    assert set(described) == set(parameters)
    for keyword, parameter in parameters.items():
        assert parameter.kind is not parameter.VAR_KEYWORD
        assert parameter.annotation is not parameter.empty
        assert UNIT_WORDS.get(keyword.rpartition("_")[2], "") in described[keyword], keyword


@pytest.mark.parametrize(("name", "command"), COMMAND_OF.items())
def test_the_keywords_are_the_options_of_the_command(name, command):
    options = {each for option in command_named(command).options for each in (option.name, option.older_name) if each}
    keywords = set(inspect.signature(getattr(phasegui, name)).parameters)
    assert keywords - {"path", "output"} == options - {"files"}


@pytest.mark.filterwarnings("ignore::phasegui.PhaseguiWarning")
@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_example_gives_what_it_shows(name, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = doctest.DocTestParser().get_doctest(inspect.getdoc(getattr(phasegui, name)), {}, name, None, 0)
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted
    assert not result.failed


def starts_of_passes(**options):
    orbits = ROOT / "resources" / "simulated-orbits.tle"
    table = phasegui.passes(orbits, (39.03, -76.83, 45), satellite="PAGEOS", start="1967-03-14", **options)
    return list(table["start_utc" if "step" not in options else "time_utc"])


@pytest.mark.filterwarnings("ignore::phasegui.PhaseguiWarning")
@pytest.mark.parametrize(
    "days", [np.timedelta64(36, "h"), datetime.timedelta(hours=36), 36 * u.hour, TimeDelta(36 * u.hour)], ids=str
)
def test_a_duration_keeps_its_own_unit(days):
    assert starts_of_passes(days=days) == starts_of_passes(days=1.5) != starts_of_passes(days=3)


@pytest.mark.filterwarnings("ignore::phasegui.PhaseguiWarning")
def test_a_duration_serves_for_seconds_too_and_for_nothing_else():
    assert starts_of_passes(days=1, step=np.timedelta64(2, "m")) == starts_of_passes(days=1, step=120)
    with pytest.raises(phasegui.InputError, match="min_elevation"):
        starts_of_passes(min_elevation=np.timedelta64(20, "s"))
    with pytest.raises(phasegui.InputError, match="range_km"):
        phasegui.correct("1967-03-14 09:14:40", (10, 20), np.timedelta64(4000, "s"), satellite="PAGEOS")
