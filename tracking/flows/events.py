"""The definitions: who is a person, and what is a visit, a stop and a crossing."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from tracking.flows.digest import Digest
from tracking.flows.paths import SECOND
from tracking.flows.runs import collapse, continues, covering, joined
from tracking.flows.table import Table
from tracking.observations import Flags

SHORTEST_VISIT = SHORTEST_GAP = SHORTEST_STOP = 3 * SECOND
SHORTEST_UNNAMED_PATH = 10 * SECOND
# An engine that starts afresh numbers its tracks afresh, so a number that returns after this long is someone else.
FORGOTTEN = 300 * SECOND


@dataclass(frozen=True, kw_only=True)
class Events:
    """Every table has `person`: a visitor's number, or a negative number for a path that never bore a name."""

    presence: Table
    in_zone: Table
    visits: Table
    passes: Table
    stops: Table
    crossings: Table


def events_of(digest: Digest) -> Events:
    """Events are found along tracks, and then given to whoever the track was at their middle.

    So two companions whose names are swapped in a room still make two visits, not four.
    """
    presence = _presence(digest.names)
    owned = partial(owned_by, presence)

    def stays(within: Table, near: Table) -> Table:
        found = owned(collapse(*_spells(within, near))).sorted("shape", "person", "start")
        # A visitor's path may go on under another track. Two tracks at once are two people, whatever their names.
        at_once = continues(found, gap=-SHORTEST_GAP)
        found = collapse(found, continues(found, "shape", "person", gap=SHORTEST_GAP) & ~at_once)
        return found[found.end - found.start >= SHORTEST_VISIT]

    stops = _with_a_stop(owned(collapse(*_spells(digest.at_exhibit, digest.near_exhibit))), digest.standing)
    return Events(
        presence=presence,
        in_zone=digest.in_zone,
        visits=stays(digest.in_zone, digest.near_zone),
        passes=owned(joined(digest.passing, "shape", "track")),
        stops=stops,
        crossings=owned(_crossings(digest.over_line, digest.near_line)),
    )


def owned_by(presence: Table, events: Table) -> Table:
    middles = Table(track=events.track, start=(events.start + events.end - 1) // 2)
    return events.having(person=presence.person[covering(presence, middles, "track")])


def people_of(presence: Table) -> Table:
    """A row for each person, from first sight to last. A brief path without a name is likelier a fragment."""
    presence = presence.sorted("person", "start")
    people = collapse(presence, continues(presence, "person", gap=np.inf))
    return people[(people.person > 0) | (people.end - people.start >= SHORTEST_UNNAMED_PATH)]


def _presence(names: Table) -> Table:
    """An unnamed stretch of a path belongs to the name before it or, failing that, the name after it."""
    names = names.sorted("track", "start")
    path = np.cumsum(~continues(names, "track", gap=FORGOTTEN), dtype=np.int64)
    person, named = -path, np.flatnonzero(names.visitor)
    if len(named):
        after = np.searchsorted(named, np.arange(len(names)), side="right")
        for source in named[after.clip(max=len(named) - 1)], named[(after - 1).clip(min=0)]:
            person = np.where(path[source] == path, names.visitor[source], person)
    return joined(Table(track=names.track, start=names.start, end=names.end, person=person), "track", "person").sorted(
        "track", "start"
    )


def _spells(runs: Table, near: Table) -> tuple[Table, Flags]:
    """The runs in order, and which of them go on from the one before: after a short gap, or never having gone far."""
    runs, near = runs.sorted("shape", "track", "start"), joined(near, "shape", "track")
    follows = continues(runs, "shape", "track", gap=SHORTEST_GAP)
    if len(near) and len(runs):
        around = near[covering(near, runs, "shape", "track")]
        stayed = (around.shape == runs.shape) & (around.track == runs.track) & (around.end > runs.start)
        stayed[1:] &= (around.start[1:] <= runs.end[:-1]) & (around.start[1:] <= runs.start[1:])
        follows |= stayed & continues(runs, "shape", "track", gap=np.inf)
    return runs, follows


def _crossings(steps: Table, near: Table) -> Table:
    """Steps to and fro in one spell at a line cancel out."""
    steps, follows = _spells(steps, near)
    crossings = collapse(steps, follows).having(
        direction=np.sign(np.add.reduceat(steps.direction, np.flatnonzero(~follows)))
    )
    return crossings[crossings.direction != 0]


def _with_a_stop(stays: Table, standing: Table) -> Table:
    """The stays during which the track stood still for SHORTEST_STOP on end."""
    standing = joined(standing, "track")
    standing = standing[standing.end - standing.start >= SHORTEST_STOP]
    if not len(standing):
        return stays[:0]
    # If any stop overlaps enough, so does the last one that begins early enough.
    latest = standing[covering(standing, Table(track=stays.track, start=stays.end - SHORTEST_STOP), "track")]
    overlap = np.minimum(latest.end, stays.end) - np.maximum(latest.start, stays.start)
    return stays[(latest.track == stays.track) & (overlap >= SHORTEST_STOP)]
