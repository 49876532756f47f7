"""Whether a table is read for its x and y, and what the solution must know of the table as a whole."""

from collections.abc import Mapping
from dataclasses import replace

from phasegui.columns.choices import Choices
from phasegui.columns.inference import infer_layout
from phasegui.columns.layout import Layout
from phasegui.columns.purpose import Purpose
from phasegui.core.findings import plate_solutions as found
from phasegui.files.table import Header, Table
from phasegui.reduction.settings import Settings
from phasegui.text.plate_names import xy_pairs


def _only_text(table: Table, layout: Layout, role: str) -> str | None:
    """The text that every row has, if there is one. A table with several is read no further than the second."""
    texts: set[str] = set()
    for chunk in table.chunks():
        column = layout.text(chunk.cells, role)
        if column is None:
            return None
        texts.update(column.drop_nulls().unique().head(2))
        if len(texts) > 1:
            return None
    return texts.pop() if texts else None


def purpose_of(header: Header, chosen: Mapping[str, str], settings: Settings, unsolved: Purpose) -> Purpose:
    """With a solution in `settings`, a table is read for any x and y that it has, and otherwise for `unsolved`."""
    has_x_and_y = xy_pairs(header.names) or chosen.get("x") or chosen.get("y")
    return Purpose.X_AND_Y if settings.has_solution and has_x_and_y else unsolved


def plate_layout(table: Table, choices: Choices, settings: Settings, unsolved: Purpose = Purpose.DIRECTIONS) -> Layout:
    """The layout for the purpose above. Raises Question where the user must decide."""
    purpose = purpose_of(table.header, choices.columns, settings, unsolved)
    if purpose is Purpose.X_AND_Y and settings.reference_stars:
        choices = replace(choices, ra_unit=None)  # it is about the stars
    layout = infer_layout(table, choices, purpose)
    if not layout.is_in_x_and_y:
        unused = [found.PLATE_HAS_DIRECTIONS()] if settings.has_solution else []
        return replace(layout, messages=(*layout.messages, *unused))
    only_texts = {role: text for role in ("time", "image") if (text := _only_text(table, layout, role))}
    if "image" not in layout.columns:
        only_texts["image"] = table.name
    return replace(layout, x_title=table.header.names[layout.columns["x"][0]], only_texts=only_texts)
