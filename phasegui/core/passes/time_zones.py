"""Time zones by their names in the IANA database, and this computer's own."""

import difflib
import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from phasegui.core.errors import InputError
from phasegui.core.findings.passes import BAD_TIME_ZONE

_OFFSET = re.compile(r"(?:utc|gmt)?([+−-])(0?[0-9]|1[0-4])(?::?([0-5][0-9]))?")


@cache
def zone_names() -> list[str]:
    """In alphabetical order."""
    return sorted(available_timezones() - {"localtime", "Factory"})


@cache
def _names_by_key() -> dict[str, str]:
    """Each zone under its name, and under its city alone if no other zone has that city."""
    by_city: dict[str, list[str]] = {}
    for name in zone_names():
        by_city.setdefault(_key(name.rpartition("/")[2]), []).append(name)
    cities = {city: names[0] for city, names in by_city.items() if len(names) == 1}
    return cities | {_key(name): name for name in zone_names()}


def _key(name: str) -> str:
    return re.sub(r"[\s_]", "", name).casefold()


def zone_named(name: str) -> tzinfo:
    """Takes Europe/Amsterdam or Amsterdam in any letter case, an offset east of Greenwich such as UTC+2, or "local".

    `str` of the result gives a name that this takes. Raises InputError for any other text.
    """
    key = _key(name)
    if key == "local":
        return own_zone()
    if key in ("utc", "z"):
        return UTC
    if offset := _OFFSET.fullmatch(key):
        sign, hours, minutes = offset.groups()
        size = timedelta(hours=int(hours), minutes=int(minutes or 0))
        return timezone(size if sign == "+" else -size)
    known = _names_by_key()
    if key in known:
        return ZoneInfo(known[key])
    refusal = BAD_TIME_ZONE(given=name[:60])
    for nearest in difflib.get_close_matches(key[:60], known, n=1, cutoff=0.8):
        refusal = refusal.with_values(nearest=known[nearest])
    raise InputError(refusal)


def own_zone() -> tzinfo:
    """This computer's zone. If the system has no name for it, its present offset stands in."""
    import tzlocal

    try:
        return ZoneInfo(tzlocal.get_localzone_name() or "")
    except (LookupError, ValueError, OSError):
        return timezone(datetime.now().astimezone().utcoffset() or timedelta())
