"""What the names of columns say that we cannot follow. It is never dropped in silence."""

import re

import numpy as np

from phasegui.columns.draft import Draft
from phasegui.columns.question import Question
from phasegui.columns.sample import meaning_of, name_with_unit
from phasegui.core.findings.columns import (
    COLUMN_IN_UNKNOWN_UNIT,
    MAYBE_PHASE_AND_DISTANCE,
    NEEDED_COLUMN_UNCLEAR,
    WORD_IN_NAME,
    doubt_about,
)
from phasegui.files.table import NO_ROLE, Header
from phasegui.text.angles import parse_angles
from phasegui.text.column_names import (
    ANGLE_ROLES,
    frame_in,
    meanings,
    roles_in,
    time_hints,
    unfollowed_word,
    unit_named,
    zone_minutes,
)
from phasegui.text.words import scale_named

_QUANTITIES = {"time", "range", "radius", "diameter", "height", "orbit_height", *ANGLE_ROLES}
_BRACKETED = re.compile(r"(?P<name>.+?) ?[(\[](?P<word>[^()\[\]]+)[)\]]")
_GREATEST_PHASE_ANGLE_DEG = 180


def doubt_unknown_words(draft: Draft) -> None:
    """Warns of a word such as the one in "Time (EST)", and tells of a column that such a word has kept unused."""
    role_of = {indices[0]: role for role, indices in draft.columns.items()}
    for index in range(len(draft.header.names)):
        name = name_with_unit(draft.header, index)
        if role := role_of.get(index):
            if word := _unknown_word(draft, name, role):
                draft.doubts[role] = doubt_about(role, WORD_IN_NAME(word=word, name=name))
        elif draft.header.facts_of(index).holds != NO_ROLE:
            _tell_if_wanted(draft, name)


def _in_brackets(name: str) -> re.Match[str] | None:
    """The parts of a name that ends in brackets, if we do not know it as a whole."""
    return None if meanings(name) else _BRACKETED.fullmatch(name)


def _unknown_word(draft: Draft, name: str, role: str) -> str:
    bracketed = _in_brackets(name)
    if bracketed and role in _QUANTITIES and not _is_understood(bracketed["word"], role):
        return bracketed["word"]
    has_zone = role == "time" and ("zone" in draft.columns or draft.header.zone_minutes or zone_minutes(name))
    return "" if has_zone else unfollowed_word(name, role)


def _is_understood(word: str, role: str) -> bool:
    if role == "time" and (zone_minutes(word) or re.search("(?i)iso|yy|date|time", word)):
        return True
    return bool(unit_named(word) or frame_in(word) or scale_named(word) or time_hints(word).number_format)


def _tell_if_wanted(draft: Draft, name: str) -> None:
    """For a column without a role, which would have one that is still open but for its unit."""
    if not (bracketed := _in_brackets(name)):
        return
    open_roles = _QUANTITIES - draft.columns.keys() - draft.choices.columns.keys()
    if wanted := roles_in([bracketed["name"]]) & open_roles:
        unused = COLUMN_IN_UNKNOWN_UNIT(name=name, word=bracketed["word"])
        draft.messages.append(unused)
        for role in wanted & {"radius", "diameter"}:  # the catalogue's size would take its place
            draft.doubts[role] = doubt_about(role, unused)


def refuse_unknown_word(header: Header, missing_roles: list[str]) -> None:
    """Raises Question if a column would have one of these roles but for a word in brackets."""
    for index in range(len(header.names)):
        name = name_with_unit(header, index)
        if bracketed := _in_brackets(name):
            for role in missing_roles:
                if role in roles_in([bracketed["name"]]):
                    word = bracketed["word"]
                    raise Question(NEEDED_COLUMN_UNCLEAR(name=name, word=word, role=role, column=header.names[index]))


def check_alpha_and_delta(draft: Draft) -> None:
    """Asks about a "delta" that could be a distance, as it is in an ephemeris, where "alpha" is the phase angle."""
    if "dec" not in draft.columns or draft.choices.columns.keys() & {"ra", "dec"}:
        return
    header = draft.header
    ra = meaning_of(header, "ra", draft.columns["ra"][0])
    dec = meaning_of(header, "dec", draft.columns["dec"][0])
    if not dec.vagueness.is_greek or header.facts_of(draft.columns["dec"][0]).holds == "dec":
        return
    alphas = parse_angles(draft.first_texts("ra"))
    deltas = parse_angles(draft.first_texts("dec"), "NS")
    delta_is_no_distance = (
        bool(dec.unit or dec.frame)
        or bool(np.any(deltas.value < 0))
        or bool(np.any(~deltas.is_plain & ~np.isnan(deltas.value)))
        or draft.first_texts("dec").str.starts_with("+").any()
        or "range" in draft.columns
    )
    alpha_is_no_phase_angle = ra.vagueness.is_greek and (
        bool(ra.frame)
        or ra.unit in ("hours", "hhmmss")
        or bool(np.any(alphas.value > _GREATEST_PHASE_ANGLE_DEG))
        or bool(np.any(alphas.is_unmarked))
    )
    if not (delta_is_no_distance or alpha_is_no_phase_angle):
        raise Question(MAYBE_PHASE_AND_DISTANCE(ra=draft.name("ra"), dec=header.names[draft.columns["dec"][0]]))
