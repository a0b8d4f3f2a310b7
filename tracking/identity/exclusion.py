"""One tag, one person: turns the tags' separate beliefs into joint probabilities."""

import math

import numpy as np

from tracking.calibration import STATURE_SPREAD
from tracking.compiled import Table, compiled
from tracking.matching import marginals
from tracking.observations import Floats, Ints
from tracking.tuning import Naming

SLIGHT = 1e-5


@compiled
def height_odds(declared: float, measured: float, count: float, tuning: Naming) -> float:
    """A measured height's odds of being the holder's rather than anyone's. Boxes are too rough to rule anyone out."""
    if count == 0.0 or math.isnan(declared):
        return 1.0
    spread = tuning.height_spread * math.sqrt(1 + 5 / count)
    return 0.05 + STATURE_SPREAD / spread * math.exp(-0.5 * ((measured - declared) / spread) ** 2)


@compiled
def resolve(belief: Floats, tags: Table, tracks: Table, tuning: Naming) -> tuple[Ints, Ints, Floats, Ints]:
    """The rows, slots and probabilities of all plausible pairs; and each row's slot where that is sure, or -1."""
    rows, slots = _plausible(belief)
    count, weights = len(rows), np.empty(len(rows))
    for e in range(count):
        tag, track = tags[rows[e]], tracks[slots[e]]
        # The track's other choice: no tag, or one that has not been heard.
        otherwise = 1 - tuning.tagged_share + tuning.tagged_share * belief[0, slots[e]]
        fit = height_odds(tag.height, track.height, track.height_count, tuning) * (
            1.0 if track.confirmed else tuning.tentative
        )
        weights[e] = belief[rows[e], slots[e]] * fit / ((tag.nobody + tuning.hidden_holder) * otherwise)
    chances = marginals(rows, slots, weights, len(tags), len(tracks))
    carriers, claims = np.full(len(tags), -1), np.zeros(len(tracks))
    for track in tracks:
        track.vouched = 0.0
    for e in range(count):
        row, slot = rows[e], slots[e]
        tracks[slot].vouched += chances[e] * math.exp(-tags[row].silent / tuning.vouch_memory)
        if chances[e] > tuning.learn_above and tracks[slot].unseen < 0.5 and tracks[slot].confirmed:
            carriers[row] = slot
        claims[slot] += belief[row, slot]
    # Scaling a track's whole column leaves the joint answer as it is, but lets each tag's own belief show it. Without
    # that, what exclusion had settled would be lost at the next near miss.
    for e in range(count):
        if claims[slots[e]] > 1.0:
            belief[rows[e], slots[e]] *= claims[slots[e]] ** -tuning.feedback
    return rows, slots, chances, carriers


@compiled
def _plausible(belief: Floats) -> tuple[Ints, Ints]:
    rows, slots, count = np.empty(belief.size, np.int64), np.empty(belief.size, np.int64), 0
    for row in range(1, belief.shape[0]):
        for slot in range(belief.shape[1]):
            if belief[row, slot] > SLIGHT:
                rows[count], slots[count] = row, slot
                count += 1
    return rows[:count], slots[:count]
