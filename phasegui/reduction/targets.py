"""Which object each row is of."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import polars as pl

from phasegui.core.findings.rows import SATELLITE_OVERRULED
from phasegui.core.satellites import Satellite, find_satellite, object_key
from phasegui.core.vectors import Ints, Mask
from phasegui.reduction.fields import Fields
from phasegui.text.words import distinct

OBJECT_ROLES = ("satellite", "norad", "cospar")
_SEPARATOR = "\x1f"
"""Joins a row's identifiers. It is ASCII's unit separator, which no name holds."""


@dataclass(frozen=True)
class Target:
    """An object that rows or the user name, whether the catalogue has it or not."""

    label: str
    keys: frozenset[str]
    """Every name and number by which an orbit may know it."""
    entry: Satellite | None
    is_torn: bool = False
    """Its identifiers are those of different objects."""


class RowTargets(NamedTuple):
    """The objects of a chunk's rows."""

    targets: list[Target]
    of_row: Ints
    """Indexes `targets`."""
    overruled: Mask
    """The rows that name another object than the one that the user chose."""


@lru_cache(maxsize=65536)
def target_named(*identifiers: str) -> Target:
    """The first identifier is the label. Where the catalogue knows several, the last wins, as numbers come last."""
    labels = [each for each in identifiers if each]
    entries = [entry for each in labels if (entry := find_satellite(each))]
    keys = set(map(object_key, labels))
    if not entries:
        return Target(labels[0] if labels else "", frozenset(keys), None)
    entry = entries[-1]
    is_torn = len(set(entries)) > 1 or any(map(entry.is_contradicted_by, labels))
    keys.update(map(object_key, (entry.name, entry.norad, entry.cospar)))
    return Target(labels[0], frozenset(keys), entry, is_torn)


def read_targets(fields: Fields, chosen: str | None) -> RowTargets:
    """An object that the user has chosen is taken for every row."""
    targets, of_row = _own_targets(fields)
    if not chosen:
        return RowTargets(targets, of_row, fields.no_rows())
    target = target_named(chosen)
    is_another = np.array([bool(each.label) and not each.keys & target.keys for each in targets])
    overruled = is_another[of_row]
    if overruled.any():
        fields.notes.tell(SATELLITE_OVERRULED(name=chosen))
    fields.notes.warn(overruled | fields.flagged(SATELLITE_OVERRULED), SATELLITE_OVERRULED)
    label = target.entry.name if target.entry else chosen
    return RowTargets([Target(label, target.keys, target.entry)], np.zeros_like(of_row), overruled)


def _own_targets(fields: Fields) -> tuple[list[Target], Ints]:
    given = [text for role in OBJECT_ROLES if (text := fields.text(role)) is not None]
    columns = [text.fill_null("") if text.has_nulls() else text for text in given]
    if not columns:
        return [target_named()], np.zeros(fields.count, dtype=np.int64)
    joined = columns[0]
    # In a table that we wrote, the numbers of an object that was overruled are only passed on.
    numbers_count = pl.Series(~fields.flagged(SATELLITE_OVERRULED))
    for column in columns[1:]:
        joined = (joined + _SEPARATOR + column).zip_with(numbers_count, joined)
    texts, of_row = distinct(joined)
    return [target_named(*text.split(_SEPARATOR)) for text in texts], of_row
