"""Takes one visitor out of the stored paths. The days that are counted already keep their counts."""

import numpy as np

from tracking.flows.table import Table
from venue.reports.clips import clips_between
from venue.reports.models import Clip, Sighting, StoredDigest
from venue.reports.rollups import exclusively
from venue.visitors.models import Visitor


def erase(visitor: Visitor) -> None:
    if not visitor.sightings.exists():
        return
    with exclusively(visitor.venue):
        for sighting in visitor.sightings.select_related("floor"):
            _erase_on_floor(sighting)
        visitor.sightings.all().delete()


def _erase_on_floor(sighting: Sighting) -> None:
    """Their path goes too where it bore no name, which may be long before and after the sighting."""
    floor, who = sighting.floor, sighting.visitor_id
    named = list(clips_between(floor, sighting.first, sighting.last + 1).select_for_update())
    tracks = sorted({track for clip in named for track in _tracks(clip.paths, who)})

    def strike(clip: Clip) -> bool:
        paths = clip.paths
        theirs = (paths.visitor == who) | ((paths.visitor == 0) & np.isin(paths.track, tracks))
        if theirs.any():
            clip.delete()
            clip.data = paths[~theirs].pack(smooth=True)
            clip.save()
            floor.digests.filter(start__range=(clip.start - StoredDigest.SECONDS, clip.start + Clip.SECONDS)).delete()
        return bool(np.isin(paths.track, tracks).any())

    for clip in named:
        strike(clip)
    for edge, step in zip((*named[:1], *named[-1:]), (-Clip.SECONDS, Clip.SECONDS), strict=False):
        start = edge.start + step
        while (beyond := floor.clips.select_for_update().filter(start=start).first()) and strike(beyond):
            start += step


def _tracks(paths: Table, visitor: int) -> list[int]:
    return np.unique(paths.track[paths.visitor == visitor]).tolist()
