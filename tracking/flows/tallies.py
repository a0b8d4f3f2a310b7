"""A day's events as counts that name nobody, and that add up over days, floors and cohorts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tracking.flows.durations import bin_of
from tracking.flows.events import Events, people_of
from tracking.flows.paths import SECOND
from tracking.flows.runs import continues, head_count
from tracking.flows.shapes import Shapes
from tracking.flows.table import Table
from tracking.observations import Ints

SLOT_SECONDS = 300
ROUTE = tuple(f"zone{step}" for step in range(1, 9))
HEAT = ("people", "ticks", "standing", "dx", "dy")

# Each topic's key columns. Its other columns are counts, of which `people` counts a person once a day.
# These follow a person from floor to floor, so they are counted for the whole venue as well as for each floor.
JOURNEYS = {
    "census": ("day", "cohort"),
    "arrivals": ("day", "hour", "cohort"),
    "lengths": ("cohort", "bin"),
    "crowd": ("slot",),
    "moves": ("origin", "destination", "cohort"),
    "routes": (*ROUTE, "cohort"),
}
PLACES = {
    "dwell": ("shape", "cohort", "bin"),
    "occupancy": ("shape", "slot"),
    "crossings": ("shape", "hour", "cohort"),
    "attention": ("shape", "cohort", "bin"),
    "heat": ("x", "y"),
    "cohort_heat": ("cohort", "x", "y"),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Day:
    """`hours` is the hour on the venue's clock in each slot from the tick `start`: a day may have 23 or 25."""

    ordinal: int
    start: int
    hours: Ints
    cohorts: Mapping[int, int]

    def hour_at(self, ticks: Ints) -> Ints:
        return self.hours[((ticks - self.start) // (SLOT_SECONDS * SECOND)).clip(0, len(self.hours) - 1)]

    def cohort_of(self, people: Ints) -> Ints:
        """0 for whoever declared nothing."""
        distinct, group = Table(person=people).groups("person")
        return np.array([self.cohorts.get(person, 0) for person in distinct.person.tolist()], np.int64)[group]


def journey_tallies(floors: Sequence[Events], day: Day) -> dict[str, Table]:
    presence, visits = _across([floor.presence for floor in floors]), _across([floor.visits for floor in floors])
    people = people_of(presence)
    cohort, ticks = day.cohort_of(people.person), people.end - people.start
    visits = visits[np.isin(visits.person, people.person)].sorted("person", "start")
    visits = visits[~continues(visits, "person", "shape", gap=np.inf)]
    counts = {
        "census": Table(day=day.ordinal, cohort=cohort, people=1),
        "arrivals": Table(day=day.ordinal, hour=day.hour_at(people.start), cohort=cohort, people=1),
        "lengths": Table(cohort=cohort, bin=bin_of(ticks), people=1, ticks=ticks),
        "crowd": _occupancy(presence),
        "moves": _moves(visits, day),
        "routes": _routes(visits, day),
    }
    return {topic: table.total(*JOURNEYS[topic]) for topic, table in counts.items()}


def place_tallies(events: Events, shapes: Shapes, day: Day) -> dict[str, Table]:
    """All of PLACES but the heat maps, which are `tracking.flows.heat`'s."""
    visits, crossings = events.visits, events.crossings
    ticks, in_zone = visits.end - visits.start, events.in_zone
    hours = day.hour_at(crossings.start)
    counts = {
        "dwell": _counted(
            visits, day, bin=bin_of(ticks), visits=1, ticks=ticks, people=visits.firsts("shape", "person")
        ),
        "occupancy": Table.join(
            _occupancy(in_zone[in_zone.shape == zone], shapes.capacities.get(zone)).having(shape=zone)
            for zone in np.unique(in_zone.shape).tolist()
        ),
        "crossings": _counted(
            crossings,
            day,
            hour=hours,
            inward=crossings.direction > 0,
            outward=crossings.direction < 0,
            people=crossings.having(hour=hours).firsts("shape", "hour", "person"),
        ),
        "attention": _attention(events, day),
    }
    return {topic: table.total(*PLACES[topic]) for topic, table in counts.items()}


def _counted(events: Table, day: Day, **columns: ArrayLike) -> Table:
    return Table(shape=events.shape, cohort=day.cohort_of(events.person), **columns)


def _across(floors: Sequence[Table]) -> Table:
    """A tagged visitor is one person on all floors. Unnamed paths on two floors are two."""
    return Table.join(
        floor.having(person=np.where(floor.person > 0, floor.person, floor.person * len(floors) - number))
        for number, floor in enumerate(floors)
    )


def _occupancy(runs: Table, capacity: int | None = None) -> Table:
    """For each slot since the epoch with anyone in it: person-`ticks`, the `peak`, and the ticks `over` capacity."""
    if not len(runs):
        return Table()
    length = SLOT_SECONDS * SECOND
    slots = np.arange(runs.start.min() // length, (runs.end.max() - 1) // length + 1)
    heads = head_count(runs, slots[0] * length, len(slots) * length).reshape(-1, length)
    over = 0 if capacity is None else (heads > capacity).sum(axis=1)
    table = Table(slot=slots, ticks=heads.sum(axis=1), peak=heads.max(axis=1), over=over)
    return table[table.peak > 0]


def _moves(visits: Table, day: Day) -> Table:
    """Zone 0 stands for arriving and for leaving."""
    follows = continues(visits, "person", gap=np.inf)
    last = visits[~np.roll(follows, -1)]
    onward = Table(person=visits.person, origin=np.roll(visits.shape, 1) * follows, destination=visits.shape)
    moves = Table.join([onward, Table(person=last.person, origin=last.shape, destination=0)])
    return Table(
        origin=moves.origin,
        destination=moves.destination,
        cohort=day.cohort_of(moves.person),
        moves=1,
        people=moves.firsts("origin", "destination", "person"),
    )


def _routes(visits: Table, day: Day) -> Table:
    people, person = visits.groups("person")
    step = np.arange(len(visits)) - np.searchsorted(person, person)
    zones = np.zeros((len(ROUTE), len(people)), np.int64)
    kept = step < len(ROUTE)
    zones[step[kept], person[kept]] = visits.shape[kept]
    return Table(**dict(zip(ROUTE, zones, strict=True)), cohort=day.cohort_of(people.person), people=1)


def _attention(events: Events, day: Day) -> Table:
    """The `people` who passed each exhibit, those of them who `stopped`, and the `ticks` it held them."""
    passes, stops = events.passes, events.stops
    met = Table.join(
        [
            Table(shape=passes.shape, person=passes.person, ticks=0),
            Table(shape=stops.shape, person=stops.person, ticks=stops.end - stops.start),
        ]
    ).total("shape", "person")
    return _counted(met, day, bin=bin_of(met.ticks), people=1, stopped=met.ticks > 0, ticks=met.ticks)
