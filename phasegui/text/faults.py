"""Which part of an unreadable time or angle is wrong. The first pattern that fits a cell gives its cause."""

_EXAMPLE = "like 1967-03-14 02:10:00.25"
_SIXTY = r"(?:[6-9][0-9]|[0-9]{3,})"
_PAST_THE_MONTH = r"^[0-9]{4}[-/.](?:0?2[-/.](?:29|3.)|(?:0?[469]|11)[-/.]31)[T ][0-9]+:[0-9]"
_OPEN_DATE = r"^(?:0?[1-9]|1[0-2])[-/.](?:0?[1-9]|1[0-2])[-/.][0-9]{4}|^[0-9]{2}[-/.][0-9]{2}[-/.][0-9]{2}\b"


def time_faults(knows_date_order: bool) -> dict[str, str]:
    faults = {
        r"^[0-9]{4}[-/.](?:0+|1[3-9]|[2-9][0-9])[-/.]": "is not a real date: the month must be from 1 to 12",
        r"^[0-9]{4}[-/.][0-9]+[-/.](?:00|3[2-9]|[4-9][0-9])(?:[^0-9]|$)": "is not a real date: no month has that day",
        r"^\w+[-/. ]\w+[-/. ][0-9]+$": f"has no time of day: add one, {_EXAMPLE}",
        r"[T ](?:2[5-9]|[3-9][0-9]):|[T ]24:.*[1-9]": "is not a real time: the hour must be below 24",
        rf"[T ][0-9]+:{_SIXTY}": "is not a real time: the minutes must be below 60",
        rf"[T ][0-9]+:[0-9]+:{_SIXTY}": "is not a real time: the seconds must be below 60",
        r":[0-9.,]+ ?\(?[A-Za-z/_]{2,}[^MmCc]\)?$": "ends in a zone or scale that we do not read: give UTC",
        _PAST_THE_MONTH: "is not a real date: that month is shorter",
        r"^[0-9]{9,10}(?:\.[0-9]*)?$": f"may be Unix seconds: say so (--time-format unix), or write it {_EXAMPLE}",
    }
    open_date = {} if knows_date_order else {_OPEN_DATE: f"is unclear: write the year first, {_EXAMPLE}"}
    return faults | open_date | {"": f"is not a real date and time: write it {_EXAMPLE}"}


def angle_faults(is_ra: bool) -> dict[str, str]:
    example = "155.1255 or 10:20:30.12" if is_ra else "-1.5085 or -01:30:30.5"
    return {
        rf"^[+-]?[0-9]+ ?[hd°: ] ?{_SIXTY}": "is not an angle: the minutes must be below 60",
        rf"^[+-]?[0-9]+ ?[hd°: ] ?[0-9]+ ?[m′': ] ?{_SIXTY}": "is not an angle: the seconds must be below 60",
        "": f"is not an angle: write it like {example}",
    }
