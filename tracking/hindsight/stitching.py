"""Re-links samples into paths.

A sweep goes forward in time. At each tick every path that ends before it (a head, filtered forward) may trade futures
with every path that goes on from it (a tail, filtered backward). So each choice sees both sides of a crossing or a
gap, which the live tracker cannot. Trades that were nearly made are returned as doubts.
"""

import math

import numpy as np

from tracking.compiled import Table, compiled
from tracking.frames import TICK
from tracking.grid import Origin
from tracking.hindsight.ends import END, extend, fit, unseen_weight
from tracking.observations import Floats, Ints
from tracking.tracker.motion import MOTION
from tracking.tracker.tables import MEASUREMENT
from tracking.tuning import Motion, Stitching

LONGEST_GAP = 125  # ticks
FASTEST = 1.8
MOST_PASSES = 4
DOUBT = np.dtype([("tick", "i8"), ("a", "i8"), ("b", "i8"), ("chance", "f8")])


@compiled
def sweep(
    samples: Table,
    before: Ints,
    after: Ints,
    tickets: Ints,
    sureness: Floats,
    first: int,
    last: int,
    watched: Table,
    views: Ints,
    origin: Origin,
    walls: Floats,
    motion: Motion,
    tuning: Stitching,
) -> Table:
    """Changes `before` and `after` from tick `first` on. The doubts name samples."""
    count, chains = len(samples), 0
    heads, tails = np.zeros(count, END), np.zeros(count, END)
    # Indexed at each use: a record does not keep its array alive.
    spare, sighting = np.zeros(2, MOTION), np.zeros(1, MEASUREMENT)
    for index in range(count):
        if after[index] < 0:
            chains += 1
            source, sample = -1, index
            while sample >= 0:
                extend(
                    tails,
                    sample,
                    source,
                    spare[1],
                    samples,
                    tickets,
                    sureness,
                    spare[0],
                    sighting[0],
                    -1,
                    motion,
                    tuning,
                )
                source, sample = sample, before[sample]
    # Each open path has a filter, and its newest sample; `places` repeats that sample's position for a quick search.
    states, newest, places = (
        np.zeros(2 * chains + 8, MOTION),
        np.empty(2 * chains + 8, np.int64),
        np.empty((2 * chains + 8, 3)),
    )
    owner, doubts = np.empty(count, np.int64), np.empty(2 * count + 8, DOUBT)
    opened = doubted = begin = 0
    breaks = chains + 8
    while begin < count:
        tick, end = samples[begin].tick, begin
        while end < count and samples[end].tick == tick:
            end += 1
        noted = doubted
        for _ in range(MOST_PASSES if tick >= first else 0):
            changed, doubted = False, noted
            for tail in range(begin, end):
                x, y, slack = tails[tail].x, tails[tail].y, 0.3 + 5 * math.sqrt(tails[tail].spread)
                for path in range(opened):
                    ticks = tick - places[path, 2]
                    if (places[path, 0] - x) ** 2 + (places[path, 1] - y) ** 2 > (
                        slack + FASTEST * TICK * min(ticks, 40)
                    ) ** 2:
                        continue
                    head = newest[path]
                    if head == before[tail] or ticks > LONGEST_GAP:
                        continue
                    benefit, crosswise = _trade(
                        heads, tails, head, tail, before, after, breaks > 0, watched, views, origin, walls, tuning
                    )
                    if benefit > 1e-6:
                        breaks -= _relink(head, tail, before, after, crosswise)
                        changed = True
                    elif benefit * tuning.doubt_trust > -8.0 and doubted < len(doubts):
                        doubt = doubts[doubted]
                        doubt.tick, doubt.a, doubt.b = tick, head, tail
                        doubt.chance = tuning.doubt_scale / (1 + math.exp(-benefit * tuning.doubt_trust))
                        doubted += 1
            if not changed:
                break
        for sample in range(begin, end):
            source = before[sample]
            path = owner[sample] = owner[source] if source >= 0 else opened
            opened += source < 0
            extend(
                heads,
                sample,
                source,
                states[path],
                samples,
                tickets,
                sureness,
                spare[0],
                sighting[0],
                1,
                motion,
                tuning,
            )
            # Whoever was seen near the window's end may simply not have been seen again yet.
            heads[sample].loose = max(heads[sample].loose, unseen_weight(last - tick, tuning))
            newest[path], places[path, 0], places[path, 1], places[path, 2] = (
                sample,
                heads[sample].x,
                heads[sample].y,
                tick,
            )
        begin = end
    return doubts[:doubted]


@compiled
def _trade(
    heads: Table,
    tails: Table,
    head: int,
    tail: int,
    before: Ints,
    after: Ints,
    may_break: bool,
    watched: Table,
    views: Ints,
    origin: Origin,
    walls: Floats,
    tuning: Stitching,
) -> tuple[float, bool]:
    """The gain from giving `tail` to `head`, and whether the two that they leave are better joined than loose."""
    left_head, left_tail = before[tail], after[head]
    benefit, loose = fit(heads[head], tails[tail], watched, views, origin, walls, tuning), 0.0
    if benefit < -25.0:
        return -np.inf, False
    if left_head >= 0:
        benefit -= fit(heads[left_head], tails[tail], watched, views, origin, walls, tuning)
        loose += heads[left_head].loose
    else:
        benefit -= tails[tail].loose
    if left_tail >= 0:
        benefit -= fit(heads[head], tails[left_tail], watched, views, origin, walls, tuning)
        loose += tails[left_tail].loose
    else:
        benefit -= heads[head].loose
    if left_head >= 0 and left_tail >= 0:
        joined = fit(heads[left_head], tails[left_tail], watched, views, origin, walls, tuning)
        if joined > loose or not may_break:
            return benefit + joined, True
    return benefit + loose, False


@compiled
def _relink(head: int, tail: int, before: Ints, after: Ints, crosswise: bool) -> int:
    """Returns 1 if this makes one more path."""
    left_head, left_tail = before[tail], after[head]
    after[head], before[tail] = tail, head
    if left_head >= 0:
        after[left_head] = left_tail if crosswise else -1
    if left_tail >= 0:
        before[left_tail] = left_head if crosswise else -1
    return int(left_head >= 0 and left_tail >= 0 and not crosswise)
