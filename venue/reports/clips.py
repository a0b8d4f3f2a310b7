"""Writing and reading stored paths."""

import math
import time

import numpy as np
from django.db.models import QuerySet

from tracking.flows.paths import METRE, SECOND, merged
from tracking.flows.table import Table
from venue.places.models import Floor
from venue.reports.models import Clip, Sighting


def add_paths(floor: Floor, paths: Table) -> None:
    """Call inside a transaction. Adding the same paths again changes nothing."""
    if not len(paths):
        return
    starts = paths.tick // (Clip.SECONDS * SECOND) * Clip.SECONDS
    order = np.argsort(starts, kind="stable")
    distinct, bounds = np.unique(starts[order], return_index=True)
    parts = {start: paths[rows] for start, rows in zip(distinct.tolist(), np.split(order, bounds[1:]), strict=True)}
    # The lock keeps an erasure from slipping between reading a clip and replacing it.
    nearby = floor.clips.select_for_update().filter(start__range=(min(parts), max(parts)))
    replaced = [clip for clip in nearby if clip.start in parts]
    for clip in replaced:
        parts[clip.start] = merged([clip.paths, parts[clip.start]])
    Clip.objects.filter(pk__in=[clip.pk for clip in replaced]).delete()
    now = time.time()
    Clip.objects.bulk_create(
        Clip(floor=floor, start=start, stored=now, data=part.pack(smooth=True)) for start, part in parts.items()
    )
    _note_sightings(floor, paths[paths.visitor > 0].sorted("visitor", "tick"))


def clips_between(floor: Floor, start: float, end: float) -> QuerySet[Clip]:
    return floor.clips.filter(start__gt=math.floor(start) - Clip.SECONDS, start__lt=math.ceil(end)).order_by("start")


def stored_paths(floor: Floor, start: float = 0, end: float = 2**40) -> Table:
    """From `start` up to but not including `end`, in epoch seconds."""
    paths = merged(clip.paths for clip in clips_between(floor, start, end))
    return paths[(paths.tick >= start * SECOND) & (paths.tick < end * SECOND)]


def _note_sightings(floor: Floor, named: Table) -> None:
    first, last = named[np.diff(named.visitor, prepend=0) != 0], named[np.diff(named.visitor, append=0) != 0]
    Sighting.objects.bulk_create(
        [
            Sighting(visitor_id=who, floor=floor, first=since / SECOND, last=tick / SECOND, x=x / METRE, y=y / METRE)
            for who, since, tick, x, y in last.having(since=first.tick).rows("visitor", "since", "tick", "x", "y")
        ],
        update_conflicts=True,
        unique_fields=["visitor", "floor"],
        update_fields=["last", "x", "y"],
    )
