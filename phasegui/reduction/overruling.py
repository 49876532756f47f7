"""Which frame or time scale holds for each row, when the user, the row and the table may each name one."""

from phasegui.core.findings.rows import FRAME_OVERRULED, TIME_SCALE_OVERRULED
from phasegui.core.vectors import Mask
from phasegui.reduction.fields import Fields

_DEFAULTS = {"frame": "icrs", "time_scale": "utc"}
_DOUBTS = {"frame": FRAME_OVERRULED, "time_scale": TIME_SCALE_OVERRULED}


def rows_by_word(fields: Fields, role: str, stated: dict[str | None, Mask], chosen: str | None) -> dict[str, Mask]:
    """The user's choice wins over a row's own word, and that over the table's. `stated` is as `Fields.words` gives."""
    if not chosen:
        fields.remark(role)
    of_the_table = fields.layout.frame if role == "frame" else fields.layout.time_scale
    result: dict[str, Mask] = {}
    for word, rows in stated.items():
        own = "another" if word is None else word or of_the_table
        if chosen and own not in ("", chosen) and rows.any():
            doubt = _DOUBTS[role](chosen=chosen, own=own)
            fields.notes.warn(rows, doubt)
            fields.notes.tell(doubt)
        winner = chosen or (own if word is not None else "") or _DEFAULTS[role]
        result[winner] = result.get(winner, False) | rows
    return result
