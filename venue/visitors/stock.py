"""Finding tags by what a scanner or a person typed."""

import re
import unicodedata
from collections.abc import Iterable

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext

from ingest import tags
from venue.places.models import Venue
from venue.visitors.models import Holding, Tag

LONGEST_NUMBER = 40
LARGEST_GROUP = 200
_RANGE = re.compile(r"(\d{1,9}) ?[-–~〜ー] ?(\d{1,9})", re.ASCII)


def tidy(text: str) -> str:
    """One line of printable text. A Japanese keyboard's wide letters and digits become plain ones."""
    return "".join(filter(str.isprintable, " ".join(unicodedata.normalize("NFKC", text[:500]).split())))


def read_code(text: str) -> str:
    """Raises ValueError in the user's language."""
    try:
        return tags.normalise(text)
    except tags.TagError as error:
        causes = {
            "empty": gettext("The tag's code is missing."),
            "long": gettext("The code is too long for a tag."),
            "rounded": gettext(
                "A spreadsheet turned the code into a number and lost its digits. "
                "Export the list again, with that column formatted as text."
            ),
        }
        raise ValueError(causes.get(error.cause) or gettext("The code has a character that no tag has.")) from None


def read_number(text: str) -> str:
    number = re.sub(r"^(\d+)[.,]0+$", r"\1", tidy(text).upper())
    if len(number) > LONGEST_NUMBER:
        raise ValueError(gettext("A printed number has at most %(count)d characters.") % {"count": LONGEST_NUMBER})
    return number


def number_key(number: str) -> str:
    """Nobody types the zeros of 007, and spreadsheets drop them."""
    return (number.lstrip("0") or "0") if number.isdecimal() else number


def with_state(venue: Venue) -> QuerySet[Tag]:
    """The venue's tags, each with `out`."""
    return venue.tags.annotate(out=Exists(Holding.objects.filter(tag=OuterRef("pk"), end=None)))


def find(venue: Venue, text: str) -> Tag | None:
    """By its code, in any spelling, or else by its printed number."""
    try:
        scanned = venue.tags.filter(code=read_code(text)).first()
    except ValueError:
        scanned = None
    return scanned or next(iter(_numbered(venue, [tidy(text).upper()])), None)


def find_range(venue: Venue, text: str) -> list[Tag]:
    """The tags of a run of printed numbers such as 101-130, in order."""
    match = _RANGE.fullmatch(tidy(text))
    if not match or not 0 < int(match[2]) - int(match[1]) < LARGEST_GROUP:
        return []
    numbers = map(str, range(int(match[1]), int(match[2]) + 1))
    return sorted(_numbered(venue, numbers), key=lambda tag: int(tag.number))


def _numbered(venue: Venue, numbers: Iterable[str]) -> QuerySet[Tag]:
    keys = [number_key(number) for number in numbers if number]
    padded = {key.zfill(width) for key in keys if key.isdecimal() for width in range(13)}
    return venue.tags.filter(number__in={*keys, *padded})
