import dataclasses
import json

import numpy as np
import pytest
from helpers import DATA

from phasegui import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.work import NEWER_WORK
from phasegui.core.precise_orbits import PreciseOrbit
from phasegui.files.source import Source
from phasegui.work import schema
from phasegui.work.stored_orbits import ELEMENT_SET
from phasegui.work.work_file import open_work, save_work
from phasegui.work.workspace import Work

VERSION_1 = DATA / "release-1" / "version-1.phasegui"
EVERY_VERSION = [VERSION_1, DATA / "version-2.phasegui", DATA / "release-2" / "doubts.phasegui"]
RECORDS = [json.loads(line) for line in VERSION_1.read_bytes().splitlines()]


def plain(work):
    return [vars(plate) | {"cells": plate.cells.rows(), "skipped": plate.skipped.rows()} for plate in work.plates]


def saved_and_opened(work, folder):
    save_work(work, folder / "again.phasegui")
    return open_work(Source(folder / "again.phasegui"))


@pytest.mark.parametrize("path", EVERY_VERSION, ids=lambda path: path.stem)
def test_work_comes_back_whole_in_the_present_version(path, tmp_path, cli):
    work = open_work(Source(path))
    again = saved_and_opened(work, tmp_path)
    assert (plain(again), again.workspace) == (plain(work), work.workspace)
    assert cli("correct", tmp_path / "again.phasegui").out == cli("correct", path).out


def test_the_sentences_of_version_2_become_findings():
    plates = open_work(Source(DATA / "release-2" / "doubts.phasegui")).plates
    doubts = [doubt for plate in plates for doubt in plate.layout.doubts.values()]
    assert {doubt.code for doubt in doubts} == {"earlier-doubt"}


def test_a_finding_comes_back_with_its_code_and_values(tmp_path):
    work = open_work(Source(VERSION_1))
    finding = NEWER_WORK(name="a", version=9, known=3).at("line 2")
    plate = dataclasses.replace(work.plates[0], messages=(finding,))
    (stored,) = saved_and_opened(Work((plate,), work.workspace), tmp_path).plates[0].messages
    assert (stored.kind, stored.values, stored.place) == (NEWER_WORK, finding.values, "line 2")


def test_an_orbit_that_plates_share_is_stored_once(tmp_path):
    work = open_work(Source(VERSION_1))
    seconds = np.arange(20) * 60.0
    precise = PreciseOrbit("A ball", "8820", "", True, 60000, seconds, 12_270 + np.sin([seconds] * 3))
    plates = tuple(plate.with_settings(orbits=(precise,)) for plate in work.plates)
    again = saved_and_opened(Work(plates, work.workspace), tmp_path)
    assert [plate.settings.orbits for plate in again.plates] == [(precise,), (precise,)]
    assert (tmp_path / "again.phasegui").read_text().count("A ball") == 1


def assert_stores_every_field(stored, value):
    if dataclasses.is_dataclass(value) and not isinstance(value, Finding):
        names = [each.name for each in dataclasses.fields(value) if each.name not in ("cells", "skipped")]
        assert len(stored) == len(names), type(value)
        for name in stored.keys() & names:
            assert_stores_every_field(stored[name], getattr(value, name))
    elif isinstance(value, tuple) and value:
        assert_stores_every_field(stored[0], value[0])


def test_no_field_is_left_out_of_the_schema():
    work = open_work(Source(VERSION_1))
    stored = schema.workspace(ELEMENT_SET).write(work.workspace)
    assert_stores_every_field(stored, work.workspace)
    assert_stores_every_field(stored["explore"], work.workspace.exploration)
    for plate in work.plates:
        assert_stores_every_field(schema.plate(ELEMENT_SET).write(plate), plate)


def replacements(value, new):
    """Copies of a JSON value, with each of its parts in turn replaced."""
    yield new
    for key in value if isinstance(value, dict) else range(min(len(value), 1)) if isinstance(value, list) else ():
        for part in replacements(value[key], new):
            copy = value.copy()
            copy[key] = part
            yield copy


@pytest.mark.parametrize(
    "new", [None, 10**400, 1e308, float("nan"), -7, True, "\ud800x", [], [[]], {}], ids=lambda new: repr(new)[:8]
)
def test_any_wrong_value_is_called_damaged_or_does_no_harm(new):
    refused = 0
    for number, record in enumerate(RECORDS[:5]):
        for changed in replacements(record, new):
            lines = [*RECORDS[:number], changed, *RECORDS[number + 1 :]]
            try:
                work = open_work(Source("\n".join(map(json.dumps, lines)).encode(), "a.phasegui"))
            except InputError as error:
                assert "is damaged at line" in str(error)
                refused += 1
            else:
                assert work.plates[0].job().correct(work.plates[0].cells).rows.height == 4
    assert refused > 50


def test_a_second_file_joined_to_the_first_is_not_dropped_in_silence():
    with pytest.raises(InputError, match="damaged at line 9"):
        open_work(Source(VERSION_1.read_bytes() * 2, "a.phasegui"))
