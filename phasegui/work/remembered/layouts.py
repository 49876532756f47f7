"""Import choices that the user made, kept for tables with the same header."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from phasegui.columns.choices import Choices
from phasegui.columns.question import Question
from phasegui.columns.sample import name_with_unit
from phasegui.files.atomic import replacing
from phasegui.work.plate import Plate
from phasegui.work.remembered.folder import user_folder
from phasegui.work.schema import CHOICES, FRAME_AND_SCALE


def _path() -> Path:
    return user_folder() / "imports.json"


def _signature(plate: Plate) -> str:
    return "|".join(name_with_unit(plate.header, index) for index in range(len(plate.header.names)))


def _stored() -> dict[str, Any]:
    with suppress(OSError, ValueError, TypeError, RecursionError):
        return dict(json.loads(_path().read_bytes()))
    return {}


def _roles_only(plate: Plate, choices: Choices) -> Plate | None:
    """The plate settled without the answers to any question, if it has none."""
    with suppress(Question):
        return plate.with_layout(Choices(choices.columns))
    return None


def remember_choices(plate: Plate) -> None:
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
    with suppress(LookupError, TypeError, ValueError):
        entry = _stored()[_signature(plate)]
        choices, kept = CHOICES.read(entry["choices"]), FRAME_AND_SCALE.read(entry["settings"])
        result = replace(plate, settings=replace(plate.settings, frame=kept.frame, time_scale=kept.time_scale))
        # An answer such as "hours" was for a file that left it open, not for one whose values settle it.
        result = (entry["was_open"] and _roles_only(result, choices)) or result.with_layout(choices)
        if used := [
            f"{name.replace('_', ' ')} {value}" for name, value in (vars(result.choices) | vars(kept)).items() if value
        ]:
            notice = f"Read as you chose for an earlier file with this header: {', '.join(used)}. Columns changes that."
            return replace(result, messages=(notice, *plate.messages))
    return plate.with_layout(Choices())
