"""The history that the reports benchmark reads: long, wandering visits by several hundred cohorts."""

from dataclasses import replace
from datetime import date
from random import Random

import numpy as np
from django.db.models import Sum
from django.db.models.functions import Length

from tracking.flows.events import events_of
from tracking.flows.paths import SECOND, paths_of
from tracking.flows.tallies import SLOT_SECONDS
from tracking.methods import create
from tracking.simulation import LANGUAGES, day_of_visits, museum, simulate
from tracking.simulation.scene import Tour
from venue.places.layouts import apply_layout
from venue.places.models import CountingLine, Exhibit, Floor, Venue, Zone
from venue.reports import counting, rollups
from venue.reports.clips import add_paths
from venue.reports.cohorts import cohorts_of
from venue.reports.content import tally_content
from venue.reports.days import calendar_day
from venue.reports.demo.crowds import attendance
from venue.reports.demo.pool import Pool
from venue.reports.models import Clip, Cohort, Rollup, StoredDigest
from venue.visitors.models import Attribute, Visitor

FIRST = date(2025, 1, 1).toordinal()
OWN = {"ticket": ["day", "member", "school"], "home": ["local", "national", "abroad"]}
WALKS, DISTINCT_DAYS, FUSED_SECONDS = 150, 7, 100


def make(days, visitors):
    """A week is counted from paths, and then repeated."""
    scene, random = museum(), Random(0)
    venue = Venue.objects.create(slug="year", name="Year", timezone="Asia/Tokyo", languages=list(LANGUAGES))
    floor = Floor(venue=venue, name="Ground floor")
    apply_layout(floor, scene.layout)
    Attribute.objects.bulk_create(Attribute(venue=venue, key=key, name=key, values=OWN[key]) for key in OWN)
    tours = tuple(Tour(0, tuple(random.choices(scene.tours[0].stops, k=24)), 1) for _ in range(WALKS))
    shapes = counting.shapes_of(floor)
    pool = Pool(day_of_visits(replace(scene, tours=tours), 0, 3600, WALKS), shapes)
    week = [_day(floor, shapes, pool, FIRST + day, visitors) for day in range(min(days, DISTINCT_DAYS))]
    for day in range(days):
        shift = day - day % DISTINCT_DAYS
        tallies = {
            scope: {topic: _later(table, shift) for topic, table in topics.items()}
            for scope, topics in week[day - shift].items()
        }
        Rollup.objects.bulk_create(rollups.day_rollups(venue, FIRST + day, tallies, sealed=True))
    rollups.consolidate(venue)
    minutes = pool.lengths.mean() / SECOND / 60
    print(f"{days} days of {visitors} visitors in {venue.cohorts.count()} cohorts, staying {minutes:.0f} minutes")


def copy_from(database):
    for model in Venue, Floor, Zone, Exhibit, CountingLine, Attribute, Cohort, Rollup:
        model.objects.bulk_create(model.objects.using(database).iterator(), batch_size=200)


def print_storage(days, visitors):
    """Paths are measured on the engine's own hindsight, whose noise decides how well they pack."""
    print(f"\nroll-ups: {_size(Rollup) / 1e6:.0f} MB, {_size(Rollup) / days / visitors:.0f} bytes a visitor")
    floor, run = Floor.objects.get(), simulate(museum(), FUSED_SECONDS)
    engine = create("fusion", run.layout)
    stored = {tag: Visitor.objects.create(venue=floor.venue, language="en") for tag in run.holders}
    engine.set_holders({tag: visitor.holder() for tag, visitor in stored.items()})
    engine.observe(run.observations)
    engine.advance(FUSED_SECONDS)
    paths = paths_of(engine.settled(finish=True))
    add_paths(floor, paths.having(tick=paths.tick + 1_800_000_000 * SECOND))
    counting.count(floor.venue)
    hours = len(paths) / SECOND / 3600
    clips, digests = (_size(model) / hours / 1e3 for model in (Clip, StoredDigest))
    print(f"a visitor-hour: {clips:.1f} kB of paths and {digests:.1f} kB of digests")


def _day(floor, shapes, pool, day, visitors):
    venue, random = floor.venue, np.random.default_rng(day)
    people, declared = attendance(venue, day, WALKS, random, visitors)
    declared = {who: {**has, **{key: str(random.choice(OWN[key])) for key in OWN}} for who, has in declared.items()}
    digest = pool.digest(people)
    events = events_of(digest)
    floors = {floor.pk: counting.FloorDay(events, [digest.cells], shapes)}
    tallies = counting.day_tallies(floors, calendar_day(venue, day, cohorts_of(venue, declared)))
    stops = [
        (exhibit, declared[who]["language"], 1) for exhibit, who in events.stops.rows("shape", "person") if who > 0
    ]
    served, missed = ([stop for stop in stops if (stop[1] in LANGUAGES) == offered] for offered in (True, False))
    tallies[floor.pk] |= tally_content(venue, day, served, missed)
    return tallies


def _later(table, days):
    steps = {"day": days, "slot": days * 86400 // SLOT_SECONDS}
    return table.having(**{name: table.columns[name] + steps[name] for name in steps if name in table.columns})


def _size(model):
    return model.objects.aggregate(size=Sum(Length("data")))["size"]
