"""A recording's observations into the log."""

import hashlib
import math
from collections.abc import Iterator

import numpy as np
from django.db import transaction

from ingest.recording import Recording
from tracking import checkpoint
from tracking.observations import Observations
from venue.fusion import log, sorting, ticks, trees
from venue.fusion.directory import Directory
from venue.fusion.models import Loaded, Outage, Progress
from venue.fusion.parcels import Parcel
from venue.fusion.recordings import RecordingError
from venue.places.models import Floor

SLICE = 5.0


def origin_of(recording: Recording) -> float:
    """The epoch time of the recording's zero, put on a tick so that the server's ticks are those of `replay`."""
    return ticks.time_of(ticks.at_or_before(recording.venue.start.timestamp()))


@transaction.atomic
def store_recording(floor: Floor, recording: Recording) -> int:
    """Returns how many observations were added: none if this recording has been stored before."""
    origin = origin_of(recording)
    seen = recording.observations.shifted(origin)
    digest = hashlib.blake2b(checkpoint.pack(trees.of_observations(seen)), digest_size=16).hexdigest()
    span = seen.span()
    if span is None or not Loaded.objects.get_or_create(floor=floor, digest=digest)[1]:
        return 0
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
    devices = directory.devices({device.id for device in (*recording.layout.cameras, *recording.layout.readers)})
    kept, _ = sorting.sift(seen, devices, directory.unowned(sorting.tags_of(seen)))
    for end, rows in _slices(kept):
        log.store(
            {floor.pk: Parcel(rows, min(end, span[1]), alive_for=0)}, f"{digest}/{end}", sender="load", promised=False
        )
    return len(kept)


def _slices(seen: Observations) -> Iterator[tuple[float, Observations]]:
    """The rows must be in order."""
    parts = list(vars(seen).values())
    before = -math.inf
    for end in (np.unique(np.ceil(np.concatenate([part.time for part in parts]) / SLICE)) * SLICE).tolist():
        yield end, Observations(*(part[slice(*np.searchsorted(part.time, [before, end], "right"))] for part in parts))
        before = end
