"""Saying how a table is to be read, with a preview of the values that come out."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, QSize
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLabel,
    QPushButton,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from phasegui.columns.choices import RANGE_UNITS, Choices
from phasegui.columns.chosen_roles import RoleChooser
from phasegui.columns.purpose import Purpose
from phasegui.columns.sample import Sample
from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding, Remedy
from phasegui.core.frames import FRAME_TITLES
from phasegui.core.timescales import SCALES
from phasegui.gui.kit.dialogs import ok_and_cancel
from phasegui.gui.kit.labels import Note, describe, heading, labelled
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.voice import capitalised
from phasegui.gui.kit.widgets import Choice, button
from phasegui.reduction.plate_solution.layouts import purpose_of
from phasegui.text.angles import RA_UNITS, format_degrees, format_hours
from phasegui.text.column_names import OWN_OUTPUT_ROLES, ROLES, STAR_ROLES
from phasegui.text.encoding import CODE_PAGES
from phasegui.work.plate import Plate

_ROWS_SHOWN = 20
_ROWS_CONSULTED = 2000
_MOST_CHARACTERS_IN_A_CELL = 200
_MOST_CHARACTERS_ON_A_BUTTON = 48
_LEAST_COLUMN_WIDTH = 125  # pixels, for the longer titles of roles
_OPTIONS_IN_A_ROW = 4
_PREVIEW_TITLES = ("Time (UTC)", "RA", "Dec", "Frame", "Range", "Fault")


class _Option(NamedTuple):
    title: str
    titles_of_values: Mapping[str, str]


_OPTIONS = {
    "ra_unit": _Option("RA unit", {unit: unit for unit in RA_UNITS}),
    "range_unit": _Option("Range unit", {unit: unit for unit in RANGE_UNITS}),
    "date_order": _Option("Date order", {"dmy": "day first", "mdy": "month first", "ymd": "year first"}),
    "time_format": _Option(
        "Numeric times",
        {"mjd": "MJD or JD", "excel": "Excel dates", "excel-1904": "Excel dates from 1904", "unix": "Unix seconds"},
    ),
    "frame": _Option("Frame", FRAME_TITLES),
    "time_scale": _Option("Time scale", {scale: scale.upper() for scale in SCALES}),
    "encoding": _Option("Encoding", {name: name for name in ("utf-8", *CODE_PAGES)}),
}
_KEPT_IN_SETTINGS = ("frame", "time_scale")
"""The other options are kept in the plate's `choices`."""


class ImportDialog(QDialog):
    """Shows a table's columns with their roles, asks what the file leaves open, and previews the values."""

    def __init__(self, parent: QWidget, plate: Plate) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"How to Read {PurePath(plate.name).name}")
        self._plate = plate
        self._first_rows = plate.cells.head(_ROWS_CONSULTED)
        purpose = purpose_of(plate.header, plate.choices.columns, plate.settings, Purpose.ANY_DIRECTION)
        self._chooser = RoleChooser(Sample(plate.header, self._first_rows), purpose)
        self._answered_columns = dict(plate.choices.columns)
        """The choices of columns that were made before, or with the buttons."""
        self.message = Note()
        self.answers: list[QPushButton] = []
        """One for each answer to the question on show."""
        self.roles: list[Choice] = []
        self.options: dict[str, Choice] = {}
        self._labels: dict[str, QLabel] = {}
        self._answer_row = row(1)
        self.preview = _table("Values as read")
        self.remember = QCheckBox("Remember for files with the same header")
        self.remember.setChecked(True)
        buttons = ok_and_cancel(self)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        column(
            self,
            self.message,
            self._answer_row,
            heading("What each column holds"),
            self._table_of_roles(),
            self._grid_of_options(),
            heading("How it is read"),
            self.preview,
            row(self.remember, buttons),
            margin=14,
            spacing=6,
        )
        for choice in (*self.roles, *self.options.values()):
            choice.currentIndexChanged.connect(self._show_preview)
        self.resize(QSize(940, 580).boundedTo(parent.window().size() - QSize(30, 30)))
        self._show_preview()

    def chosen(self) -> Plate:
        """The plate with the user's choices. Its layout is still to be worked out, from all its rows."""
        values = {name: choice.value() or None for name, choice in self.options.items()}
        settings = replace(self._plate.settings, frame=values.pop("frame"), time_scale=values.pop("time_scale"))
        columns = self._chooser.fewest_choices([choice.value() for choice in self.roles], self._answered_columns)
        return replace(self._plate, settings=settings, choices=Choices(columns, **values))

    def _table_of_roles(self) -> QTableWidget:
        plate = self._plate
        names = plate.header.names
        table = _table("The file's columns and their roles")
        first_rows = plate.cells.select(plate.header.keys).head(_ROWS_SHOWN).fill_null("").rows()
        _fill(table, names, [(), *first_rows])
        columns = plate.layout.columns or self._chooser.found(plate.choices.columns)
        not_offered = {*STAR_ROLES, *OWN_OUTPUT_ROLES} - columns.keys()
        titles = {"": "pass on"} | {role: title for role, title in ROLES.items() if role not in not_offered}
        for index, role in enumerate(self._chooser.role_of_each(columns)):
            choice = Choice(titles, f"Role of {names[index]}", "Columns with the same role are joined, as h, m and s.")
            choice.set_value(role)
            table.setCellWidget(0, index, choice)
            table.setColumnWidth(index, max(table.columnWidth(index), _LEAST_COLUMN_WIDTH))
            self.roles.append(choice)
        return table

    def _grid_of_options(self) -> QGridLayout:
        plate = self._plate
        grid = QGridLayout()
        for count, (name, option) in enumerate(_OPTIONS.items()):
            choice = Choice({"": "from the file", **option.titles_of_values}, option.title, width=11)
            choice.set_value(getattr(plate.settings if name in _KEPT_IN_SETTINGS else plate.choices, name))
            self.options[name] = choice
            self._labels[name] = labelled(option.title, choice)
            line, place = divmod(count, _OPTIONS_IN_A_ROW)
            grid.addWidget(self._labels[name], line, 2 * place)
            grid.addWidget(choice, line, 2 * place + 1)
        self.options["encoding"].setEnabled(plate.path is not None and not plate.detached)
        self.options["encoding"].setToolTip("The file is read again when you press OK.")
        return grid

    def _show_preview(self) -> None:
        chosen = self.chosen()
        rows = []
        try:
            plate = replace(chosen, cells=self._first_rows).with_layout(chosen.choices)
        except InputError as error:
            self._ask(error.finding)
        else:
            self.message.say(" ".join(["Check the values below.", *map(_in_words, plate.layout.messages)]), "ink")
            self._offer([])
            rows = _preview_rows(plate)
        _fill(self.preview, _PREVIEW_TITLES, rows)
        self.ok.setEnabled(bool(rows))

    def _ask(self, question: Finding) -> None:
        """A remedy with a value becomes a button. The others are put into words."""
        remedies = question.remedies
        answers = [each for each in remedies if each.value and each.option in ("column", *_OPTIONS)]
        phrases = [
            "choose the roles under the columns' names" if each.option == "column" else each.text
            for each in remedies
            if each not in answers
        ]
        advice = f" {capitalised(', or '.join(phrases))}." if phrases else ""
        self.message.say(f"{capitalised(question.cause)}.{advice}", "error")
        self._offer(answers)

    def _offer(self, answers: Sequence[Remedy]) -> None:
        for old in self.answers:
            old.hide()
            old.deleteLater()
        self.answers = []
        for place, answer in enumerate(answers):
            words = capitalised(answer.text)
            title = words[:_MOST_CHARACTERS_ON_A_BUTTON].replace("&", "&&")
            offered = button(title, partial(self._take, answer), f"{words}.")
            offered.setAutoDefault(False)  # Return must never answer for the user
            self._answer_row.insertWidget(place, offered)
            self.answers.append(offered)
        asked = {answer.option for answer in answers}
        for name, label in self._labels.items():
            label.setText(f"<b>▶ {_OPTIONS[name].title}</b>" if name in asked else _OPTIONS[name].title)

    def _take(self, answer: Remedy) -> None:
        if answer.option != "column":
            self.options[answer.option].set_value(answer.value)
            return
        role, _, name = answer.value.partition("=")
        self._answered_columns[role] = name
        columns = self._chooser.found(self._answered_columns)
        for choice, each in zip(self.roles, self._chooser.role_of_each(columns), strict=True):
            with QSignalBlocker(choice):
                choice.set_value(each)
        self._show_preview()


def _in_words(note: Finding) -> str:
    """Its remedy would only point at this dialog."""
    return f"{capitalised(note.cause)}."


def _table(name: str) -> QTableWidget:
    table = QTableWidget()
    table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
    table.setTabKeyNavigation(False)
    table.setWordWrap(False)
    table.setShowGrid(False)
    describe(table, name)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(table.fontMetrics().height() + 12)
    return table


def _fill(table: QTableWidget, titles: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    table.setColumnCount(len(titles))
    table.setHorizontalHeaderLabels(list(titles))
    table.setRowCount(len(rows))
    for line, cells in enumerate(rows):
        for index, text in enumerate(cells):
            table.setItem(line, index, QTableWidgetItem(text[:_MOST_CHARACTERS_IN_A_CELL]))
    table.resizeColumnsToContents()


def _in_both_ways(angle_deg: float, sexagesimal: Callable[[float, int], str]) -> str:
    return "" if math.isnan(angle_deg) else f"{sexagesimal(angle_deg, 2)} = {angle_deg:.5f}°"


def _preview_rows(plate: Plate) -> list[list[str]]:
    """The first rows under _PREVIEW_TITLES. What the file need not give, such as a sphere, is no fault here."""
    corrected = plate.job().correct(plate.cells.head(_ROWS_SHOWN))
    rows = []
    for values, is_faulty in zip(corrected.rows.iter_rows(named=True), corrected.notes.faulty, strict=True):
        has_own_range = values["range_source"] == "file" and values["range_km"] > 0
        rows.append(
            [
                values["time_utc"] or "",
                _in_both_ways(values["ra_deg"], format_hours),
                _in_both_ways(values["dec_deg"], format_degrees),
                values["frame"] or "",
                f"{values['range_km']:.3f} km" if has_own_range else "",
                values["note"] if is_faulty else "",
            ]
        )
    return rows
