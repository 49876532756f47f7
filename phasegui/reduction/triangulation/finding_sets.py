"""The findings of many items, such as points, where each event may have findings with values of its own."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from phasegui.core.findings.finding import Finding, Kind, Severity
from phasegui.core.vectors import Ints, Mask
from phasegui.reduction.notes import STATUSES, Verdicts, flags_of, note_of
from phasegui.text.words import words_at

Findings = tuple[Finding, ...]


class FindingSets:
    """Each different set of findings is kept once, and each item has the index of its set."""

    def __init__(self, which: Ints, sets: Sequence[Findings] = ((),)) -> None:
        self.which = which
        self.sets = list(sets)

    @classmethod
    def empty(cls, count: int) -> "FindingSets":
        return cls(np.zeros(count, dtype=np.int64))

    @classmethod
    def listed(cls, count: int, items_and_findings: Iterable[tuple[int, Finding]]) -> "FindingSets":
        by_item: dict[int, dict[Finding, None]] = {}
        for item, finding in items_and_findings:
            by_item.setdefault(item, {})[finding] = None
        number_of: dict[Findings, int] = {(): 0}
        which = np.zeros(count, dtype=np.int64)
        for item, findings in by_item.items():
            which[item] = number_of.setdefault(tuple(findings), len(number_of))
        return cls(which, list(number_of))

    def __getitem__(self, items: Ints | Mask) -> "FindingSets":
        return FindingSets(self.which[items], self.sets)

    def __add__(self, other: "FindingSets") -> "FindingSets":
        """Each item gets the findings that it has in either."""
        pairs, which = np.unique(self.which * len(other.sets) + other.which, return_inverse=True)
        own, others = np.divmod(pairs, len(other.sets))
        joined = (self.sets[first] + other.sets[second] for first, second in zip(own, others, strict=True))
        return FindingSets(which, [tuple(dict.fromkeys(each)) for each in joined])

    def with_finding(self, items: Mask, finding: Kind | Finding) -> "FindingSets":
        if not items.any():
            return self
        added = finding() if isinstance(finding, Kind) else finding
        return self + FindingSets(items.astype(np.int64), [(), (added,)])

    def pooled(self, group: Ints, group_count: int) -> "FindingSets":
        """For each group, all the findings of its items."""
        has_any = np.array([bool(each) for each in self.sets], dtype=bool)[self.which]
        pairs = np.unique(group[has_any] * len(self.sets) + self.which[has_any])
        groups_and_sets = (divmod(pair, len(self.sets)) for pair in pairs.tolist())
        return FindingSets.listed(
            group_count, ((number, finding) for number, index in groups_and_sets for finding in self.sets[index])
        )

    def of(self, item: int) -> Findings:
        return self.sets[self.which[item]]

    def have(self, severity: Severity) -> Mask:
        return np.array([any(each.severity is severity for each in own) for own in self.sets], dtype=bool)[self.which]

    def doubt_counts(self) -> Counter[Finding]:
        """How many items have each doubt."""
        counts: Counter[Finding] = Counter()
        for findings, count in zip(self.sets, np.bincount(self.which).tolist(), strict=False):
            counts.update({each: count for each in findings if count and each.severity is Severity.WARNING})
        return counts

    def verdicts(self) -> Verdicts:
        status = np.where(self.have(Severity.ERROR), STATUSES.index("error"), self.have(Severity.WARNING))
        return Verdicts(
            words_at(STATUSES, status),
            words_at([_note_of(each) or None for each in self.sets], self.which),
            words_at([flags_of(each) or None for each in self.sets], self.which),
        )


def _note_of(findings: Findings) -> str:
    """An item that failed gives only the reason."""
    return note_of([each for each in findings if each.severity is Severity.ERROR] or findings)
