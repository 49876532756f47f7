"""The findings of a chunk of rows, and the `status`, `note` and `flags` columns that show them.

A finding is kept once, with a mask of the rows that have it, so a million rows cost little more than one.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.findings.finding import Finding, Kind, Severity, Subject
from phasegui.core.findings.stored import from_cell
from phasegui.core.vectors import Floats, Ints, Mask
from phasegui.text.words import distinct, words_at

STATUSES = ("ok", "warning", "error")
FLAG_SEPARATOR = " "
_QUOTED_CHARACTERS = 200
"""A message quotes no more of a cell than this."""
_CELL_MARK = "\0"
"""Stands for each row's cell while a finding is put into words once for all its rows."""


class Verdicts(NamedTuple):
    """The three columns in which a table shows its rows' findings."""

    status: pl.Series
    note: pl.Series
    flags: pl.Series


@dataclass(frozen=True)
class Failure:
    """Why some rows have no result."""

    rows: Mask
    role: str
    """The value that is at fault, such as "range", or "" for the row as a whole."""
    finding: Finding | None
    """None if each row has findings of its own, which a reader has stored in `cells`."""
    cells: pl.Series | None = None
    """For every row of the chunk, the text that the finding quotes as {cell}."""
    is_want: bool = False
    """The rows only lack something that the user can supply for all of them, so the remedy is said once."""

    def findings_of(self, row: int) -> list[Finding]:
        cell = "" if self.cells is None or self.cells[row] is None else str(self.cells[row])
        if self.finding is None:
            return from_cell(cell)
        return [self.finding if self.cells is None else self.finding.with_values(cell=cell[:_QUOTED_CHARACTERS])]

    def words(self) -> tuple[pl.Series, pl.Series]:
        """The clause and the codes of each of the rows that failed."""
        count = int(self.rows.sum())
        if self.finding is None:
            assert self.cells is not None
            stored, which = distinct(self.cells.filter(self.rows))
            findings = [from_cell(each) for each in stored]
            return words_at(list(map(note_of, findings)), which), words_at(list(map(flags_of, findings)), which)
        codes = pl.repeat(self.finding.code, count, eager=True)
        if self.cells is None:
            clause = self.finding.label if self.is_want else self.finding.clause()
            return pl.repeat(clause, count, eager=True), codes
        before, _, after = self.finding.with_values(cell=_CELL_MARK).clause().partition(_CELL_MARK)
        quoted = self.cells.filter(self.rows).cast(pl.String).fill_null("").str.slice(0, _QUOTED_CHARACTERS)
        return before + quoted + after, codes


@dataclass
class _Marked:
    """The rows that have one doubt or note."""

    rows: Mask
    row_values: Mapping[str, Floats] = field(default_factory=dict)

    def values_of(self, row: int) -> dict[str, float]:
        return {name: float(values[row]) for name, values in self.row_values.items() if not np.isnan(values[row])}


class Notes:
    """Collects findings while a chunk of `count` rows is worked on."""

    def __init__(self, count: int) -> None:
        self.failed: Mask = np.zeros(count, dtype=bool)
        self.failures: list[Failure] = []
        self.messages: list[Finding] = []
        """What the user should hear once for the whole run."""
        self.option_use: dict[str, bool] = {}
        """Whether these rows had a use for an option, for those of which only the rows can tell."""
        self._marked: dict[Finding, _Marked] = {}
        self._settled: dict[Kind | Subject, list[Mask]] = {}

    def fail(self, rows: Mask, role: str, refusal: Kind | Finding, cells: pl.Series | None = None) -> None:
        """Leaves the rows without a result. The refusal may quote each row's own text in `cells` as {cell}."""
        if rows.any():
            self._add(Failure(rows, role, _as_finding(refusal), cells))

    def want(self, rows: Mask, role: str, refusal: Kind | Finding) -> None:
        """Fails rows that lack something. Each gets the refusal's label, and its remedy is said once."""
        if rows.any():
            self._add(Failure(rows, role, _as_finding(refusal), is_want=True))

    def fail_alone(self, rows: Mask, stored: pl.Series) -> None:
        """For refusals that a reader has stored in cells. They make the rows' other faults meaningless."""
        others = [replace(each, rows=each.rows & ~rows) for each in self.failures]
        self.failures = [each for each in others if each.rows.any()]
        if rows.any():
            self._add(Failure(rows, "", None, stored))

    def _add(self, failure: Failure) -> None:
        self.failures.append(failure)
        self.failed = self.failed | failure.rows

    def warn(self, rows: Mask, doubt: Kind | Finding, **row_values: Floats) -> None:
        """Gives the rows a doubt. A finding that is only a note goes into `flags`, and leaves the rows ok.

        `row_values` differ from row to row, such as a better range for a remedy to offer. Only `findings_of` fills
        them in, so the kind's text should not need them.
        """
        if rows.any():
            marked = self._marked.setdefault(_as_finding(doubt), _Marked(rows, row_values))
            marked.rows = marked.rows | rows

    def tell(self, message: Kind | Finding) -> None:
        self.messages.append(_as_finding(message))

    def checked(self, rows: Mask, *kinds: Kind) -> None:
        """Says that these rows have been tested for those doubts, so that their stored flags no longer count."""
        for kind in kinds:
            self._settled.setdefault(kind, []).append(rows)

    def replaced(self, rows: Mask, subject: Subject) -> None:
        """Says that these rows have a new station, range or the like, so that stored doubts of the old one lapse."""
        self._settled.setdefault(subject, []).append(rows)

    def were_checked(self, kind: Kind) -> Mask:
        return self._any_of(self._settled.get(kind, []))

    def were_replaced(self, subject: Subject) -> Mask:
        return self._any_of(self._settled.get(subject, []))

    def keep_faults(self, needed_role: str) -> None:
        """Rows that only lack something no longer count as failed, unless it is `needed_role` that they lack."""
        self.failures = [each for each in self.failures if not each.is_want or each.role == needed_role]
        self.failed = self._any_of([failure.rows for failure in self.failures])

    @property
    def faulty(self) -> Mask:
        """The rows with a fault of their own."""
        return self._any_of([failure.rows for failure in self.failures if not failure.is_want])

    @property
    def doubted(self) -> Mask:
        return self._any_of([rows for each, rows in self.marked.items() if each.severity is not Severity.NOTE])

    @property
    def marked(self) -> dict[Finding, Mask]:
        """Each doubt and note of the rows, with the rows that have it."""
        return {finding: each.rows for finding, each in self._marked.items()}

    @property
    def warnings(self) -> list[Finding]:
        """The doubts that any row has."""
        return [finding for finding in self._marked if finding.severity is not Severity.NOTE]

    def rows_with(self, *kinds: Kind) -> Mask:
        return self._any_of([rows for finding, rows in self.marked.items() if finding.kind in kinds])

    def _any_of(self, masks: Sequence[Mask]) -> Mask:
        return np.any([np.zeros_like(self.failed), *masks], axis=0)

    def findings_of(self, row: int) -> list[Finding]:
        """Those of one row, with all their values. Its refusals come first."""
        refusals = [finding for each in self.failures if each.rows[row] for finding in each.findings_of(row)]
        others = [
            finding.with_values(**each.values_of(row)) for finding, each in self._marked.items() if each.rows[row]
        ]
        return [*refusals, *others]

    def warnings_of(self, row: int) -> list[Finding]:
        return [each for each in self.findings_of(row) if each.severity is Severity.WARNING]

    def verdicts(self, cells: pl.DataFrame | None = None) -> Verdicts:
        """Given the rows' cells, the note of a row that failed has its line and its text too."""
        combinations, which = self._combinations()
        note = words_at([note_of(each) or None for each in combinations], which)
        flags = words_at([flags_of(each) or None for each in combinations], which)
        if self.failures:
            failed = np.flatnonzero(self.failed)
            causes, codes = self._failure_words()
            note.scatter(failed, causes if cells is None else _with_line_and_text(causes, cells.filter(self.failed)))
            flags.scatter(failed, _joined([codes, flags.gather(failed)], FLAG_SEPARATOR))
        status = np.where(self.failed, STATUSES.index("error"), self.doubted)
        return Verdicts(words_at(STATUSES, status), note, flags)

    def _combinations(self) -> tuple[list[tuple[Finding, ...]], Ints]:
        """The different sets of findings that rows have, and each row's index among them.

        All rows start in the empty set. Each finding moves its rows from their set to a new one that has it too.
        """
        combinations: list[tuple[Finding, ...]] = [()]
        which = np.zeros(len(self.failed), dtype=np.int64)
        for finding, rows in self.marked.items():
            earlier, index = np.unique(which[rows], return_inverse=True)
            which[rows] = len(combinations) + index
            combinations += [(*combinations[each], finding) for each in earlier]
        return combinations, which

    def _failure_words(self) -> tuple[pl.Series, pl.Series]:
        """For each row that failed, all its causes and all their codes."""
        nothing = pl.repeat(None, int(self.failed.sum()), dtype=pl.String, eager=True)
        all_causes = []
        all_codes = []
        for failure in self.failures:
            among_failed = np.flatnonzero(failure.rows[self.failed])
            causes, codes = failure.words()
            all_causes.append(nothing.clone().scatter(among_failed, causes))
            all_codes.append(nothing.clone().scatter(among_failed, codes))
        once_each = pl.first().str.split(FLAG_SEPARATOR).list.unique(maintain_order=True).list.join(FLAG_SEPARATOR)
        return _joined(all_causes, "; "), _joined(all_codes, FLAG_SEPARATOR).to_frame().select(once_each).to_series()


def note_of(findings: Sequence[Finding]) -> str:
    """The `note` of a row with these findings. Where neighbours share a remedy, only the last of them gives it.

    The order depends on the findings alone, so that a table that is read back gets the same notes.
    """
    subjects = list(Subject)
    doubts = [each for each in findings if each.severity is not Severity.NOTE]
    doubts.sort(key=lambda each: (subjects.index(each.kind.subject), each.code))
    following = [each.remedies for each in doubts[1:]] + [[]]
    return "; ".join(
        each.cause if each.remedies == next_remedies else each.clause()
        for each, next_remedies in zip(doubts, following, strict=False)
    )


def flags_of(findings: Sequence[Finding]) -> str:
    """The `flags` of a row with these findings."""
    return FLAG_SEPARATOR.join(sorted({each.code for each in findings}))


def _as_finding(given: Kind | Finding) -> Finding:
    return given() if isinstance(given, Kind) else given


def _joined(columns: Sequence[pl.Series], separator: str) -> pl.Series:
    return pl.select(pl.concat_str(map(pl.lit, columns), separator=separator, ignore_nulls=True)).to_series()


def _with_line_and_text(causes: pl.Series, cells: pl.DataFrame) -> pl.Series:
    """The text is the row as the file has it, or else its cells, so that nothing of a failed row is lost."""
    all_cells = pl.concat_str(pl.col(r"^c\d+$").fill_null(""), separator=",")
    text = pl.coalesce("text", all_cells).str.slice(0, 2 * _QUOTED_CHARACTERS)
    return cells.select(pl.format("line {}: {}. Text: {}", "line", pl.lit(causes), text)).to_series()
