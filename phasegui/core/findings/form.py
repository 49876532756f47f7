"""Findings about the form for one observation, and about rows that are added to a plate or changed there."""

from phasegui.core.findings.finding import Remedy, Subject, doubt, note, refusal

NO_PASTED_ORBIT = refusal("no-pasted-orbit", Subject.ORBIT, "no TLE here", "no TLE is here", "paste both of its lines")
PASTED_ORBIT_OF_OTHER = refusal(
    "pasted-orbit-of-other",
    Subject.ORBIT,
    "orbit of another object",
    "this orbit is of {name}",
    Remedy("name that satellite, or none", "satellite", "{name}"),
)
BAD_PRECISION = refusal(
    "bad-precision",
    Subject.OPTION,
    "not a number above 0",
    "the precision is not a number above 0",
    "write it like 0.5",
)
PASTED_ONLY_HEADER = refusal(
    "pasted-only-header",
    Subject.FILE,
    "only a header",
    "the pasted text is only a header",
    "copy the rows below it too",
)
PASTED_OTHER_COLUMNS = refusal(
    "pasted-other-columns",
    Subject.FILE,
    "not rows of this plate",
    "the clipboard does not hold rows for this plate, whose columns are {names}",
    "copy cells in that order",
    "copy their header row with them",
)
NOTHING_TO_PASTE = refusal(
    "nothing-to-paste",
    Subject.FILE,
    "empty clipboard",
    "the clipboard holds no text",
    "copy rows in a spreadsheet first",
)
PLATE_CHANGED = refusal(
    "plate-changed",
    Subject.FILE,
    "plate has changed",
    "the edit was not made, as the table was not up to date",
    "try it again when it is",
)
TOO_MANY_TO_COPY = refusal(
    "too-many-to-copy",
    Subject.FILE,
    "too many rows to copy",
    "the clipboard takes up to {most:,} rows",
    "export the plate instead",
)
TOO_MANY_FOR_WINDOW = refusal(
    "too-many-for-window",
    Subject.FILE,
    "too many rows for the window",
    "it has at least {amount:,} rows, and the limit is {limit:,}",
    "split it",
    "use the command line, which has no such limit",
)
OUTLINE_MODEL = note("outline-model", Subject.SPHERE, "model of the lit outline", "the models {difference}")
CORRECTION_STOPPED = doubt(
    "correction-stopped",
    Subject.RESULT,
    "not up to date",
    "the correction was stopped, so the table is not up to date",
)
ADDED_ROW_WOULD_CHANGE = refusal(
    "added-row-would-change",
    Subject.OPTION,
    "does not fit this plate",
    "the observation was not added, as this plate's settings for all its rows would change the result",
    "add it to a new plate",
)
REFUSED_ON_PLATE = doubt(
    "refused-on-plate",
    Subject.FILE,
    "refused on its plate",
    "this row was refused on its plate: {cause}",
    "mend it there",
    "type its direction anew",
)
ROWS_IN_OTHER_TERMS = refusal(
    "rows-in-other-terms",
    Subject.DIRECTION,
    "does not mix with x and y",
    "nothing was added, as rows in x and y can share a plate only with rows that have the same columns",
    "use a new plate",
)
