"""Pictures, documents, JSON and other files that must not be tried as text tables."""

import re

from phasegui.files.source import Source
from phasegui.files.table import Table


def _is_binary(source: Source) -> bool:
    start = source.start[:2000]
    if source.encoding:
        return False
    controls = len(re.findall(rb"\x00+|[\x01-\x08\x0e-\x19\x1c-\x1f]", start.rstrip(b"\0")))
    return controls > 2 + len(start) / 25 or start.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8", b"\x1f\x8b"))


def fits(source: Source) -> bool:
    if _is_binary(source):
        return True
    start = next(source.utf8_blocks(4000), b"")
    is_markup = re.match(rb"\s*(?:<[?!a-z][^>]*>\s*<|[{\[]\s*[{\[\"])", start) is not None
    return is_markup and b"MEAN_ANOMALY" not in start


def read(_: Source) -> list[Table]:
    return []
