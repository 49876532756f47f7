import threading

import numpy as np
import pytest
from driver import CONTROL
from helpers import CLEAN, DATA, PUBLIC, SHARED, TYPED, assert_same_result, needs_shared, numbers, read_rows
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

from phasegui.gui.plates.settings_dialogs import RangeDialog, StationDialog
from phasegui.gui.shell.list_dialogs import StationsDialog
from phasegui.work.form.fields import EXAMPLE

AJISAI_TOO_FAR = """time,ra_deg,dec_deg,range_m,satellite,latitude,longitude
2026-12-23 17:50:00,3.6436,38.509,4865600,Ajisai,52.37,4.90
2026-12-23 17:50:01,3.6436,38.509,4865600,Ajisai,52.37,4.90
"""
MIXED = CLEAN.read_text() + "1967-03-14T02:11:20,abc,1,4000\n1980-03-14T02:11:20,150,1,4000\n"


def add_to(app, place):
    """`place` counts in the list beside Add to Plate, which begins with a new plate."""
    target = app["Observation"].form.target
    target.setCurrentIndex(place)
    target.activated.emit(place)
    return app.do("add")


@needs_shared
def test_real_positions_through_the_file_dialog(app, cli, tmp_path):
    path = SHARED / "reference" / "iod-37386.csv"
    app.enter(app.do("open", path)["Plates"].checklist.radius, "1\r")
    want = numbers(read_rows(path.read_text()), "phase_angle_deg")
    np.testing.assert_allclose(app.settle().column("phase_angle_deg"), want, atol=0.003)
    assert app.exported(tmp_path) == cli("correct", path, "--radius-m", 1).out


@needs_shared
def test_the_checklist_mends_an_iod_file_and_a_tried_row_gets_its_range_afresh(start, cli, tmp_path):
    app = start(PUBLIC / "iod/37386.dat")
    boxes = app["Plates"].checklist.boxes
    assert [name for name, box in boxes.items() if box.property("missing")] == ["sphere", "range", "station"]
    app.drop(PUBLIC / "stations.txt", PUBLIC / "orbits/37386.tle").enter(app["Plates"].checklist.radius, "1\r")
    assert set(app.settle().column("range_source")) == {"tle"}
    assert "NOSS" in boxes["range"].text.text()
    assert app.exported(tmp_path) == cli(*app.copied_command()).out
    app["Plates"].row.try_button.click()
    app.type(time=app.column("time_utc")[5])
    assert app.session.form.answer.row["range_source"] == "tle"
    app.type(station="4171")
    assert app.session.form.answer.row["range_km"] == pytest.approx(app.column("range_km")[5])


def test_twenty_rows_with_centre_correction_and_note_are_in_view(app):
    table = app.do("PAGEOS (simulated)").table
    for title in ("Centre RA", "Centre Dec", "dδ (″)", "Note"):
        assert table.viewport().rect().contains(table.visualRect(app.cell(19, title)))


def test_the_forms_sphere_is_offered_and_never_taken_in_silence(start, clean_rows, tmp_path):
    app = start(CLEAN)
    assert (app.column("status"), app["Plates"].borrow.isVisible()) == (["error"] * 4, True)
    assert_same_result(read_rows(app.accept_sphere().exported(tmp_path)), clean_rows)


def test_only_try_in_observation_changes_the_form_and_it_can_be_undone(start):
    app = start(CLEAN).accept_sphere()
    app.click_row(2)
    assert app.session.form.fields == EXAMPLE
    app["Plates"].row.try_button.click()
    assert app.session.form.answer.row["ra_corrected_deg"] == pytest.approx(app.column("ra_corrected_deg")[2], abs=1e-9)
    app.type(range="2000")
    assert app.column("range_km")[2] == 4763.5
    assert app.do("undo").do("undo").session.form.fields == EXAMPLE


def test_sort_filter_copy_and_summary(start, write):
    app = start(write(MIXED)).accept_sphere()
    assert app["Plates"].summary.text().startswith("5 corrected, 1 with a warning, 1 failed")
    for _ in range(2):
        app.table.sort_by(app.cell(0, "Centre RA").column())
    assert app.settle().column("line") == [5, 4, 3, 2, 7, 6]
    app.pick(app["Plates"].filter, "warning error")
    QTest.keyClick(app.table, Qt.Key.Key_A, CONTROL)
    QTest.keyClick(app.table, Qt.Key.Key_C, CONTROL)
    app.settle()
    lines = QGuiApplication.clipboard().text().splitlines()
    assert [line.split("\t")[:2] for line in lines] == [["line", "status"], ["7", "warning"], ["6", "error"]]


def test_edits_undo_and_redo(start, write):
    app = start(write(MIXED)).accept_sphere()
    app.edit_cell(4, "ra_deg", "10h30m")
    assert app.column("status")[4] == "ok"
    app.click_row(0)
    assert app.do("delete").column("line") == [3, 4, 5, 6, 7]
    assert app.do("undo").do("undo").cell(4, "ra_deg").data() == "abc"
    assert app.do("redo").cell(4, "ra_deg").data() == "10h30m"


@pytest.mark.parametrize(
    "name", [None, "clean.csv", "date-and-time.csv", "aligned.dat", "excel-german.csv", "typeset.csv"]
)
def test_the_forms_observation_joins_any_plate(start, name):
    app = start(*([TYPED / name] if name else []))
    app.session.form.replace(
        "",
        {
            "satellite": "PAGEOS",
            "time": "1967-03-14 09:14:40",
            "time_scale": "tt",
            "ra": "12.5",
            "dec": "-0:30",
            "frame": "fk4",
            "station": "39, -77, 0",
        },
    )
    want = app.session.form.answer.row
    add_to(app, 1 if name else 0).do("Plates")
    got = app.session.open_plates.shown.rows.row(-1, named=True)
    for column in ("time_utc", "frame", "range_source", "ra_corrected_deg", "dec_corrected_deg", "elevation_deg"):
        assert got[column] == pytest.approx(want[column], abs=1e-9)
    assert app.session.open_plates.row == app.table.rows.rowCount() - 1


def test_rows_are_pasted_with_or_without_a_header(app, tmp_path, clean_rows):
    own = CLEAN.read_text().replace(",", "\t")
    for text in (own, own.partition("\n")[2], (TYPED / "typeset.csv").read_text(encoding="utf-8-sig")):
        QGuiApplication.clipboard().setText(text)
        app.do("paste")
    app.accept_sphere().table.selectAll()
    app.do("copy").do("paste")
    assert_same_result(read_rows(app.exported(tmp_path)), clean_rows * 6)
    QGuiApplication.clipboard().setText("hello")
    assert "does not hold rows" in app.do("paste").complaint()


def test_an_added_observation_keeps_its_own_satellite(start):
    app = start(CLEAN).accept_sphere()
    app.type(satellite="Echo 1")
    assert add_to(app, 1).column("satellite") == ["PAGEOS"] * 4 + ["Echo 1"]
    assert app.window.isWindowModified()


def test_a_named_station_is_remembered_and_gives_an_estimate(start, write, cli, tmp_path):
    dialog = start().do("stations").dialog(StationsDialog)
    dialog.name.setText("Roof & <dome>")
    dialog.remember()
    dialog.reject()
    app = start(write("time,ra,dec,satellite\n1967-03-14 09:14:40,229.6,-0.39,PAGEOS"))
    dialog = app.do("station").dialog(StationDialog)
    dialog.station.setCurrentIndex(0)
    dialog.accept()
    assert (app.settle().column("station"), app.column("range_source")) == (["Roof & <dome>"], ["height"])
    assert cli(*app.copied_command()).out == app.exported(tmp_path)


def test_a_cancelled_correction_says_that_the_table_is_stale(start):
    app, gate = start(CLEAN), threading.Event()
    app.session.worker.run("slow", lambda _: gate.wait(), print)
    app["Plates"].borrow.click()
    app.session.worker.cancel()
    gate.set()
    assert "not up to date" in app.settle()["Plates"].notice.line.text()
    assert not app.table.isEnabled()
    app["Plates"].again.click()
    assert app.settle().column("model") == ["specular"] * 4


def test_a_delete_on_an_outdated_table_is_refused_and_not_announced(start):
    app, told = start(CLEAN), []
    app.session.told.connect(told.append)
    for _ in range(2):
        app.table.delete_selected()
    assert "not up to date" in app.settle().complaint()
    assert (len(told), app.column("line")) == (1, [3, 4, 5])


def test_an_added_observation_keeps_the_warnings_about_its_orbit(start):
    app = start(CLEAN).accept_sphere().drop(DATA / "reference" / "invented.tle")
    app.type(satellite="99001", radius="15", time="2024-06-01 03:00", range="", station="39,-77,0")
    assert "stale" in add_to(app, 1).column("note")[-1]
    assert app.column("range_source")[-1] == "tle"
    assert app.column("flags")[-1].split() == sorted(each.code for each in app["Plates"].row.findings.findings)


def test_add_to_plate_names_its_target_and_takes_a_file_only_if_it_is_chosen(start):
    app = start(CLEAN)
    target = app["Observation"].form.target

    def row_counts():
        return [item.plate.cells.height for item in app.session.open_plates.items]

    assert target.currentText() == "A new plate"
    app.do("add").do("add")
    assert (target.currentText(), row_counts()) == ("Typed plate", [4, 2])
    add_to(app, 1)
    assert (target.currentText(), row_counts()) == ("clean.csv", [5, 2])


def test_a_doubted_row_has_a_label_in_the_table_and_the_whole_text_and_remedy_in_its_card(start, write):
    app = start(write(AJISAI_TOO_FAR))
    card = app["Plates"].row
    (doubt,) = card.findings.findings
    assert app.cell(0, "Note").data() == f"⚠ {doubt.label}"
    assert doubt.cause[1:] in card.findings.text()
    assert doubt.label in app["Plates"].checklist.boxes["range"].caption.text()
    next(each for each in card.findings.buttons if each.text().startswith("Use")).click()
    assert app.settle().column("flags") == ["range-from-height", "range-against-catalogue"]
    assert app.column("size_arcsec")[0] == pytest.approx(0.087, abs=0.001)
    assert app.do("undo").column("flags") == ["range-against-catalogue"] * 2


def test_a_rows_card_shows_the_same_two_sigmas_as_the_form(app):
    in_card = app.do("PAGEOS (simulated)")["Plates"].row.headline
    app["Plates"].row.try_button.click()
    in_form = app["Observation"].result.headline
    assert f"{app.column('sigma_arcsec')[0]:.3f}″" in in_card.sigma.text() == in_form.sigma.text()
    assert f"{app.column('model_sigma_arcsec')[0]:.2g}″" in in_card.model_sigma.text() == in_form.model_sigma.text()


def test_a_stored_doubt_goes_to_the_form_and_back_and_lasts_until_its_value_is_replaced(start, write, cli, tmp_path):
    plate = write("time,ra_deg,dec_deg,satellite,radius_m\n2024-06-01 03:00,200,30,99001,15")
    output = tmp_path / "corrected.csv"
    cli("correct", plate, "--orbit", DATA / "reference" / "invented.tle", "--station", "39,-77,0", "-o", output)
    app = start(output)
    assert "old-orbit" in app.column("flags")[0]
    app["Plates"].row.try_button.click()
    assert "old-orbit" in [each.code for each in app.session.form.answer.warnings]
    assert "old-orbit" in add_to(app, 0).column("flags")[0]
    app.type(range="2000")
    assert "old-orbit" not in [each.code for each in app.session.form.answer.warnings]
    app.do("Plates").edit_cell(0, "range_km", "2000")
    assert "old-orbit" not in (app.column("flags")[0] or "")


def test_a_wrong_setting_is_shown_at_its_field_and_changes_nothing(start):
    app = start(CLEAN)
    checklist = app["Plates"].checklist
    app.enter(checklist.radius, "-1\r")
    assert checklist.radius.property("wrong")
    dialog = app.do("range").dialog(RangeDialog)
    app.enter(dialog.numbers["range_km"], "far")
    dialog.accept()
    assert "far" in dialog.settings["range_km"].field.hint.text()
    dialog.reject()
    assert not app.session.open_plates.current.history.canUndo()
