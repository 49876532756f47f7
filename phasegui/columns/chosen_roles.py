"""Between a role for each column, as the import dialog shows them, and the `columns` of the user's choices."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from phasegui.columns.layout import Columns
from phasegui.columns.purpose import Purpose
from phasegui.columns.question import Question
from phasegui.columns.roles import assign_roles
from phasegui.columns.sample import Sample
from phasegui.core.errors import InputError
from phasegui.text.column_names import ROLES

_ROUNDS = 3
"""One choice may change what is found for the other roles, which then need a choice too."""


@dataclass(frozen=True)
class RoleChooser:
    """Tries choices of columns on the first rows of one table."""

    sample: Sample
    purpose: Purpose

    def found(self, chosen: dict[str, str]) -> Columns:
        """The roles that the columns have under these choices. A role that is still an open question has none."""
        with suppress(InputError):
            try:
                return assign_roles(self.sample.header, self.sample.rows, chosen, self.purpose).columns
            except Question as question:
                answers = [each.value for each in question.finding.remedies if each.option == "column" and each.value]
                open_role = answers[0].partition("=")[0] if answers else ""
                if open_role and open_role not in chosen:
                    return self.found(chosen | {open_role: ""})
        return {}

    def role_of_each(self, columns: Columns) -> list[str]:
        """For each column its role, or "" if it is only passed on."""
        role_at = {index: role for role, indices in columns.items() for index in indices}
        if columns.get("ra", ()) == columns.get("dec"):
            role_at |= dict.fromkeys(columns["ra"], "ra_dec")
        return [role_at.get(index, "") for index in range(len(self.sample.names))]

    def fewest_choices(self, roles: Sequence[str], answered: dict[str, str]) -> dict[str, str]:
        """The choices that give each column its role, leaving out all that would be found anyway.

        Those in `answered` are kept while they still hold, as each may have settled a question about its column.
        """
        wanted = {role: tuple(index for index, each in enumerate(roles) if each == role) for role in ROLES}
        date_found = self.found({}).get("date", ())
        if set(wanted["date"]) == set(date_found):
            wanted["date"] = date_found  # year, month and day may stand in any order
        if wanted["ra_dec"]:
            wanted |= dict.fromkeys(("ra", "dec"), wanted["ra_dec"])
        under_answers = self.found(answered)
        chosen = {role: name for role, name in answered.items() if under_answers.get(role, ()) == wanted.get(role)}
        for _ in range(_ROUNDS):
            found = self.found(chosen)
            for role, indices in wanted.items():
                if found.get(role, ()) != indices:
                    chosen[role] = "+".join(map(self._name_or_number, indices))
        return chosen

    def _name_or_number(self, index: int) -> str:
        """A plus sign in a name would be taken to join two columns."""
        name = self.sample.names[index]
        return str(index + 1) if "+" in name else name
