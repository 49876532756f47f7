import random

import pytest
from helpers import DATA

OLD = DATA / "release-1"
TEXTS = {
    "satellite": ["PAGEOS", "Echo 2", "99001", ""],
    "radius": ["", "2", "0"],
    "time": ["1967-03-14 09:14:40", "2024-03-14 01:00", "2024-03-14 03:20:10.5", "1967-13-01"],
    "ra": ["15:18:24", "100.25", "3h"],
    "dec": ["-00:23:18", "45", "95"],
    "range": ["", "1500", "4865.5"],
    "station": ["39.03 N 76.83 W", "52, 6, 10", "9001", ""],
    "height_km": ["", "3000"],
}
COMPARED = ("ra_corrected_deg", "dec_corrected_deg", "range_km", "offset_m")


def assert_same(shown, printed_row):
    assert shown["status"] == printed_row["status"]
    if shown["status"] != "error":
        assert [shown[name] for name in COMPARED] == pytest.approx(
            [float(printed_row[name]) for name in COMPARED], abs=1e-6
        )


def by_the_command_line(app, cli, write):
    """The form's texts as a file of one row, which shares no code with the form."""
    typed = app.session.form.fields
    names = {"ra": "azimuth", "dec": "elevation"} if typed["frame"] == "azel" else {"ra": "ra_deg"}
    cells = {names.get(name, name): typed[name] for name in ("time", "ra", "dec")}
    if ":" in typed["ra"] and typed["frame"] != "azel":
        cells["ra_hms"] = cells.pop("ra_deg")
    cells["range_km"] = typed["range"]
    options = {
        "satellite": "satellite",
        "radius": "radius-m",
        "station": "station",
        "model": "model",
        "height_km": "height-km",
    }
    flags = [f"--{flag}={typed[name]}" for name, flag in options.items() if typed[name]]
    orbits = write(typed["tle"], "pasted.tle") if typed["tle"] else OLD / "ball.tle"
    return cli("correct", write(f"{';'.join(cells)}\n{';'.join(cells.values())}\n"), *flags, "--tle", orbits)


@pytest.mark.parametrize("seed", range(3))
def test_whatever_is_done_the_window_shows_what_the_command_line_computes(start, cli, write, tmp_path, seed):
    app, chance = start(OLD / "night.iod", OLD / "sites.txt", OLD / "ball.tle"), random.Random(seed)
    app.enter(app["Plates"].checklist.radius, "1\r")
    app.settle().do("PAGEOS (simulated)").do("save", tmp_path / "walk")
    form, plates, compared = app["Observation"].form, app["Plates"], 0

    def type_a_field():
        name = chance.choice(list(TEXTS))
        app.type(**{name: chance.choice(TEXTS[name])})

    def select():
        app.do("Plates")
        plates.tabs.setCurrentIndex(chance.randrange(2))
        app.settle().click_row(chance.randrange(app.table.rows.rowCount()))

    def try_a_row():
        select()
        plates.row.try_button.click()

    def edit():
        app.do("Plates")
        plates.tabs.setCurrentIndex(1)
        app.settle().edit_cell(chance.randrange(9), "range_km", chance.choice(["", "5000", "far"]))

    def undo():
        app.do(chance.choice(["Observation", "Plates"])).window.commands[
            chance.choice(["undo", "undo", "redo"])
        ].trigger()

    def choose_a_model():
        app.pick(form.model, chance.choice(["", "lambert", "specular"]))

    def change_terms():
        chance.choice(list(form.terms.buttons.values())).click()

    for _ in range(40):
        chance.choice([*[type_a_field] * 3, select, try_a_row, edit, undo, undo, choose_a_model, change_terms])()
        answer = app.settle().session.form.answer
        if not answer.faults:
            assert_same(answer.row, by_the_command_line(app, cli, write).rows[0])
            assert float(app["Observation"].result.size_text.text()[:-1]) == pytest.approx(
                answer.row["size_arcsec"], rel=0.06
            )
            compared += 1
        assert app["Observation"].result.numbers.isEnabled() == (not answer.faults)
        open_plates, rows = app.do("save").session.open_plates, cli("correct", tmp_path / "walk.phasegui").rows
        before = sum(
            item.plate.cells.height for item in open_plates.items[: open_plates.items.index(open_plates.current)]
        )
        assert_same(plates.row.values, rows[before + open_plates.row])
    assert compared > 10
