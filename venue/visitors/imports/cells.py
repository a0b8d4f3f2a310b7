"""The cells of a booking, as ticket systems and people write them. Each reader raises ValueError with the cure."""

import datetime
import re
from collections.abc import Iterable

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext

from ingest.recording.visitors import age_groups
from ingest.times import parse_time, shows_day_first
from venue.visitors.declarations import SHORTEST, TALLEST
from venue.visitors.models import AgeGroup, Attribute, Need
from venue.visitors.stock import tidy

_AGES = ((12, AgeGroup.CHILD), (17, AgeGroup.TEEN), (64, AgeGroup.ADULT), (120, AgeGroup.SENIOR))
_NO_NEEDS = {"", "none", "no", "na", "なし", "無し"}
_SPREADSHEET_DAY_ZERO = datetime.date(1899, 12, 30)


def short_text(text: str) -> str:
    if len(text := tidy(text)) > 100:
        raise ValueError(gettext("“%(text)s…” is longer than 100 characters.") % {"text": text[:20]})
    return text


def age_group(text: str) -> str:
    """An age in years gives its group, and is not kept."""
    if years := re.fullmatch(r"(\d{1,3})(?:[.,]0+)?[歳才]?", tidy(text)):
        groups = tuple(group.value for oldest, group in _AGES if int(years[1]) <= oldest)
    else:
        try:
            groups = age_groups(text)
        except ValueError:
            groups = ()
    if not groups:
        cause = gettext("“%(text)s” is not an age group. Write child, teen, adult, senior or an age.")
        raise ValueError(cause % {"text": text[:40]})
    return groups[0]


def height(text: str) -> float | None:
    """In metres. Nobody is 3 cm or 30 m tall, so the unit is plain from the number."""
    if not text:
        return None
    if number := re.fullmatch(r"(\d{1,3}(?:[.,]\d+)?) ?c?m?", tidy(text).lower()):
        value = float(number[1].replace(",", "."))
        if SHORTEST <= (centimetres := round(value * 100 if value < 3 else value)) <= TALLEST:
            return centimetres / 100
    raise ValueError(gettext("“%(text)s” is not a height. Write it as 165 or 1.65.") % {"text": text[:40]})


def need_names() -> dict[str, str]:
    """Each need, by its code and by its name in every language of the interface."""
    names = {_letters(need): need for need in Need.values}
    for language, _ in settings.LANGUAGES:
        with translation.override(language):
            names |= {_letters(str(label)): need for need, label in Need.choices}
    return names | {"車椅子": Need.WHEELCHAIR.value, "deaf": Need.HEARING.value}


def needs(names: dict[str, str], text: str) -> list[str]:
    found = set()
    for part in re.split(r"[,;|、]", tidy(text)):
        words = [part] if _letters(part) in names else part.split()
        for word in (word for word in words if _letters(word) not in _NO_NEEDS):
            if _letters(word) not in names:
                raise ValueError(_not_among(part.strip(), gettext("Needs"), Need.values))
            found.add(names[_letters(word)])
    return sorted(found)


def attribute_value(attribute: Attribute, text: str) -> str:
    values: dict[str, str] = {"": "", **{value.casefold(): value for value in attribute.values}}
    if tidy(text).casefold() not in values:
        raise ValueError(_not_among(text, attribute.name, attribute.values))
    return values[tidy(text).casefold()]


def day_order(texts: Iterable[str]) -> bool | None:
    """Whether the day comes first, if any date of the file shows it."""
    orders = (shows_day_first(_with_time(text)) for text in texts)
    return next((order for order in orders if order is not None), None)


def day(today: datetime.date, day_first: bool | None, text: str) -> datetime.date:
    """A blank is today."""
    if not text:
        return today
    try:
        if serial := re.fullmatch(r"(\d{5})(?:[.,]\d+)?", text):
            found = _SPREADSHEET_DAY_ZERO + datetime.timedelta(days=int(serial[1]))
        else:
            moment = parse_time(_with_time(text), datetime.UTC, day_first=day_first)
            found = datetime.datetime.fromtimestamp(moment, datetime.UTC).date()
    except ValueError:
        cause = gettext("“%(text)s” is not a clear date. Write the year first, as in %(today)s.")
        raise ValueError(cause % {"text": text[:40], "today": today.isoformat()}) from None
    if (found - today).days > 2 * 366:
        raise ValueError(gettext("%(day)s is more than two years away. Check the year.") % {"day": found.isoformat()})
    return found


def _with_time(text: str) -> str:
    """The date as written, at noon: a time or a weekday after it is dropped."""
    return re.split(r"[ T(,]", tidy(text))[0] + " 12:00"


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())


def _not_among(text: str, name: str, values: Iterable[str]) -> str:
    cause = gettext("%(name)s: “%(text)s” is not one of %(values)s.")
    return cause % {"name": name, "text": text[:40], "values": ", ".join(values)}
