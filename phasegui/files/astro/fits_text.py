"""FITS holds printable ASCII only, so we write other text with Python's backslash escapes, and say so in the header."""

from collections.abc import Callable

import polars as pl

KEYWORD = "ESCAPED"
"""It is true in the header of a table whose text is escaped."""


def escaped(text: str) -> str:
    r"""The text in printable ASCII: Höhe becomes H\xf6he."""
    return text.encode("unicode_escape").decode()


def unescaped(text: str) -> str:
    restored = text.encode().decode("unicode_escape", "replace")
    return restored.encode(errors="replace").decode()  # an escape may name half of a surrogate pair


def _changed(cells: pl.Series, needs_change: str, change: Callable[[str], str]) -> pl.Series:
    """Python is slow, so it sees each text once, and only those that match the pattern `needs_change`."""
    texts = cells.filter(cells.str.contains(needs_change)).unique()
    return cells.replace(texts, pl.Series(map(change, texts), dtype=pl.String)) if len(texts) else cells


def escaped_cells(cells: pl.Series) -> pl.Series:
    """A backslash is doubled too, so that `unescaped_cells` gives every text back as it was."""
    return _changed(cells, r"[^ -~]|\\", escaped)


def unescaped_cells(cells: pl.Series) -> pl.Series:
    return _changed(cells, r"\\", unescaped)
