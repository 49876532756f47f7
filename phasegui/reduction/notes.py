"""What went wrong with which rows, and what the user should hear once."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from phasegui.core.vectors import Mask
from phasegui.text.words import words_at

STATUSES = ("ok", "warning", "error")
_QUOTED_CHARACTERS = 200


@dataclass(frozen=True)
class Failure:
    rows: Mask
    role: str
    causes: pl.Series
    """One for each of those rows."""
    remedy: str = ""
    """Set if the rows only lack something that the user can supply for all of them."""


class Notes:
    def __init__(self, count: int) -> None:
        self.failed: Mask = np.zeros(count, dtype=bool)
        self.failures: list[Failure] = []
        self.messages: list[str] = []
        self._warnings: dict[str, Mask] = {}

    @property
    def faulty(self) -> Mask:
        """The rows with a fault of their own."""
        return self.failed & np.any([failure.rows for failure in self.failures if not failure.remedy], axis=0)

    def fail(self, rows: Mask, role: str, cause: str, cells: pl.Series | None = None, remedy: str = "") -> None:
        """The {} in `cause` stands for each row's cell."""
        if rows.any():
            if cells is None:
                causes = pl.repeat(cause, int(rows.sum()), eager=True)
            else:
                before, _, after = cause.partition("{}")
                causes = (
                    before + cells.filter(rows).cast(pl.String).fill_null("").str.slice(0, _QUOTED_CHARACTERS) + after
                )
            self.failures.append(Failure(rows, role, causes, remedy))
            self.failed = self.failed | rows

    def want(self, rows: Mask, role: str, cause: str, remedy: str) -> None:
        """Rows that lack something: each gets the short cause, and the remedy is said once."""
        self.fail(rows, role, cause, remedy=remedy)

    def fail_alone(self, rows: Mask, causes: pl.Series) -> None:
        """For a cause that makes the rows' other faults meaningless."""
        others = [
            replace(each, rows=each.rows & ~rows, causes=each.causes.filter(~rows[each.rows])) for each in self.failures
        ]
        self.failures = [each for each in others if each.rows.any()]
        self.fail(rows, "", "{}", causes)

    def keep_faults(self) -> None:
        """Rows that only lack something no longer count as failed."""
        self.failures = [failure for failure in self.failures if not failure.remedy]
        self.failed = self.faulty

    def warn(self, rows: Mask, text: str) -> None:
        if rows.any():
            self._warnings[text] = self._warnings.get(text, False) | rows

    def tell(self, text: str) -> None:
        self.messages.append(text)

    @property
    def warnings(self) -> list[str]:
        return list(self._warnings)

    def warnings_of(self, row: int) -> list[str]:
        return [text for text, rows in self._warnings.items() if rows[row]]

    def columns(self, cells: pl.DataFrame | None = None) -> tuple[pl.Series, pl.Series]:
        """Each row's status and note. Given the rows' cells, an error's note has its line and its text too."""
        combination = np.zeros(len(self.failed), dtype=np.int64)
        texts: list[str | None] = [None]
        for text, rows in self._warnings.items():
            earlier, index = np.unique(combination[rows], return_inverse=True)
            combination[rows] = len(texts) + index
            texts += [f"{texts[each]}; {text}" if each else text for each in earlier]
        note = words_at(texts, combination)
        if self.failures:
            note.scatter(np.flatnonzero(self.failed), self._error_notes(cells))
        status = np.where(self.failed, 2, np.minimum(combination, 1))
        return words_at(STATUSES, status), note

    def _error_notes(self, cells: pl.DataFrame | None) -> pl.Series:
        nothing = pl.repeat(None, int(self.failed.sum()), dtype=pl.String, eager=True)
        causes = [
            nothing.clone().scatter(np.flatnonzero(each.rows[self.failed]), each.causes) for each in self.failures
        ]
        cause = pl.concat_str([pl.lit(each) for each in causes], separator="; ", ignore_nulls=True)
        if cells is None:
            return pl.select(cause).to_series()
        text = pl.coalesce("text", pl.concat_str(pl.col(r"^c\d+$").fill_null(""), separator=","))
        note = pl.format("line {}: {}. Text: {}", "line", cause, text.str.slice(0, 2 * _QUOTED_CHARACTERS))
        return cells.filter(self.failed).select(note).to_series()


def briefly(messages: dict[str, str], together: str) -> list[str]:
    """A message for each of a few names, or one for many. The {} in `together` stands for the names."""
    names = ", ".join(list(messages)[:12]) + ", …" * (len(messages) > 12)
    return list(messages.values()) if len(messages) < 3 else [together.replace("{}", names)]
