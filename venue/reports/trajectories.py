"""Stored paths for others to look at: as PedPy's text format, and as frames for playback. Neither names anybody."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from django.db.models import F, Max, Min

from tracking.flows.paths import METRE, SECOND
from tracking.flows.table import Table
from venue.places.models import Floor
from venue.reports.clips import clips_between
from venue.reports.cohorts import Attributes, declared_by
from venue.reports.days import day_of, local, moment_of
from venue.reports.disclosure import SMALLEST
from venue.reports.models import Clip

FRAMES = 200
# Every time zone's midnight falls on one of these.
QUARTER_HOUR = 900


def pedpy_text(floor: Floor, start: float, end: float) -> Iterator[str]:
    """Frame 0 is the first with anybody in it."""
    yield f"# framerate: {SECOND}\n"
    numbers: dict[int, int] = {}
    origin = None
    for clip in clips_between(floor, start, end).iterator(chunk_size=20):
        paths = clip.paths
        paths = paths[(paths.tick >= start * SECOND) & (paths.tick < end * SECOND)].sorted("tick", "track")
        if origin is None and len(paths):
            origin = int(paths.tick[0])
            began = local(floor.venue, origin / SECOND).isoformat(timespec="milliseconds")
            yield f"# frame 0: {began}\n# id frame x/m y/m z/m\n"
        yield "".join(
            f"{numbers.setdefault(track, len(numbers) + 1)} {tick - (origin or 0)} {x / METRE} {y / METRE} 0\n"
            for track, tick, x, y in paths.rows("track", "tick", "x", "y")
        )


def days_with_paths(floor: Floor, first: int, last: int) -> dict[int, tuple[int, int]]:
    """For each such day, when its paths begin and end."""
    venue = floor.venue
    clips = floor.clips.filter(start__gte=moment_of(venue, first), start__lt=moment_of(venue, last + 1))
    quarters = clips.values(quarter=F("start") / QUARTER_HOUR).annotate(since=Min("start"), until=Max("start"))
    days: dict[int, tuple[int, int]] = {}
    for since, until in quarters.order_by("quarter").values_list("since", "until"):
        day = day_of(venue, since)
        days[day] = (days[day][0] if day in days else since, until + Clip.SECONDS)
    return days


def frames(floor: Floor, filters: Attributes, start: int, step: int) -> dict[str, Any]:
    """FRAMES frames from the tick `start`, `step` ticks apart, as columns in order of frame.

    Under a filter, people appear only while neither they nor the other tag holders on the floor are a small group.
    """
    end = start + FRAMES * step
    parts = (clip.paths for clip in clips_between(floor, start / SECOND, math.ceil(end / SECOND)))
    paths = Table.join(
        part[(part.tick >= start) & (part.tick < end) & ((part.tick - start) % step == 0)] for part in parts
    )
    if filters:
        declared = declared_by(floor.venue, np.unique(paths.visitor).tolist())
        chosen = np.isin(paths.visitor, [who for who, has in declared.items() if filters.items() <= has.items()])
        moment = paths.groups("tick")[1]
        matching, others = (np.bincount(moment, flags)[moment] for flags in (chosen, ~chosen & (paths.visitor > 0)))
        paths = paths[chosen & (matching >= SMALLEST) & ((others == 0) | (others >= SMALLEST))]
    paths = paths.sorted("tick", "track")
    return {
        "frame": ((paths.tick - start) // step).tolist(),
        "track": paths.track.tolist(),
        "x": paths.x.tolist(),
        "y": paths.y.tolist(),
        "tagged": paths.visitor.clip(max=1).tolist(),
    }
