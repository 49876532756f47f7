"""A plate's row that is tried in the form has the same result there, and never seems sounder than it is."""

import pytest

from phasegui.columns.choices import Choices
from phasegui.files.source import Source
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.work.form.answer import evaluate
from phasegui.work.form.filling import fields_of
from phasegui.work.overview import overview
from phasegui.work.plate import load_plates

NO_ORBITS = OrbitIndex([])
SOUND = {
    "time": "1967-03-14 09:14:40",
    "time_scale": "tt",
    "frame": "fk4",
    "ra_deg": "229.0",
    "dec_deg": "-0.2",
    "range_km": "4865.6",
    "range_sigma_km": "30",
    "radius_m": "15.24",
    "radius_sigma_m": "0.5",
    "orbit_height_km": "4200",
    "model": "mixed",
    "specular_fraction": "0.5",
    "latitude": "39.03",
    "longitude": "-76.83",
    "sun_ra_deg": "353.45",
    "sun_dec_deg": "-2.83",
}


def on_plate_and_in_form(**changes):
    """For the last row of a plate, in which those cells differ from the sound rows above it."""
    lines = [SOUND.keys(), *[SOUND.values()] * 3, (SOUND | changes).values()]
    (plate,) = load_plates(Source("\n".join(map(",".join, lines)).encode(), "plate.csv"))
    shown = overview(plate.with_layout(Choices()))
    return shown.rows.row(3, named=True), evaluate(fields_of(shown, 3, (), NO_ORBITS), (), NO_ORBITS)


def test_a_sound_row_keeps_its_result():
    row, answer = on_plate_and_in_form()
    assert row["status"] == answer.row["status"] == "ok"
    for column in ("ra_corrected_deg", "dec_corrected_deg", "sigma_arcsec"):
        assert answer.row[column] == pytest.approx(row[column], abs=1e-9)


@pytest.mark.parametrize("text", ["nonsense", "-999.5"])
@pytest.mark.parametrize("column", SOUND)
def test_a_spoilt_row_is_not_ok_in_the_form(column, text):
    row, answer = on_plate_and_in_form(**{column: text})
    assert bool(answer.faults or answer.warnings) == (row["status"] != "ok")


@pytest.mark.parametrize(("column", "text"), [("frame", "galactic"), ("time_scale", "sundial"), ("model", "cube")])
def test_a_refused_word_is_shown_at_its_field(column, text):
    _, answer = on_plate_and_in_form(**{column: text})
    assert text in answer.faults[column].cause
