"""The command line's messages, as a script's warnings and errors."""

import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from phasegui.core.errors import InputError
from phasegui.core.findings.finding import Finding
from phasegui.reduction.options import NUMBERS, SPANS, WORDS

KEYWORDS = (
    *NUMBERS,
    *SPANS,
    *WORDS,
    "start",
    "satellite",
    "station",
    "stations",
    "tle",
    "column",
    "encoding",
    "list_skipped",
)
_FLAG = re.compile(
    rf"(?<![\w\"-])--({'|'.join(KEYWORDS).replace('_', '-')})(?![\w-])([ =](?!(?:changes|chooses|lists|or)\b))?"
)


def as_flag(option: str, value: str) -> str:
    return f"--{option.replace('_', '-')} {value}".strip()


def _with_keywords(message: str) -> str:
    if isinstance(message, Finding):
        message = message.message(as_flag)
    message = message.removesuffix("\nNothing was written.")
    return _FLAG.sub(lambda match: match[1].replace("-", "_") + "=" * bool(match[2]), message)


@contextmanager
def as_warnings() -> Iterator[Callable[[str], None]]:
    """For use directly in a public function, so that each warning points at its caller's line."""
    messages: list[str] = []
    try:
        yield messages.append
    except InputError as error:
        raise InputError(_with_keywords(error.message(as_flag))) from None
    finally:
        for message in dict.fromkeys(messages):
            warnings.warn(_with_keywords(message), stacklevel=4)
