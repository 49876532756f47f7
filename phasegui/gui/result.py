"""The result pane."""

from html import escape

from PySide6.QtCore import QEvent
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTextBrowser, QWidget

from phasegui.gui.result_text import by_model, sections
from phasegui.gui.state import State
from phasegui.gui.theme import Theme, theme_of
from phasegui.gui.widgets import button, column, describe, for_window, heading, row, sentence

_MODELS_TITLE = "Size by model"


class Result(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.view = QTextBrowser(openLinks=False)
        self.view.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 36)
        describe(self.view, "Result")
        self.copy_button = button("Copy", self.copy, "Copy the whole result as text.")
        column(self, row(heading("Result"), 1, self.copy_button), self.view)
        state.observed.connect(self._show)
        self._show()

    def _remarks(self) -> list[tuple[str, str]]:
        """Texts, each with the name of its colour."""
        answer = self._state.answer
        warnings = [("warning", "⚠ " + sentence("; ".join(answer.warnings)))] * bool(answer.warnings)
        return warnings + [("muted", for_window(text)) for text in answer.messages]

    def copy(self) -> None:
        values, lines = self._state.answer.row, []
        models = (_MODELS_TITLE, [(title, f"{size:.5f}″") for title, size in by_model(values).values()])
        used = ("Input", [(name, str(values[name])) for name in ("time_utc", "range_km", "radius_m", "model")])
        for title, pairs in (*sections(values), models, used):
            lines += [title, *(f"{label}\t{text}" for label, text in pairs), ""]
        QGuiApplication.clipboard().setText("\n".join([*lines, *(text for _, text in self._remarks())]).strip())
        self._state.told.emit("The result is on the clipboard.")

    def _html(self, theme: Theme) -> str:
        values, muted = self._state.answer.row, f'style="color:{theme.muted.name()}"'
        (title, (ra, dec, decimal)), *others = sections(values)
        parts = [f"<div {muted}>{title}</div><table>"]
        parts += [
            f"<tr><td valign=middle>{name}&nbsp;</td><td><big><big><b>{text}</b></big></big></td></tr>"
            for name, text in (ra, dec)
        ]
        parts.append(f'<tr><td></td><td style="white-space:pre-wrap">{decimal[1]}</td></tr></table>')
        remarks: dict[str, list[str]] = {"warning": [], "muted": []}
        for colour, text in self._remarks():
            remarks[colour].append(
                f'<div style="margin-top:6px;color:{getattr(theme, colour).name()}">{escape(text)}</div>'
            )
        parts += remarks["warning"]
        for title, pairs in others:
            parts.append(f'<div style="margin-top:7px"><b>{title}</b></div><table cellspacing=0>')
            parts += [
                f"<tr><td {muted}><nobr>{label}&nbsp;&nbsp;</nobr></td><td>{text}</td></tr>" for label, text in pairs
            ]
            parts.append("</table>")
        cells = []
        for model, (title, size) in by_model(values).items():
            style = 'style="font-weight:bold"' if model == values["model"] else ""
            cells.append(
                f"<td {style or muted}><nobr>{title}</nobr></td><td {style}>&nbsp;{size:.4f}″&nbsp;&nbsp;</td>"
            )
        if cells:
            half = (len(cells) + 1) // 2
            rows = "".join(f"<tr>{''.join(cells[place::half])}</tr>" for place in range(half))
            parts.append(f'<div style="margin-top:7px"><b>{_MODELS_TITLE}</b></div><table cellspacing=0>{rows}</table>')
        return "".join(parts + remarks["muted"])

    def _show(self) -> None:
        faults, theme = self._state.answer.faults, theme_of(self)
        if faults:
            causes = "".join(f"<p>{escape(sentence(for_window(text)))}</p>" for text in faults.values())
            content = f'<p><big><b>No result</b></big></p><div style="color:{theme.error.name()}">{causes}</div>'
        else:
            content = self._html(theme)
        place = self.view.verticalScrollBar().value()
        self.view.setHtml(content)
        self.view.verticalScrollBar().setValue(place)
        self.copy_button.setEnabled(not faults)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._show()
