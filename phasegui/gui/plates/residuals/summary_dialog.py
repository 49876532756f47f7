"""The whole summary of a plate's residuals: its passes, the scale of each model, and its doubts."""

from functools import partial
from pathlib import PurePath

import polars as pl
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QWidget

from phasegui.core.findings.finding import Finding
from phasegui.files.atomic import refuse_overwriting
from phasegui.files.formats import write_output
from phasegui.files.source import Progress
from phasegui.gui.kit.dialogs import close_button, file_to_save
from phasegui.gui.kit.findings import FindingList
from phasegui.gui.kit.labels import section
from phasegui.gui.kit.layout import Scrolling, column
from phasegui.gui.kit.table import TableView
from phasegui.gui.kit.table_rows import TableColumn, tab_separated
from phasegui.gui.kit.text_grid import TextGrid
from phasegui.gui.kit.voice import Controls, in_window
from phasegui.gui.kit.widgets import button
from phasegui.gui.plates.residuals.latest import Outcome
from phasegui.gui.state.session import Session
from phasegui.reduction.residuals.summary import clock_decimals
from phasegui.reduction.residuals.table import Residuals
from phasegui.work.command import command_for

_FORMATS = {".csv": "CSV", ".xlsx": "Excel workbook", ".ecsv": "ECSV", ".fits": "FITS table", ".vot": "VOTable"}
_PASSES_IN_VIEW = 6


def _pass_columns(passes: pl.DataFrame) -> list[TableColumn]:
    described = [
        ("start_utc", "Start (UTC)", "", "The time of the pass's first image."),
        ("satellite", "Satellite", "", ""),
        ("station", "Station", "", ""),
        ("images", "Images", ",", "Strays are not counted."),
        ("rms_arcsec", "rms ″", ",.3f", "With the phase correction."),
        ("rms_uncorrected_arcsec", "Without ″", ",.3f", "The rms without the phase correction."),
        ("along_arcsec", "Along ″", "+z,.3f", "The mean residual along the track."),
        ("cross_arcsec", "Cross ″", "+z,.3f", "The mean residual across the track."),
    ]
    if len(sigmas_s := passes["clock_sigma_s"].drop_nans().to_numpy()):
        decimals = clock_decimals(sigmas_s.min())
        described.append(("clock_offset_s", "Clock s", f"+z.{decimals}f", "What must be added to the times."))
        described.append(("clock_sigma_s", "± s", f".{decimals}f", "The sigma of the clock offset."))
    return [TableColumn(name, title, passes[name], form, explanation) for name, title, form, explanation in described]


class SummaryDialog(QDialog):
    """A remedy closes it, as the summary then no longer holds."""

    def __init__(self, parent: QWidget, session: Session, outcome: Outcome, controls: Controls) -> None:
        super().__init__(parent)
        self._session = session
        self._outcome = outcome
        self.setWindowTitle("Residuals")
        self.findings = FindingList(controls, scale=1)
        self.passes = TableView("Residuals of each pass")
        self.scales = TextGrid(tones=("muted",))
        body = QWidget()
        parts = column(body, self.findings, spacing=10)
        buttons = close_button(self)
        findings = list(outcome.findings)
        if residuals := outcome.residuals:
            test = residuals.phase_test
            findings += [test.verdict, *test.caveats, *residuals.caveats]
            self._show_passes(residuals.passes)
            parts.addWidget(section("Passes"))
            parts.addWidget(self.passes)
            if test.scales:
                self._show_scales(residuals)
                parts.addWidget(section("Fitted scale of the phase correction"))
                parts.addWidget(self.scales)
            self._add_buttons(buttons, residuals)
        parts.addStretch(1)
        self.findings.show_findings(findings)
        for each in self.findings.buttons:
            each.clicked.connect(self.accept)
        column(self, Scrolling(body), buttons, margin=10, spacing=8)
        self.resize(880, 500 if outcome.residuals else 220)

    def _show_passes(self, passes: pl.DataFrame) -> None:
        columns = _pass_columns(passes)
        facts = passes.select(
            status=pl.repeat("ok", pl.len()), note=pl.lit(None, pl.String), flags=pl.lit(None, pl.String)
        )
        show_rows = partial(self.passes.show_sorted, columns, facts)
        self.passes.sort_changed.connect(show_rows)
        self.passes.copy_wanted.connect(partial(self._copy_passes, passes))
        show_rows()
        row_height = self.passes.verticalHeader().defaultSectionSize()
        self.passes.setFixedHeight((min(passes.height, _PASSES_IN_VIEW) + 2) * row_height)

    def _copy_passes(self, passes: pl.DataFrame) -> None:
        columns = passes.drop("pass").to_dict()
        QGuiApplication.clipboard().setText(tab_separated(columns, self.passes.selected_rows()))

    def _show_scales(self, residuals: Residuals) -> None:
        scales = residuals.phase_test.scales
        lines = [(each.model, f"{each.scale:z,.2f}", f"± {each.sigma:,.2f}") for each in scales]
        self.scales.show_lines([("model", "scale", "sigma"), *lines])
        self.scales.setFixedWidth(16 * self.fontMetrics().height())

    def _add_buttons(self, buttons: QDialogButtonBox, residuals: Residuals) -> None:
        copy_text = QGuiApplication.clipboard().setText
        text = "\n".join(map(in_window, [*self._outcome.findings, *residuals.summary]))
        options = ["--fit-clocks"] if self._outcome.inputs.with_clocks else []
        command = command_for(self._outcome.plate, "residuals", options) or ""
        as_command = button("Copy as Command", partial(copy_text, command), "The command line that gives this.")
        as_command.setEnabled(bool(command))
        export = button("Export Table…", partial(self._export, residuals), "Write the residuals of every row.")
        for each in (button("Copy", partial(copy_text, text)), as_command, export):
            buttons.addButton(each, QDialogButtonBox.ButtonRole.ActionRole)

    def _export(self, residuals: Residuals) -> None:
        plate = self._outcome.plate
        path = file_to_save(self, "Export Residuals", f"{PurePath(plate.name).stem}-residuals", _FORMATS)
        if path is None:
            return
        inputs = plate.input_paths
        told = self._session.told

        def write(_: Progress) -> list[Finding]:
            refuse_overwriting(path, inputs)
            return list(write_output(residuals.output, path) or ())

        def done(messages: list[Finding]) -> None:
            told.emit(" ".join([f"Exported {path.name}.", *map(in_window, messages)]))

        self._session.worker.run("Exporting", write, done)
