"""Findings as JSON, for work files and for the cells in which a reader hands on a row's findings."""

import json
from collections.abc import Mapping
from typing import Any

from phasegui.core.findings.catalogue import all_kinds
from phasegui.core.findings.finding import Finding, Kind, Value
from phasegui.core.findings.general import EARLIER_DOUBT, UNKNOWN_FLAG


def as_json(finding: Finding) -> dict[str, Any]:
    values = {name: as_json(each) if isinstance(each, Finding) else each for name, each in finding.values.items()}
    return {"code": finding.code, "values": values, "place": finding.place}


def from_json(stored: object, earlier: Kind = EARLIER_DOUBT) -> Finding:
    """A sentence of an earlier release becomes a finding of the kind `earlier`. Raises ValueError for damage."""
    match stored:
        case str():
            return earlier(text=stored)
        case {"code": str(code), "values": dict(values), "place": str(place)}:
            if code not in all_kinds():
                return UNKNOWN_FLAG(flag=code)
            try:
                finding = Finding(all_kinds()[code], _values_from_json(values), place)
                finding.message()
            except TypeError as error:  # a value that does not suit its place in the words
                raise ValueError(error) from None
            return finding
    raise ValueError("it is not a finding")


def _values_from_json(values: Mapping[str, object]) -> dict[str, Value]:
    return {name: each if isinstance(each, str | int | float) else from_json(each) for name, each in values.items()}


def as_cell(*findings: Finding) -> str:
    """A line of JSON for each, so that two cells can be joined by a line break."""
    return "\n".join(json.dumps(as_json(each), ensure_ascii=True) for each in findings)


def from_cell(cell: str) -> list[Finding]:
    """The reverse of `as_cell`. Any other text is a warning that an earlier release stored."""
    try:
        return [from_json(json.loads(line)) for line in cell.split("\n") if line]
    except (ValueError, RecursionError):
        return [EARLIER_DOUBT(text=cell)]
