"""Between a role for each column, as the import dialog shows them, and the `columns` of the user's choices."""

from collections.abc import Sequence
from contextlib import suppress

from phasegui.columns.layout import Columns
from phasegui.columns.purpose import Purpose
from phasegui.columns.roles import assign_roles
from phasegui.columns.sample import Sample
from phasegui.core.errors import InputError
from phasegui.text.column_names import ROLES

_ROUNDS = 3
"""One choice may change what is found for the other roles, which then need a choice too."""


def columns_found(sample: Sample, chosen: dict[str, str]) -> Columns:
    """The roles that the columns have under these choices, or none at all if that is an open question."""
    with suppress(InputError):
        return assign_roles(sample.header, sample.rows, chosen, Purpose.ANY_DIRECTION).columns
    return {}


def role_of_each(columns: Columns, count: int) -> list[str]:
    """For each of `count` columns its role, or "" if it is only passed on."""
    role_at = {index: role for role, indices in columns.items() for index in indices}
    if columns.get("ra", ()) == columns.get("dec"):
        role_at |= dict.fromkeys(columns["ra"], "ra_dec")
    return [role_at.get(index, "") for index in range(count)]


def fewest_choices(sample: Sample, roles: Sequence[str], answered: dict[str, str]) -> dict[str, str]:
    """The choices that give each column its role, leaving out all that would be found anyway.

    Those in `answered` are kept while they still hold, as each may have settled a question about its column.
    """
    wanted = {role: tuple(index for index, each in enumerate(roles) if each == role) for role in ROLES}
    date_found = columns_found(sample, {}).get("date", ())
    if set(wanted["date"]) == set(date_found):
        wanted["date"] = date_found  # year, month and day may stand in any order
    if wanted["ra_dec"]:
        wanted |= dict.fromkeys(("ra", "dec"), wanted["ra_dec"])
    under_answers = columns_found(sample, answered)
    chosen = {role: name for role, name in answered.items() if under_answers.get(role, ()) == wanted.get(role)}
    for _ in range(_ROUNDS):
        found = columns_found(sample, chosen)
        for role, indices in wanted.items():
            if found.get(role, ()) != indices:
                chosen[role] = "+".join(_name_or_number(sample, index) for index in indices)
    return chosen


def _name_or_number(sample: Sample, index: int) -> str:
    """A plus sign in a name would be taken to join two columns."""
    return str(index + 1) if "+" in sample.names[index] else sample.names[index]
