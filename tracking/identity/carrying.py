"""UWB fixes carry their holder where no camera sees."""

from tracking.compiled import Table, compiled
from tracking.evidence.tables import UWB
from tracking.frames import TICK
from tracking.grid import locate
from tracking.observations import Floats
from tracking.tracker.motion import update
from tracking.tracker.tracks import add_sample, begin
from tracking.tuning import Motion

CAMERA_GRACE = 0.5


@compiled
def carry(
    tracks: Table,
    belief: Floats,
    tags: Table,
    signals: Table,
    antennas: Table,
    tick: int,
    spots: Table,
    origin: tuple[float, float, float],
    spare: Table,
    events: Table,
    counters: Table,
    motion: Motion,
) -> None:
    """Moves a hidden track by its tag's fix, and starts one for a tag that lies outside every camera's view."""
    sighting = spare[0]
    for signal in signals:
        antenna, tag, odds = antennas[signal.reader], tags[signal.row], belief[signal.row]
        if antenna.kind != UWB:
            continue
        sighting.x, sighting.y, sighting.lag = signal.x, signal.y, signal.lag + (tick - signal.tick) * TICK
        sighting.xx = sighting.yy = antenna.fading**2
        slot = 0
        for other in range(len(tracks)):
            if odds[other] > odds[slot]:
                slot = other
        track, spot = tracks[slot], spots[locate(spots, origin, signal.x, signal.y)]
        if odds[slot] > 0.7 and track.confirmed and track.unseen > CAMERA_GRACE:
            if (signal.x - track.x) ** 2 + (signal.y - track.y) ** 2 < 12 * (track.spread + sighting.xx):
                update(track, sighting, motion)
                add_sample(track, sighting)
                track.unfixed, track.presence = 0.0, 1.0
        elif tag.nobody > 0.9 and spot.watchers == 0 and spot.outside == 0:
            slot = begin(tracks, sighting, events, counters, motion)
            if slot < 0:
                continue
            # The birth is followed here, so that this tag alone is on the new track.
            counters[0].events -= 1
            track = tracks[slot]
            track.confirmed, track.unseen, track.unfixed, track.age = 1, 2 * CAMERA_GRACE, 0.0, TICK
            add_sample(track, sighting)
            odds[slot], tag.nobody, belief[0, slot] = tag.nobody, 1e-3, 1.0
