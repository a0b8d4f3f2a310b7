"""People who walk the `floor` fixture: west is x < 6, east is x > 6, and the vase is seen from (1..4, 1..3)."""

from datetime import date
from itertools import count

import numpy as np

from tracking.flows.table import Table
from venue.reports import counting
from venue.reports.clips import add_paths
from venue.reports.days import moment_of
from venue.reports.exports import as_json
from venue.reports.kinds import make
from venue.reports.query import QueryForm
from venue.visitors.models import Visitor

DAY = date(2024, 5, 14)
# 20 s in the west with 10 s before the vase, and 10 s in the east.
TOUR = [(0, 1, 7), (5, 2, 2), (15, 2, 2), (20, 6.01, 5), (30, 11, 5)]
_tracks = count(100)


def walk(keyframes, *, start=0, track=None, visitor=0):
    """From rows of (seconds, x, y)."""
    times, x, y = np.array(keyframes, float).T
    ticks = np.arange(round(times[0] * 5), round(times[-1] * 5))
    x, y = (np.rint(np.interp(ticks / 5, times, values) * 100) for values in (x, y))
    return Table(track=track or next(_tracks), tick=ticks + round(start * 5), x=x, y=y, visitor=visitor)


def at(venue, day=DAY, hour=10):
    """So many hours after the day begins."""
    return moment_of(venue, day.toordinal()) + round(hour * 3600)


def visit(floor, people=1, *, day=DAY, hour=10, route=TOUR, language=None, age_group="adult", extra=None):
    """They arrive a second apart and are counted. Those with a language carry tags, and are returned."""
    declared = {"venue": floor.venue, "language": language, "age_group": age_group, "extra": extra or {}}
    visitors = [Visitor.objects.create(**declared) for _ in range(people if language else 0)]
    keys = [visitor.pk for visitor in visitors] or [0] * people
    start = at(floor.venue, day, hour)
    add_paths(floor, Table.join(walk(route, start=start + n, visitor=key) for n, key in enumerate(keys)))
    counting.count(floor.venue)
    return visitors


def report(venue, kind, first=None, last=None, **asked):
    form = QueryForm(venue, {"from": first, "to": last or first, **asked})
    assert form.is_valid(), form.errors
    made, scope = make(kind, form.query())
    return as_json(made, scope.query)


def column(rows, key, value):
    return {row[key]: row[value] for row in rows}
