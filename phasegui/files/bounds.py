"""Limits on input, far above real use. docs/formats.md lists them."""

from phasegui.core.errors import InputError

STREAMED_BYTES = 20_000_000_000
WHOLE_FILE_BYTES = 1_000_000_000
EXPANSION_RATIO = 200
SHEET_CELLS = 50_000_000
LINE_BYTES = 100_000
COLUMNS = 1000
OBJECT_DAYS = 200_000
PREDICTED_INSTANTS = 2_000_000_000
WINDOW_ROWS = 5_000_000


def check(amount: int, limit: int, what: str, remedy: str = "Split it into smaller files.") -> None:
    """`what` has a {} for the amount, as in "plate.csv has {} columns"."""
    if amount > limit:
        raise InputError(f"{what.replace('{}', f'{amount:,}')}, and the limit is {limit:,}. {remedy}")
