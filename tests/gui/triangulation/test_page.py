"""What both views share: the plates that take part, the choices, and the ways out of the window."""

import threading

import polars as pl
import pytest
from helpers import DATA
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from simulated_events import THREE, simulate, with_clock
from triangulation.page_parts import cells, plate_entries, press

from phasegui.core.shipped import THREE_STATIONS
from phasegui.gui.triangulation.dialogs import SharedSphereDialog

EVENT = simulate(THREE, events=1, seed=1, images=30).plate


@pytest.fixture
def plate_of_each(write_plate):
    def write(**options):
        return [write_plate(EVENT.filter(station=name), f"{name}.csv", **options) for name in THREE]

    return write


def test_without_an_event_it_says_what_is_needed(app):
    page = app.do("PAGEOS (simulated)").turn_to("Triangulation")
    assert page.invitation.isVisible()
    assert "two or more stations" in page.invitation.text.text()
    assert page.export() is None


def test_a_refusal_offers_its_remedy(start, write_plate):
    short = simulate(THREE, events=1, seed=1, images=8, step_s=0.2).plate.filter(pl.col("station") != "Charlie")
    app = start(write_plate(with_clock(short, "Bravo", 3.0)))
    page = app.turn_to("Triangulation")
    assert "do not overlap" in page.invitation.text.text()
    press(page.remedies, "Fit Clocks")
    assert app.session.triangulation.fit_clocks


def test_its_table_is_the_command_lines(start, cli, tmp_path):
    path = DATA / "reference" / "three-stations.csv"
    app = start(path)
    app.turn_to("Triangulation").events.give_sphere.click()
    dialog = app.dialog(SharedSphereDialog)
    dialog.radius.setText("15.24")
    dialog.model.set_value("specular")
    dialog.accept()
    want = cli("triangulate", path, "--radius-m", 15.24, "--model", "specular").out
    assert app.settle().exported(tmp_path) == want
    assert cli(*app.do("save", tmp_path / "event").copied_command()).out == want


def test_one_dialog_gives_the_sphere_to_all_the_objects_plates_and_to_no_other(start, plate_of_each, write_plate):
    other = write_plate(EVENT.filter(station="Alpha").with_columns(satellite=pl.lit("Other")), "other.csv", False)
    app = start(*plate_of_each(sphere=False), other)
    page = app.turn_to("Triangulation")
    press(page.notice.buttons, "Sphere…")
    dialog = app.dialog(SharedSphereDialog)
    dialog.radius.setText("wide")
    dialog.accept()
    assert dialog.isVisible()
    assert "wide" in dialog.numbers["radius_m"].hint.text()
    dialog.radius.setText("15.24")
    dialog.accept()
    app.settle()
    assert [item.plate.settings.radius_m for item in app.session.open_plates.items] == [15.24, 15.24, 15.24, None]
    assert page.events.shown.has_bias


def test_the_plates_that_take_part_are_shown_and_chosen(start, plate_of_each, write_plate, cli, tmp_path):
    paths = plate_of_each()
    unrelated = write_plate(EVENT.filter(station="Alpha").with_columns(satellite=pl.lit("Other")), "R&D.csv")
    app = start(*paths, unrelated)
    page = app.turn_to("Triangulation")
    entries = plate_entries(page)
    assert page.bar.plates.text() == "4 Plates"
    assert entries["Bravo.csv"].text() == "Bravo.csv: 30 of 30 rows in events"
    assert entries["R&&D.csv"].text() == "R&&D.csv: no row is in an event"

    entries["R&&D.csv"].trigger()
    entries["Charlie.csv"].trigger()
    app.settle()
    assert (page.bar.plates.text(), page.bar.plate_names.text()) == ("2 of 4 Plates", "Alpha.csv, Bravo.csv")
    want = cli("triangulate", *paths[:2]).out
    assert app.exported(tmp_path) == want
    assert cli(*app.do("save", tmp_path / "two").copied_command()).out == want
    assert start(tmp_path / "two.phasegui").turn_to("Triangulation").bar.plates.text() == "2 of 4 Plates"

    assert app.do("undo")["Triangulation"].bar.plate_names.text() == "Alpha.csv, Bravo.csv, Charlie.csv"
    assert app.do("undo")["Triangulation"].bar.plates.text() == "4 Plates"


def test_with_every_plate_left_out_it_says_so(app):
    page = app.do(THREE_STATIONS)["Triangulation"]
    (entry,) = plate_entries(page).values()
    entry.trigger()
    app.settle()
    assert page.invitation.isVisible()
    assert "No plate takes part" in page.invitation.text.text()


def test_a_fault_names_its_plate(start, plate_of_each, write_plate):
    damaged = EVENT.filter(station="Alpha").head(3).with_columns(dec_deg=pl.Series(["1.5", "north", "2.5"]))
    page = start(*plate_of_each(), write_plate(damaged.with_columns(satellite=pl.lit("Other")), "damaged.csv"))
    assert "damaged.csv, line 3" in page.turn_to("Triangulation").notice.line.text()


def test_the_choices_reach_the_table_the_command_and_the_work_file(start, write_plate, cli, tmp_path):
    path = write_plate(EVENT)
    app = start(path).do("save", tmp_path / "event")
    bar = app.turn_to("Triangulation").bar
    plain_sigma_m = app["Triangulation"].events.shown.rows["sigma_m"].median()
    for number, text in ((bar.clock_sigma, "2,5"), (bar.station_sigma, "30")):
        app.enter(number, text)
        QTest.keyClick(number, Qt.Key.Key_Return)
    app.settle()
    assert app["Triangulation"].events.shown.rows["sigma_m"].median() > 1.5 * plain_sigma_m
    bar.fit_clocks.click()
    app.pick(bar.directions, "geometric")
    assert app.session.is_unsaved

    options = ("--fit-clocks", "--clock-sigma-s", 0.0025, "--station-sigma-m", 30, "--directions", "geometric")
    want = cli("triangulate", path, *options).out
    assert app.exported(tmp_path) == want
    assert cli(*app.do("save").copied_command()).out == want
    again = start(tmp_path / "event.phasegui")
    bar = again.turn_to("Triangulation").bar
    assert (bar.fit_clocks.isChecked(), bar.clock_sigma.value(), bar.station_sigma.value()) == (True, 2.5, 30)
    assert again.exported(tmp_path) == want


def test_turning_to_the_other_view_is_no_unsaved_change(app, tmp_path):
    app.do(THREE_STATIONS).do("save", tmp_path / "event")["Triangulation"].bar.views.buttons["stations"].click()
    assert app.settle()["Triangulation"].stations.isVisible()
    assert not app.session.is_unsaved


def test_a_stale_result_is_dimmed_and_cannot_be_exported(app, qtbot):
    page = app.do(THREE_STATIONS)["Triangulation"]
    page.events.points.setFocus()
    may_go_on = threading.Event()
    app.session.worker.run("Waiting", lambda _: may_go_on.wait(60))
    app.session.choose_triangulation(station_sigma_m=50.0)
    assert (page.export(), page.command_line(None)) == (None, "")
    qtbot.waitUntil(lambda: not page.events.isEnabled())
    app.session.worker.cancel()
    may_go_on.set()
    app.settle()
    assert not page.events.isEnabled()
    assert "stopped" in page.notice.line.text()

    page.again.click()
    app.settle()
    assert page.events.isEnabled()
    assert page.focusWidget() is page.events.points
    assert float(cells(page.events.events, "Sigma")[0].removesuffix(" m")) > 50


@pytest.mark.parametrize("view", ["events", "stations"])
def test_it_fits_a_small_window(start, write_plate, view):
    app = start(write_plate(with_clock(EVENT, "Bravo", 0.25), sphere=False))
    app.turn_to("Triangulation").bar.views.buttons[view].click()
    app.settle().window.resize(960, 520)
    assert app.settle().window.size().toTuple() == (960, 520)
