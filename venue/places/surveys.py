"""A survey from its start to its end. Until then its observations lie in the log, like any others."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from tracking.geometry import inside
from tracking.observations import Flags, Floats, Observations
from venue.fusion import log
from venue.places import walks
from venue.places.models import Floor, Survey
from venue.places.strides import COMPANY, crowded_seconds, strides_of

LONGEST = 2 * 3600
# Each look at a walk goes back this many seconds before the last, for what arrived late.
OVERLAP = 10
MOST_CELLS = 10_000


def cell_size(floor: Floor) -> int:
    x0, y0, x1, y1 = floor.bounds
    return math.ceil(math.sqrt((x1 - x0) * (y1 - y0) / MOST_CELLS))


def cells_to_walk(floor: Floor) -> list[list[int]]:
    """The lower left corners of the cells that a camera sees."""
    size, (x0, y0, x1, y1) = cell_size(floor), floor.bounds
    axes = (np.arange(math.floor(low / size) * size, high, size) for low, high in ((x0, x1), (y0, y1)))
    corners = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    centres, whole = corners + size / 2, [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]
    seen = np.any([inside(centres, camera.coverage or whole) for camera in floor.cameras.all()], axis=0)
    return corners[seen & inside(centres, whole)].astype(int).tolist()


def progress(survey: Survey, since: float, now: float) -> dict[str, Any]:
    """What the walk has added since a time. The page keeps the sum, and asks next for the `since` that it is given."""
    walk, size = _observed(survey, since, now), cell_size(survey.floor)
    crowded, strides = crowded_seconds(walk.detections), strides_of(walk.detections)
    visits = np.column_stack([strides.position // size * size, strides.heading])[_outside(strides.time, crowded)]
    recent = walk.detections.between(now - COMPANY, now)
    recent = recent.between(recent.time.max(initial=0) - 0.1, now)
    return {
        "since": now - OVERLAP,
        "elapsed": max(0, round(now - survey.start)),
        "visits": np.unique(visits.astype(int), axis=0).tolist(),
        "heard": sorted(set(walk.reads.reader)),
        "people": np.column_stack([recent.x, recent.y]).tolist(),
        "crowded": bool(len(crowded) and crowded[-1] > now - OVERLAP / 2),
    }


def finish(survey: Survey, now: float) -> None:
    """Keep the walk, without the seconds in which the walker had company, in place of the last survey."""
    walk = _observed(survey, survey.start, now)
    crowded = crowded_seconds(walk.detections)
    detections = walk.detections[_outside(walk.detections.time, crowded)]
    reads = walk.reads[_outside(walk.reads.time, crowded)]
    if not len(detections):
        raise ValidationError(_("No camera has seen the walker alone. Clear the floor and check the Devices page."))
    if not len(reads):
        raise ValidationError(_("No antenna has read the walker's tag. Check the tag and the Devices page."))
    survey.end, survey.crowded = min(now, survey.start + LONGEST), len(crowded)
    survey.observations = walks.encode(Observations(detections, reads))
    with transaction.atomic():
        survey.save()
        survey.floor.surveys.exclude(pk=survey.pk).delete()
        survey.floor.revise()


def _outside(times: Floats, seconds: Floats) -> Flags:
    return ~np.isin(np.floor(times), seconds)


def _observed(survey: Survey, since: float, now: float) -> Observations:
    walk = log.read(survey.floor, max(survey.start, since), min(now, survey.start + LONGEST))
    return replace(walk, detections=walk.detections.strong(), reads=walk.reads[walk.reads.tag == survey.tag])
