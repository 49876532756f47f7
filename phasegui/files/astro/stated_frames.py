"""The celestial frame that a file states as a system and an equinox, as FITS and VOTable do."""

import re
from typing import NamedTuple

from phasegui.core.findings.files import EQUINOX_IGNORED, EQUINOX_OF_OTHER_SYSTEM, FK4_WITHOUT_E_TERMS
from phasegui.core.findings.finding import Finding
from phasegui.files.table import Statements
from phasegui.text.words import equinox_named, frame_named, squash

EQUINOX_LETTERS = {"fk4": "B", "fk4noe": "B", "fk5": "J"}
"""The systems that need an equinox, and whether its year is Besselian or Julian."""


class StatedFrame(NamedTuple):
    """A frame that a file states, and any doubt about it."""

    name: str = ""
    """Ours for it. One that we do not have keeps the file's words, so that it is refused in those."""
    doubt: Finding | None = None

    def for_table(self) -> Statements:
        return {"frame": self.name, "doubts": {"frame": self.doubt} if self.doubt else {}}


def stated_frame(system: str, equinox: str) -> StatedFrame:
    """From a system such as "FK5" or "eq_FK4" and an equinox such as "2000.0" or "B1950". Either may be empty."""
    word = squash(system.removeprefix("eq_"))
    epoch = re.fullmatch(r"(?P<letter>[BJ]?) ?(?P<year>\d{4}(?:\.\d*)?)", equinox.upper())
    if word and word not in EQUINOX_LETTERS:
        name = frame_named(system) or system
        is_contradicted = name == "icrs" and epoch is not None and float(epoch["year"]) != 2000
        return StatedFrame(name, EQUINOX_IGNORED(system=system, equinox=equinox) if is_contradicted else None)

    doubt = FK4_WITHOUT_E_TERMS() if word == "fk4noe" else None
    if not equinox:
        return StatedFrame(frame_named(word.removesuffix("noe")) or "", doubt)
    if not epoch:
        return StatedFrame(frame_named(equinox) or f"{system} of the equinox {equinox}".strip())

    systems_letter = EQUINOX_LETTERS.get(word, "")
    if word and epoch["letter"] not in ("", systems_letter):
        doubt = EQUINOX_OF_OTHER_SYSTEM(system=system, equinox=equinox)
    name = equinox_named(f"{epoch['letter'] or systems_letter}{float(epoch['year']):.10g}") or f"the equinox {equinox}"
    return StatedFrame(name, doubt)
