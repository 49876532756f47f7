"""Limits on input, far above real use. They turn a damaged or hostile file into a quick refusal.

docs/formats.md lists them for users.
"""

from phasegui.core.errors import InputError
from phasegui.core.findings.files import TOO_MANY_COLUMNS
from phasegui.core.findings.finding import Kind, Value

STREAMED_BYTES = 20_000_000_000
"""Of a file that is read a block at a time."""
WHOLE_FILE_BYTES = 1_000_000_000
"""Of a file that is held in memory."""
EXPANSION_RATIO = 200
"""How many times its own size a large workbook may unpack to."""
SHEET_CELLS = 50_000_000
LINE_BYTES = 100_000
COLUMNS = 1000
HELD_ROWS = 10_000_000
"""Of an output that is held in memory, when its size is known before the work starts."""
OBJECT_DAYS = 200_000
"""Objects × stations × days, in a search for passes."""
PREDICTED_INSTANTS = 2_000_000_000
"""Objects × stations × steps, in a predicted plate."""
WINDOW_ROWS = 5_000_000


def refuse_above(limit: int, amount: int, refusal: Kind, place: str = "", **values: Value) -> None:
    """Raises InputError if the amount is over the limit. The refusal's text may quote {amount} and {limit}."""
    if amount > limit:
        raise InputError(refusal(amount=amount, limit=limit, **values).at(place))


def check_columns(file_name: str, count: int) -> None:
    refuse_above(COLUMNS, count, TOO_MANY_COLUMNS, file_name)
