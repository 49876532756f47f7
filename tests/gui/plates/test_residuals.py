import shlex

import pytest
from driver import LEFT, choose_file
from helpers import CLEAN, DATA, read_rows
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from phasegui.gui.plates.residuals.summary_dialog import SummaryDialog
from phasegui.gui.state.edits import change_settings

EXAMPLE = "Ajisai with its orbit (simulated)"
LATE = DATA / "precise-orbits" / "ball-late.csv"
CPF = LATE.with_name("ball.cpf")


def panel_of(app):
    return app["Plates"].figures.widgets["Residuals"]


def press(dialog, text):
    (found,) = (each for each in dialog.findChildren(QPushButton) if each.text() == text)
    found.click()


def summary_of(app):
    panel_of(app).summary.click()
    return app.dialog(SummaryDialog)


@pytest.fixture
def late(app):
    app.drop(LATE, CPF)
    change_settings(app.session, "Sphere", radius_m=1.075, model="specular")
    return app.settle()


def test_the_example_opens_on_its_residuals_and_its_orbit_is_not_remembered(app):
    panel = panel_of(app.do(EXAMPLE))
    assert panel.isVisible()
    assert panel.verdict.text().startswith("Phase is seen: scale 1.0")
    assert not app.session.lists.orbits


def test_a_plate_without_an_orbit_has_no_residuals(app):
    assert app.drop(CLEAN)["Plates"].figures.choice.buttons["Residuals"].isHidden()


def test_the_remedy_for_a_late_clock_fits_it(late):
    panel = panel_of(late)
    assert "Clock seems off" in panel.verdict.text()
    assert panel.plot.part == "along"
    press(summary_of(late), "Fit Clocks")
    late.settle()
    assert panel.fit_clocks.isChecked()
    assert "clock -0.0370 s" in panel.figures.text()
    assert panel.verdict.text().startswith("Phase is seen")


def test_a_click_on_a_point_selects_its_row(late):
    plot = panel_of(late).plot
    row = panel_of(late).latest.residuals.rows.row(60, named=True)
    point = plot.scale.point(row["mjd"] % 1, row["along_arcsec"]).toPoint()
    QTest.mouseClick(plot.live.viewport(), LEFT, pos=point)
    assert late.session.open_plates.row == 60


def test_the_exported_table_is_that_of_the_copied_command(late, cli, tmp_path):
    panel_of(late).fit_clocks.click()
    dialog = summary_of(late.settle())
    choose_file(tmp_path / "out.csv")
    press(dialog, "Export Table…")
    late.settle()
    press(dialog, "Copy as Command")
    run = cli(*shlex.split(QGuiApplication.clipboard().text())[1:])
    assert read_rows((tmp_path / "out.csv").read_text(encoding="utf-8")) == run.rows
    assert run["clock_offset_s"][0] == pytest.approx(-0.037, abs=1e-4)


def test_residuals_of_another_plate_are_never_shown(late):
    panel = panel_of(late)
    late.do(EXAMPLE)
    assert len(panel.plot.index) == late.session.open_plates.shown.rows.height
    late.session.open_plates.choose(late.session.open_plates.items[0])
    assert not len(panel.plot.index)
    late.settle()
    assert len(panel.plot.index) == 90


def test_what_is_lacking_is_said(app, write):
    no_station = "\n".join(",".join(line.split(",")[:4]) for line in LATE.read_text().splitlines())
    app.drop(write(no_station, "plate.csv"), CPF)
    app["Plates"].figures.choice.buttons["Residuals"].click()
    assert "No place for the station" in panel_of(app.settle()).verdict.text()
    press(summary_of(app), "Station…")
