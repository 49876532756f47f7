"""What the user says about how a table is to be read."""

from dataclasses import dataclass, field

RANGE_UNITS = ("km", "m", "au")


@dataclass(frozen=True)
class Choices:
    """How to read a table. Each field is the option of the same name, and None leaves it to the file."""

    columns: dict[str, str] = field(default_factory=dict)
    """By role, a column's name or number. Several are joined by +, and an empty text leaves the role unused."""
    ra_unit: str | None = None
    range_unit: str | None = None
    date_order: str | None = None
    time_format: str | None = None
    encoding: str | None = None
