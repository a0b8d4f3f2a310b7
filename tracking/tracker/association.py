"""Gives a tick's detections to the tracks, one camera frame after another."""

import math

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.frames import TICK
from tracking.matching import marginals
from tracking.observations import Floats, Ints
from tracking.tracker.cameras import learn_error
from tracking.tracker.duplicates import contest, cross_check
from tracking.tracker.gating import Pairs, Previews, choose, gate
from tracking.tracker.measurement import first_position
from tracking.tracker.motion import update
from tracking.tracker.occlusion import occlusions
from tracking.tracker.sightings import into_frames
from tracking.tracker.tables import MEASUREMENT
from tracking.tracker.tracks import begin, note, seen_by_another
from tracking.tuning import Association, Motion, Optics


@compiled
def associate(
    tracks: Table,
    sightings: Table,
    cameras: Table,
    outlines: Floats,
    walls: Floats,
    events: Table,
    counters: Table,
    motion: Motion,
    optics: Optics,
    tuning: Association,
) -> Table:
    """`sightings` are one tick's, with each camera frame's together. Returns those that were on the floor."""
    sightings, ends = into_frames(sightings, cameras, outlines, optics)
    previews = _preview(tracks, sightings, ends, cameras, outlines, walls, motion, optics, tuning)
    for f in range(1, len(ends)):
        frame = sightings[ends[f - 1] : ends[f]]
        camera = cameras[frame[0].camera]
        in_view, hidden = occlusions(tracks, camera, outlines[frame[0].camera], optics)
        pairs = gate(tracks, frame, camera, hidden, previews, ends[f], walls, motion, optics, tuning)
        chances = marginals(pairs.rows, pairs.columns, pairs.weights, len(pairs.slots), len(frame))
        taken = choose(pairs, chances, len(frame))
        contest(tracks, pairs, chances, taken, events, counters, tuning)
        _take(tracks, frame, camera, pairs, chances, taken, motion, optics, tuning)
        _start(tracks, frame, camera, pairs, chances, taken, events, counters, motion, optics, tuning)
        if len(in_view):
            cross_check(tracks, frame[0].camera, camera.period, in_view, hidden, pairs, chances, tuning)
        for d in range(len(frame)):
            frame[d].taken = taken[d] >= 0
    return sightings


@compiled
def _preview(
    tracks: Table,
    sightings: Table,
    ends: Ints,
    cameras: Table,
    outlines: Floats,
    walls: Floats,
    motion: Motion,
    optics: Optics,
    tuning: Association,
) -> Previews:
    """A trial pass over the calibrated cameras' frames, on a copy of the tracks.

    One camera easily confuses people along its ray. With the trial's results, even the first frame of the tick is
    associated knowing what the other cameras saw.
    """
    count = len(sightings)
    found = Previews(np.full(len(tracks), -1), np.full(count, -1), np.empty(count, MEASUREMENT))
    lowest, highest = len(cameras), -1
    for sighting in sightings:
        if cameras[sighting.camera].z:
            lowest, highest = min(lowest, sighting.camera), max(highest, sighting.camera)
    if lowest >= highest:
        return found
    trial = tracks.copy()
    for f in range(1, len(ends)):
        frame = sightings[ends[f - 1] : ends[f]]
        camera = cameras[frame[0].camera]
        if not camera.z:
            continue
        hidden = occlusions(trial, camera, outlines[frame[0].camera], optics)[1]
        pairs = gate(trial, frame, camera, hidden, found, ends[-1], walls, motion, optics, tuning)
        chances = marginals(pairs.rows, pairs.columns, pairs.weights, len(pairs.slots), len(frame))
        for e in choose(pairs, chances, len(frame)):
            if e >= 0 and chances[e] > tuning.sure:
                slot, index = pairs.slots[pairs.rows[e]], ends[f - 1] + pairs.columns[e]
                update(trial[slot], pairs.measured[e], motion)
                found.measured[index], found.earlier[index] = pairs.measured[e], found.latest[slot]
                found.latest[slot] = index
    return found


@compiled
def _take(
    tracks: Table,
    frame: Table,
    camera: Record,
    pairs: Pairs,
    chances: Floats,
    taken: Ints,
    motion: Motion,
    optics: Optics,
    tuning: Association,
) -> None:
    for e in taken:
        if e < 0:
            continue
        track, sighting, chance = tracks[pairs.slots[pairs.rows[e]]], frame[pairs.columns[e]], chances[e]
        # A box that could be another's, or a mere piece of another's, says little for a new person.
        strength = (1 - sighting.weakness) * math.exp(-tuning.overlap_support * sighting.overlap)
        strength *= chance**tuning.contested_support if camera.z else 1.0
        # Ghosts last a while too, so it is time that tells for a person, and above all a second camera.
        if track.samples == 0:
            track.support += tuning.seen_support * strength * max(camera.period / TICK, 1.0) ** tuning.slow_support
        elif track.camera != sighting.camera:
            track.support += tuning.second_support * strength
        track.presence += (1 - track.presence) * chance**tuning.proof
        track.twin *= 1 - tuning.twin_fade * chance
        track.clarity += (chance**2 * pairs.measured[e].feet * (1 - sighting.overlap) - track.clarity) / 3
        compared = seen_by_another(track, sighting.camera)
        if track.confirmed and chance > tuning.sure:
            learn_error(camera, sighting, track, compared, optics)
        update(track, pairs.measured[e], motion)
        note(track, sighting, pairs.measured[e], compared, optics)


@compiled
def _start(
    tracks: Table,
    frame: Table,
    camera: Record,
    pairs: Pairs,
    chances: Floats,
    taken: Ints,
    events: Table,
    counters: Table,
    motion: Motion,
    optics: Optics,
    tuning: Association,
) -> None:
    """A tentative track for each detection that no track explains, unless it is weak, late or out of bounds."""
    explained, spare = np.zeros(len(frame)), np.empty(1, MEASUREMENT)
    for e in range(len(chances)):
        explained[pairs.columns[e]] += chances[e]
    for d in range(len(frame)):
        sighting = frame[d]
        unexplained = explained[d] < tuning.unexplained * math.exp(-tuning.overlap_explained * sighting.overlap)
        if taken[d] >= 0 or not unexplained or sighting.lag >= 2 * TICK:
            continue
        if sighting.score < tuning.start_above or sighting.beyond > tuning.start_within:
            continue
        first_position(sighting, spare[0], optics)
        slot = begin(tracks, spare[0], events, counters, motion)
        if slot >= 0:
            track = tracks[slot]
            track.weakness, track.clarity = sighting.weakness, (1 - explained[d]) * (1 - sighting.overlap) / 2
            if not math.isnan(sighting.score):
                # A slow camera would keep a newcomer off the map for seconds, so there a good score must do.
                haste = min(camera.period / tuning.slow_period, 1.0) * (1 - explained[d])
                track.support = tuning.score_support * haste * math.log(sighting.score / tuning.even_score)
            note(track, sighting, spare[0], False, optics)
