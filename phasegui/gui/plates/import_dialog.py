"""Saying how a table is to be read, with a preview of the values that come out."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath

from PySide6.QtCore import QSize
from PySide6.QtWidgets import (
    QAbstractItemView,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLabel,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from phasegui.columns.choices import Choices
from phasegui.columns.roles import assign_roles
from phasegui.core.errors import InputError
from phasegui.core.frames import FRAME_TITLES
from phasegui.core.timescales import SCALES
from phasegui.gui.kit.dialogs import ok_and_cancel
from phasegui.gui.kit.labels import Note, describe, for_window, heading, labelled
from phasegui.gui.kit.layout import column, row
from phasegui.gui.kit.widgets import Choice
from phasegui.reduction.options import flag
from phasegui.text.angles import RA_UNITS, format_degrees, format_hours
from phasegui.text.column_names import ROLES
from phasegui.text.encoding import CODE_PAGES
from phasegui.work.plate import Plate

_ROWS_SHOWN = 20
_ROWS_CONSULTED = 2000
# option: its label, and titles for its values
_OPTIONS = {
    "ra_unit": ("RA unit", {unit: unit for unit in RA_UNITS}),
    "range_unit": ("Range unit", {unit: unit for unit in ("km", "m", "au")}),
    "date_order": ("Date order", {"dmy": "day first", "mdy": "month first", "ymd": "year first"}),
    "time_format": (
        "Numeric times",
        {"mjd": "MJD or JD", "excel": "Excel dates", "excel-1904": "Excel dates from 1904", "unix": "Unix seconds"},
    ),
    "frame": ("Frame", FRAME_TITLES),
    "time_scale": ("Time scale", {scale: scale.upper() for scale in SCALES}),
    "encoding": ("Encoding", {name: name for name in ("utf-8", *CODE_PAGES)}),
}
_SETTINGS = ("frame", "time_scale")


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


def _fill(table: QTableWidget, titles: list[str], rows: list[list[str]]) -> None:
    table.setColumnCount(len(titles))
    table.setHorizontalHeaderLabels(titles)
    table.setRowCount(len(rows))
    for place, cells in enumerate(rows):
        for index, text in enumerate(cells):
            table.setItem(place, index, QTableWidgetItem(text[:200]))
    table.resizeColumnsToContents()


def _angle(value: float, sexagesimal: Callable[[float, int], str]) -> str:
    return "" if math.isnan(value) else f"{sexagesimal(value, 2)} = {value:.5f}°"


class ImportDialog(QDialog):
    """`chosen()` gives the plate with the user's choices, still to be settled on all its rows."""

    def __init__(self, parent: QWidget, plate: Plate) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"How to Read {PurePath(plate.name).name}")
        self._plate = plate
        self._sample = replace(plate, cells=plate.cells.head(_ROWS_CONSULTED))
        self.message, self.preview, raw = Note(), _table("Values as read"), _table("The file's columns and their roles")
        cells = [
            [cell or "" for cell in each] for each in plate.cells.select(plate.header.keys).head(_ROWS_SHOWN).rows()
        ]
        _fill(raw, list(plate.header.names), [[], *cells])
        mapped = plate.layout.columns or self._mapped(plate.choices.columns)
        role_of = {index: role for role, indices in mapped.items() for index in indices}
        role_of |= dict.fromkeys(mapped["ra"], "ra_dec") if mapped.get("ra", ()) == mapped.get("dec") else {}
        self.roles: list[Choice] = []
        for index, name in enumerate(plate.header.names):
            choice = Choice(
                {"": "pass on"} | ROLES, f"Role of {name}", "Columns with the same role are joined, as h, m and s."
            )
            choice.set_value(role_of.get(index))
            raw.setCellWidget(0, index, choice)
            raw.setColumnWidth(index, max(raw.columnWidth(index), 125))
            self.roles.append(choice)

        grid = QGridLayout()
        self.options: dict[str, Choice] = {}
        self._labels: dict[str, QLabel] = {}
        for number, (name, (title, values)) in enumerate(_OPTIONS.items()):
            choice = self.options[name] = Choice({"": "from the file"} | values, title, width=11)
            choice.set_value(getattr(plate.settings if name in _SETTINGS else plate.choices, name))
            self._labels[name] = labelled(title, choice)
            grid.addWidget(self._labels[name], number // 4, number % 4 * 2)
            grid.addWidget(choice, number // 4, number % 4 * 2 + 1)
        self.options["encoding"].setEnabled(plate.path is not None and not plate.detached)
        self.options["encoding"].setToolTip("The file is read again when you press OK.")
        self.remember = QCheckBox("Remember for files with the same header")
        self.remember.setChecked(True)
        buttons = ok_and_cancel(self)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        parts = (heading("What each column holds"), raw, grid, heading("How it is read"), self.preview)
        column(self, self.message, *parts, row(self.remember, buttons), margin=14, spacing=6)
        for choice in (*self.roles, *self.options.values()):
            choice.currentIndexChanged.connect(self._show_preview)
        self.resize(QSize(940, 560).boundedTo(parent.window().size() - QSize(30, 30)))
        self._show_preview()

    def _mapped(self, chosen: dict[str, str]) -> dict[str, tuple[int, ...]]:
        with suppress(InputError):
            return assign_roles(self._sample.header, self._sample.cells, chosen).columns
        return {}

    def _columns(self) -> dict[str, str]:
        """As few choices as give the roles on show."""
        names = self._plate.header.names
        wanted = {role: tuple(i for i, each in enumerate(self.roles) if each.value() == role) for role in ROLES}
        if set(wanted["date"]) == set(known := self._mapped({}).get("date", ())):
            wanted["date"] = known  # year, month and day may stand in any order
        if wanted["ra_dec"]:
            wanted["ra"] = wanted["dec"] = wanted["ra_dec"]
        chosen: dict[str, str] = {}
        for _ in range(3):  # one choice may change what is found for the others
            found = self._mapped(chosen)
            for role, indices in wanted.items():
                if found.get(role, ()) != indices:
                    chosen[role] = "+".join(str(i + 1) if "+" in names[i] else names[i] for i in indices)
        return chosen

    def chosen(self) -> Plate:
        values = {name: choice.value() or None for name, choice in self.options.items()}
        settings = replace(self._plate.settings, frame=values.pop("frame"), time_scale=values.pop("time_scale"))
        return replace(self._plate, settings=settings, choices=Choices(self._columns(), **values))

    def _show_preview(self) -> None:
        chosen, rows, asked = self.chosen(), [], []
        try:
            plate = replace(self._sample, settings=chosen.settings).with_layout(chosen.choices)
        except InputError as error:
            asked = [name for name in _OPTIONS if f"({flag(name)} " in str(error).rpartition(". ")[2]]
            where = f" Choose under {_OPTIONS[asked[0]][0]}, below." if asked else ""
            self.message.say(for_window(str(error).removeprefix(f"{chosen.name}: ")) + where, "error")
            for name in asked:
                self.options[name].setFocus()
        else:
            self.message.say(for_window(" ".join(["Check the values below.", *plate.layout.messages])), "ink")
            result = plate.job().correct(plate.cells.head(_ROWS_SHOWN))
            for values, faulty in zip(result.rows.iter_rows(named=True), result.notes.faulty, strict=True):
                distance = (
                    f"{values['range_km']:.3f} km"
                    if values["range_source"] == "file" and values["range_km"] > 0
                    else ""
                )
                angles = (_angle(values["ra_deg"], format_hours), _angle(values["dec_deg"], format_degrees))
                rows.append(
                    [
                        values["time_utc"] or "",
                        *angles,
                        values["frame"] or "",
                        distance,
                        values["note"] if faulty else "",
                    ]
                )
        _fill(self.preview, ["Time (UTC)", "RA", "Dec", "Frame", "Range", "Fault"], rows)
        for name, label in self._labels.items():
            label.setText(f"<b>▶ {_OPTIONS[name][0]}</b>" if name in asked else _OPTIONS[name][0])
        self.ok.setEnabled(bool(rows))
