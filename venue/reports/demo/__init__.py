"""Weeks of history for the simulated museum, from the simulator's true paths: no camera or engine is involved."""

import time

import numpy as np
from django.db import transaction

from tracking.flows.events import Events, events_of
from tracking.flows.paths import SECOND
from tracking.flows.table import Table
from tracking.simulation import day_of_visits, museum
from venue.guidance.shelf import Shelf
from venue.places.models import Floor, Venue
from venue.reports import rollups
from venue.reports.clips import add_paths
from venue.reports.cohorts import Attributes, cohorts_of
from venue.reports.content import tally_content
from venue.reports.counting import FloorDay, count, day_tallies, shapes_of
from venue.reports.days import calendar_day, day_of
from venue.reports.demo.crowds import attendance
from venue.reports.demo.pool import Pool
from venue.visitors.models import Visitor

DISTINCT_WALKS = 160


@transaction.atomic
def fill_history(venue: Venue, days: int = 28, *, now: float | None = None) -> None:
    """The `days` before today, and today so far. Only yesterday keeps its paths, for playback.

    Give the exhibits their content first. A venue that has history already is left as it is.
    """
    floor, now = venue.floors.first(), now or time.time()
    if floor is None or rollups.extent(venue):
        return
    shapes, today = shapes_of(floor), day_of(venue, now)
    shelves = {exhibit.pk: Shelf(exhibit, venue.languages) for exhibit in floor.exhibits.all()}
    pool = Pool(day_of_visits(museum(), 0, 3600, DISTINCT_WALKS), shapes)
    for day in range(today - days, today + 1):
        people, declared = attendance(venue, day, len(pool.lengths), np.random.default_rng(day))
        people = people[people.start + pool.lengths[people.walk] < now * SECOND]
        digest = pool.digest(people)
        events = events_of(digest)
        tallies: dict[int | None, dict[str, Table]] = {floor.pk: {}}
        if day == today - 1:
            _keep_paths(floor, pool, people, declared)
        else:
            floors = {floor.pk: FloorDay(events, [digest.cells], shapes)}
            tallies = day_tallies(floors, calendar_day(venue, day, cohorts_of(venue, declared)))
        tallies[floor.pk] |= _content(venue, day, events, declared, shelves)
        # Sealed, so that the live visitors of today are added to these.
        rollups.replace_day(venue, day, rollups.day_rollups(venue, day, tallies, sealed=True))
    count(venue)


def _keep_paths(floor: Floor, pool: Pool, people: Table, declared: dict[int, Attributes]) -> None:
    stored = Visitor.objects.bulk_create(Visitor(venue=floor.venue, **attributes) for attributes in declared.values())
    keys = dict(zip(declared, (visitor.pk for visitor in stored), strict=True))
    add_paths(floor, pool.paths(people.having(visitor=[keys.get(visitor, 0) for visitor in people.visitor.tolist()])))


def _content(
    venue: Venue, day: int, events: Events, declared: dict[int, Attributes], shelves: dict[int, Shelf]
) -> dict[str, Table]:
    served, missed, disappointed = [], [], set()
    stops = events.stops.having(ticks=events.stops.end - events.stops.start).total("shape", "person", of=["ticks"])
    for exhibit, person, ticks in stops[stops.person > 0].rows():
        language = declared[person]["language"]
        if language in shelves[exhibit].languages:
            served.append((exhibit, language, ticks / SECOND))
        elif shelves[exhibit].lacks(language):
            missed.append((exhibit, language, person not in disappointed))
            disappointed.add(person)
    return tally_content(venue, day, served, missed)
