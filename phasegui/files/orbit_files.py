"""Files of orbits: element sets as TLE or OMM, and precise orbits as CPF or SP3.

`read_orbits` reads any of them. `recognises` and `read` make this a reader in `formats.py`, so that such a file is told
apart when it is given as observations.
"""

import re
from typing import NoReturn

from phasegui.core.ephemeris import Orbit
from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.lists import NO_USABLE_ORBIT, ORBITS_AS_OBSERVATIONS, first_few
from phasegui.files.compression import ZIP_SIGNATURE
from phasegui.files.element_sets.tle_wrappers import holds_tle
from phasegui.files.precise_orbits.reader import holds_precise_orbits, read_precise_orbits
from phasegui.files.source import Source

_LINES_CONSULTED = 200
_CHARACTERS_CONSULTED = 8000
_DIGITS_OF_AN_OBSERVATION = 16


class OrbitsNotObservations(InputError):
    """A file of orbits was given as a plate."""

    @classmethod
    def of(cls, file_name: str) -> "OrbitsNotObservations":
        return cls(ORBITS_AS_OBSERVATIONS().at(file_name))


def _is_precise(source: Source) -> bool:
    """A workbook has no lines to look at, and JSON or XML may be one very long one."""
    is_markup = re.match(rb"\W{0,8}?[\[{<]", source.start.replace(b"\0", b"")) is not None
    return not is_markup and not source.start.startswith(ZIP_SIGNATURE) and holds_precise_orbits(source)


def recognises(source: Source) -> bool:
    """TLEs may also stand beside observations, so they count only where most lines full of digits are theirs."""
    text = source.start.decode(source.encoding or "utf-8", "replace")
    lines = text.splitlines()[:_LINES_CONSULTED]
    names_elements = all(re.search(f"(?i)mean.?{word}", text[:_CHARACTERS_CONSULTED]) for word in ("anomaly", "motion"))
    if names_elements or _is_precise(source):
        return True
    full_of_digits = [line for line in lines if len(re.findall(r"\d", line)) >= _DIGITS_OF_AN_OBSERVATION]
    return 3 * sum(map(holds_tle, full_of_digits)) > 2 * len(full_of_digits)


def read(source: Source) -> NoReturn:
    raise OrbitsNotObservations.of(source.name)


def read_orbits(source: Source) -> tuple[tuple[Orbit, ...], list[Finding]]:
    """The orbits in a file, and findings about those that are damaged. Raises InputError if none can be used."""
    if _is_precise(source):
        return read_precise_orbits(source)
    from phasegui.files.element_sets.reader import read_element_sets  # it loads every reader of tables

    element_sets, findings = read_element_sets(source)
    if not element_sets:
        raise InputError(NO_USABLE_ORBIT().at(source.name), *(each.at(source.name) for each in findings[:1]))
    return tuple(element_sets), [each.at(source.name) for each in (*source.messages, *first_few(findings))]
