"""Date-times as devices and people write them, in epoch seconds."""

import re
from datetime import datetime, tzinfo

# 2000 to 2100. A device whose clock was never set lies below, and one that counts milliseconds above.
EARLIEST, LATEST = 946_684_800.0, 4_102_444_800.0

_WRITTEN = re.compile(
    r"(\d{1,4})([-/.年])(\d{1,2})[-/.月](\d{1,4})日?,?[ T]*(\d{1,2}):(\d\d)(:\d\d(?:[.,]\d+)?)? ?([AP]M)? ?"
    r"(Z|UTC|GMT)?([+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE | re.ASCII,
)
_NAMED_MONTH = re.compile(r"(?:(\d{1,2})[ -]([a-z]{3,9})|([a-z]{3,9}) (\d{1,2})),?[ -](\d{4})", re.IGNORECASE)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def parse_time(text: str, zone: tzinfo | None = None, *, day_first: bool | None = None) -> float:
    """A time with no offset is taken in `zone`. Raises ValueError, with the cause, where it could mean two things."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        moment = _written(text.strip(), day_first)
    if not 1970 < moment.year < 9000:
        raise ValueError("lies in no plausible year")
    if moment.tzinfo is None:
        if zone is None:
            raise ValueError("has no offset from UTC. Add one, such as Z or +09:00")
        moment = moment.replace(tzinfo=zone)
        if moment.utcoffset() != moment.replace(fold=1).utcoffset():
            raise ValueError("falls in the hour when the clocks changed. Add its offset, such as +01:00")
    return moment.timestamp()


def shows_day_first(text: str) -> bool | None:
    """What a date such as 25/12/2026 proves about the order of its neighbours."""
    match = _WRITTEN.match(text)
    if not match or len(match[4]) != 4 or max(int(match[1]), int(match[3])) <= 12:
        return None
    return int(match[1]) > 12


def _written(text: str, day_first: bool | None) -> datetime:
    if (named := _NAMED_MONTH.match(text)) and (name := (named[2] or named[3])[:3].lower()) in _MONTHS:
        text = f"{named[5]}-{_MONTHS.index(name) + 1}-{named[1] or named[4]}{text[named.end() :]}"
    match = _WRITTEN.fullmatch(text)
    if not match or 4 not in (len(match[1]), len(match[4])):
        raise ValueError("is not a time. Write seconds, or a date and time such as 2026-11-03T10:00:00.25+09:00")
    year, month, day = int(match[1]), int(match[3]), int(match[4])
    if len(match[4]) == 4:
        year, first, second = day, year, month
        if day_first is None:
            day_first = True if match[2] == "." or first == second else shows_day_first(text)
        if day_first is None:
            raise ValueError("could have the day or the month first. Write the year first, as in 2026-11-03")
        day, month = (first, second) if day_first else (second, first)
    hour = int(match[5])
    if match[8]:
        hour = hour % 12 + (12 if match[8].upper() == "PM" else 0)
    offset = match[10] or ("Z" if match[9] else "")
    try:
        return datetime.fromisoformat(f"{year:04}-{month:02}-{day:02}T{hour:02}:{match[6]}{match[7] or ''}{offset}")
    except ValueError:
        raise ValueError("is not a date and time that exists") from None
