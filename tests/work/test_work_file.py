import dataclasses
import json

import pytest
from helpers import DATA

from phasegui import InputError
from phasegui.files.source import Source
from phasegui.work import schema
from phasegui.work.work_file import open_work, save_work

VERSION_1 = DATA / "release-1" / "version-1.phasegui"
RECORDS = [json.loads(line) for line in VERSION_1.read_bytes().splitlines()]


def plain(work):
    return [vars(plate) | {"cells": plate.cells.rows(), "skipped": plate.skipped.rows()} for plate in work.plates]


def test_work_comes_back_whole(tmp_path):
    work = open_work(Source(VERSION_1))
    save_work(work, tmp_path / "again.phasegui")
    again = open_work(Source(tmp_path / "again.phasegui"))
    assert (plain(again), again.workspace) == (plain(work), work.workspace)


def assert_stores_every_field(stored, value):
    if dataclasses.is_dataclass(value):
        fields = [each for name, each in vars(value).items() if name not in ("cells", "skipped")]
        assert len(stored) == len(fields), type(value)
        for pair in zip(stored.values(), fields, strict=True):
            assert_stores_every_field(*pair)
    elif isinstance(value, tuple) and value:
        assert_stores_every_field(stored[0], value[0])


def test_no_field_is_left_out_of_the_schema():
    work = open_work(Source(VERSION_1))
    assert_stores_every_field(schema.WORKSPACE.write(work.workspace), work.workspace)
    for plate in work.plates:
        assert_stores_every_field(schema.PLATE.write(plate), plate)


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
