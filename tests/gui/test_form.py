import pytest
from driver import CONTROL
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractSlider, QAbstractSpinBox, QComboBox, QLineEdit, QScrollBar

import phasegui
from phasegui.core.shipped import RESOURCES
from phasegui.text.angles import format_hours


def test_it_opens_on_a_visible_example_with_four_parts_in_view(app):
    window = app.window
    assert (app.state.answer.row["status"], app.state.answer.row["sunlit_fraction"]) == ("ok", 1)
    assert "phasegui" in window.frame.windowTitle()
    app.do("PAGEOS (simulated)")
    assert window.frame.minimumSizeHint().width() <= 1366
    assert window.frame.minimumSizeHint().height() <= 700
    for part in (
        window.form,
        window.geometry_panel.disc,
        window.result,
        window.visibility.plot.graphics.viewport(),
        app.table.viewport(),
    ):
        assert part.visibleRegion().boundingRect().size() == part.size()


@pytest.mark.parametrize("path", sorted((RESOURCES / "examples").iterdir()), ids=lambda path: path.stem)
def test_the_examples_are_simulated_and_visible(cli, path):
    got = cli("correct", path)
    assert "Simulated" in path.read_text().splitlines()[0]
    assert set(got.text("status")) == {"ok"}
    assert got["sun_elevation_deg"].max() < -18


def test_the_reports_worked_check_typed_in(app):
    app.state.set_form({})
    app.type(radius="15.24", ra="100", dec="35", range="4500", sun_ra="20", sun_dec="-10")
    assert "dα +0.43062″" in app.result
    app.pick(app.window.form.inputs["model"], "specular")
    assert "+0.12119″" in app.result


def test_the_result_follows_typing_and_matches_the_api(app):
    app.type(satellite="echo 2", ra="15 20 00", range="1500,5")
    want = phasegui.correct("1967-03-14 09:14:40", (230, -(23 * 60 + 18.3) / 3600), 1500.5, satellite="Echo 2")
    assert format_hours(want.ra_corrected_deg) in app.result
    assert app.window.form.notes["ra"].text() == "15h 20m 00.000s = 230.00000°"
    app.window.result.copy_button.click()
    assert f"{want.dec_corrected_deg:+.9f}°" in QGuiApplication.clipboard().text()


@pytest.mark.parametrize(
    ("field", "text", "words"),
    [
        ("dec", "95", "outside"),
        ("time", "1967-03-", "not a real date"),
        ("satellite", "<b>Echo 3", '"<b>Echo 3" is not in'),
        ("station", "39,", "latitude"),
        ("radius", "0", "above 0"),
    ],
)
def test_a_wrong_field_says_why_and_withdraws_the_result(app, field, text, words):
    app.type(**{field: text})
    assert words in app.window.form.notes["radius" if field == "satellite" else field].text()
    assert app.result.startswith("No result")
    assert words in app.result
    assert not app.window.result.copy_button.isEnabled()


def test_a_pasted_pair_fills_both_fields(app):
    inputs = app.window.form.inputs
    QGuiApplication.clipboard().setText("15h20m30s −01°30′30″")
    inputs["ra"].selectAll()
    QTest.keyClick(inputs["ra"], Qt.Key.Key_V, CONTROL)
    assert (inputs["ra"].text(), inputs["dec"].text()) == ("15h20m30s", "−01°30′30″")


def test_all_models_stand_side_by_side(app):
    for model in phasegui.MODELS[:5]:
        row = app.state.answer.row
        want = phasegui.correct(row["time_utc"], (row["ra_deg"], row["dec_deg"]), 4865.5, radius_m=15.24, model=model)
        assert f"{want.offset_m / 4865.5e3 * 206264.806:.4f}″\t{model}" in app.result


def test_estimates_and_impossible_sights_are_flagged(app):
    app.type(range="", station="39.03, 76.83, 45")
    assert "estimate" in app.result
    assert "sign of the longitude" in app.result


def test_a_decimal_comma_locale_changes_nothing(start):
    usual = start().result
    QLocale.setDefault(QLocale("de_DE"))
    try:
        app = start()
        assert app.result == usual
        for text in ("1,25", "1.25"):
            app.enter(app.window.visibility.k.lineEdit(), text)
            assert app.state.k == 1.25
    finally:
        QLocale.setDefault(QLocale.c())


def test_every_control_has_a_name_and_takes_the_keyboard(app):
    app.do("PAGEOS (simulated)")
    for kind in (QLineEdit, QComboBox, QAbstractButton, QAbstractSpinBox, QAbstractSlider):
        for control in app.window.findChildren(kind):
            part_of_another = isinstance(control, QScrollBar) or control.parent().inherits("QTabBar")
            if control.isVisible() and not part_of_another and not isinstance(control.parent(), QAbstractSpinBox):
                assert control.accessibleName()
                assert control.focusPolicy() & Qt.FocusPolicy.TabFocus


def test_tab_goes_down_the_form_and_then_across_the_window(app):
    window, seen = app.window, []
    window.form.inputs["satellite"].setFocus()
    for _ in range(30):
        seen.append(window.frame.focusWidget().accessibleName())
        QTest.keyClick(window.frame.focusWidget(), Qt.Key.Key_Tab)
    order = [
        "Satellite",
        "Model",
        "Time",
        "Right ascension",
        "Declination",
        "Station",
        "Add to Plate",
        "Visibility views",
        "k",
        "Result",
    ]
    assert [name for name in dict.fromkeys(seen) if name in order] == order
