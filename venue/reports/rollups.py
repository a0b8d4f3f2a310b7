"""Counts by the day, and summed over ever longer spans, so that any period is a dozen rows or so."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from django.db import transaction
from django.db.models import F, Max, Min, QuerySet

from tracking.flows.table import Table
from tracking.flows.tallies import JOURNEYS, PLACES
from venue.places.models import Venue
from venue.reports.content import CONTENT
from venue.reports.models import Rollup

KEYS: dict[str, tuple[str, ...]] = {**JOURNEYS, **PLACES, **CONTENT}
SPANS = (4, 16, 64, 256)

# By floor, or None for the whole venue, and then by topic.
Tallies = Mapping[int | None, Mapping[str, Table]]


@contextmanager
def exclusively(venue: Venue) -> Iterator[None]:
    """A transaction in which nobody else counts, expires or erases the venue's history. Fusion goes on."""
    with transaction.atomic():
        Venue.objects.select_for_update(no_key=True).get(pk=venue.pk)
        yield


def read(venue: Venue, topic: str, floor: int | None, first: int, last: int) -> Iterator[Table]:
    """Tables that add up to the topic's counts on the days from `first` to `last`. A key may be in several."""
    rollups = venue.rollups.filter(topic=topic, day__range=(first, last), day__lte=last + 1 - F("span"))
    if floor is not None or topic in JOURNEYS:
        rollups = rollups.filter(floor=floor) if floor else rollups.filter(floor__isnull=True)
    while True:
        chosen = _widest(rollups)
        found = Rollup.objects.only("data").in_bulk(chosen)
        # Otherwise a day was counted again between the two queries.
        if len(found) == len(chosen):
            return (Table.unpack(rollup.data) for rollup in found.values())


def extent(venue: Venue) -> tuple[int, int] | None:
    """The first and last day with history."""
    days = venue.rollups.filter(topic="crowd", span=1).aggregate(first=Min("day"), last=Max("day"))
    return (days["first"], days["last"]) if days["first"] else None


def edition(venue: Venue, first: int, last: int) -> int | None:
    """Changes whenever one of these days is written."""
    days = venue.rollups.filter(topic__in=KEYS, day__range=(first, last), span=1)
    return days.aggregate(newest=Max("pk"))["newest"]


def day_rollups(venue: Venue, day: int, tallies: Tallies, *, sealed: bool = False) -> list[Rollup]:
    return [
        Rollup(venue=venue, floor_id=floor, topic=topic, day=day, sealed=sealed, data=table.pack())
        for floor, topics in tallies.items()
        for topic, table in topics.items()
        if len(table)
    ]


def replace_day(venue: Venue, day: int, rollups: Iterable[Rollup]) -> None:
    """Call inside `exclusively`. What is sealed stays beside the new counts; the spans over the day go."""
    over = venue.rollups.filter(topic__in=KEYS, day__range=(day - SPANS[-1], day), day__gt=day - F("span"))
    over.filter(sealed=False).delete()
    Rollup.objects.bulk_create(rollups)


def consolidate(venue: Venue) -> None:
    """Sum the spans that are missing. One that holds the newest day would soon be out of date, and waits."""
    days = set(venue.rollups.filter(topic="crowd", span=1).values_list("day", flat=True))
    newest = max(days, default=0)
    for span in SPANS:
        done = set(venue.rollups.filter(topic="crowd", span=span).values_list("day", flat=True))
        for first in sorted({day - day % span for day in days} - done):
            if first + span <= newest:
                _sum_span(venue, first, span)


def _sum_span(venue: Venue, first: int, span: int) -> None:
    last = first + span - 1
    before = edition(venue, first, last)
    inside = venue.rollups.filter(topic__in=KEYS, day__range=(first, last))
    sums = []
    for topic, floor in inside.values_list("topic", "floor").distinct():
        data = Table.join(read(venue, topic, floor, first, last)).total(*KEYS[topic]).pack()
        sums.append(Rollup(venue=venue, floor_id=floor, topic=topic, day=first, span=span, data=data))
    with exclusively(venue):
        if edition(venue, first, last) == before and not inside.filter(span=span).exists():
            Rollup.objects.bulk_create(sums)


def _widest(rollups: QuerySet[Rollup]) -> list[int]:
    rows = list(rollups.values_list("pk", "floor", "day", "span"))
    present = {(floor, day, span) for _, floor, day, span in rows}
    return [
        pk
        for pk, floor, day, span in rows
        if not any((floor, day - day % wider, wider) in present for wider in SPANS if wider > span)
    ]
