"""From x and y to corrected directions, in the window."""

import numpy as np
import polars as pl
import pytest
from astropy.io import fits
from driver import choose_file
from helpers import DATA, assert_same_result, read_rows

from phasegui.gui.plates.plate_solution.dialog import SolutionDialog
from phasegui.gui.plates.plate_solution.stars_dialog import StarsDialog
from phasegui.work.plate_solution.example import STARS, TRAIL

WIDE = DATA / "plate_solution"
HEADER = {
    "CTYPE1": "RA---TAN", "CTYPE2": "DEC--TAN", "CRVAL1": 150.0, "CRVAL2": 40.0, "CRPIX1": 100.0, "CRPIX2": 50.0,
    "CDELT1": -1e-3, "CDELT2": 1e-3, "DATE-OBS": "2024-03-01T12:00:00", "EXPTIME": 2.0,
}  # fmt: skip


@pytest.fixture
def image(tmp_path):
    fits.PrimaryHDU(np.zeros((100, 200), dtype=np.uint8), fits.Header(HEADER)).writeto(tmp_path / "image.fits")
    return tmp_path / "image.fits"


@pytest.fixture
def one_place(write):
    return write("x,y,satellite,range_km\n100.0,50.0,PAGEOS,4500\n", "place.csv")


def item(app):
    return app.session.open_plates.shown.checklist["solution"]


def plate_view(app):
    figures = app["Plates"].figures
    figures.choice.buttons["Plate"].click()
    app.settle()
    figures.current.grab()
    return figures.current


def test_the_box_leads_from_a_bare_table_to_results(start):
    app = start(TRAIL)
    mends = app["Plates"].checklist.solution
    assert item(app).state == "missing"
    assert mends.load.isVisible()
    app.drop(STARS)
    assert len(app.session.open_plates.items) == 1
    assert item(app).text == "mount not known"
    mends.mounts["fixed"].click()
    app.settle()
    assert item(app).state == "done"
    assert item(app).text.startswith("99 stars, order 3")
    assert set(app.column("status")) == {"ok"}


def test_a_plate_of_directions_has_no_box_and_no_view(app):
    app.do("PAGEOS (simulated)")
    assert not app["Plates"].checklist.boxes["solution"].isVisible()
    assert not app["Plates"].figures.choice.buttons["Plate"].isVisible()


def test_a_header_may_come_with_its_plate_or_after_it(app, image, one_place):
    app.drop(image)
    assert "no plate in x and y" in app.complaint()
    app.drop(image, one_place)
    assert app.column("ra_deg") == pytest.approx([150])
    assert app.column("time_utc") == ["2024-03-01T12:00:01.000"]
    app.drop(one_place)
    choose_file(image)
    app["Plates"].checklist.solution.load.click()
    app.settle()
    assert item(app).text == "image.fits"
    assert plate_view(app).picture.size == (200, 100)


def test_a_click_leaves_a_star_out_and_can_be_undone(app):
    app.do("example_in_x_and_y")
    view = plate_view(app)
    before = app.column("ra_deg")
    assert len(view.arrows) == 99
    view.clicked(view.scale.point(*view.picture.stars.places[:, 0]))
    app.settle()
    assert item(app).text.startswith("98 stars")
    assert app.column("ra_deg") != before
    app.do("undo")
    assert app.column("ra_deg") == before
    view.clicked(view.scale.point(*view.picture.places[:, view.picture.rows == 5][:, 0]))
    assert app.session.open_plates.row == 5


def test_an_arrow_points_from_the_measured_place_to_the_catalogues(start, write):
    stars = pl.read_csv(STARS, comment_prefix="#")
    stars[10, "y_mm"] -= 0.02
    app = start(TRAIL, write(stars.write_csv(), "stars.csv"))
    app["Plates"].checklist.solution.mounts["fixed"].click()
    app.settle()
    along_x, along_y = plate_view(app).picture.solution.residual_vectors[:, 10]
    assert along_y == pytest.approx(0.02 / 450 * 206265, abs=1.5)
    assert abs(along_x) < 1.5


def test_the_work_file_and_the_copied_command_give_the_same_rows(start, cli, tmp_path):
    stars = tmp_path / "stars.csv"
    stars.write_bytes(STARS.read_bytes())
    app = start(TRAIL, stars)
    app.do("solution")
    dialog = app.dialog(SolutionDialog)
    dialog.choices["mount"].set_value("fixed")
    dialog.choices["plate_order"].set_value("4")
    dialog.accept()
    view = plate_view(app.settle())
    view.clicked(view.scale.point(*view.picture.stars.places[:, 0]))
    shown = read_rows(app.settle().exported(tmp_path))
    assert item(app).text.startswith("98 stars, order 4")
    assert_same_result(cli(*app.copied_command()).rows, shown)
    app.do("save", tmp_path / "work.phasegui")
    stars.unlink()
    assert_same_result(cli("correct", tmp_path / "work.phasegui").rows, shown)
    assert item(start(tmp_path / "work.phasegui")) == item(app)


def test_a_work_file_keeps_a_header(start, cli, image, one_place, tmp_path):
    start(one_place, image).do("save", tmp_path / "work.phasegui")
    image.unlink()
    assert cli("correct", tmp_path / "work.phasegui")["dec_deg"] == pytest.approx([40])


def test_an_open_question_about_the_stars_is_asked(start, write):
    stars = pl.read_csv(WIDE / "wide-stars.csv").with_columns(x_old=pl.col("x") + 1, y_old=pl.col("y"))
    app = start(WIDE / "wide-trail.csv").drop(write(stars.write_csv(), "stars.csv"))
    dialog = app.dialog(StarsDialog)
    assert "several pairs" in dialog.verdict.text()
    dialog.columns["x"].set_value("x")
    dialog.accept()
    assert len(app.settle().session.open_plates.plate.settings.reference_stars) == 160


def test_a_plate_with_both_is_read_for_x_and_y_while_it_has_a_solution(start, write, image):
    app = start(write("time_utc,x,y,ra_deg,dec_deg\n2024-03-01T12:00:01,100,50,30.5,20.5\n"))
    assert app.column("ra_deg") == [30.5]
    dialog = app.do("solution").dialog(SolutionDialog)
    choose_file(image)
    dialog.load.click()
    assert app.settle().column("ra_deg") == pytest.approx([150])
    dialog.remove.click()
    assert app.settle().column("ra_deg") == [30.5]
    app.enter(dialog.stars_time, "teatime")
    dialog.accept()
    assert "teatime" in dialog.time_hint.text()
    dialog.reject()


@pytest.mark.parametrize("example", ["example_in_x_and_y", "Ajisai with its orbit (simulated)"])
def test_the_example_of_one_station_leaves_the_triangulation_page(app, example):
    app.do("Triangulation").do(example)
    assert app.window.pages.title == "Plates"


def test_the_points_follow_the_axes_when_the_stars_change_the_plates_shape(start):
    app = start(WIDE / "wide-trail.csv")
    view = plate_view(app)
    app.drop(WIDE / "wide-stars.csv")
    assert view.live.box.geometry() == view.scale.box


def test_the_buttons_for_the_mount_are_whole(start):
    app = start(WIDE / "wide-trail.csv", WIDE / "wide-stars.csv")
    for each in app["Plates"].checklist.solution.mounts.values():
        assert each.width() >= each.minimumSizeHint().width()
