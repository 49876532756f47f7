from itertools import product

import numpy as np
import pytest
from driver import LEFT, hover
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

import phasegui
from phasegui.gui.drawing.sketch import bearing
from phasegui.gui.kit.theme import current_theme


def test_they_follow_what_is_known_so_far(app):
    app["Observation"].form.clear.click()
    app.type(satellite="Ajisai", station="52 N 5 E", time="2026-12-21 23:40")
    page = app.turn_to("Limits")
    assert (page.k.value(), page.depression.value()) == pytest.approx((1.234, 61.4), abs=0.1)


def test_exploring_leaves_the_observation_and_one_click_returns(app):
    page, before, k = app.turn_to("Limits"), app.result, app.session.k
    viewport, at = page.plot.live.viewport(), page.plot.scale.point
    hover(viewport, at(k, 12))
    assert f"Cursor: k {k:.2f}" in page.readout.text()
    QTest.mousePress(viewport, LEFT, pos=at(k, 12).toPoint())
    for step in (1.5, 1.3):
        QTest.qWait(20)  # pyqtgraph drops moves that come too quickly
        QTest.mouseMove(viewport, at(step, 12).toPoint())
    QTest.mouseRelease(viewport, LEFT, pos=at(1.3, 12).toPoint())
    page.slider.setValue(120)
    page.sky.grab()
    assert app.session.k == pytest.approx(1.3, abs=0.01)
    assert f"{phasegui.limits(12, app.session.k).min_phase_deg:.2f}°" in page.readout.text()
    assert (app.result, page.sky.shows_observation) == (before, False)
    page.back.click()
    assert (app.session.k, app.session.depression_deg) == (k, -app.session.form.answer.row["sun_elevation_deg"])


@pytest.mark.parametrize("k", [1.01, 1.06, 1.3, 2.5, 6.618])
def test_the_axes_follow_the_value_and_the_zoom_can_be_reset(app, k):
    page = app.turn_to("Limits")
    page.depression.setValue(10)
    page.k.setValue(k)
    (left, right), (_, top) = home = page.plot.live.box.viewRange()
    assert left <= k <= right
    assert top / 40 < phasegui.limits(10, k).min_phase_deg < top
    page.plot.live.box.scaleBy((0.5, 0.5))
    page.plot.live.box.sigRangeChangedManually.emit([True, True])
    page.plot.reset.click()
    assert page.plot.live.box.viewRange() == home


def test_a_curve_is_not_named_in_the_row_of_satellites(app):
    plot = app.turn_to("Limits").plot
    plot.grab()
    assert plot.labels["Sun 25.1° down"].center().y() > plot.labels["LCS-1"].bottom()


def test_curves_come_and_go_and_the_axes_change(app):
    page = app.turn_to("Limits")
    page.slider.setValue(60)
    for words in ("Add a Curve", "Remove the Curve for 10", "All Orbits", "Logarithmic"):
        page.menu.aboutToShow.emit()
        next(each for each in page.menu.actions() if each.text().startswith(words)).trigger()
    x, y = page.plot.live.curves[-2].getData()
    assert list(page.plot.depressions_deg) == [18, 6]
    assert 1 + 10 ** page.plot.live.box.viewRange()[0][1] > 6.7
    np.testing.assert_allclose(10**y, phasegui.limits(6, 1 + 10**x).min_phase_deg, rtol=1e-4)


@pytest.mark.parametrize(("depression", "k"), [(18, 1.2), (10, 1.66), (18, 1.04), (30, 4)])
def test_the_sky_map_and_the_side_view_agree_with_the_limit_curve(app, depression, k):
    panel, want = app.turn_to("Limits"), phasegui.limits(depression, k)
    app.session.explore(depression_deg=depression, k=k)
    field = panel.sky.field(900)
    assert (field.values[field.lit].min(), field.values[field.lit].max()) == pytest.approx(
        (want.min_phase_deg, want.max_phase_deg), abs=0.3
    )
    panel.side.grab()
    assert (-depression - bearing(panel.side.exit, panel.side.camera)) % 360 == pytest.approx(want.eq13_deg)


def test_the_sky_map_reads_out_the_observation(app):
    panel, row = app.turn_to("Limits"), app.session.form.answer.row
    app.settle()
    panel.sky.grab()
    hover(panel.sky, panel.sky.dome.place(row["azimuth_deg"], row["elevation_deg"]))
    assert f"γ {row['phase_angle_deg']:.1f}°" in panel.readout.text()
    assert f"correction {row['size_arcsec']:.2f}" in panel.readout.text()


def test_cached_pictures_are_never_stale(app):
    def pixels(plot):
        image = plot.grab().toImage().convertToFormat(QImage.Format.Format_Grayscale8)
        return (
            np.frombuffer(image.constBits().tobytes(), np.uint8)
            .reshape(image.height(), -1)[:, : image.width()]
            .astype(int)
        )

    plot = app.turn_to("Limits").plot
    for value in range(260, 450, 20):
        app.turn_to("Limits").slider.setValue(value)
        app.settle()
    shown = pixels(plot)
    for item in plot.live.scene().items():
        item.setCacheMode(item.CacheMode.NoCache)
    assert (np.abs(shown - pixels(plot)) > 140).sum() < 20


def test_the_map_of_the_correction_is_for_the_satellite_that_the_page_names(app):
    app.type(satellite="", radius="1")
    page = app.turn_to("Limits")
    page.colour.buttons["size"].click()
    for name, radius_m in (("PAGEOS", 15.24), ("Ajisai", 1.075)):
        app.pick(page.orbit, page.orbit.itemData(page.orbit.findText(name)))
        field = page.sky.field(21)
        offset_m = np.radians(field.values / 3600) * field.seen.range_km * 1000
        assert offset_m == pytest.approx(radius_m * np.sin(np.radians(field.seen.phase_deg) / 2), rel=0.01)
        page.sky.repaint()
        assert any(each.startswith(name) for each in page.sky.labels)


@pytest.mark.parametrize("size", [(960, 520), (1366, 738), (1920, 1050)])
def test_every_curve_in_view_has_a_name(app, size):
    app.window.resize(*size)
    plot = app.turn_to("Limits").plot
    for k, depression, is_logarithmic in product((None, 1.02, 1.2, 2.9, 6.6), (None, 3, 14, 50), (False, True)):
        app.session.explore(k=k, depression_deg=depression, log_axes=is_logarithmic)
        plot.grab()
        dashed, *solid = [each for each in plot.series(current_theme()) if each.kind in ("dashed", "line")]
        names = ["(13)", *(f"{each:.3g}° down" for each in plot.depressions_deg)]
        for series, name in zip([dashed, *solid], names, strict=True):
            if plot.scale.within(plot.scale.pixels(series.x, series.y)).shape[1] > 3:
                assert any(name in label for label in plot.labels), (k, depression, is_logarithmic, name)
