"""Starting a track, and noting in it what it has taken."""

from tracking.compiled import Record, Table, compiled
from tracking.frames import TICK
from tracking.tracker.measurement import measure_height
from tracking.tracker.motion import start
from tracking.tracker.tables import BORN, VIEWS, report
from tracking.tuning import Motion, Optics


@compiled
def begin(tracks: Table, measured: Record, events: Table, counters: Table, motion: Motion) -> int:
    """Starts a tentative track in the first free slot, and returns that or -1."""
    slot = 0
    while tracks[slot].id:
        slot += 1
        if slot == len(tracks):
            return -1
    track = tracks[slot]
    counters[0].last_id += 1
    track.id, track.confirmed, track.presence, track.unfixed = counters[0].last_id, 0, 1.0, 1e3
    track.age = track.support = track.origin = track.unseen = track.exposure = track.doubt = 0.0
    track.serial, track.arriving, track.leaving, track.beyond = track.id, 1e-3, 1e-2, 0
    track.height = track.height_count = track.twin = track.vouched = 0.0
    track.occluded = track.weakness = track.clarity = 0.0
    track.last_x, track.last_y = measured.x, measured.y
    track.viewer[:] = -1
    track.view_unseen[:] = 1e3
    clear_samples(track)
    start(track, measured, motion)
    report(events, counters, BORN, slot, slot, 1.0)
    return slot


@compiled
def clear_samples(track: Record) -> None:
    track.samples = 0
    track.sum_xx = track.sum_xy = track.sum_yy = track.sum_x = track.sum_y = 0.0
    track.sum_height_weight = track.sum_height = 0.0


@compiled
def add_sample(track: Record, measured: Record) -> None:
    """In information form, so that two cameras' bearings cross where they should."""
    scale = 1 / (measured.xx * measured.yy - measured.xy**2)
    xx, xy, yy = measured.yy * scale, -measured.xy * scale, measured.xx * scale
    x, y = measured.x + measured.lag * track.vx, measured.y + measured.lag * track.vy
    track.samples += 1
    track.sum_xx, track.sum_xy, track.sum_yy = track.sum_xx + xx, track.sum_xy + xy, track.sum_yy + yy
    track.sum_x, track.sum_y = track.sum_x + xx * x + xy * y, track.sum_y + xy * x + yy * y
    track.exposure, track.last_x, track.last_y = 0.0, track.x, track.y


@compiled
def note(track: Record, sighting: Record, measured: Record, compared: bool, optics: Optics) -> None:
    """`compared` says that another camera sees the person too."""
    add_sample(track, measured)
    track.unseen = min(track.unseen, sighting.lag)
    track.sighted, track.sighted_x, track.sighted_y = sighting.lag, sighting.x, sighting.y
    track.weakness += (sighting.weakness - track.weakness) / 3
    track.camera, view = sighting.camera, 0
    for v in range(VIEWS):
        if track.viewer[v] == sighting.camera:
            view = v
            break
        if track.view_unseen[v] > track.view_unseen[view]:
            view = v
    track.viewer[view], track.view_unseen[view] = sighting.camera, sighting.lag
    measure_height(track, sighting, measured.feet, compared, optics)


@compiled
def seen_by_another(track: Record, camera: int) -> bool:
    """Whether a camera other than this one has seen the person just now."""
    seen = False
    for v in range(VIEWS):
        seen |= track.viewer[v] != camera and track.view_unseen[v] < 3.5 * TICK
    return seen
