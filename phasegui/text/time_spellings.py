"""The many ways to write a date and a time, each rewritten towards "1967-03-14 02:10:00.25"."""

import polars as pl

from phasegui.text.numbers import plain_text, replaced

# How the months' names start in English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTHS = (
    "jan|jän|ene|gen", "feb|fév|fev", "mar|mär|mrz", "apr|avr|abr", "may|mai|mag|mei", "jun|juin|giu",
    "jul|juil|lug", "aug|aoû|aou|ago", "sep|set", "oct|okt|ott|out", "nov", "dec|dez|déc|dic",
)  # fmt: skip

_WORDS = (
    (r"^'|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", ""),  # a spreadsheet's mark for text, or a weekday
    (r"([0-9])(?:st|nd|rd|th)\b", "$1"),
    (r" (?:de|of|at|um) |, | uhr", " "),
    (r"(?:[年月년월]) ?", "-"),
    (r"[日일] ?", " "),
    (r"([0-9]),([0-9]+(?:[^0-9:]|$))", "$1.$2"),  # a decimal comma
    (r"[t ]00:00:00(?:\.0+)? ([0-9]+:)", " $1"),  # a date saved with a midnight, beside a time column
    (r" 1899-12-3[01][t ]", " "),  # a time saved with a spreadsheet's day zero
)
# A month's name first becomes its number between two @. One @ then follows a date that has been put in order.
_NAMED_MONTHS = (
    *(
        (rf"(^|[^a-zé])(?:{names})[a-zéû]*\.?", f"${{1}}@{number:02d}@")
        for number, names in enumerate(_MONTHS, start=1)
    ),
    (r"^([0-9]{4})[-/. ]?@([0-9]{2})@[-/. ]?", "$1-$2-"),  # 1967 Mar 14
    (r"^([0-9]{1,2})[-/. ]{0,2}@([0-9]{2})@[-/. ]?([0-9]{4}|[0-9]{2})", "$3-$2-$1@"),  # 14 Mar 1967
    (r"^@([0-9]{2})@ ([0-9]{1,2}) ([0-9:.]+)( utc)? ([0-9]{4})$", "$5-$1-$2 $3"),  # Mar 14 02:10:00 1967
    (r"^@([0-9]{2})@[-/. ]?([0-9]{1,2})[-/., ]([0-9]{4}|[0-9]{2})", "$3-$1-$2@"),  # Mar 14 1967
    (r"^([0-9]{2}-[0-9]+-[0-9]+)@", "'$1"),  # the apostrophe says that a year of two digits comes first
    (r"^([0-9]{4}-[0-9]+-[0-9]+)@", "$1"),
)
_DIGITS_RUN_TOGETHER = (
    (r"^((?:19|20|21)[0-9]{2})([01][0-9])([0-3][0-9])(?:[t_ -]?([0-9]{2})|(\.))", "$1-$2-$3 $4$5"),  # 19670314
    (r" \.", "."),  # the fraction of a day
    (r"([t _])([0-9]{2})([0-9]{2})([0-9]{2})(\.|z| |[+-]|$)", "$1$2:$3:$4$5"),  # 021000
    (r"^([0-9]{4}-[0-9]{2}-[0-9]{2}[t ])([0-9]{2})([0-9]{2})(z|$)", "$1$2:$3"),  # 0210
)
_CLOCKS = (
    (r"([t _][0-9]{1,2})[.-]([0-9]{2})[.-]([0-9]{2})", "$1:$2:$3"),  # 02.10.00
    (r"([0-9]) ?h ?([0-9]+)(?: ?m(?:in)? ?([0-9.]+) ?s?)", "$1:$2:$3"),  # 2h 10m 0s
    (r"([0-9]) ?h ?([0-9.]+)m?", "$1:$2"),  # 2h10
    (r" ?([ap])\.?m\.?", " ${1}m"),
)
_RESPELLINGS = (*_WORDS, *_NAMED_MONTHS, *_DIGITS_RUN_TOGETHER, *_CLOCKS)


def respelled_times(cells: pl.Series) -> pl.Series:
    """In lower case, with numbers for the months and colons in the clock."""
    return replaced(plain_text(cells).str.to_lowercase(), _RESPELLINGS)
