"""Every path at every tick, gaps included: a forward and a backward filter, combined."""

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.evidence.stance import take_stance
from tracking.evidence.tables import POSE
from tracking.grid import FARTHEST_SHOWN, Origin, locate
from tracking.hindsight.ends import END, observe, summarise
from tracking.observations import Ints
from tracking.tracker.motion import MOTION, predict
from tracking.tracker.tables import MEASUREMENT
from tracking.tuning import Motion, Stance

REINS = 32


@compiled
def smooth(
    samples: Table,
    after: Ints,
    firsts: Ints,
    ticks: int,
    spots: Table,
    origin: Origin,
    motion: Motion,
    stance: Stance,
) -> Table:
    """Poses by tick and path. A pose's id is 1 while the path lasts."""
    poses, blank = np.zeros((ticks, len(firsts)), POSE), np.zeros(1, POSE)
    # Indexed at each use: a record does not keep its array alive.
    spare, sighting = np.zeros(2, MOTION), np.zeros(1, MEASUREMENT)
    state, ends, at = spare[1], np.zeros(ticks + 1, END), np.empty(ticks, np.int64)
    for path in range(len(firsts)):
        at[:] = -1
        sample = firsts[path]
        first = last = samples[sample].tick
        while sample >= 0:
            last = samples[sample].tick
            at[last], sample = sample, after[sample]
        for tick in range(last, first - 1, -1):
            if tick < last:
                predict(state, spare[0], motion)
            if at[tick] >= 0:
                observe(state, samples[at[tick]], sighting[0], tick == last, motion)
            summarise(ends[tick], state, -1)
        for tick in range(first, last + 1):
            end, pose = ends[tick], poses[tick, path]
            if tick > first:
                predict(state, spare[0], motion)
                _combine(end, state)
            if at[tick] >= 0:
                sample = at[tick]
                observe(state, samples[sample], sighting[0], tick == first, motion)
            elif spots[locate(spots, origin, end.x, end.y)].beyond > FARTHEST_SHOWN:
                _rein_in(end, samples[sample], samples[after[sample]], tick, spots, origin)
            take_stance(
                pose,
                poses[tick - 1, path] if tick > first else blank[0],
                end,
                spots[locate(spots, origin, end.x, end.y)],
                stance,
            )
            pose.id, pose.solid = 1, 0.1 / (0.1 + end.spread)
    return poses


@compiled
def _rein_in(end: Record, before: Record, after: Record, tick: int, spots: Table, origin: Origin) -> None:
    """Someone who walks out of view and back is not followed far out: they go no further than the straight way."""
    share = (tick - before.tick) / (after.tick - before.tick)
    x, y = before.x + share * (after.x - before.x), before.y + share * (after.y - before.y)
    allowed = max(spots[locate(spots, origin, x, y)].beyond, FARTHEST_SHOWN)
    for _ in range(REINS):
        if spots[locate(spots, origin, end.x, end.y)].beyond > allowed:
            end.x, end.y = end.x + (x - end.x) / 8, end.y + (y - end.y) / 8


@compiled
def _combine(end: Record, state: Record) -> None:
    """Multiplies `end` by another Gaussian estimate of the same moment."""
    pp, pv, vv = end.spread + state.spread, end.coupling + state.coupling, end.speed_spread + state.speed_spread
    scale = 1 / (pp * vv - pv * pv)
    a, b = (end.spread * vv - end.coupling * pv) * scale, (end.coupling * pp - end.spread * pv) * scale
    c, d = (end.coupling * vv - end.speed_spread * pv) * scale, (end.speed_spread * pp - end.coupling * pv) * scale
    dx, dy, du, dv = state.x - end.x, state.y - end.y, state.vx - end.vx, state.vy - end.vy
    end.x, end.y = end.x + a * dx + b * du, end.y + a * dy + b * dv
    end.vx, end.vy = end.vx + c * dx + d * du, end.vy + c * dy + d * dv
    end.spread = max(end.spread - a * end.spread - b * end.coupling, 1e-4)
    end.speed_spread = max(end.speed_spread - c * end.coupling - d * end.speed_spread, 1e-4)
