"""Which encoding a text is in."""

import codecs
import re

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "gbk", "cp932", "cp949", "big5"]
"""Windows's for Western and Central Europe, Cyrillic, Greek, Chinese, Japanese and Korean."""
_STRAY = "phasegui-stray-byte"
"""The name under which `_as_western` is registered as a handler of errors."""


def _as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY, _as_western)


def marked_encoding(head: bytes) -> str | None:
    """The encoding that the start of a file shows or declares, unless that is UTF-8."""
    for mark, name in _MARKS.items():
        if head.startswith(mark):
            return name
    for offset, name in enumerate(("utf-16-be", "utf-16-le")):
        # Without a mark, UTF-16 shows in the zero that is the high byte of every Latin letter.
        high_bytes = head[offset:400:2]
        low_bytes = head[1 - offset : 400 : 2]
        if high_bytes.count(0) > 0.8 * len(high_bytes) > 4 and 0 not in low_bytes:
            return name
    if declared := re.match(rb"<\?xml[^>]*encoding=[\"']([\w-]+)", head):
        name = declared[1].decode()
        if is_text_encoding(name) and not name.lower().startswith("utf"):
            return name
    return None


def is_text_encoding(name: str) -> bool:
    """Whether Python decodes text with a codec of that name."""
    try:
        b"text".decode(name, "replace")
    except (LookupError, ValueError):
        return False
    return True


def guess_code_page(data: bytes) -> str:
    """For text that is not valid UTF-8. "utf-8" means UTF-8 with some stray Western bytes."""
    lines = b"\n".join([line for line in data.split(b"\n") if not line.isascii()][:200])
    lenient = lines.decode("utf-8", "replace")
    broken = lenient.count("\ufffd")
    if sum(character > "\x7f" for character in lenient) >= 3 * broken:
        return "utf-8"
    # Western text has its accents one or two at a time; other scripts fill whole words.
    if not re.search(rb"[\x80-\x9f\xa1-\xff]{3}", lines):
        return "cp1252"
    from charset_normalizer import from_bytes  # slow to import, and few files need it

    best = from_bytes(lines, cp_isolation=CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def decode(data: bytes, encoding: str) -> str:
    """A byte that the encoding does not have is read as Western, so nothing is refused."""
    return data.decode(encoding, _STRAY)
