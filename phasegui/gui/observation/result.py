"""The result pane."""

from html import escape

from PySide6.QtCore import QEvent
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QTextBrowser, QWidget

from phasegui.gui.kit.theme import Theme, theme_of
from phasegui.gui.kit.widgets import button, column, describe, for_window, heading, row
from phasegui.gui.observation.result_text import by_model, sections
from phasegui.gui.state.session import State
from phasegui.text.words import sentence

_MODELS_TITLE = "Size by model"


class Result(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self.view = QTextBrowser(openLinks=False)
        self.view.setMinimumWidth(self.fontMetrics().horizontalAdvance("0") * 36)
        describe(self.view, "Result")
        self.view.setTabStopDistance(self.fontMetrics().horizontalAdvance("dα cos δ") + 14)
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
        """Set out with tabs, as Qt takes several times longer over tables."""
        values, remarks = self._state.answer.row, self._remarks()

        def line(text: str, gap: int = 0) -> str:
            return f'<div style="white-space:pre-wrap;margin-top:{gap}px">{text}</div>'

        def tinted(text: str, colour: str = "muted") -> str:
            return f'<span style="color:{getattr(theme, colour).name()}">{text}</span>'

        (title, (ra, dec, (_, decimal))), *others = sections(values)
        parts = [
            line(tinted(title)),
            *(line(f"{name}\t<big><big><b>{text}</b></big></big>", 2) for name, text in (ra, dec)),
        ]
        parts.append(line(f"\t{decimal}", 2))
        parts += [line(tinted(escape(text), colour), 6) for colour, text in remarks if colour == "warning"]
        for title, pairs in others:
            parts += [line(f"<b>{title}</b>", 7), *(line(f"{tinted(label)}\t{text}") for label, text in pairs)]
        if models := by_model(values):
            parts.append(line(f"<b>{_MODELS_TITLE}</b>", 7))
        for model, (title, size) in models.items():
            used = model == values["model"]
            parts.append(line(f"<b>{size:.4f}″\t{title}</b>" if used else f"{size:.4f}″\t{tinted(title)}"))
        return "".join(parts + [line(tinted(escape(text)), 6) for colour, text in remarks if colour == "muted"])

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
