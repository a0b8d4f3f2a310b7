"""What a frame says of tracks that may have been swapped, or that live on another person's detections."""

import math

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.frames import TICK
from tracking.observations import Floats, Ints
from tracking.tracker.gating import Pairs
from tracking.tracker.tables import SWAPPED, report
from tracking.tracker.tracks import seen_by_another
from tracking.tuning import Association


@compiled
def contest(
    tracks: Table, pairs: Pairs, chances: Floats, taken: Ints, events: Table, counters: Table, tuning: Association
) -> None:
    """Two tracks that wanted one detection may have been swapped, or be one person twice."""
    seen = np.zeros(len(pairs.slots), np.bool_)
    for e in taken:
        if e >= 0:
            seen[pairs.rows[e]] = True
    for e in range(len(chances)):
        chosen = taken[pairs.columns[e]]
        if chosen < 0 or chosen == e:
            continue
        winner, rival = pairs.slots[pairs.rows[chosen]], pairs.slots[pairs.rows[e]]
        won, lost, noise = tracks[winner], tracks[rival], (pairs.measured[chosen].xx + pairs.measured[chosen].yy) / 2
        if seen[pairs.rows[e]]:
            lost.twin *= tuning.twin_disproof
        else:
            (won if won.support < lost.support else lost).twin += tuning.twin_gain * _alike(won, lost, noise, tuning)
        if chances[e] > 1e-3 and won.confirmed and lost.confirmed:
            # A wrong detection matters as far as it moves the track.
            pull = won.spread / (won.spread + noise)
            swap = min(0.5, tuning.swap_scale * chances[e] ** tuning.swap_power * pull**tuning.pull_power)
            report(events, counters, SWAPPED, winner, rival, swap)
            won.doubt += swap
            lost.doubt += swap


@compiled
def _alike(a: Record, b: Record, noise: float, tuning: Association) -> float:
    apart = ((a.x - b.x) ** 2 + (a.y - b.y) ** 2) / (tuning.twin_reach**2 + tuning.twin_noise * noise)
    stride = ((a.vx - b.vx) ** 2 + (a.vy - b.vy) ** 2) / tuning.twin_speed**2
    return math.exp(-(apart + stride) / 2)


@compiled
def cross_check(
    tracks: Table,
    camera: int,
    period: float,
    in_view: Ints,
    hidden: Floats,
    pairs: Pairs,
    chances: Floats,
    tuning: Association,
) -> None:
    """Someone whom another camera sees should be seen by this one too, unless they are hidden from it.

    A track that keeps failing this stands where rays through other people cross. One whose detections are plainly
    its own is excused, since a showcase may hide a real person from every camera but one.
    """
    wanted, got = np.zeros(len(tracks)), np.zeros(len(tracks))
    for e in range(len(chances)):
        wanted[pairs.slots[pairs.rows[e]]] += pairs.weights[e]
        got[pairs.slots[pairs.rows[e]]] += chances[e]
    # Successive frames repeat each other, the more so the faster they come.
    share = math.sqrt(min(period / TICK, 2.5))
    for slot in in_view:
        track, missed = tracks[slot], max(1 - got[slot], 1e-3)
        track.occluded += (hidden[slot] - track.occluded) / 2
        if seen_by_another(track, camera):
            outbid = wanted[slot] / (1 + wanted[slot])
            suspicion = tuning.plain_miss * (1 - track.clarity**tuning.clarity_power) + tuning.outbid_miss * outbid
            against = share * missed * (1 - hidden[slot]) * suspicion
            track.twin += against
            if not track.confirmed:
                track.support -= tuning.plain_miss_support * against
        track.twin = max(track.twin + share * tuning.needed * math.log(missed), 0.0)
