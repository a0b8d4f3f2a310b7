"""A recording's observations into the log."""

import hashlib
import math
from collections.abc import Iterator

import numpy as np
from django.db import transaction

from ingest.recording import Recording
from tracking import checkpoint, ticks, trees
from tracking.observations import Observations
from venue.fusion import log, sorting
from venue.fusion.directory import Directory
from venue.fusion.models import Loaded, Outage, Progress
from venue.fusion.parcels import Parcel
from venue.fusion.recordings import RecordingError, create_venue
from venue.places.models import Floor

SLICE = 5.0


def origin_of(recording: Recording) -> float:
    """The epoch time of the recording's zero, put on a tick so that the server's ticks are those of `replay`."""
    return ticks.time_of(ticks.at_or_before(recording.venue.start.timestamp()))


@transaction.atomic
def load(recording: Recording, slug: str) -> tuple[Floor, int]:
    """Its floor, and how many observations were added: none if the venue has had this recording before."""
    origin = origin_of(recording)
    seen = recording.observations.shifted(origin)
    digest = hashlib.blake2b(checkpoint.pack(trees.observations_tree(seen)), digest_size=16).hexdigest()
    if earlier := Loaded.objects.filter(floor__venue__slug=slug, digest=digest).first():
        return earlier.floor, 0
    floor = create_venue(recording, slug, start=origin)
    span = seen.span()
    if span is None:
        return floor, 0
    Loaded.objects.create(floor=floor, digest=digest)
    if Progress.objects.filter(floor=floor, time__gte=span[0]).exists():
        raise RecordingError(
            f"The floor {floor.name!r} has been fused past the start of this recording, and history is written in "
            "order. Load it into a new venue, or load recordings oldest first."
        )
    outages = [
        Outage(
            floor=floor, device=outage.device, start=origin + outage.start, end=min(origin + outage.end, span[1] + 1)
        )
        for outage in recording.outages
        if origin + outage.start <= span[1]
    ]
    Outage.objects.bulk_create(outages, ignore_conflicts=True)
    directory = Directory(floor.venue_id)
    devices = directory.devices()
    kept, _ = sorting.sift(seen, devices, directory.unowned(sorting.tags_of(seen)))
    for end, rows in _slices(kept):
        log.store(
            {floor.pk: Parcel(rows, min(end, span[1]), alive_for=0)}, f"{digest}/{end}", sender="load", promised=False
        )
    return floor, len(kept)


def _slices(seen: Observations) -> Iterator[tuple[float, Observations]]:
    """The rows must be in order."""
    parts = list(vars(seen).values())
    before = -math.inf
    for end in (np.unique(np.ceil(np.concatenate([part.time for part in parts]) / SLICE)) * SLICE).tolist():
        yield end, Observations(*(part[slice(*np.searchsorted(part.time, [before, end], "right"))] for part in parts))
        before = end
