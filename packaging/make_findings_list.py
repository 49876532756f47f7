"""Writes the tables of docs/findings.md from the declarations in core/findings. The text above them is kept."""

from pathlib import Path
from string import Formatter

from phasegui.core.findings.catalogue import TOPICS, kinds_of_topic
from phasegui.core.findings.finding import Kind, Severity

PAGE = Path(__file__).resolve().parents[1] / "docs" / "findings.md"
HEADING = "## The codes\n"
_GRAVEST_FIRST = (Severity.WARNING, Severity.ERROR, Severity.NOTE)
_WORDS_PER_GAP = 4
"""A cause that is mostly values says less than its label."""


def meaning(kind: Kind) -> str:
    """A warning may be met as a bare code in `flags`, so it gets its whole cause. The others come with their text."""
    words = "".join(text + ("…" if name else "") for text, name, _, _ in Formatter().parse(kind.text))
    is_worth_quoting = kind.severity is Severity.WARNING and words.count("…") * _WORDS_PER_GAP <= len(words.split())
    return (words if is_worth_quoting else kind.label).replace("|", r"\|")


def table_row(kind: Kind) -> str:
    options = dict.fromkeys(f"`{remedy.option}`" for remedy in kind.remedies if remedy.option)
    return f"| `{kind.code}` | {kind.severity} | {meaning(kind)} | {', '.join(options)} |"


def tables() -> str:
    lines = [HEADING]
    for topic, title in TOPICS.items():
        kinds = sorted(kinds_of_topic(topic), key=lambda kind: (_GRAVEST_FIRST.index(kind.severity), kind.code))
        lines += [f"### {title}", "", "| code | severity | meaning | option |", "|---|---|---|---|"]
        lines += [*map(table_row, kinds), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    introduction = PAGE.read_text(encoding="utf-8").partition(HEADING)[0]
    PAGE.write_text(introduction + tables(), encoding="utf-8", newline="\n")
