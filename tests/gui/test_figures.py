"""What is drawn, against the core."""

import itertools
import math
import re

import numpy as np
import pytest
from helpers import read_rows
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QMouseEvent, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import phasegui
from phasegui.gui.drawing.canvas import Canvas
from phasegui.gui.drawing.sketch import bearing
from phasegui.gui.shell.figure_files import FIGURES

PASSES = """time,ra_deg,dec_deg,range_km,satellite
1967-03-14 02:10:00,359.5,10,4000,PAGEOS
1967-03-14 02:10:20,0.0,10,4000,PAGEOS
1967-03-14 02:10:40,0.5,10,4000,PAGEOS
1967-03-14 02:10:30,1.5,11,1500,Echo 2
1967-03-15 02:10:00,2.5,12,4000,PAGEOS
"""


def hover(widget, point):
    none = Qt.MouseButton.NoButton
    event = QMouseEvent(
        QMouseEvent.Type.MouseMove, point, widget.mapToGlobal(point), none, none, Qt.KeyboardModifier.NoModifier
    )
    QApplication.sendEvent(widget, event)


def on_plot(plot, x, y):
    return QPointF(plot.graphics.mapFromScene(plot.view.mapViewToScene(QPointF(x, y))))


def has_colour(image, colour):
    pixels = np.frombuffer(image.convertToFormat(QImage.Format.Format_RGB32).constBits().tobytes(), np.uint32)
    return (pixels == colour).sum() > 30


def test_the_default_plot_is_figure_7(app):
    plot = app.window.visibility.plot
    assert (list(plot.curves), plot.view.viewRange()[0]) == ([10, 18], [1.1, 2])
    for depression, curve in plot.curves.items():
        k, drawn = curve.getData()
        e, shown = np.radians(depression), k > 1.1
        np.testing.assert_allclose(
            np.tan(np.radians(drawn[shown])), (1 - np.cos(e)) / (np.sqrt(k[shown] ** 2 - 1) - np.sin(e))
        )
    assert has_colour(plot.grab().toImage(), 0xFF0072B2)
    hover(plot.graphics.viewport(), on_plot(plot, 1.5, 10))
    assert "Cursor: k 1.50" in app.window.visibility.readout.text


def test_exploring_leaves_the_observation_and_one_click_returns(app):
    panel, before, k = app.window.visibility, app.result, app.state.k
    viewport, left = panel.plot.graphics.viewport(), Qt.MouseButton.LeftButton
    hover(viewport, on_plot(panel.plot, k, 12))
    QTest.mousePress(viewport, left, pos=on_plot(panel.plot, k, 12).toPoint())
    for step in (1.5, 1.3):
        QTest.qWait(20)  # pyqtgraph drops moves that come too quickly
        QTest.mouseMove(viewport, on_plot(panel.plot, step, 12).toPoint())
    QTest.mouseRelease(viewport, left, pos=on_plot(panel.plot, 1.3, 12).toPoint())
    panel.slider.setValue(120)
    assert app.state.k == pytest.approx(1.3, abs=0.01)
    assert f"{phasegui.limits(12, app.state.k).min_phase_deg:.2f}°" in panel.readout.text
    assert app.result == before
    panel.back.click()
    assert (app.state.k, app.state.depression_deg) == (k, -app.state.answer.row["sun_elevation_deg"])


def test_curves_come_and_go_and_the_axes_change(app):
    panel = app.window.visibility
    panel.slider.setValue(60)
    for words in ("Add a Curve", "Remove the Curve for 10", "All Orbits", "Logarithmic"):
        panel.menu.aboutToShow.emit()
        next(each for each in panel.menu.actions() if each.text().startswith(words)).trigger()
    x, y = panel.plot.curves[6].getData()
    assert list(panel.plot.curves) == [18, 6]
    assert 1 + 10 ** panel.plot.view.viewRange()[0][1] > 6.7
    np.testing.assert_allclose(10**y, phasegui.limits(6, 1 + 10**x).min_phase_deg, rtol=1e-4)


@pytest.mark.parametrize(("depression", "k"), [(18, 1.2), (10, 1.66), (18, 1.04), (30, 4)])
def test_the_sky_map_and_the_side_view_agree_with_the_limit_curve(app, depression, k):
    panel, want = app.window.visibility, phasegui.limits(depression, k)
    app.state.explore(depression_deg=depression, k=k)
    field = panel.sky.field(900)
    assert (field.values[field.lit].min(), field.values[field.lit].max()) == pytest.approx(
        (want.min_phase_deg, want.max_phase_deg), abs=0.3
    )
    panel.tabs.setCurrentIndex(1)
    panel.side.grab()
    assert (-depression - bearing(panel.side.exit, panel.side.camera)) % 360 == pytest.approx(want.eq13_deg)


def test_the_sky_map_reads_out_the_observation(app):
    panel, row = app.window.visibility, app.state.answer.row
    panel.tabs.setCurrentIndex(2)
    app.settle()
    panel.sky.grab()
    hover(panel.sky, panel.sky.place(row["azimuth_deg"], row["elevation_deg"]))
    assert f"γ {row['phase_angle_deg']:.1f}°" in panel.readout.text
    assert f"correction {row['size_arcsec']:.2f}" in panel.readout.text


@pytest.mark.parametrize(
    ("sun", "way"),
    [(("90", "0"), (-1, 0)), (("270", "0"), (1, 0)), (("0", "90"), (0, -1)), (("90", "-45"), (-0.707, 0.707))],
)
def test_the_lit_side_faces_the_sun_and_the_arrow_points_away(app, sun, way):
    app.state.set_form({"radius": "10", "ra": "0", "dec": "0", "range": "1000", "sun_ra": sun[0], "sun_dec": sun[1]})
    disc = app.window.geometry_panel.disc
    app.settle()
    image, sunward = disc.grab().toImage(), disc.light - disc.centre
    assert np.array(sunward.toTuple()) / math.hypot(*sunward.toTuple()) == pytest.approx(way, abs=1e-3)
    lit, dark = (image.pixelColor((disc.centre + sunward * side).toPoint()).lightness() for side in (1.6, -1.6))
    assert lit > 200 > 70 > dark


def test_the_trail_holds_across_0h_and_its_arrows_are_the_corrections(start, write):
    app = start(write(PASSES))
    panel = app.window.plates
    panel.figure_tabs.setCurrentIndex(2)
    trail = panel.figures.currentWidget()
    trail.grab()
    x = dict(zip(trail.drawn.index, trail.points[0], strict=True))
    assert x[0] - x[1] == pytest.approx(x[1] - x[2], rel=0.01)
    assert x[0] > x[2]  # east is left
    assert trail.arrows
    for number, arrow in trail.arrows.items():
        row = trail.drawn.rows.row(number, named=True)
        assert math.atan2(-arrow.x(), -arrow.y()) == pytest.approx(
            math.atan2(row["dra_cosdec_arcsec"], row["ddec_arcsec"]), abs=0.02
        )
    panel.one_pass.click()
    trail.grab()
    assert (app.state.shelf.shown.pass_count, list(trail.drawn.index)) == (3, [0, 1, 2])


def test_a_click_on_a_plot_selects_the_row(app):
    app.do("Echo 1 (simulated)")
    plot = app.window.plates.figures.currentWidget()
    x, y = plot.points["ddec_arcsec"].getData()
    assert list(y) == app.state.shelf.shown.rows["ddec_arcsec"].to_list()
    QTest.mouseClick(plot.graphics.viewport(), Qt.MouseButton.LeftButton, pos=on_plot(plot, x[40], y[40]).toPoint())
    assert app.table.currentIndex().row() == app.state.shelf.row == 40


@pytest.mark.parametrize("appearance", ["light", "dark"])
def test_labels_stay_apart_and_colours_follow_the_palette(app, appearance):
    panel = app.window.visibility
    app.do(appearance)
    for satellite, tab in itertools.product(("Echo 2", "PAGEOS", "Starlette", "Etalon 1"), (1, 2)):
        app.state.set_form(app.state.form | {"satellite": satellite, "range": ""})
        panel.tabs.setCurrentIndex(tab)
        app.settle()
        for view in (panel.plot, *(each for each in app.window.findChildren(Canvas) if each.isVisible())):
            assert (view.grab().toImage().pixelColor(0, 0).lightness() < 128) == (appearance == "dark")
            labels = view.labels if view is not panel.plot else view.overlay.labels | view.names.labels
            assert len(labels) >= 2
            assert not any(a.intersects(b) for a, b in itertools.combinations(labels.values(), 2))


def test_every_figure_saves_and_renders(app, tmp_path):
    app.do("dark").do("PAGEOS (simulated)")
    for number, kind in enumerate(FIGURES):
        png, svg, pdf = (tmp_path / f"{number}.{ending}" for ending in ("png", "svg", "pdf"))
        for path in (png, svg, pdf):
            app.do(kind.TITLE, path)
        drawing = QImage(*kind.PRINT_SIZE, QImage.Format.Format_RGB32)
        with QPainter(drawing) as painter:
            QSvgRenderer(str(svg)).render(painter)
        small = [
            each.scaled(24, 24, mode=Qt.TransformationMode.SmoothTransformation) for each in (QImage(str(png)), drawing)
        ]
        first, second = (
            np.frombuffer(each.convertToFormat(QImage.Format.Format_Grayscale8).constBits().tobytes(), np.uint8) * 1.0
            for each in small
        )
        assert first.max() > 250 > first.min()
        assert np.abs(first - second).mean() < 3, kind
        assert not re.search("non-scaling-stroke|clipPath", svg.read_text(encoding="utf-8"))  # viewers differ on these
        assert pdf.read_bytes().startswith(b"%PDF")
        assert b"/Font" in pdf.read_bytes()
    app.do("Least phase angle against k", tmp_path / "curves.csv")
    row = read_rows((tmp_path / "curves.csv").read_text())[0]
    assert float(row["min_phase_deg"]) == pytest.approx(phasegui.limits(10, 1.1).min_phase_deg)
    app.do("Phase angle against time", tmp_path / "phase.csv")
    assert len(read_rows((tmp_path / "phase.csv").read_text())) == app.table.rows.rowCount()


def test_cached_pictures_are_never_stale(app):
    def pixels(plot):
        image = plot.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
        return (
            np.frombuffer(image.constBits().tobytes(), np.uint8)
            .reshape(image.height(), -1)[:, : image.width()]
            .astype(int)
        )

    plot = app.window.visibility.plot
    for value in range(260, 450, 20):
        app.window.visibility.slider.setValue(value)
        app.settle()
    shown = pixels(plot)
    for item in plot.graphics.scene().items():
        item.setCacheMode(item.CacheMode.NoCache)
    assert (np.abs(shown - pixels(plot)) > 140).sum() < 20
