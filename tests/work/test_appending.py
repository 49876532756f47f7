"""An observation that joins a plate keeps its result and its doubts, and leaves the plate's rows as they were."""

import pytest
from helpers import DATA, TYPED

from phasegui.columns.choices import Choices
from phasegui.core.errors import InputError
from phasegui.core.station import Station
from phasegui.files.source import Source
from phasegui.reduction.orbit_index import OrbitIndex
from phasegui.work.appending import with_observation
from phasegui.work.editing import with_better_range
from phasegui.work.form.answer import evaluate
from phasegui.work.form.fields import EXAMPLE
from phasegui.work.overview import overview
from phasegui.work.pasting import with_pasted
from phasegui.work.plate import load_plates
from phasegui.work.plate_solution.example import TRAIL, example_plate

OLD_ORBIT = {"tle": (DATA / "reference" / "invented.tle").read_text(), "time": "2024-06-01 03:00", "range": ""}
FORMS = {
    "example": {},
    "own sphere": {"satellite": "", "radius": "2", "model": "mixed", "specular_fraction": "0.3"},
    "range from a height": {"range": "", "height_km": "4000"},
    "own uncertainties": {"radius_sigma_m": "3", "range_sigma_km": "500"},
    "azimuth and elevation": {"frame": "azel", "ra": "180", "dec": "50"},
    "Sun by hand": {"frame": "fk4", "time_scale": "tt", "sun_ra": "20", "sun_dec": "-10"},
    "old orbit": {"satellite": "99001", "radius": "15", **OLD_ORBIT},
    "impossible range": {"satellite": "Ajisai", "time": "1997-03-14 09:14:40"},
}
PLATES = ["clean.csv", "date-and-time.csv", "aligned.dat", "excel-german.csv", "typeset.csv"]
SETTINGS = {
    "a satellite": {"satellite": "PAGEOS"},
    "everything": {
        "radius_m": 7.0,
        "model": "lambert",
        "station": Station(10, 20, 30),
        "radius_sigma_m": 1.0,
        "range_sigma_km": 9.0,
        "height_km": 3000.0,
    },
}
COMPARED = ["ra_corrected_deg", "dec_corrected_deg", "sigma_arcsec", "status", "flags"]


def plate_of(name, **settings):
    (plate,) = load_plates(Source((TYPED / name).read_bytes(), name))
    return plate.with_layout(Choices()).with_settings(**settings)


@pytest.mark.parametrize("settings", SETTINGS)
@pytest.mark.parametrize("form", FORMS)
def test_both_keep_their_results(form, settings):
    answer = evaluate(EXAMPLE | FORMS[form], (), OrbitIndex([]))
    assert not answer.faults
    for name in PLATES:
        plate = plate_of(name, **SETTINGS[settings])
        expected = [*overview(plate).rows.select(COMPARED).rows(), tuple(answer.row[each] for each in COMPARED)]
        rows = overview(with_observation(plate, answer.plate)).rows.select(COMPARED).rows()
        assert rows == [pytest.approx(each, abs=1e-6) for each in expected]


@pytest.mark.parametrize("name", PLATES)
def test_a_better_range_changes_one_row_whatever_the_columns_unit(name):
    plate = plate_of(name, satellite="PAGEOS")
    expected = overview(plate).rows["range_km"].scatter(1, 4321.5)
    assert overview(with_better_range(plate, 1, "4321.5")).rows["range_km"].equals(expected)


def test_directions_do_not_mix_with_x_and_y():
    in_x_and_y = example_plate()
    rows = TRAIL.read_text(encoding="utf-8").split("\n", 1)[1]
    with pytest.raises(InputError, match="x and y"):
        with_observation(in_x_and_y, evaluate(EXAMPLE, (), OrbitIndex([])).plate)
    with pytest.raises(InputError, match="x and y"):
        with_pasted(plate_of("clean.csv"), rows)
    assert overview(with_pasted(in_x_and_y, rows)).report.corrected == 2 * in_x_and_y.cells.height
