"""The error for anything that a user can cause."""

from collections.abc import Mapping

from phasegui.core.findings.finding import Finding, Value, Voice
from phasegui.core.findings.general import OTHER_REFUSAL


class InputError(ValueError):
    """The input cannot be used. The message gives the place, the cause and the remedy.

    Attributes
    ----------
    code : str
        The stable name of the refusal, such as "no-radius". The manual lists them all.
    values : mapping
        What the message quotes, by name.
    option : str
        The keyword that would settle it, or "" if none would.
    """

    def __init__(self, refusal: Finding | str = "", *others: Finding, voice: Voice | None = None) -> None:
        """`others` are further findings that the user should hear with the refusal."""
        self.finding = refusal if isinstance(refusal, Finding) else OTHER_REFUSAL(text=refusal)
        self.findings = (self.finding, *others)
        super().__init__(self.message(voice) if isinstance(refusal, Finding) else refusal)

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), self.findings, {"args": self.args}

    @property
    def code(self) -> str:
        return self.finding.code

    @property
    def values(self) -> Mapping[str, Value]:
        return self.finding.values

    @property
    def option(self) -> str:
        return self.finding.option

    def message(self, voice: Voice | None = None) -> str:
        """A line for each finding, with the options named in that voice."""
        return "\n".join(each.message(voice) for each in self.findings)
