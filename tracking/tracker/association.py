"""Gives one camera frame's detections to the tracks, and reports how easily it could have been otherwise."""

import math

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.frames import TICK
from tracking.grid import walls_between
from tracking.matching import marginals
from tracking.observations import Floats, Ints
from tracking.tracker.motion import density, start, update
from tracking.tracker.tables import BORN, SWAPPED, VIEWS, report
from tracking.tuning import Association, Motion

GATE = 25.0
MOST_PAIRS = 24


@compiled
def associate(
    tracks: Table, sightings: Table, walls: Floats, events: Table, counters: Table, motion: Motion, tuning: Association
) -> None:
    """`sightings` are one tick's, with each camera frame's together."""
    first = 0
    for last in range(1, len(sightings) + 1):
        if (
            last == len(sightings)
            or sightings[last].camera != sightings[first].camera
            or sightings[last].lag != sightings[first].lag
        ):
            _take_frame(tracks, sightings[first:last], walls, events, counters, motion, tuning)
            first = last


@compiled
def _take_frame(
    tracks: Table, frame: Table, walls: Floats, events: Table, counters: Table, motion: Motion, tuning: Association
) -> None:
    slots, rows, columns, weights = _gate(tracks, frame, walls, tuning)
    chances = marginals(rows, columns, weights, len(slots), len(frame))
    taken = _choose(rows, columns, weights, chances, len(slots), len(frame))
    busy, explained = np.zeros(len(slots), np.bool_), np.zeros(len(frame))
    for e in taken:
        if e >= 0:
            busy[rows[e]] = True
    for e in range(len(chances)):
        explained[columns[e]] += chances[e]
        if taken[columns[e]] >= 0 and taken[columns[e]] != e:
            winner = slots[rows[taken[columns[e]]]]
            _contest(
                tracks, winner, slots[rows[e]], busy[rows[e]], chances[e], frame[columns[e]], events, counters, tuning
            )
    for d in range(len(frame)):
        sighting = frame[d]
        if taken[d] >= 0:
            track = tracks[slots[rows[taken[d]]]]
            # Ghosts last a while too, so it is time that tells for a person, and above all a second camera.
            if track.sum_weight == 0.0:
                track.support += tuning.seen_support
            elif track.camera != sighting.camera:
                track.support += tuning.second_support
            track.presence += (1 - track.presence) * chances[taken[d]] ** tuning.proof
            track.twin *= 1 - tuning.twin_fade * chances[taken[d]]
            update(track, sighting, motion)
            _note(track, sighting)
        elif explained[d] < tuning.unexplained and sighting.lag < 2 * TICK:
            slot = begin(tracks, sighting, events, counters, motion)
            if slot >= 0:
                _note(tracks[slot], sighting)


@compiled
def _choose(rows: Ints, columns: Ints, weights: Floats, chances: Floats, track_count: int, count: int) -> Ints:
    """Each detection's pair, or -1: the likeliest first."""
    taken, busy = np.full(count, -1), np.zeros(track_count, np.bool_)
    while True:
        best = -1
        for e in range(len(chances)):
            free = taken[columns[e]] < 0 and not busy[rows[e]]
            if free and weights[e] > 1.0 and (best < 0 or chances[e] > chances[best]):
                best = e
        if best < 0:
            return taken
        taken[columns[best]], busy[rows[best]] = best, True


@compiled
def _contest(
    tracks: Table,
    winner: int,
    rival: int,
    both_seen: bool,
    chance: float,
    sighting: Record,
    events: Table,
    counters: Table,
    tuning: Association,
) -> None:
    """Two tracks wanted one detection. They may have been swapped, or be one person twice."""
    won, lost, noise = tracks[winner], tracks[rival], (sighting.xx + sighting.yy) / 2
    if both_seen:
        lost.twin *= tuning.twin_disproof
    else:
        apart = ((won.x - lost.x) ** 2 + (won.y - lost.y) ** 2) / (tuning.twin_reach**2 + tuning.twin_noise * noise)
        stride = ((won.vx - lost.vx) ** 2 + (won.vy - lost.vy) ** 2) / tuning.twin_speed**2
        alike = math.exp(-(apart + stride) / 2)
        (won if won.support < lost.support else lost).twin += tuning.twin_gain * alike
    if chance > 1e-3 and won.confirmed and lost.confirmed:
        # A wrong detection matters as far as it moves the track.
        pull = won.spread / (won.spread + noise)
        swap = min(0.5, tuning.swap_scale * chance**tuning.swap_power * pull**tuning.pull_power)
        report(events, counters, SWAPPED, winner, rival, swap)
        won.doubt += swap
        lost.doubt += swap


@compiled
def _gate(tracks: Table, frame: Table, walls: Floats, tuning: Association) -> tuple[Ints, Ints, Ints, Floats]:
    """The slots in reach, and each plausible pair's odds against a miss and a ghost."""
    left, right, bottom, top, noise = np.inf, -np.inf, np.inf, -np.inf, 0.0
    for sighting in frame:
        left, right, bottom, top = (
            min(left, sighting.x),
            max(right, sighting.x),
            min(bottom, sighting.y),
            max(top, sighting.y),
        )
        noise = max(noise, sighting.xx + sighting.yy + sighting.lag**2 / 4)
    room = MOST_PAIRS * len(frame)
    slots, rows, columns, weights = (
        np.empty(room, np.int64),
        np.empty(room, np.int64),
        np.empty(room, np.int64),
        np.empty(room),
    )
    near = pairs = 0
    for slot in range(len(tracks)):
        track = tracks[slot]
        reach = GATE * (track.spread + noise)
        if track.id == 0 or max(left - track.x, track.x - right, bottom - track.y, track.y - top, 0.0) ** 2 > reach:
            continue
        odds, before = _detection_odds(track, frame[0].camera, tuning), pairs
        for d in range(len(frame)):
            sighting = frame[d]
            if (sighting.x - track.x) ** 2 + (sighting.y - track.y) ** 2 > reach or pairs == room:
                continue
            weight = odds * density(track, sighting) / tuning.ghosts
            if weight > 0.05 and track.unseen > 2.5 * TICK:
                weight *= tuning.through_wall ** walls_between(
                    walls, track.last_x, track.last_y, sighting.x, sighting.y
                )
            if weight > 0.05:
                rows[pairs], columns[pairs], weights[pairs] = near, d, weight
                pairs += 1
        if pairs > before:
            slots[near] = slot
            near += 1
    return slots[:near], rows[:pairs], columns[:pairs], weights[:pairs]


@compiled
def _detection_odds(track: Record, camera: int, tuning: Association) -> float:
    """Misses come in bursts: the longer this camera has not seen someone, the less it is expected to."""
    hidden = tuning.new_view
    for v in range(VIEWS):
        if track.viewer[v] == camera:
            hidden = min(max(track.view_unseen[v] - TICK, 0.0), tuning.new_view)
    odds = tuning.hidden_odds + tuning.visible_odds / (1.0 + hidden / tuning.burst) ** 2
    return odds * (track.presence if track.confirmed else tuning.tentative)


@compiled
def begin(tracks: Table, sighting: Record, events: Table, counters: Table, motion: Motion) -> int:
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
    track.serial, track.arriving, track.leaving = track.id, 1e-3, 1e-2
    track.height = track.height_count = track.twin = track.vouched = 0.0
    track.sum_weight = track.sum_x = track.sum_y = track.sum_lag = 0.0
    track.last_x, track.last_y = sighting.x, sighting.y
    track.viewer[:] = -1
    track.view_unseen[:] = 1e3
    start(track, sighting.x, sighting.y, (sighting.xx + sighting.yy) / 2, motion)
    report(events, counters, BORN, slot, slot, 1.0)
    return slot


@compiled
def add_sample(track: Record, sighting: Record) -> None:
    weight = 2.0 / (sighting.xx + sighting.yy)
    track.sum_weight += weight
    track.sum_x += weight * sighting.x
    track.sum_y += weight * sighting.y
    track.sum_lag += weight * sighting.lag
    track.exposure, track.last_x, track.last_y = 0.0, track.x, track.y


@compiled
def _note(track: Record, sighting: Record) -> None:
    add_sample(track, sighting)
    track.unseen = min(track.unseen, sighting.lag)
    track.camera, view = sighting.camera, 0
    for v in range(VIEWS):
        if track.viewer[v] == sighting.camera:
            view = v
            break
        if track.view_unseen[v] > track.view_unseen[view]:
            view = v
    track.viewer[view], track.view_unseen[view] = sighting.camera, sighting.lag
    if 0.5 < sighting.height < 2.5:
        track.height_count = min(track.height_count + 1.0, 50.0)
        track.height += (sighting.height - track.height) / track.height_count
