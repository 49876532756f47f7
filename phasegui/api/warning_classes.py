"""The warnings that a script gets, and can filter by class."""

from collections.abc import Mapping

from phasegui.core.findings.finding import Finding, Severity, Value
from phasegui.core.findings.general import EARLIER_DOUBT


def as_keyword(option: str, value: str) -> str:
    """Python's voice: how a finding's remedy names an option here."""
    is_number = value.lstrip("-").replace(".", "", 1).isdigit()
    return f"{option}={value if is_number or not value else repr(value)}"


class PhaseguiWarning(UserWarning):
    """Any warning of ours. Filter this class to silence them all, or to make them all errors.

    Attributes
    ----------
    code : str
        The stable name of the finding, such as "old-orbit". The manual lists them all.
    severity : str
        "note", "warning" or "error".
    values : mapping
        What the message quotes, by name.
    option : str
        The keyword that would settle it, or "" if none would.
    """

    def __init__(self, finding: Finding | str = "") -> None:
        self.finding = finding if isinstance(finding, Finding) else EARLIER_DOUBT(text=finding)
        self.code: str = self.finding.code
        self.severity: str = self.finding.severity.value
        self.values: Mapping[str, Value] = self.finding.values
        self.option: str = self.finding.option
        super().__init__(self.finding.message(as_keyword))

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.finding,)


class AssumptionWarning(PhaseguiWarning):
    """Something was assumed or left out, and the result is still ok."""


class DoubtWarning(PhaseguiWarning):
    """There is a result, but it may be wrong."""


class FailedRowWarning(PhaseguiWarning):
    """Some rows or observations have no result, though others have."""


def warning_for(finding: Finding) -> PhaseguiWarning:
    by_severity = {Severity.NOTE: AssumptionWarning, Severity.WARNING: DoubtWarning, Severity.ERROR: FailedRowWarning}
    return by_severity[finding.severity](finding)
