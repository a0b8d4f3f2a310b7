"""From the tracks and the tags' probabilities to a live frame."""

import math
from collections.abc import Mapping

import numpy as np

from tracking.compiled import Table, compiled
from tracking.frames import Chances, Frame, Holder
from tracking.observations import Floats, Ints, Names
from tracking.tuning import Confidence, Tuning

WORTH_TELLING = 0.01
JUST_NOW = 0.5


def live_frame(
    time: float,
    tracks: Table,
    pairs: tuple[Ints, Ints, Floats],
    codes: Names,
    holders: Mapping[str, Holder],
    tuning: Tuning,
) -> Frame:
    ids, values, best, people, rows, chances = _summarise(tracks, *pairs, tuning.presence.show_above, tuning.confidence)
    return Frame(
        time=time,
        track=ids,
        position=values[:, 0:2],
        velocity=values[:, 2:4],
        seen=values[:, 4] < JUST_NOW,
        candidate=codes[best],
        probability=values[:, 5],
        named=values[:, 5] > tuning.naming.act_above,
        chances=Chances(people, codes[rows], chances),
        holders=holders,
    )


@compiled
def _summarise(
    tracks: Table, rows: Ints, slots: Ints, chances: Floats, show_above: float, tuning: Confidence
) -> tuple[Ints, Floats, Ints, Ints, Ints, Floats]:
    person = np.full(len(tracks), -1)
    count = 0
    for slot in range(len(tracks)):
        track = tracks[slot]
        if track.id and track.confirmed and track.presence > show_above and not track.beyond:
            person[slot] = count
            count += 1
    ids, best = np.empty(count, np.int64), np.zeros(count, np.int64)
    values, placed = np.zeros((count, 6)), np.empty(count)
    caution = np.empty(count)
    for slot in range(len(tracks)):
        p = person[slot]
        if p >= 0:
            track = tracks[slot]
            ids[p], values[p, 0], values[p, 1], values[p, 2], values[p, 3] = (
                track.id,
                track.x,
                track.y,
                track.vx,
                track.vy,
            )
            values[p, 4] = track.unseen
            # A name is right only if the person is still there, and about where the track says.
            astray = (track.spread / tuning.reach) ** tuning.reach_power + tuning.absence * (1 - track.presence)
            astray += tuning.unheard * track.unseen * track.leaving**0.5 * 10 * (1 - min(track.vouched, 1.0))
            placed[p] = 1 / (1 + astray)
            caution[p] = math.exp(-tuning.bias) + tuning.doubt * track.doubt + tuning.youth / (track.age + 0.5)
    xs = values[:, 0].copy()
    for p in range(count):
        for q in range(count):
            if abs(xs[p] - xs[q]) > 3 * tuning.elbow_room:
                continue
            squared = ((values[p, 0] - values[q, 0]) ** 2 + (values[p, 1] - values[q, 1]) ** 2) / tuning.elbow_room**2
            if p != q and squared < 9.0:
                caution[p] += tuning.crowding * math.exp(-squared / 2)
    people, tags, odds = np.empty(len(rows), np.int64), np.empty(len(rows), np.int64), np.empty(len(rows))
    count = 0
    for e in range(len(rows)):
        p = person[slots[e]]
        if p >= 0 and chances[e] > WORTH_TELLING:
            people[count], tags[count], odds[count] = p, rows[e], chances[e] * placed[p]
            count += 1
            against = caution[p] * (max(1 - chances[e], 1e-9) / chances[e]) ** tuning.sharpness
            probability = placed[p] / (1 + against)
            if probability > values[p, 5]:
                values[p, 5], best[p] = probability, rows[e]
    _one_person_a_tag(values, best)
    return ids, values, best, people[:count], tags[:count], odds[:count]


@compiled
def _one_person_a_tag(values: Floats, best: Ints) -> None:
    """Correcting each probability on its own can leave two people more than an even chance of one tag."""
    surest = np.full(best.max() + 1 if len(best) else 0, -1)
    for p in range(len(best)):
        if surest[best[p]] < 0 or values[p, 5] > values[surest[best[p]], 5]:
            surest[best[p]] = p
    for p in range(len(best)):
        if p != surest[best[p]]:
            values[p, 5] = min(values[p, 5], 0.5)
