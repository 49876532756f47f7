"""A seeded random walk over all the pages: typing, opening, closing, undoing, quitting and starting again.

After each step, the page in view must show what the command line computes, and the step must have changed no entry
but its own. PHASEGUI_WALKS sets the number of walks.
"""

import os
import random
from dataclasses import replace

import pytest
from driver import answer
from helpers import DATA, read_rows, words_of_command

import phasegui
from phasegui.core.shipped import EXAMPLES, THREE_STATIONS
from phasegui.gui.shell.pages import PAGES
from phasegui.gui.state.edits import change_settings
from phasegui.work.work_file import save_work
from phasegui.work.workspace import Work

OLD = DATA / "release-1"
STEPS = 60
MOST_PLATES = 4
FORM_TEXTS = {
    "satellite": ["PAGEOS", "Echo 2", "99001", ""],
    "radius": ["", "2", "0"],
    "time": ["1967-03-14 09:14:40", "2024-03-14 01:00", "2024-03-14 03:20:10.5", "1967-13-01"],
    "ra": ["15:18:24", "100.25", "3h"],
    "dec": ["-00:23:18", "45", "95"],
    "range": ["", "1500", "4865.5"],
    "station": ["39.03 N 76.83 W", "52, 6, 10", "9001", ""],
    "height_km": ["", "3000"],
}
SEARCH_TEXTS = {
    "start": ["2024-03-14", "2024-03-15 18:00", "2024-13-01"],
    "hours": ["", "18-23", "late"],
    "magnitude": ["", "9"],
    "radius": ["", "2"],
    "zone": ["", "Europe/Amsterdam"],
}
FILES = [
    [OLD / "night.iod"],
    [DATA / "typed" / "clean.csv"],
    [EXAMPLES / f"{THREE_STATIONS}.csv"],
    [DATA / "precise-orbits" / "ball-late.csv"],
]
COMPARED = ("ra_corrected_deg", "dec_corrected_deg", "range_km", "offset_m")


def assert_same_correction(shown, printed_row):
    assert shown["status"] == printed_row["status"]
    if shown["status"] != "error":
        printed = [float(printed_row[name]) for name in COMPARED]
        assert [shown[name] for name in COMPARED] == pytest.approx(printed, abs=1e-6)


def entries_of(app):
    """All that the user has entered, by the page that it was entered on."""
    work = app.session.work()
    workspace = work.workspace
    return {
        "Observation": workspace.form,
        "Plates": [(plate.name, plate.cells.rows(), plate.settings, plate.layout.columns) for plate in work.plates],
        "Limits": workspace.exploration,
        "Passes": workspace.passes,
        "Triangulation": (workspace.triangulation, workspace.directions),
    }


class Walk:
    """One user, through several runs of the program. Each step gives the pages whose entries it may have changed."""

    def __init__(self, start, cli, write, folder, seed):
        self.start = start
        self.cli = cli
        self.write = write
        self.folder = folder
        self.chance = random.Random(seed)
        self.pages_compared = set()
        self.app = start(OLD / "sites.txt", OLD / "ball.tle", *FILES[2])
        self.app.enter(self.app.turn_to("Passes").controls.stations.place, "52.1 N 5.1 E\r")
        self.session.choose_passes(days=2.0, start=SEARCH_TEXTS["start"][0])

    @property
    def session(self):
        return self.app.session

    def step(self):
        steps = [self.type_in_form, self.type_in_form, self.choose_in_form, self.add_to_plate, self.open_file]
        steps += [self.explore, self.search, self.triangulate, self.undo_or_redo, self.start_again, self.save]
        if self.session.open_plates.items:
            steps += [self.edit_cell, self.change_sphere, self.try_row, self.close_plate, self.undo_or_redo]
        step = self.chance.choice(steps)
        before = entries_of(self.app)
        may_change = step()
        after = entries_of(self.app.settle())
        for page in before.keys() - set(may_change):
            assert after[page] == before[page], f"{step.__name__} changed {page}"
        self.compare_page()

    def undoably(self, act):
        """Does it, and checks that Undo takes it back and Redo does it again."""
        before = entries_of(self.app)
        act()
        after = entries_of(self.app.settle())
        if after != before and self.chance.random() < 0.5:
            assert entries_of(self.app.do("undo")) == before
            assert entries_of(self.app.do("redo")) == after

    # Steps on the Observation page

    def type_in_form(self):
        name = self.chance.choice(list(FORM_TEXTS))
        text = self.chance.choice(FORM_TEXTS[name])
        self.app.type(**{name: text})
        assert self.session.form.fields[name] == text
        return ["Observation"]

    def choose_in_form(self):
        form = self.app.turn_to("Observation").form
        if self.chance.random() < 0.5:
            self.app.pick(form.model, self.chance.choice(["", "lambert", "specular"]))
        else:
            self.chance.choice(list(form.terms.buttons.values())).click()
        return ["Observation"]

    def add_to_plate(self):
        def count_rows():
            return sum(item.plate.cells.height for item in self.session.open_plates.items)

        wanted = count_rows() + (not self.session.form.answer.faults)
        self.app.do("Observation").do("add")
        assert count_rows() == wanted
        return ["Plates"]

    # Steps on the Plates page

    def open_file(self):
        before = entries_of(self.app)["Plates"]
        if len(before) < MOST_PLATES:
            self.app.drop(*self.chance.choice(FILES))
            assert entries_of(self.app)["Plates"][:-1] == before
        return ["Plates"]

    def select_row(self):
        """On any plate. It gives the row's place in the table, or None if the plate is empty."""
        tabs = self.app.turn_to("Plates").tabs
        tabs.setCurrentIndex(self.chance.randrange(len(self.session.open_plates.items)))
        count = self.app.settle().table.rows.rowCount()
        if not count:
            return None
        place = self.chance.randrange(count)
        self.app.click_row(place)
        return place

    def edit_cell(self):
        place = self.select_row()
        if place is not None and "range_km" in self.session.open_plates.plate.header.names:
            self.undoably(lambda: self.app.edit_cell(place, "range_km", self.chance.choice(["", "5000", "far"])))
        return ["Plates"]

    def change_sphere(self):
        self.select_row()
        radius_m = self.chance.choice([1.0, 15.0])
        self.undoably(lambda: change_settings(self.session, "Sphere", radius_m=radius_m, model="specular"))
        return ["Plates"]

    def try_row(self):
        if self.select_row() is not None:
            self.app["Plates"].row.try_button.click()
        return ["Observation"]

    def close_plate(self):
        def close():
            if self.session.open_plates.current.has_own_work and self.session.is_unsaved:
                answer("Close Without Saving")
            self.app.do("close")

        self.select_row()
        self.undoably(close)
        return ["Plates"]

    # Steps on the other pages

    def explore(self):
        self.app.turn_to("Limits").slider.setValue(self.chance.randrange(50, 400))
        self.session.explore(k=self.chance.choice([1.2, 1.9, 6.6]))
        return ["Limits"]

    def search(self):
        name = self.chance.choice(list(SEARCH_TEXTS))
        controls = self.app.turn_to("Passes").controls
        self.app.enter(getattr(controls, name).edit, self.chance.choice(SEARCH_TEXTS[name]) + "\r")
        return ["Passes"]

    def triangulate(self):
        self.app.do("Triangulation")
        self.session.choose_directions(self.chance.choice(["stars", "geometric"]))
        self.session.choose_triangulation(fit_clocks=self.chance.random() < 0.3)
        return ["Triangulation"]

    # Steps that concern the whole window

    def undo_or_redo(self):
        self.app.do(self.chance.choice(list(PAGES)))
        self.app.window.commands[self.chance.choice(["undo", "undo", "redo"])].trigger()
        return ["Observation", "Plates"]

    def save(self):
        self.app.do("save", None if self.session.work_path else self.folder / "walk")
        assert not self.session.is_unsaved
        return []

    def start_again(self):
        page = self.session.page
        is_unsaved = self.session.is_unsaved
        is_asked = is_unsaved and not self.app.window.resuming.is_as_resumed
        self.app.quit("Keep for Next Time" if is_asked else "")
        self.app = self.start()
        assert (self.session.page, self.session.is_unsaved) == (page, is_unsaved)
        return []

    # Comparing with the command line

    def compare_page(self):
        compare = {"Observation": self.compare_form, "Plates": self.compare_plate, "Limits": self.compare_limits}
        if compare.get(self.session.page, self.compare_table)():
            self.pages_compared.add(self.session.page)

    def compare_form(self):
        answer = self.session.form.answer
        headline = self.app["Observation"].result.headline
        assert headline.isEnabled() == (not answer.faults)
        if answer.faults:
            return False
        printed = self.form_by_command_line()
        assert printed.out, printed.err
        assert_same_correction(answer.row, printed.rows[0])
        assert float(headline.size_text.text()[:-1]) == pytest.approx(answer.row["size_arcsec"], rel=0.06)
        return True

    def form_by_command_line(self):
        """The form's texts as a file of one row, which shares no code with the form."""
        typed = self.session.form.fields
        if typed["frame"] == "azel":
            titles = "time;azimuth;elevation;range_km"
        else:
            ra_title = "ra_hms" if ":" in typed["ra"] else "ra_deg"
            dec_title = "dec" if ":" in typed["dec"] else "dec_deg"
            titles = f"time;{ra_title};{dec_title};range_km"
        cells = ";".join(typed[name] for name in ("time", "ra", "dec", "range"))
        options = {"satellite": "satellite", "radius": "radius-m", "model": "model", "height_km": "height-km"}
        flags = [f"--{flag}={typed[name]}" for name, flag in (options | {"station": "station"}).items() if typed[name]]
        orbits = self.write(typed["tle"], "pasted.tle") if typed["tle"] else OLD / "ball.tle"
        lists = ["--stations", OLD / "sites.txt", "--tle", orbits]
        return self.cli("correct", self.write(f"{titles}\n{cells}\n"), *flags, *lists)

    def by_copied_command(self, plates):
        """If the command needs a work file, it gets one with those plates."""
        path = self.folder / "for the command.phasegui"
        save_work(Work(plates, replace(self.session.work().workspace, plate=0)), path)
        _, *arguments = words_of_command(self.app.window.pages.current.command_line(path))
        return self.cli(*arguments)

    def compare_plate(self):
        open_plates = self.session.open_plates
        if open_plates.row is None:
            return False
        printed = self.by_copied_command((open_plates.plate,))
        if not printed.out:  # the command refuses a plate of which no row can be corrected
            assert set(self.app.column("status")) == {"error"}
            return False
        assert open_plates.shown.rows["status"].to_list() == printed.text("status")
        assert_same_correction(self.app["Plates"].row.values, printed.rows[open_plates.row])
        return True

    def compare_limits(self):
        least_deg = phasegui.limits(self.session.depression_deg, self.session.k).min_phase_deg
        assert self.by_copied_command(())["min_phase_deg"] == pytest.approx([least_deg], abs=1e-3, nan_ok=True)
        return True

    def compare_table(self):
        if self.app.window.pages.current.export() is None:
            return False
        printed = self.by_copied_command(self.session.work().plates)
        exported = read_rows(self.app.exported(self.folder))
        unnamed = {"station": ""} if self.session.page == "Passes" else {}  # a command names a place by its coordinates
        assert [row | unnamed for row in exported] == [row | unnamed for row in printed.rows]
        return bool(exported)


@pytest.mark.parametrize("seed", range(int(os.environ.get("PHASEGUI_WALKS", "3"))))
def test_no_entry_is_lost_and_each_page_shows_what_the_command_line_computes(start, cli, write, tmp_path, seed):
    walk = Walk(start, cli, write, tmp_path, seed)
    for _ in range(STEPS):
        walk.step()
    assert len(walk.pages_compared) >= 3
