"""Import choices that the user made, kept for tables with the same header."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from phasegui.core.errors import InputError
from phasegui.plates.atomic import replacing
from phasegui.plates.folders import user_folder
from phasegui.plates.mapping import labelled
from phasegui.plates.plate import Plate
from phasegui.plates.project import restored
from phasegui.plates.settings import Choices, Settings

_NOTICE = "It is read as you chose for an earlier file with this header. Columns… shows and changes that."


def _path() -> Path:
    return user_folder() / "imports.json"


def _signature(plate: Plate) -> str:
    return "|".join(labelled(plate.header, index) for index in range(len(plate.header.names)))


def _stored() -> dict[str, Any]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(_path().read_bytes()))
    return {}


def remember_choices(plate: Plate) -> None:
    stored = _stored()
    settings = {"frame": plate.settings.frame, "time_scale": plate.settings.time_scale}
    stored[_signature(plate)] = {"choices": vars(replace(plate.choices, encoding=None)), "settings": settings}
    with replacing(_path(), make_folder=True) as temporary:
        temporary.write_text(json.dumps(stored, indent=1), encoding="utf-8")


def settled_from_memory(plate: Plate) -> Plate:
    """With the remembered choices if there are any that fit. Raises Question if something is still open."""
    with suppress(LookupError, TypeError, InputError):
        entry = _stored()[_signature(plate)]
        choices, kept = restored(Choices, entry["choices"]), restored(Settings, entry["settings"])
        if (choices, kept) != (Choices(), Settings()):
            settings = replace(plate.settings, frame=kept.frame, time_scale=kept.time_scale)
            return replace(plate, settings=settings, messages=(_NOTICE, *plate.messages)).settled(choices)
    return plate.settled(Choices())
