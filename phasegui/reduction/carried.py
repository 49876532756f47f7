"""Findings that rows bring with them: those of their reader, and those in the `flags` of a table that we wrote.

A stored doubt lasts until its check is made afresh, or the user replaces the thing that it is about. The code that
does either says so through `Notes.checked` and `Notes.replaced`.
"""

from collections.abc import Collection

import numpy as np

from phasegui.core.findings.catalogue import all_kinds
from phasegui.core.findings.finding import Kind, Severity, Subject
from phasegui.core.findings.general import UNKNOWN_FLAG
from phasegui.core.findings.rows import EARLIER_WARNING, PREDICTED
from phasegui.core.findings.stored import from_cell
from phasegui.core.vectors import Mask
from phasegui.files.table import cell_key
from phasegui.reduction.fields import Fields
from phasegui.reduction.settings import Settings
from phasegui.text.words import distinct

_UNKNOWN_FLAGS_NAMED = 5


def apply_reader_notes(fields: Fields) -> Mask:
    """Gives the rows that the reader could not split. Their cells may be in the wrong columns."""
    stored, index = distinct(fields.cells["remark"])
    for number, cell in enumerate(stored):
        for finding in from_cell(cell or ""):
            fields.notes.warn(index == number, finding)
    problems = fields.cells["problem"]
    if problems.null_count() == fields.count:
        return fields.no_rows()
    broken = problems.is_not_null().to_numpy()
    fields.notes.fail_alone(broken, problems)
    return broken


def restore_flags(fields: Fields, settings: Settings, ignoring: Collection[Subject] = ()) -> None:
    """Call it after every check of the rows. `ignoring` names the things that the caller's result does not use."""
    if not fields.flags:
        if "flags" not in fields.layout.columns and Subject.RANGE not in ignoring:
            _restore_warnings_without_codes(fields, settings)
        return
    if settings.satellite or settings.radius_m is not None:
        fields.notes.replaced(fields.all_rows(), Subject.SPHERE)
    predicted = fields.flagged(PREDICTED)
    if predicted.any():
        fields.notes.tell(PREDICTED)

    unknown = [code for code in fields.flags if code not in all_kinds()]
    for code in unknown[:_UNKNOWN_FLAGS_NAMED]:
        fields.notes.warn(fields.flags[code], UNKNOWN_FLAG(flag=code))
    for code in unknown[_UNKNOWN_FLAGS_NAMED:]:
        fields.notes.warn(fields.flags[code], UNKNOWN_FLAG)
    for code, rows in fields.flags.items():
        if code not in unknown:
            kind = all_kinds()[code]
            fields.notes.warn(rows & _still_holds(kind, fields, predicted, ignoring), kind)


def _still_holds(kind: Kind, fields: Fields, predicted: Mask, ignoring: Collection[Subject]) -> Mask:
    notes = fields.notes
    if kind.severity is Severity.ERROR:  # the row fails again if the fault is still there
        return fields.no_rows()
    settled = notes.were_checked(kind) | notes.were_replaced(kind.subject) | (kind.subject in ignoring)
    if kind.subject is Subject.ORBIT:
        # A predicted direction was made from its orbit, and no other orbit mends it. A measured one only got its range.
        settled = (settled | (Subject.RANGE in ignoring)) & ~predicted
    return ~settled & ~notes.rows_with(kind)


def _restore_warnings_without_codes(fields: Fields, settings: Settings) -> None:
    """Releases 1 and 2 wrote no flags, so we cannot tell what a row's warning is about, and repeat it whole.

    Most warnings are found again, or are mended by an option. Those about an orbit cannot be, as it is not at hand.
    """
    layout = fields.layout
    if layout.status_column is None or layout.note_column is None:
        return
    notes = fields.notes
    had_warning = fields.cells[cell_key(layout.status_column)].eq_missing("warning").to_numpy()
    rests_on_old_orbit = fields.rows_saying("range_source", "tle") & ~notes.were_replaced(Subject.RANGE)
    is_unexplained = ~notes.doubted & (settings == Settings())
    rows = np.flatnonzero(had_warning & (rests_on_old_orbit | is_unexplained))
    texts, index = distinct(fields.cells[cell_key(layout.note_column)].gather(rows))
    for number, text in enumerate(texts):
        have_it = fields.no_rows()
        have_it[rows[index == number]] = True
        notes.warn(have_it, EARLIER_WARNING(text=text) if text else EARLIER_WARNING)
