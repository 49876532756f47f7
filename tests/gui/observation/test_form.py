import math

import numpy as np
import pytest
from driver import paste
from helpers import DATA
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

import phasegui
from phasegui.text.angles import format_hours
from phasegui.work.form.fields import BLANK, EXAMPLE

TLE = DATA / "release-1" / "ball.tle"
AJISAI = {
    "satellite": "Ajisai",
    "station": "52.37 N 4.90 E",
    "time": "2026-12-23 17:50",
    "ra": "3.6436",
    "dec": "38.509",
}


def test_it_opens_on_a_visible_example_with_four_parts_in_view(app):
    page, row = app["Observation"], app.session.form.answer.row
    assert (row["status"], row["sunlit_fraction"]) == ("ok", 1)
    for part in (page.form, page.disc, page.result, page.plot):
        assert part.visibleRegion().boundingRect().size() == part.size()


def test_the_reports_worked_check_typed_in(app):
    app["Observation"].form.clear.click()
    app.type(radius="15.24", ra="100", dec="35", range="4500", sun_ra="20", sun_dec="-10")
    assert "dα +0.43" in app.result
    app.pick(app["Observation"].form.model, "specular")
    assert "+0.121" in app.result


def test_the_result_follows_typing_and_copies_in_full(app, cli):
    app.type(satellite="echo 2", ra="15 20 00", range="1500,5")
    want = phasegui.correct(EXAMPLE["time"], (230, -(23 * 60 + 14.29) / 3600), 1500.5, satellite="Echo 2")
    assert format_hours(want.ra_corrected_deg, 3)[:-2] in app.result
    assert app.field("ra").hint.text() == "15h 20m 00.000s = 230.00000°"
    app["Observation"].result.copy_button.click()
    assert all(each in QGuiApplication.clipboard().text() for each in (f"{want.dec_corrected_deg:.9f}", "1500,5"))


@pytest.mark.parametrize(
    ("field", "text", "words"),
    [
        ("dec", "95", "90"),
        ("ra", "15:61:00", "minutes"),
        ("time", "1967-03-14 09:75", "minutes"),
        ("station", "39,", "atitude"),
        ("radius", "0", "above 0"),
    ],
)
def test_a_field_turns_red_once_it_is_left_and_nothing_moves(app, field, text, words):
    fields, card = app["Observation"].form.fields, app["Observation"].result
    places = [each.widget.mapTo(app.window, QPoint()) for each in fields.values() if each.widget.isVisible()]
    fields[field].widget.setFocus()
    app.enter(fields[field].edit, text)
    assert not fields[field].widget.property("wrong")
    assert (card.subtitle.text(), card.headline.isEnabled(), card.copy_button.isEnabled()) == (
        "out of date",
        False,
        False,
    )
    QTest.keyClick(app.window.focusWidget(), Qt.Key.Key_Tab)
    app.settle()
    assert fields[field].widget.property("wrong")
    assert words in fields[field].hint.text()
    assert places == [each.widget.mapTo(app.window, QPoint()) for each in fields.values() if each.widget.isVisible()]


def test_what_is_left_of_the_example_is_marked_and_cleared_in_one_click(app):
    form = app["Observation"].form

    def marked():
        return {name for name, field in form.fields.items() if field.widget.property("example")}

    assert (marked(), form.clear_example.isVisible()) == (set(), False)
    app.type(**AJISAI)
    assert marked() == {"range"}
    assert "example" in app.field("range").hint.text()
    form.clear_example.click()
    assert app.session.form.fields == BLANK | AJISAI
    assert (marked(), form.clear_example.isVisible()) == (set(), False)
    form.undo.click()
    assert marked() == {"range"}


def test_a_range_that_the_satellite_cannot_have_is_doubted_and_replaced_in_one_click(app):
    card = app["Observation"].result
    app.type(**AJISAI)
    assert "✓" not in app.result
    assert app.session.form.answer.row["sigma_arcsec"] > 0.087 - 0.0275 - 0.001
    assert app.session.form.known.k == pytest.approx(1 + 1488 / 6371, abs=0.005)  # the limits are still Ajisai's
    next(each for each in card.warnings.buttons if each.text() == "Use 1528.5 km").click()
    assert app.session.form.answer.row["size_arcsec"] == pytest.approx(0.087, abs=0.001)
    assert [each.code for each in card.warnings.findings] == ["range-from-height"]


def test_a_remedy_without_a_value_leads_to_its_field(app):
    app.type(range="")
    next(each for each in app["Observation"].result.warnings.buttons if "Height" in each.text()).click()
    assert app.field("height_km").widget.hasFocus()


def test_the_result_shows_both_sigmas(app):
    card = app["Observation"].result
    sizes = [size for title, size, _ in card.bars.bars if title in phasegui.MODELS[:5]]
    assert card.headline.sigma.text().startswith("± 0.006″")
    assert card.headline.model_sigma.text().startswith(f"± {np.ptp(sizes) / 2:.2g}″")


def test_an_empty_form_is_no_error_and_clear_can_be_undone(app):
    form = app["Observation"].form
    form.clear.click()
    assert not any(each.widget.property("wrong") for each in form.fields.values())
    assert "The correction needs" in app.result
    form.undo.click()
    assert app.session.form.fields == EXAMPLE


def test_a_pasted_pair_fills_both_fields(app):
    paste(app.field("ra").edit, "15h20m30s −01°30′30″")
    assert (app.field("ra").edit.text(), app.field("dec").edit.text()) == ("15h20m30s", "−01°30′30″")


def test_a_pasted_orbit_gives_a_range_that_follows_the_time(app):
    paste(app.field("range").edit, TLE.read_text())
    ranges = set()
    for text in ("2024-03-14 01:00", "2024-03-14 01:05"):
        app.type(radius="1", time=text)
        assert (app.field("range").edit.text(), app.session.form.answer.row["range_source"]) == ("", "tle")
        ranges.add(app.field("range").edit.placeholderText())
    assert len(ranges) == 2
    assert "In use: orbit" in app["Observation"].form.more.text()


def test_now_and_a_place_with_no_height(app):
    app.type(time="now", station="39.03 N 76.83 W")
    assert abs(np.datetime64(app.session.form.answer.row["time_utc"]) - np.datetime64("now")) < np.timedelta64(60, "s")
    assert app.field("station").hint.text().startswith("39.03° N, 76.83° W, 0 m")


def test_azimuth_and_elevation_give_the_same_correction_in_their_own_terms(app):
    before = app.session.form.answer.row
    app["Observation"].form.terms.buttons["azel"].click()
    assert float(app.field("dec").edit.text()) == pytest.approx(before["elevation_deg"])
    assert app.session.form.answer.row["ra_corrected_deg"] == pytest.approx(before["ra_corrected_deg"], abs=3e-8)
    assert "elevation" in app["Observation"].result.sum.accessibleDescription().lower()


def test_all_models_stand_side_by_side(app):
    row, bars = app.session.form.answer.row, {each[0]: each[1] for each in app["Observation"].result.bars.bars}
    for model in phasegui.MODELS[:5]:
        want = phasegui.correct(row["time_utc"], (row["ra_deg"], row["dec_deg"]), 4865.6, radius_m=15.24, model=model)
        assert bars[model] == pytest.approx(want.offset_m / 4865.6e3 * 206264.806)


def test_estimates_and_impossible_sights_are_flagged(app):
    app.type(range="", station="39.03, 76.83, 45")
    assert "estimate" in app.result
    assert "sign of the longitude" in app.result


def test_the_outline_models_are_explained(app):
    app.pick(app["Observation"].form.model, "diffuse")
    assert "centre of brightness" in app.result


def test_a_decimal_comma_locale_changes_nothing(start):
    usual = start().result
    QLocale.setDefault(QLocale("de_DE"))
    try:
        app = start()
        assert app.result == usual
        for text in ("1,25", "1.25"):
            app.enter(app.turn_to("Limits").k.lineEdit(), text)
            assert app.session.k == 1.25
    finally:
        QLocale.setDefault(QLocale.c())


def test_tab_goes_down_the_form(app):
    seen, order = (
        [],
        ["Satellite", "Model", "Time", "Right ascension", "Declination", "Station", "Add to Plate", "Copy"],
    )
    app.field("satellite").widget.setFocus()
    for _ in range(22):
        seen.append(app.window.focusWidget().accessibleName())
        QTest.keyClick(app.window.focusWidget(), Qt.Key.Key_Tab)
    assert [name for name in dict.fromkeys(seen) if name in order] == order


@pytest.mark.parametrize(
    ("sun", "way"),
    [(("90", "0"), (-1, 0)), (("270", "0"), (1, 0)), (("0", "90"), (0, -1)), (("90", "-45"), (-0.707, 0.707))],
)
def test_the_lit_side_faces_the_sun_and_the_arrow_points_away(app, sun, way):
    app.session.form.replace(
        "", {"radius": "10", "ra": "0", "dec": "0", "range": "1000", "sun_ra": sun[0], "sun_dec": sun[1]}
    )
    disc = app["Observation"].disc
    app.settle()
    image, sunward = disc.grab().toImage(), disc.light - disc.centre
    assert np.array(sunward.toTuple()) / math.hypot(*sunward.toTuple()) == pytest.approx(way, abs=1e-3)
    lit, dark = (image.pixelColor((disc.centre + sunward * side).toPoint()).lightness() for side in (1.6, -1.6))
    assert lit > 200 > 70 > dark


def test_the_plot_is_figure_7(app):
    plot = app["Observation"].plot
    plot.grab()
    app.qtbot.waitUntil(lambda: bool(plot.live.curves))
    plot.grab()
    assert plot.live.box.viewRange() == [[1.1, 2], [0, 20]]
    assert {"Sun 10° down", "Sun 18° down", "2.7°", "0.8°"} <= plot.labels.keys()
    for e, curve in zip(np.radians([10, 18]), plot.live.curves, strict=True):
        k, drawn = np.array(curve.getData())[:, curve.getData()[0] > 1.1]
        np.testing.assert_allclose(np.tan(np.radians(drawn)), (1 - np.cos(e)) / (np.sqrt(k**2 - 1) - np.sin(e)))


def test_a_declination_in_degrees_and_minutes_leaves_the_ra_alone(app):
    app.type(ra="22 25 05.2", dec="+23 41")
    row = app.session.form.answer.row
    assert (row["ra_deg"], row["dec_deg"]) == pytest.approx((336.271667, 23 + 41 / 60))
