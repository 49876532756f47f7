"""What the user is told about a whole run."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from phasegui.core.findings import options as found
from phasegui.core.findings.finding import Finding, Severity
from phasegui.files.table import COMMENTED_OUT
from phasegui.reduction.notes import STATUSES, Notes

_ERRORS_SHOWN = 5
_DOUBTS_SHOWN = 10


@dataclass
class Report:
    """Gathers the findings of all the chunks of a run, each once, and counts the rows."""

    subject: str = "Rows corrected"
    counts: Counter[str] = field(default_factory=Counter)
    """By status."""
    messages: dict[Finding, None] = field(default_factory=dict)
    """In the order in which they were first told."""
    wants: dict[Finding, str] = field(default_factory=dict)
    """Each refusal for something that rows lack, with the role of that thing."""
    first_errors: list[Finding] = field(default_factory=list)
    """The faults of the first few rows that have any, each with its file and line."""
    doubts: Counter[Finding] = field(default_factory=Counter)
    """How many rows have each."""
    results: list[Finding] = field(default_factory=list)
    """What a command found beyond its table. The terminal prints them, and a script gets them in `meta`."""
    option_use: dict[str, bool] = field(default_factory=dict)
    """Whether any row had a use for an option. See `Notes.option_use`."""
    skipped: int = 0
    commented_out: int = 0
    list_skipped: Callable[[str, pl.DataFrame], None] = lambda name, lines: None
    """Hears of the lines that hold no observation, with the name of their table."""

    @property
    def corrected(self) -> int:
        """How many rows have a result."""
        return self.counts["ok"] + self.counts["warning"]

    @property
    def remarks(self) -> list[Finding]:
        if self.commented_out:
            return [*self.messages, found.LINES_COMMENTED_OUT(count=self.commented_out)]
        return list(self.messages)

    @property
    def row_doubts(self) -> list[Finding]:
        """The commonest doubts of the rows that are not among the messages, each with how many rows have it."""
        untold = [(doubt, count) for doubt, count in self.doubts.most_common() if doubt not in self.messages]
        return [doubt.at("1 row" if count == 1 else f"{count:,} rows") for doubt, count in untold[:_DOUBTS_SHOWN]]

    @property
    def has_notes(self) -> bool:
        return bool(self.counts["warning"] or self.counts["error"])

    @property
    def summary(self) -> Finding:
        doubted = self.counts["warning"]
        failed = self.counts["error"]
        kind = found.SOME_ROWS_FAILED if failed else found.SOME_ROWS_DOUBTED if doubted else found.ALL_ROWS_DONE
        return kind(subject=self.subject, good=self.corrected, doubted=doubted, failed=failed)

    def skip(self, name: str, lines: pl.DataFrame) -> None:
        self.skipped += lines.height
        self.commented_out += int((lines["reason"] == COMMENTED_OUT).sum())
        self.list_skipped(name, lines)

    def count(self, statuses: pl.Series) -> None:
        self.counts.update({status: int((statuses == status).sum()) for status in STATUSES})

    def tell(self, *messages: Finding) -> None:
        self.messages |= dict.fromkeys(messages)

    def note_option_use(self, notes: Notes) -> None:
        for name, is_used in notes.option_use.items():
            self.option_use[name] = is_used or self.option_use.get(name, False)

    def show_faults(self, name: str, notes: Notes, lines: pl.Series) -> None:
        """Keeps the faults of the first rows that have any. `lines` are the rows' lines in the table `name`."""
        for row in np.flatnonzero(notes.faulty)[:_ERRORS_SHOWN].tolist():
            failures = [each for each in notes.failures if each.rows[row] and not each.is_want]
            faults = [fault for failure in failures for fault in failure.findings_of(row)]
            if len(self.first_errors) < _ERRORS_SHOWN:
                self.first_errors += [fault.at(f"{name}, line {lines[row]}") for fault in faults]

    def add(self, name: str, notes: Notes, lines: pl.Series) -> None:
        """Takes in a chunk's rows and all their findings."""
        failed = int(notes.failed.sum())
        doubted = int((notes.doubted & ~notes.failed).sum())
        self.counts.update(ok=len(lines) - doubted - failed, warning=doubted, error=failed)
        self.tell(*notes.messages)
        self.note_option_use(notes)
        self.wants |= {each.finding: each.role for each in notes.failures if each.is_want and each.finding is not None}
        self.show_faults(name, notes, lines)
        for finding, rows in notes.marked.items():
            if finding.severity is Severity.WARNING and (count := int((rows & ~notes.failed).sum())):
                self.doubts[finding] += count
