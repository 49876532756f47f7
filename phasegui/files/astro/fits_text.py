"""FITS holds printable ASCII only, so we write other text with backslashes, and say so in the header."""

KEYWORD = "ESCAPED"


def escaped(text: str) -> str:
    return text.encode("unicode_escape").decode()


def unescaped(text: str) -> str:
    return text.encode().decode("unicode_escape", "replace").encode(errors="replace").decode()
