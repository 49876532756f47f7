"""Adding rows from the clipboard to a plate."""

import polars as pl

from phasegui.columns.choices import Choices
from phasegui.core.errors import InputError
from phasegui.core.findings.form import PASTED_ONLY_HEADER, PASTED_OTHER_COLUMNS
from phasegui.files.source import Source
from phasegui.files.table import cell_key
from phasegui.files.text_table.heading import header_score, split_line
from phasegui.reduction.result_columns import ALWAYS, WHERE_THEY_APPLY
from phasegui.work.appending import with_observations
from phasegui.work.editing import with_rows
from phasegui.work.plate import Plate, load_plates

LINE = "line"
"""The title of the line numbers in rows that are copied from the window's table."""
_LEAST_HEADER_SCORE = 2
"""A first line is a header if it names at least two things that we know."""


def with_pasted(plate: Plate, text: str) -> Plate:
    """Rows with a header go in by their names. Rows without one must follow the plate's own columns."""
    lines = [line for line in text.splitlines() if line.strip()]
    separator = next((mark for mark in "\t;," if lines and mark in lines[0]), " ")
    rows = [split_line(line, separator) for line in lines]
    if rows and header_score(rows[0]) >= _LEAST_HEADER_SCORE:
        pasted = load_plates(Source(text.encode(errors="replace"), "The pasted text"))[0]
        return _with_named_columns(plate, pasted)
    width = max(map(len, rows), default=0)
    if not 2 <= width <= len(plate.header.names):
        raise InputError(PASTED_OTHER_COLUMNS(names=", ".join(plate.header.names)))
    columns = {index: pl.Series([row[index] if index < len(row) else "" for row in rows]) for index in range(width)}
    return with_rows(plate, columns)


def _with_named_columns(plate: Plate, pasted: Plate) -> Plate:
    """Cells go in as they are if the plate has all their columns. Otherwise they are read as a plate of their own."""
    if not pasted.cells.height:
        raise InputError(PASTED_ONLY_HEADER())
    names = pasted.header.names
    # Rows copied from the window's table bring results with them, which are worked out again.
    is_from_our_table = names[:2] == (LINE, "status")
    inputs = set(names) - {LINE, "flags", *ALWAYS, *WHERE_THEY_APPLY} if is_from_our_table else set(names)
    if not inputs <= set(plate.header.names):
        return with_observations(plate, pasted.with_layout(Choices()))
    columns = {
        plate.header.names.index(name): pasted.cells[cell_key(index)]
        for index, name in enumerate(names)
        if name in plate.header.names
    }
    return with_rows(plate, columns, pasted.cells["problem"])
