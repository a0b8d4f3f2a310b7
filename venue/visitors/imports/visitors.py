"""Visitors who are booked ahead, a row each. A file replaces the bookings that it names, unless they have begun."""

import datetime
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.utils.translation import gettext

from ingest.recording.visitors import ALIASES
from ingest.tables import read_table
from venue.places.models import Venue
from venue.visitors import bookings, counter, stock
from venue.visitors.declarations import describe, read_language
from venue.visitors.imports import cells
from venue.visitors.imports.preview import MAX_BYTES, Preview
from venue.visitors.models import Group, Tag, Visitor

COLUMNS = {
    **ALIASES,
    "booking": ("booking_reference", "booking_id", "reference", "reservation", "ticket", "予約番号", "予約"),
    "date": ("day", "visit_date", "日付", "来館日"),
    "group": ("group_name", "party", "class", "団体", "団体名", "グループ"),
    "needs": ("need", "配慮"),
}
REQUIRED = ["language", "age_group"]


@dataclass(frozen=True)
class Row:
    line: int
    visitor: Visitor
    group: str
    tag: Tag | None

    @property
    def booking(self) -> tuple[str, datetime.date | None]:
        return self.visitor.booking.casefold(), self.visitor.expected


def preview(venue: Venue, content: bytes, name: str) -> Preview:
    found = Preview([gettext("Booking"), gettext("Date"), gettext("Group"), gettext("Visitor")])
    today = bookings.today(venue)
    begun = {
        (booking.casefold(), today)
        for booking in venue.visitors.filter(expected=None, created__date=today).values_list("booking", flat=True)
        if booking
    }
    waiting = {(visitor.booking.casefold(), visitor.expected) for visitor in bookings.waiting(venue)}
    taken: dict[Tag, int] = {}
    kept = []
    for row in _rows(venue, content, name, found):
        holder = row.tag and row.tag.holdings.filter(end=None).select_related("visitor").first()
        if row.visitor.expected and row.visitor.expected < today:
            outcome = gettext("Left out: the day has passed")
        elif row.booking in begun or (holder and describe(holder.visitor) == describe(row.visitor)):
            outcome = gettext("Left out: the visit has begun")
        elif fault := _fault(row, today, bool(holder), taken):
            found.faults.append((row.line, fault))
            continue
        else:
            kept.append(row)
            outcome = gettext("Replaces the booking") if row.booking in waiting else gettext("New")
            if row.tag:
                outcome = gettext("Gets tag %(tag)s now") % {"tag": row.tag.label}
        visitor = row.visitor
        found.rows.append((row.line, visitor.booking, str(visitor.expected), row.group, describe(visitor), outcome))
    found.store = partial(_store, venue, kept)
    return found


def _rows(venue: Venue, content: bytes, name: str, found: Preview) -> list[Row]:
    attributes = {f"extra.{attribute.key}": attribute for attribute in venue.attributes.all()}
    aliases = COLUMNS | {column: (attribute.name, attribute.key) for column, attribute in attributes.items()}
    optional = [column for column in aliases if column not in REQUIRED]
    table = read_table(content, REQUIRED, optional, name=name, aliases=aliases, max_bytes=MAX_BYTES)
    readers: dict[str, Any] = {
        "booking": cells.short_text,
        "date": partial(cells.day, bookings.today(venue), cells.day_order(table.texts("date"))),
        "group": cells.short_text,
        "tag": partial(_tag, venue),
        "language": partial(read_language, venue=venue),
        "age_group": cells.age_group,
        "needs": partial(cells.needs, cells.need_names()),
        "height": cells.height,
        **{column: partial(cells.attribute_value, attribute) for column, attribute in attributes.items()},
    }
    rows = []
    for line, given in found.read(table, readers):
        visitor = Visitor(
            venue=venue,
            booking=given["booking"] or given["group"],
            expected=given["date"],
            extra={attribute.key: given[column] for column, attribute in attributes.items() if given[column]},
            **{column: given[column] for column in (*REQUIRED, "needs", "height")},
        )
        rows.append(Row(line, visitor, given["group"], given["tag"]))
    return rows


def _tag(venue: Venue, text: str) -> Tag | None:
    if not text:
        return None
    if tag := stock.find(venue, text):
        return tag
    # A code that a spreadsheet rounded has a better explanation.
    stock.read_code(text)
    raise ValueError(gettext("Tag %(tag)s is not in stock. Import the tag stock first.") % {"tag": text[:40]})


def _fault(row: Row, today: datetime.date, tag_is_out: bool, taken: dict[Tag, int]) -> str:
    if row.tag is None:
        return "" if row.visitor.booking else gettext("The desk needs a booking, a group or a tag to find this row by.")
    if row.visitor.expected != today:
        return gettext("A row with a tag is handed out at once, so its date must be today.")
    if tag_is_out:
        return gettext("Tag %(tag)s is out already. Scan it to take it back.") % {"tag": row.tag.label}
    if (first := taken.setdefault(row.tag, row.line)) != row.line:
        return gettext("Line %(line)d has this tag too.") % {"line": first}
    return ""


def _store(venue: Venue, rows: list[Row]) -> None:
    parties: dict[tuple[str, datetime.date | None], list[Row]] = {}
    for row in rows:
        if name := row.group or row.visitor.booking:
            parties.setdefault((name, row.visitor.expected), []).append(row)
    # People who booked together are a group, whether or not the file names one.
    grouped = {key: party for key, party in parties.items() if party[0].group or len(party) > 1}
    groups = Group.objects.bulk_create([Group(venue=venue, name=name) for name, _ in grouped], 500)
    for group, party in zip(groups, grouped.values(), strict=True):
        for row in party:
            row.visitor.group = group
    replaced = {row.booking for row in rows}
    stale = [old.pk for old in bookings.waiting(venue) if (old.booking.casefold(), old.expected) in replaced]
    for first in range(0, len(stale), 500):
        Visitor.objects.filter(pk__in=stale[first : first + 500]).delete()
    Visitor.objects.bulk_create([row.visitor for row in rows], 500)
    for row in rows:
        if row.tag:
            counter.check_in(row.tag, row.visitor)
