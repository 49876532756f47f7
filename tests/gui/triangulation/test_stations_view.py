import numpy as np
import polars as pl
import pytest
from driver import LEFT
from PySide6.QtCore import QPoint, QRectF, Qt
from PySide6.QtTest import QTest
from simulated_events import FIVE, simulate, with_place
from triangulation.page_parts import cells, click_cell

from phasegui.core.station import Horizon
from phasegui.gui.triangulation.dialogs import LengthsDialog

BRAVO_OFF_M = (200, -100, 50)
NETWORK = with_place(
    simulate(FIVE, events=16, seed=3, images=12, step_s=20, noise_arcsec=0.5).plate, "Bravo", BRAVO_OFF_M
)
NETWORK = NETWORK.sort("station", "time_utc")
ALPHA, BRAVO, CHARLIE, DELTA, ECHO = range(5)


@pytest.fixture
def path(write_plate):
    return write_plate(NETWORK)


@pytest.fixture
def app(start, path):
    app = start(path)
    app.turn_to("Triangulation").bar.views.buttons["stations"].click()
    return app.settle()


@pytest.fixture
def view(app):
    return app["Triangulation"].stations


def test_held_stations_give_the_true_shift_and_the_command_lines_table(app, view, path, cli, start, tmp_path):
    assert view.stations.state_of(ALPHA) == Qt.CheckState.PartiallyChecked
    click_cell(view.stations, CHARLIE)
    app.settle()
    QTest.keyClick(view.stations, Qt.Key.Key_Down)
    QTest.keyClick(view.stations, Qt.Key.Key_Space)
    app.settle()
    assert [view.stations.state_of(each) == Qt.CheckState.Checked for each in range(5)] == [0, 0, 1, 1, 0]
    assert view.stations.chosen == DELTA
    for title, off_m in zip(("East (m)", "North (m)", "Up (m)"), BRAVO_OFF_M, strict=True):
        shift_m, sigma_m = map(float, cells(view.stations, title)[BRAVO].replace("−", "-").split("±"))
        assert abs(shift_m + off_m) < 4 * sigma_m < 50

    want = cli("locate", path, "--fix", "Charlie", "--fix", "Delta").out
    assert app.exported(tmp_path) == want
    assert cli(*app.do("save", tmp_path / "network").copied_command()).out == want
    assert start(tmp_path / "network.phasegui").do("Triangulation").exported(tmp_path) == want


def test_a_length_is_checked_at_its_field_and_then_used(app, view, path, cli, tmp_path):
    alpha_km, delta_km = Horizon(*np.array([FIVE["Alpha"], FIVE["Delta"]]).T).position_km.T
    length_m = round(1000 * np.linalg.norm(delta_km - alpha_km), 2)
    view.lengths.click()
    dialog = app.dialog(LengthsDialog)
    dialog.second.set_value("Delta")
    for wrong, cause in (("far", "far"), (f"{length_m / 1000}", "far from")):
        app.enter(dialog.metres, wrong)
        QTest.keyClick(dialog.metres, Qt.Key.Key_Return)
        assert cause in dialog.length_field.hint.text()
        assert not app.session.triangulation.length
    app.enter(dialog.metres, str(length_m))
    QTest.keyClick(dialog.metres, Qt.Key.Key_Return)
    dialog.reject()
    want = cli("locate", path, "--length", f"Alpha,Delta,{length_m}").out
    assert app.settle().exported(tmp_path) == want
    assert cli(*app.do("save", tmp_path / "network").copied_command()).out == want

    view.lengths.click()
    app.dialog(LengthsDialog).remove.click()
    assert not app.session.triangulation.length


def test_a_hold_of_a_station_that_has_gone_plays_no_part(app, path, cli, tmp_path):
    app.session.choose_triangulation(fix=("Elsewhere", "Echo"))
    assert app.settle().exported(tmp_path) == cli("locate", path, "--fix", "Echo").out


def test_the_network_closes_up_as_events_are_added(app, view, qtbot):
    app.session.choose_triangulation(fix=("Alpha", "Delta"))
    app.settle()
    whole = view.network
    view.slider.setValue(1)
    app.settle()
    assert view.used.text() == "1 of 16 events"
    assert len(view.network.links) == 3 < len(whole.links)
    assert "✕ no event" in cells(view.stations, "Note")
    assert app["Triangulation"].command_line(None) == ""

    view.slider.setValue(8)
    app.settle()
    assert view.network.typical_sigma_m() > whole.typical_sigma_m()
    view.slider.setValue(14)
    view.play.click()
    qtbot.waitUntil(lambda: view.play.text() == "Play", timeout=60_000)
    app.settle()
    assert view.network is whole


def test_an_ellipse_reaches_one_sigma_east_and_north(view):
    reach_m = np.abs(view.network.ellipse_m(BRAVO)).max(axis=1)
    assert reach_m == pytest.approx(view.network.rows.select("sigma_east_m", "sigma_north_m").row(BRAVO), rel=0.01)


def test_the_globe_has_north_up_and_follows_the_pointer_and_the_keys(view):
    globe = view.globe
    globe.grab()
    assert FIVE.keys() <= globe.labels.keys()
    x, y = globe.pixels(view.network.up, QRectF(globe.rect()))
    assert (x.argmin(), x.argmax(), y.argmin(), y.argmax()) == (CHARLIE, ECHO, DELTA, ALPHA)
    QTest.mouseClick(globe, LEFT, pos=QPoint(int(x[ECHO]), int(y[ECHO])))
    assert (view.stations.currentIndex().row(), view.card.subtitle.text()) == (ECHO, "Echo")

    QTest.keyClick(globe, Qt.Key.Key_Right)
    assert (globe.pixels(view.network.up, QRectF(globe.rect()))[0] < x).all()
    QTest.keyClick(globe, Qt.Key.Key_Home)
    assert globe.pixels(view.network.up, QRectF(globe.rect()))[0] == pytest.approx(x)


def test_a_station_that_cannot_be_located_gets_its_reason_and_no_figures(start, write_plate):
    alone = NETWORK.head(3).with_columns(station=pl.lit("<b>Far</b>"), latitude_deg=60.0, satellite=pl.lit("Other"))
    app = start(write_plate(NETWORK, sphere=False), write_plate(alone, "alone.csv", sphere=False))
    page = app.turn_to("Triangulation")
    page.bar.views.buttons["stations"].click()
    view = app.settle()["Triangulation"].stations
    assert cells(view.stations, "Bias") == ["", *["not known"] * 4, ""]
    click_cell(view.stations, 5, section=1)
    assert (cells(view.stations, "East (m)")[5], cells(view.stations, "Note")[5]) == ("", "✕ no event")
    assert "Add plates that overlap its own in time" in view.findings.text()
    assert not view.figures.lines
