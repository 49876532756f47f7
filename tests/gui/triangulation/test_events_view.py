import numpy as np
import polars as pl
import pytest
from driver import CONTROL
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from simulated_events import FIVE, THREE, simulate, with_clock
from triangulation.page_parts import cells, click_cell, press

from phasegui.core.reflectance import MODELS
from phasegui.core.shipped import THREE_STATIONS
from phasegui.gui.triangulation.shown_event import model_sigma_m
from phasegui.work.editing import without_rows

EVENT = simulate(THREE, events=1, seed=1, images=30).plate
STRAY_ROW = 40


def with_stray(rows, north_arcsec):
    is_stray = pl.int_range(pl.len()) == STRAY_ROW
    return rows.with_columns(pl.col("dec_deg") + is_stray * north_arcsec / 3600)


def test_the_example_shows_the_bias_and_the_four_terms(app):
    view = app.do(THREE_STATIONS)["Triangulation"].events
    view.slider.setValue(10)
    view.close_up.grab()
    point = view.shown.rows.row(10, named=True)
    rays = view.close_up.rays
    assert view.points.currentIndex().row() == 10
    assert np.linalg.norm(rays.bias_m) == pytest.approx(point["phase_bias_m"], abs=0.01)
    assert rays.bias_m @ rays.sun > 0
    assert {"centre", "Sun", *rays.stations} <= view.close_up.labels.keys()
    assert [bar.size > 1 for bar in view.card.terms.bars] == [True] * 4
    assert [title for title, _ in view.card.figures.lines] == ["Sigma of the fit", "Sigma of the model"]


def test_the_sigma_of_the_model_is_half_the_spread_of_the_points(start, write_plate, cli):
    path = write_plate(simulate(THREE, events=1, seed=1, images=30, noise_arcsec=0).plate)
    event = start(path).turn_to("Triangulation").events.shown
    places_m = []
    for model in (name for name in MODELS if name != "mixed"):
        points = cli("triangulate", path, "--model", model)
        places_m.append([1000 * points[name][15] for name in ("x_km", "y_km", "z_km")])
    spread_m = max(np.linalg.norm(np.subtract(one, other)) for one in places_m for other in places_m)
    assert model_sigma_m(event.rays(15)) == pytest.approx(spread_m / 2, rel=0.1)


@pytest.mark.parametrize("known", [(), ("Alpha",)])
def test_an_unknown_bias_is_never_shown_as_a_number(start, write_plate, known):
    paths = [write_plate(EVENT.filter(station=name), f"{name}.csv", sphere=name in known) for name in THREE]
    view = start(*paths).turn_to("Triangulation").events
    assert {*cells(view.events, "Bias"), *cells(view.points, "Bias")} == {"not known"}
    assert view.card.terms.bars[0].text == view.card.figures.lines[1][1] == "not known"
    assert b"bias" not in view.trail.csv()
    assert view.give_sphere.isVisible()
    assert not view.moral.text()


def test_a_late_clock_has_a_label_a_whole_finding_and_a_remedy(start, write_plate):
    app = start(write_plate(with_clock(EVENT, "Bravo", 0.25)))
    page = app.turn_to("Triangulation")
    view = page.events
    assert cells(view.events, "Note") == ["⚠ a clock is off"]
    assert "Bravo's clock is 0.25 s fast" in view.card.doubts.text()
    press(view.card.doubts.buttons, "Fit Clocks")
    app.settle()
    assert page.bar.fit_clocks.isChecked()
    assert cells(view.events, "Note") == ["✓"]
    added = dict(view.card.clocks.lines)["Bravo"].partition(" ±")[0]
    assert float(added.replace("−", "-")) == pytest.approx(-0.25, abs=0.01)


def test_a_stray_is_chosen_at_once_and_does_not_flatten_the_plot(start, write_plate):
    view = start(write_plate(with_stray(EVENT, 300))).turn_to("Triangulation").events
    assert "Bravo's image at" in view.card.notes.text()
    view.looks.buttons["images"].click()
    assert view.images.chosen == STRAY_ROW
    assert cells(view.images, "Note")[STRAY_ROW] == "stray"
    assert float(cells(view.images, "North (″)")[STRAY_ROW]) == pytest.approx(300, abs=8)
    assert view.card.words.text() == f"Line {STRAY_ROW + 2} of plate.csv."
    assert view.residuals.home()[1][1] < 15

    view.residuals.clicked(view.residuals.scale.point(*view.residuals._points()[:, 3]))
    assert view.images.currentIndex().row() == 3


def test_an_image_is_left_out_as_if_the_plate_lacked_it(start, write_plate, cli, tmp_path):
    rows = with_stray(EVENT, 6)
    app = start(write_plate(rows))
    view = app.turn_to("Triangulation").events
    before = app.exported(tmp_path)
    view.looks.buttons["images"].click()
    click_cell(view.images, STRAY_ROW)
    app.settle()
    assert cells(view.images, "Note")[STRAY_ROW] == "left out"
    assert view.images.chosen == STRAY_ROW
    without = cli("triangulate", write_plate(rows.with_row_index().filter(pl.col("index") != STRAY_ROW), "less.csv"))
    assert view.shown.rows["x_km"].to_numpy() == pytest.approx(without["x_km"], abs=5e-5)

    after = app.exported(tmp_path)
    assert after != before
    assert cli(*app.do("save", tmp_path / "event").copied_command()).out == after
    assert app.do("undo").exported(tmp_path) == before
    assert start(tmp_path / "event.phasegui").do("Triangulation").exported(tmp_path) == after


def test_the_keys_leave_images_out_and_they_stay_the_same_images(start, write_plate):
    app = start(write_plate(EVENT))
    view = app.turn_to("Triangulation").events
    view.looks.buttons["images"].click()
    view.images.setFocus()
    click_cell(view.images, 10, section=1)
    QTest.keyClick(view.images, Qt.Key.Key_Down, Qt.KeyboardModifier.ShiftModifier)
    QTest.keyClick(view.images, Qt.Key.Key_Space)
    app.settle()
    assert view.shown.images.filter("is_left_out")["line"].to_list() == [12, 13]

    open_plates = app.session.open_plates
    open_plates.edit("Delete Rows", without_rows(open_plates.plate, np.array([0, 1, 10])))
    app.settle()
    assert view.shown.images.filter("is_left_out")["line"].to_list() == [13]


def test_the_chosen_event_outlasts_a_new_fit_and_sorting(start, write_plate):
    app = start(write_plate(simulate(FIVE, events=4, seed=2, images=12).plate))
    page = app.turn_to("Triangulation")
    view = page.events
    click_cell(view.events, 2)
    app.settle()
    view.slider.setValue(1)
    time = view.shown.rows["time_utc"][1][:19]
    view.events.sort_by(2)
    page.bar.fit_clocks.click()
    app.settle()
    assert (view.events.chosen, view.shown.rows["time_utc"][view.points.chosen][:19]) == (2, time)


def test_a_new_plate_brings_its_own_event_into_view(app, write_plate):
    view = app.do(THREE_STATIONS)["Triangulation"].events
    app.drop(str(write_plate(EVENT)))
    assert view.shown.stations == list(THREE)


def test_rows_are_copied_at_full_precision(app):
    view = app.do(THREE_STATIONS)["Triangulation"].events
    click_cell(view.points, 3)
    QTest.keyClick(view.points, Qt.Key.Key_C, CONTROL)
    names, values = (line.split("\t") for line in QGuiApplication.clipboard().text().splitlines())
    assert float(values[names.index("x_km")]) == pytest.approx(view.shown.rows["x_km"][3], abs=1e-8)
