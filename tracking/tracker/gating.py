"""Which tracks a frame's detections could belong to, with the odds of each pair."""

import math
from typing import NamedTuple

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.frames import TICK
from tracking.grid import walls_between
from tracking.observations import Floats, Ints
from tracking.tracker.measurement import likelihood
from tracking.tracker.motion import update
from tracking.tracker.tables import MEASUREMENT, TRACK, VIEWS
from tracking.tuning import Association, Motion, Optics

GATE = 25.0
MOST_PAIRS = 24
SLIGHT = 0.05


class Pairs(NamedTuple):
    """Pair e joins the track in `slots[rows[e]]` to detection `columns[e]`.

    Its weight is its odds against a miss and a ghost, and `measured[e]` is where it would put the track.
    """

    slots: Ints
    rows: Ints
    columns: Ints
    weights: Floats
    measured: Table


class Previews(NamedTuple):
    """What each track will probably take in this tick, as a list that runs back from `latest[slot]` by `earlier`."""

    latest: Ints
    earlier: Ints
    measured: Table


@compiled
def gate(
    tracks: Table,
    frame: Table,
    camera: Record,
    hidden: Floats,
    previews: Previews,
    first_preview: int,
    walls: Floats,
    motion: Motion,
    optics: Optics,
    tuning: Association,
) -> Pairs:
    """Each track is judged as it would be after its previews from `first_preview` on."""
    left, right, bottom, top, noise = np.inf, -np.inf, np.inf, -np.inf, 0.0
    ghosts = np.empty(len(frame))
    for d in range(len(frame)):
        sighting = frame[d]
        left, right = min(left, sighting.x), max(right, sighting.x)
        bottom, top = min(bottom, sighting.y), max(top, sighting.y)
        noise = max(noise, sighting.along + sighting.across + sighting.wild / 3 + sighting.lag**2 / 4)
        ghosts[d] = _ghost_density(sighting, camera, tuning)
    room = MOST_PAIRS * len(frame)
    slots, rows, columns = np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room, np.int64)
    weights, measured, spare = np.empty(room), np.empty(room, MEASUREMENT), np.empty(1, TRACK)
    near = pairs = 0
    for slot in range(len(tracks)):
        track = tracks[slot]
        reach = GATE * (track.spread + noise)
        if track.id == 0 or max(left - track.x, track.x - right, bottom - track.y, track.y - top, 0.0) ** 2 > reach:
            continue
        index = previews.latest[slot]
        if index >= first_preview:
            spare[0] = track
            track = spare[0]
        while index >= first_preview:
            update(track, previews.measured[index], motion)
            index = previews.earlier[index]
        odds, before = _detection_odds(track, frame[0].camera, camera.period, tuning), pairs
        if camera.z:
            # Where the geometry tells who is hidden, a camera's last misses tell less.
            odds = tuning.plain_odds * (odds / tuning.plain_odds) ** tuning.burst_share
            odds *= math.exp(-tuning.occluded_odds * hidden[slot])
        odds *= track.presence if track.confirmed else tuning.tentative
        for d in range(len(frame)):
            sighting = frame[d]
            dx, dy = sighting.x - track.x, sighting.y - track.y
            if dx**2 + dy**2 > reach or pairs == room:
                continue
            aside = dy * sighting.ux - dx * sighting.uy
            if aside**2 > GATE * (track.spread + 2 * sighting.across + sighting.lag**2 / 4):
                continue
            weight = odds * likelihood(track, sighting, measured[pairs], optics) / ghosts[d]
            if weight > SLIGHT and track.unseen > 2.5 * TICK:
                crossed = walls_between(walls, track.last_x, track.last_y, sighting.x, sighting.y)
                weight *= tuning.through_wall**crossed
            if weight > SLIGHT:
                rows[pairs], columns[pairs], weights[pairs] = near, d, weight
                pairs += 1
        if pairs > before:
            slots[near] = slot
            near += 1
    return Pairs(slots[:near], rows[:pairs], columns[:pairs], weights[:pairs], measured[:pairs])


@compiled
def _ghost_density(sighting: Record, camera: Record, tuning: Association) -> float:
    """False boxes fall evenly over the picture, and so ever more thinly over the distant floor."""
    density = tuning.ghosts
    if camera.z:
        distance = math.hypot(sighting.x - camera.x, sighting.y - camera.y)
        density = tuning.box_ghosts / (1 + (distance / tuning.ghost_distance) ** 2)
    return density * math.exp(tuning.weak_ghosts * sighting.weakness + tuning.overlap_ghosts * sighting.overlap)


@compiled
def _detection_odds(track: Record, camera: int, period: float, tuning: Association) -> float:
    """Misses come in bursts: the longer this camera has not seen someone, the less it is expected to."""
    hidden = tuning.new_view
    for v in range(VIEWS):
        if track.viewer[v] == camera:
            hidden = min(max(track.view_unseen[v] - max(period, TICK), 0.0), tuning.new_view)
    return tuning.hidden_odds + tuning.visible_odds / (1.0 + hidden / tuning.burst) ** 2


@compiled
def choose(pairs: Pairs, chances: Floats, count: int) -> Ints:
    """Each of `count` detections' pair, or -1: the likeliest first."""
    rows, columns = pairs.rows, pairs.columns
    taken, busy = np.full(count, -1), np.zeros(len(pairs.slots), np.bool_)
    while True:
        best = -1
        for e in range(len(chances)):
            free = taken[columns[e]] < 0 and not busy[rows[e]]
            if free and pairs.weights[e] > 1.0 and (best < 0 or chances[e] > chances[best]):
                best = e
        if best < 0:
            return taken
        taken[columns[best]], busy[rows[best]] = best, True
