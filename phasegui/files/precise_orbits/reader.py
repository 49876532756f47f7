"""Recognises a file of precise orbits, and hands it to the parser of its format."""

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.core.findings.residuals import MORE_BAD_ORBIT_LINES, NO_ORBIT_POSITIONS, ORBIT_FILE_TOO_LARGE
from phasegui.core.precise_orbits import FEWEST_POINTS, PreciseOrbit
from phasegui.files.precise_orbits import cpf, sp3
from phasegui.files.source import Source

MOST_LINES = 2_000_000
"""A week of all the navigation satellites, every five minutes, has an eighth of this."""
_FINDINGS_TOLD = 10
_LINES_SEARCHED = 20
"""The header may come after a few lines of something else, such as those of a mail."""


def holds_precise_orbits(source: Source) -> bool:
    return any(cpf.FIRST_LINE.match(line) or sp3.FIRST_LINE.match(line) for line in source.head[:_LINES_SEARCHED])


def read_precise_orbits(source: Source) -> tuple[tuple[PreciseOrbit, ...], list[Finding]]:
    """An orbit for each object in a CPF or SP3 file, and the findings about lines that are left out."""
    text = source.text()
    if (count := text.count("\n")) > MOST_LINES:
        raise InputError(ORBIT_FILE_TOO_LARGE(count=count, limit=MOST_LINES).at(source.name))
    lines = text.replace("\xa0", " ").split("\n")
    is_cpf = any(cpf.FIRST_LINE.match(line) for line in lines[:_LINES_SEARCHED])
    try:
        orbits, findings = cpf.parse(lines) if is_cpf else sp3.parse(lines)
    except InputError as error:
        raise InputError(error.finding.at(source.name)) from None
    if len(findings) > _FINDINGS_TOLD + 1:
        findings[_FINDINGS_TOLD:] = [MORE_BAD_ORBIT_LINES(count=len(findings) - _FINDINGS_TOLD)]
    findings = [each.at(source.name) for each in findings]
    usable = tuple(orbit for orbit in orbits if orbit.arcs)
    if not usable:
        raise InputError(NO_ORBIT_POSITIONS(fewest=FEWEST_POINTS).at(source.name), *findings[:1])
    return usable, findings
