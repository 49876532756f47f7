"""A correction's size in large figures, as the form's result and the card of a plate's row both show it."""

from PySide6.QtWidgets import QWidget

from phasegui.gui.kit.labels import Note, Text, describe
from phasegui.gui.kit.layout import column
from phasegui.work.form.result_text import MODEL_SIGMA_MEANING, SIGMA_MEANING, Headline, headline
from phasegui.work.form.row import Row


class HeadlineView(QWidget):
    """The size, its two uncertainties, and the same step in metres at the satellite."""

    def __init__(self, scale: float = 2.7) -> None:
        """`scale` is that of the size's figures."""
        super().__init__()
        self.size_text = Text(scale=scale, bold=True)
        self.sigma = Note(tone="ink")
        self.model_sigma = Note(tone="ink")
        self.offset = Note()
        describe(self.sigma, "Uncertainty", SIGMA_MEANING)
        describe(self.model_sigma, "Uncertainty of the model", MODEL_SIGMA_MEANING)
        column(self, self.size_text, self.sigma, self.model_sigma, self.offset, spacing=1)

    def show_row(self, row: Row | None) -> None:
        """None, for no result, leaves it empty."""
        words = headline(row) if row else Headline()
        self.size_text.say(words.size)
        self.sigma.say(words.sigma)
        self.model_sigma.say(words.model_sigma)
        self.offset.say(words.offset)
