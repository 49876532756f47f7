import pytest
from helpers import DATA, read_rows
from PySide6.QtGui import QDesktopServices, QGuiApplication

import phasegui
from phasegui.core.shipped import EXAMPLE_ORBITS
from phasegui.gui.shell.list_dialogs import OrbitsDialog

ORBITS = DATA / "reference" / "invented.tle"


def searching(app):
    controls = app.turn_to("Passes").controls
    app.drop(ORBITS)
    app.enter(controls.start.edit, "2024-03-14\r")
    app.enter(controls.stations.place, "52.1 N 5.1 E\r")
    return app.settle()["Passes"]


def test_it_opens_on_an_example_that_says_that_it_is_simulated(app):
    page = app.turn_to("Passes")
    assert (page.controls.subtitle.text(), page.table.rows.rowCount() > 10) == ("simulated example", True)


def test_the_list_is_the_command_lines(app, cli, tmp_path):
    page = searching(app)
    assert not page.controls.subtitle.text()
    got, want = read_rows(app.exported(tmp_path)), cli(*app.copied_command()).rows
    assert len(got) == page.table.rows.rowCount() > 5
    assert [row | {"station": ""} for row in got] == [row | {"station": ""} for row in want]


def test_a_pass_leads_to_the_limits_and_to_a_plate(app):
    page = searching(app)
    page.table.sort_by(1)
    page.table.sort_by(1)
    page.table.setCurrentIndex(page.table.rows.index(0, 0))
    app.enter(page.controls.radius.edit, "2\r")
    row = app.settle()["Passes"].found.rows.row(page.row, named=True)
    page.chosen.on_limits.click()
    assert (app.window.pages.title, app.session.spot.phases_deg[0]) == ("Limits", row["min_phase_deg"])
    assert phasegui.limits(app.session.depression_deg, app.session.k).min_phase_deg < row["min_phase_deg"]
    page.chosen.as_plate.click()
    assert min(app.settle().column("phase_angle_deg")) == pytest.approx(row["min_phase_deg"], abs=2)
    assert "predicted" in app.session.open_plates.plate.name


def test_orbits_are_pasted_remembered_and_forgotten(start):
    QGuiApplication.clipboard().setText(ORBITS.read_text())
    first = start()
    first.turn_to("Passes").controls.satellites.paste.click()
    count = len(first.settle().session.lists.orbits)
    again = start()
    assert len(again.session.lists.orbits) == count > 1
    dialog = again.do("orbit_list").dialog(OrbitsDialog)
    dialog.list.selectAll()
    dialog.forget()
    dialog.reject()
    again.settle()
    assert not start().session.lists.orbits


def test_the_search_is_kept_in_the_work_file(start, tmp_path):
    app = start()
    before = searching(app).found.rows
    app.do("save", tmp_path / "nights")
    assert start(tmp_path / "nights.phasegui").turn_to("Passes").found.rows.equals(before)


def test_with_no_pass_it_says_why(app):
    page = searching(app)
    app.enter(page.controls.start.edit, "2024-06-20\r")
    page.controls.numbers["depression"].setValue(30)
    assert "never" in app.settle()["Passes"].reasons.text()


def test_the_link_is_to_celestraks_geodetic_group(app, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    app.turn_to("Passes").controls.satellites.celestrak.click()
    assert [(url.scheme(), url.host(), "GROUP=geodetic" in url.query()) for url in opened] == [
        ("https", "celestrak.org", True)
    ]


def test_newer_orbits_leave_the_choice_of_satellites_alone(app):
    controls = app.drop(EXAMPLE_ORBITS).turn_to("Passes").controls
    app.enter(controls.satellites.finder, "pag")
    app.drop(EXAMPLE_ORBITS)
    assert (controls.satellites.chosen, controls.satellites.finder.text()) == (("PAGEOS",), "pag")


def test_the_chosen_place_is_in_view_and_is_there_at_the_next_start(start, write):
    app = start().drop(write("".join(f"{number} XX 40 {number} 0\n" for number in range(10, 30)), "sites.txt"))
    page = searching(app)
    page.controls.clock.buttons["local"].click()
    stations = page.controls.stations.list
    assert (stations.checked(), stations.titles[0]) == ([0], "52.1 N 5.1 E")
    stations.turn(5)
    assert stations.checked() == [0, 5]
    again = start().session.passes
    assert (set(again.stations), again.local_time) == (set(app.session.passes.stations), True)


def test_another_sun_keeps_the_sphere_of_the_pass_and_drops_its_track(app):
    page = searching(app)
    app.enter(page.controls.radius.edit, "2\r")
    app.settle()["Passes"].chosen.on_limits.click()
    sphere = app.session.sphere[0]
    app["Limits"].depression.setValue(60)
    assert (app.session.sphere[0], app.session.pass_on_show) == (sphere, None)
