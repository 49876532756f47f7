"""The limits of the list, and what the page does with wrong texts, doubts and satellites that have no pass."""

import threading

import pytest
from helpers import DATA, read_rows
from PySide6.QtWidgets import QWidget

from phasegui.gui.passes import page as page_module

ORBITS = DATA / "reference" / "invented.tle"


@pytest.fixture
def page(app):
    controls = app.turn_to("Passes").controls
    app.drop(ORBITS)
    app.enter(controls.start.edit, "2024-03-14\r")
    app.enter(controls.stations.place, "52.1 N 5.1 E\r")
    app.enter(controls.radius.edit, "2\r")
    return app.settle()["Passes"]


def places(page):
    return [each.geometry() for each in page.controls.findChildren(QWidget) if each.isVisible()]


def test_the_limits_and_the_zone_are_the_command_lines(app, page, cli, tmp_path):
    controls = page.controls
    every = page.found.rows
    app.enter(controls.zone.edit, "Asia/Tokyo\r")
    app.enter(controls.hours.edit, "3-8\r")
    app.enter(controls.magnitude.edit, f"{every['magnitude'].median():.1f}\r")
    got = read_rows(app.settle().exported(tmp_path))
    want = cli(*app.copied_command()).rows
    assert [row | {"station": ""} for row in got] == [row | {"station": ""} for row in want] != []
    assert {row["start_local"][-6:] for row in got} == {"+09:00"}
    assert controls.clock.buttons["local"].text() == "Local (Tokyo)"
    left_out = [int(each.field.hint.text().split()[0]) for each in (controls.hours, controls.magnitude)]
    assert min(left_out) > 0
    assert sum(left_out) + len(got) == every.height


@pytest.mark.parametrize(
    ("name", "text"),
    [("start", "2024-13-45"), ("hours", "soon"), ("magnitude", "x"), ("zone", "Mars"), ("radius", "-1")],
)
def test_a_wrong_text_is_told_at_its_field_and_dims_the_list_until_it_is_mended(app, page, name, text):
    typed = getattr(page.controls, name)
    sound_text = typed.text
    before = places(page)
    app.enter(typed.edit, f"{text}\r")
    app.settle()
    assert typed.fault.cause.lower() in typed.field.hint.text().lower()
    assert (typed.edit.text(), page.table.isEnabled(), page.export()) == (text, False, None)
    assert places(page) == before
    app.enter(typed.edit, f"{sound_text}\r")
    assert (app.settle()["Passes"].table.isEnabled(), typed.fault) == (True, None)


def test_a_doubt_is_short_in_the_list_and_whole_in_the_card(app, page):
    app.enter(page.controls.start.edit, "2024-04-14\r")
    app.settle()
    titles = [each.title for each in page.table.rows.columns]
    assert "Greatest γ" in titles
    assert "stale element set" in page.table.rows.index(0, titles.index("Note")).data().lower()
    assert "Get one nearer this date" in page.chosen.findings.text()
    assert [each.text() for each in page.chosen.findings.buttons] == ["Load Orbits…"]


def test_one_click_leads_to_the_next_pass(app, page):
    app.session.choose_passes(satellites=(page.found.rows["satellite"][0],), days=0.1)
    app.enter(page.controls.start.edit, "2024-03-14 11:00\r")
    assert not app.settle()["Passes"].found.rows.height
    page.reasons.buttons[0].click()
    assert app.settle()["Passes"].found.rows.height


def test_no_bar_of_the_timeline_covers_another(page):
    page.timeline.grab()
    bars = [bar for _, bar in page.timeline.bars]
    assert len(bars) > 20
    assert not any(bar.intersects(other) for number, bar in enumerate(bars) for other in bars[:number])


def test_the_list_is_exported_as_a_calendar(app, page, tmp_path):
    app.do("export", tmp_path / "passes.ics")
    assert (tmp_path / "passes.ics").read_bytes().count(b"BEGIN:VEVENT\r\n") == page.found.rows.height


def test_a_cancelled_search_leaves_the_old_list_dimmed_and_can_be_repeated(app, page, monkeypatch):
    cancelled = threading.Event()
    list_passes = page_module.list_passes
    monkeypatch.setattr(page_module, "list_passes", lambda *given: cancelled.wait(30) and list_passes(*given))
    app.session.choose_passes(days=2.0)
    app.qtbot.waitUntil(lambda: bool(app.session.worker.tasks))
    app.session.worker.cancel()
    cancelled.set()
    assert not app.settle()["Passes"].table.isEnabled()
    page.notice.buttons[0].click()
    assert (app.settle()["Passes"].found.search.days, page.table.isEnabled()) == (2, True)
