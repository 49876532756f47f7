"""Import choices that the user made, kept for tables with the same header."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from phasegui.columns.choices import Choices
from phasegui.columns.question import Question
from phasegui.columns.sample import name_with_unit
from phasegui.core.findings.columns import REMEMBERED_CHOICES
from phasegui.files.atomic import replacing
from phasegui.text.column_names import ROLES
from phasegui.work.plate import Plate
from phasegui.work.remembered.folder import user_folder
from phasegui.work.schema import CHOICES, FRAME_AND_SCALE


def _path() -> Path:
    return user_folder() / "imports.json"


def _signature(plate: Plate) -> str:
    return "|".join(name_with_unit(plate.header, index) for index in range(len(plate.header.names)))


def _stored() -> dict[str, Any]:
    """The JSON as it is, by the header's signature."""
    with suppress(OSError, ValueError, TypeError, RecursionError):
        return dict(json.loads(_path().read_bytes()))
    return {}


def _roles_only(plate: Plate, choices: Choices) -> Plate | None:
    """The plate settled without the answers to any question, if it has none."""
    with suppress(Question):
        return plate.with_layout(Choices(choices.columns))
    return None


def remember_choices(plate: Plate) -> None:
    """Keeps them in the user's folder, in place of any for the same header."""
    stored = _stored()
    stored[_signature(plate)] = {
        "choices": CHOICES.write(replace(plate.choices, encoding=None)),
        "settings": FRAME_AND_SCALE.write(plate.settings),
        "was_open": _roles_only(plate, plate.choices) is None,
    }
    with replacing(_path(), make_folder=True) as temporary:
        temporary.write_text(json.dumps(stored, indent=1), encoding="utf-8")


def with_remembered_layout(plate: Plate) -> Plate:
    """With the remembered choices if there are any that fit. Raises Question if something is still open."""
    with suppress(LookupError, TypeError, ValueError):  # nothing is stored, it is damaged, or it does not fit
        if remembered := _as_remembered(plate):
            return remembered
    return plate.with_layout(Choices())


def _as_remembered(plate: Plate) -> Plate | None:
    """None if what is remembered makes no difference."""
    entry = _stored()[_signature(plate)]
    choices = CHOICES.read(entry["choices"])
    kept = FRAME_AND_SCALE.read(entry["settings"])
    plate = plate.with_settings(frame=kept.frame, time_scale=kept.time_scale)
    # An answer such as "hours" was for a file that left it open, not for one whose values settle it.
    settled_by_values = _roles_only(plate, choices) if entry["was_open"] else None
    plate = settled_by_values or plate.with_layout(choices)
    if not (words := _in_words(plate)):
        return None
    return replace(plate, messages=(REMEMBERED_CHOICES(choices=words), *plate.messages))


def _in_words(plate: Plate) -> str:
    options = vars(plate.choices) | {"frame": plate.settings.frame, "time_scale": plate.settings.time_scale}
    del options["columns"]
    columns = plate.choices.columns
    of_columns = [f'{ROLES[role]} from "{name}"' if name else f"no {ROLES[role]}" for role, name in columns.items()]
    of_options = [f"{name.replace('_', ' ')} {value}" for name, value in options.items() if value]
    return ", ".join([*of_columns, *of_options])
