"""What several test modules need."""

import csv
import io
import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pytest

from phasegui.files.source import Source
from phasegui.work.plate import load_plates
from phasegui.work.remembered.layouts import with_remembered_layout

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT / "tests" / "data"
CASES = DATA / "cases"
TYPED = DATA / "typed"
CLEAN = TYPED / "clean.csv"
SHARED = ROOT.parent / "shared"
PUBLIC = SHARED / "public"
MAS_DEG = 1 / 3.6e6

needs_shared = pytest.mark.skipif(not PUBLIC.is_dir(), reason="other people's files are not part of the project")


def read_rows(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def reference(name):
    return read_rows((DATA / "reference" / name).read_text())


def numbers(rows, name):
    return np.array([float(row[name] or "nan") for row in rows])


def seconds(rows, name):
    """A column of times, since 2024."""
    return (np.array([row[name] for row in rows], dtype="datetime64[us]") - np.datetime64("2024")).astype(float) / 1e6


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def rows(self):
        return read_rows(self.out)

    def __getitem__(self, name):
        return numbers(self.rows, name)

    def text(self, name):
        return [row[name] for row in self.rows]


def assert_same_result(got, want, degrees=2e-9):
    assert [row["time_utc"] for row in got] == [row["time_utc"] for row in want]
    for name in ("ra_deg", "dec_deg", "ra_corrected_deg", "dec_corrected_deg"):
        np.testing.assert_allclose(numbers(got, name), numbers(want, name), rtol=0, atol=degrees, err_msg=name)
    for name in ("range_km", "dra_cosdec_arcsec", "ddec_arcsec"):
        np.testing.assert_allclose(numbers(got, name), numbers(want, name), rtol=0, atol=1e-6, err_msg=name)


def read_with_remembered_choices(path):
    """The rows of a file as the window reads them. The pinned tests reach our internals only through here."""
    plate = with_remembered_layout(load_plates(Source(path))[0])
    return plate.job().correct(plate.cells).rows.to_dicts()


def words_of_command(command, for_windows=os.name == "nt"):
    """What a program gets from the shell. For Windows this follows Command Prompt, and then Microsoft's C runtime."""
    if not for_windows:
        return shlex.split(command)
    parts = command.split('"')
    for outside in parts[::2]:
        assert not re.search(r"[&|<>]|(?<!\^)%", outside.replace("--%", "")), f"the shell would act on {outside}"
    parts[::2] = [outside.replace("^%", "%") for outside in parts[::2]]
    words = [None]
    is_quoted = False
    for backslashes, quotes, other in re.findall(r'(\\*)("+)|(.)', '"'.join(parts), re.DOTALL):
        if other == " " and not is_quoted:
            words.append(None)
            continue
        text = other + "\\" * (len(backslashes) // 2) + '"' * (len(backslashes) % 2)
        left = len(quotes) - len(backslashes) % 2
        while left:
            is_doubled = is_quoted and left > 1
            text += '"' * is_doubled
            is_quoted = is_doubled or not is_quoted
            left -= 1 + is_doubled
        words[-1] = (words[-1] or "") + text
    return [word for word in words if word is not None]
