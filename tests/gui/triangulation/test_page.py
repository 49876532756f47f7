import numpy as np
import pytest
from helpers import DATA

from phasegui.core.shipped import THREE_STATIONS
from phasegui.gui.plates.settings_dialogs import SphereDialog


def test_without_an_event_it_says_what_is_needed(app):
    page = app.do("PAGEOS (simulated)").turn_to("Triangulation")
    assert page.invitation.isVisible()
    assert "two or more stations" in page.invitation.text.text()


def test_the_example_shows_the_bias_and_the_four_terms(app):
    page = app.do(THREE_STATIONS)["Triangulation"]
    page.slider.setValue(10)
    page.close_up.grab()
    row, rays = page.event_shown.rows.row(10, named=True), page.close_up.rays
    assert page.point_table.currentIndex().row() == 10
    assert np.linalg.norm(rays.bias_m) == pytest.approx(row["phase_bias_m"], abs=0.01)
    assert rays.bias_m @ rays.sun > 0
    assert {"centre", "Sun", *rays.stations} <= page.close_up.labels.keys()
    assert [(size > 1) for _, size, _ in page.terms.bars] == [True] * 4


def test_its_table_is_the_command_lines(start, cli, tmp_path):
    app = start(path := DATA / "reference" / "three-stations.csv")
    dialog = app.do("sphere").dialog(SphereDialog)
    dialog.numbers["radius_m"].setText("15.24")
    dialog.model.set_value("specular")
    dialog.accept()
    want = cli("triangulate", path, "--radius-m", 15.24, "--model", "specular").out
    assert app.do("Triangulation").exported(tmp_path) == want
    assert cli(*app.do("save", tmp_path / "event").copied_command()).out == want


def test_the_kind_of_directions_is_kept_and_an_event_owns_up_to_its_points(start, tmp_path):
    app = start().do(THREE_STATIONS).do("save", tmp_path / "event")
    page = app["Triangulation"]
    assert page.table.rows.facts["status"].to_list() == ["ok"]
    app.pick(page.directions, "geometric")
    assert app.session.is_unsaved
    (event,) = page.table.rows.facts.to_dicts()
    assert (event["status"], "points: the rays miss" in event["note"]) == ("warning", True)
    app.do("save")
    again = start(tmp_path / "event.phasegui").turn_to("Triangulation")
    assert (again.directions.value(), again.points.rows.equals(page.points.rows)) == ("geometric", True)
