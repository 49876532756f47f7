"""What a finding is: a kind with a stable code, and the values of one occurrence.

A kind is declared once, in the module for its topic:

    OLD_ORBIT = doubt(
        "old-orbit", Subject.ORBIT, "stale orbit",
        "the element set is {days:.0f} days from this time",
        Remedy("get a newer one", "orbit"),
    )

Calling it gives a finding: `OLD_ORBIT(days=21.3)`. Code that reacts to a finding looks at its kind or its values, and
never at its words. The words name no option. Each way in adds those through its `Voice`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from string import Formatter
from typing import TypeAlias

Voice: TypeAlias = Callable[[str, str], str]
"""Names an option, with a value for it or "", in the terms of one way in: `--radius-m`, `radius_m=` or a box."""
Value: TypeAlias = "str | int | float | Finding"


class Severity(StrEnum):
    """How much a finding matters."""

    NOTE = "note"
    """It says what was assumed or done. The result stays ok."""
    WARNING = "warning"
    """There is a result, but it may be wrong."""
    ERROR = "error"
    """There is no result, for one row or for the whole run."""


class Subject(StrEnum):
    """The thing that a finding is about. A doubt lasts until the user replaces that thing."""

    FILE = "file"
    OPTION = "option"
    TIME = "time"
    DIRECTION = "direction"
    SPHERE = "sphere"
    STATION = "station"
    RANGE = "range"
    ORBIT = "orbit"
    RESULT = "result"


@dataclass(frozen=True)
class Remedy:
    """One thing that the user can do about a finding. The text and the value may quote the finding's values."""

    text: str
    option: str = ""
    """The option that does it, by its Python name, such as "radius_m"."""
    value: str = ""
    """What to give that option, where we know. The window then offers it in one click."""


@dataclass(frozen=True, eq=False)
class Kind:
    """A sort of finding. Make one with `note`, `doubt` or `refusal`."""

    code: str
    """Scripts and written tables hold it, so it never changes once it is released."""
    severity: Severity
    subject: Subject
    label: str
    """A few words that make sense alone, for a table's cell."""
    text: str
    """A clause with no final stop, as a template for `str.format`. It gives the cause."""
    remedies: tuple[Remedy, ...] = ()
    """Any one of them will do."""

    def __call__(self, **values: Value) -> "Finding":
        return Finding(self, values)

    @property
    def value_names(self) -> set[str]:
        templates = [self.text, *(each.text + each.value for each in self.remedies)]
        return {name for template in templates for _, name, _, _ in Formatter().parse(template) if name}


KINDS: dict[str, Kind] = {}
"""By code, those of the topics that have been imported. `catalogue.py` imports them all."""


def _declarer(severity: Severity) -> Callable[..., Kind]:
    def declare(code: str, subject: Subject, label: str, text: str, *remedies: Remedy | str) -> Kind:
        """A remedy that needs no option may be plain text."""
        assert code not in KINDS, f"two kinds of finding have the code {code}"
        as_records = tuple(each if isinstance(each, Remedy) else Remedy(each) for each in remedies)
        KINDS[code] = Kind(code, severity, subject, label, text, as_records)
        return KINDS[code]

    return declare


note = _declarer(Severity.NOTE)
doubt = _declarer(Severity.WARNING)
refusal = _declarer(Severity.ERROR)


@dataclass(frozen=True, eq=False, repr=False)
class Finding:
    """One note, doubt or refusal. Two are equal if they say the same."""

    kind: Kind
    values: Mapping[str, Value] = field(default_factory=dict)
    """One that is itself a finding is quoted as a clause. None at all are known of one that was read from `flags`."""
    place: str = ""
    """Where it was found, such as a file and a line."""
    given_option: str = ""
    """The option whose value it is about."""

    def __str__(self) -> str:
        return self.message()

    def __repr__(self) -> str:
        return f"<{self.code}: {self.message()}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Finding) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @cached_property
    def _identity(self) -> tuple[str, str, str]:
        """By its words and not its values, so that two whose numbers differ only in unshown digits are told once."""
        return self.code, self.given_option, self.message()

    def __reduce__(self) -> tuple[object, ...]:
        return _restored, (self.code, dict(self.values), self.place, self.given_option)

    @property
    def code(self) -> str:
        return self.kind.code

    @property
    def severity(self) -> Severity:
        return self.kind.severity

    @property
    def label(self) -> str:
        return self.kind.label

    @property
    def has_values(self) -> bool:
        return self.kind.value_names <= self.values.keys()

    @property
    def remedies(self) -> list[Remedy]:
        """The kind's, with this finding's values filled in. Those that need a value that is unknown are left out."""
        filled = []
        for each in self.kind.remedies:
            try:
                filled.append(Remedy(self._fill(each.text), each.option, self._fill(each.value)))
            except KeyError:
                continue
        return filled

    @property
    def option(self) -> str:
        """The first option that would settle it, or "" if none would."""
        return next((each.option for each in self.kind.remedies if each.option), self.given_option)

    def at(self, place: str) -> "Finding":
        """The same finding within a place. A place that it has already is the narrower one."""
        return replace(self, place=f"{place}, {self.place}" if self.place else place)

    def with_values(self, **values: Value) -> "Finding":
        return replace(self, values={**self.values, **values})

    def of_option(self, name: str) -> "Finding":
        return replace(self, given_option=name)

    @property
    def cause(self) -> str:
        """The clause that says what was found, without place or remedy."""
        try:
            return self._fill(self.kind.text)
        except KeyError:
            return self.kind.label

    def clause(self, voice: Voice | None = None) -> str:
        """Cause and remedy as part of a line, as the `note` column has them."""
        remedy = self._remedy_words(voice)
        return f"{self.cause}: {remedy}" if remedy else self.cause

    def message(self, voice: Voice | None = None) -> str:
        """Place, cause and remedy as whole sentences."""
        starts_with_value = self.kind.text.startswith("{") and self.has_values  # a user's text keeps its letter case
        prefixes = [self.place] if self.place else []
        if self.given_option and voice:
            prefixes.append(voice(self.given_option, "").removesuffix("="))
        sentences = [_with_stop(self.cause if starts_with_value or prefixes else _capitalised(self.cause))]
        if remedy := self._remedy_words(voice):
            sentences.append(_with_stop(_capitalised(remedy)))
        return ": ".join([*prefixes, " ".join(sentences)])

    def _fill(self, template: str) -> str:
        quoted = {name: each.clause() if isinstance(each, Finding) else each for name, each in self.values.items()}
        return template.format_map(quoted)

    def _remedy_words(self, voice: Voice | None) -> str:
        phrases = []
        for each in self.remedies:
            how = voice(each.option, each.value) if voice and each.option else ""
            phrases.append(f"{each.text} ({how})" if how else each.text)
        return ", or ".join(phrases)


def _restored(code: str, values: Mapping[str, Value], place: str, given_option: str) -> Finding:
    from phasegui.core.findings.catalogue import kind_of

    return Finding(kind_of(code), values, place, given_option)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _with_stop(text: str) -> str:
    return text if text.endswith((".", "?")) else f"{text}."
