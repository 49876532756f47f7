"""Findings that belong to no one topic."""

from phasegui.core.findings.finding import Subject, doubt, note, refusal

OTHER_REFUSAL = refusal("refused", Subject.FILE, "refused", "{text}")
"""For a program that raises our InputError with words of its own."""
EARLIER_NOTE = note("earlier-note", Subject.FILE, "note of an earlier release", "{text}")
EARLIER_DOUBT = doubt("earlier-doubt", Subject.FILE, "warning of an earlier release", "{text}")
"""Releases 1 and 2 stored their findings as sentences, without codes."""
UNKNOWN_FLAG = doubt(
    "unknown-flag",
    Subject.FILE,
    "unknown flag",
    'the flag "{flag}" is none that we know',
    "use the release of phasegui that wrote the file",
)
