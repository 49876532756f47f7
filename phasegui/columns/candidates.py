"""The columns that may have each role: those that the user chose, and those whose names fit."""

from phasegui.columns.layout import Columns
from phasegui.columns.question import Question
from phasegui.columns.sample import listed_names, name_with_unit
from phasegui.core.errors import InputError
from phasegui.core.findings.columns import NO_SUCH_COLUMN, UNKNOWN_ROLE
from phasegui.files.table import NO_ROLE, Header
from phasegui.text.column_names import OWN_OUTPUT_ROLES, ROLES, STAR_ROLES, Meaning, Vagueness, meanings, unit_named
from phasegui.text.words import squash

Candidates = dict[str, dict[int, Meaning]]
"""By role, the index of each column whose name fits it, and what that name says."""

_ROLES_WITHOUT_UNIT = ("time", "satellite", "station", "frame")


def chosen_columns(header: Header, chosen: dict[str, str]) -> Columns:
    """The indices for `Choices.columns`. Raises Question for a name that the table does not have."""
    if unknown := next((role for role in chosen if role not in ROLES), None):
        usual_roles = [role for role in ROLES if role not in (*STAR_ROLES, *OWN_OUTPUT_ROLES)]
        raise InputError(UNKNOWN_ROLE(role=unknown, roles=", ".join(usual_roles)))
    return {role: _indices(header, role, names) for role, names in chosen.items()}


def _indices(header: Header, role: str, joined_names: str) -> tuple[int, ...]:
    if not joined_names:
        return ()
    by_number = {str(index + 1): index for index in range(len(header.names))}
    by_loose_name = {squash(name): index for index, name in enumerate(header.names) if squash(name)}
    by_exact_name = {name: index for index, name in enumerate(header.names)}
    names = [] if joined_names in by_exact_name else [name for name in joined_names.split("+") if name]
    indices = []
    for name in names or [joined_names]:
        index = by_exact_name.get(name, (by_number | by_loose_name).get(squash(name)))
        if index is None:
            raise Question(NO_SUCH_COLUMN(name=name, role=role, columns=listed_names(header)))
        indices.append(index)
    return tuple(indices)


def named_columns(header: Header, taken: set[int]) -> Candidates:
    """The candidates among the columns that are not taken."""
    candidates: Candidates = {}
    for index in range(len(header.names)):
        if index not in taken:
            for meaning in _meanings_of(header, index):
                candidates.setdefault(meaning.role, {})[index] = meaning
    return candidates


def _meanings_of(header: Header, index: int) -> list[Meaning]:
    """What the name says, narrowed by any role that the file states for the column."""
    stated_role = header.facts_of(index).holds
    if stated_role == NO_ROLE:
        return []
    named = list(meanings(name_with_unit(header, index)))
    if not named:  # a unit that we do not know, such as leagues, keeps only a quantity from its role
        named = [each for each in meanings(header.names[index]) if each.role in _ROLES_WITHOUT_UNIT]
    if not stated_role:
        return named
    if stated_role in {each.role for each in named}:
        return [each for each in named if each.role in (stated_role, "height", "orbit_height")]
    # The name wins over what is stated: a column called sun_ra is marked as an RA too.
    unit = unit_named(header.units[index], stated_role)
    return named or [Meaning(stated_role, unit, vagueness=Vagueness(is_only_hinted=True))]
