"""Pictures, documents, JSON and other files that must not be tried as text tables."""

import re

from phasegui.files import orbit_files
from phasegui.files.source import Source
from phasegui.files.table import Table

_CONTROL_CHARACTERS = rb"\x00+|[\x01-\x08\x0e-\x19\x1c-\x1f]"  # not those that a text may have, such as tab
_BINARY_SIGNATURES = (b"%PDF", b"\x89PNG", b"\xff\xd8", b"\x1f\x8b")  # PDF, PNG, JPEG, and gzip packed twice


def _is_binary(source: Source) -> bool:
    start = source.start[:2000]
    if source.encoding:
        return False
    controls = len(re.findall(_CONTROL_CHARACTERS, start.rstrip(b"\0")))
    allowed = 2 + len(start) / 25  # random bytes have about one in ten
    return controls > allowed or start.startswith(_BINARY_SIGNATURES)


def recognises(source: Source) -> bool:
    if _is_binary(source):
        return True
    start = next(source.utf8_blocks(4000), b"")
    is_markup = re.match(rb"\s*(?:<[?!a-z][^>]*>\s*<|[{\[]\s*[{\[\"])", start) is not None
    return is_markup and not orbit_files.recognises(source)


def read(_: Source) -> list[Table]:
    """No tables, which is how a reader says that the format is unknown."""
    return []
