"""The form's fields. They are all text, by name, so that a work file can store them as they are."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from phasegui.work.stored_doubts import remark_without, subjects_replaced_by

FormFields: TypeAlias = Mapping[str, str]

HORIZONTAL = "azel"
"""As the frame: the fields ra and dec hold azimuth and elevation."""
CELLS = (
    "time", "time_scale", "frame", "ra", "dec", "range", "satellite", "radius", "model", "specular_fraction",
    "sun_ra", "sun_dec", "precision",
)  # fmt: skip
"""The fields that become cells of a plate. Each has the name of its role."""
OPTIONS = ("height_km", "radius_sigma_m", "range_sigma_km")
"""The fields that become numbers among a plate's settings."""
TYPED = (*CELLS, *OPTIONS, "station", "tle")
"""The fields that the user sees. The three below say where their values came from."""
FROM_EXAMPLE = "from_example"
"""The names of the fields that still hold the example's values, with spaces between them."""
CARRIED_DOUBTS = "carried_doubts"
"""The doubts that came with a plate's row and that the form cannot find by itself, as `as_cell` writes them."""
CARRIED_SOURCE = "carried_source"
"""The `range_source` of a range that came with a plate's row as a number, though it was worked out."""

BLANK = dict.fromkeys((*TYPED, FROM_EXAMPLE, CARRIED_DOUBTS, CARRIED_SOURCE), "") | {
    "time_scale": "utc",
    "frame": "icrs",
}
_EXAMPLE_VALUES = {
    "satellite": "PAGEOS",
    "time": "1967-03-14 09:14:40",
    "ra": "15:18:23.638",
    "dec": "-00:23:14.29",
    "range": "4865.6",
    "station": "39.03, -76.83, 45",
}
EXAMPLE = BLANK | _EXAMPLE_VALUES | {FROM_EXAMPLE: " ".join(_EXAMPLE_VALUES)}
"""An image from the simulated PAGEOS plate."""
EXAMPLE_ORIGIN = "simulated example"


def edited(fields: FormFields, changes: FormFields) -> dict[str, str]:
    """The fields after the user has given these values. What was said about the old values goes with them."""
    replaced = [name for name, text in changes.items() if text != fields[name]]
    still_from_example = [name for name in fields[FROM_EXAMPLE].split() if name not in changes]
    came_with_range = "range" in replaced and (fields[CARRIED_SOURCE] or fields[CARRIED_DOUBTS])
    return {
        **fields,
        "range_sigma_km": "" if came_with_range else fields["range_sigma_km"],
        **changes,
        FROM_EXAMPLE: " ".join(still_from_example),
        CARRIED_DOUBTS: remark_without(fields[CARRIED_DOUBTS], subjects_replaced_by(replaced)),
        CARRIED_SOURCE: "" if "range" in replaced else fields[CARRIED_SOURCE],
    }


def without_example(fields: FormFields) -> dict[str, str]:
    """Empties the fields that still hold the example's values."""
    return edited(fields, dict.fromkeys(fields[FROM_EXAMPLE].split(), ""))


def restored(stored: FormFields, has_range: Callable[[dict[str, str]], bool]) -> dict[str, str]:
    """The fields that a work file holds.

    One of version 1 may hold a range that was worked out. That stays only if it cannot be worked out again.
    """
    fields = BLANK | {name: text for name, text in stored.items() if name in BLANK}
    without_range = fields | {"range": ""}
    was_worked_out = stored.get("range_source") in ("tle", "height")
    return without_range if was_worked_out and has_range(without_range) else fields
