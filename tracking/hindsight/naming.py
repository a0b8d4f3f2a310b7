"""The forward-backward pass of one tag's chain over a window's paths. The last state is "on nobody in view"."""

import math

import numpy as np

from tracking.compiled import Table, compiled
from tracking.hindsight.rehearing import BLOCK
from tracking.observations import Floats, Ints
from tracking.tuning import Stitching

# A path that has ended keeps its tag for a moment, in case a doubt leads from it to a later one.
ENDED_LEAK = 0.15


@compiled
def posterior(
    prior: Floats,
    mine: Ints,
    signals: Table,
    gains: Table,
    starts: Ints,
    silence: Floats,
    stray: Floats,
    fixed: Table,
    trust: Floats,
    lives: Ints,
    doubts: Table,
    first: int,
    loan: tuple[int, int],
    tuning: Stitching,
) -> tuple[Floats, Floats]:
    """The tag's forward and its smoothed belief, by block and state.

    `mine` indexes its signals, `lives` has each path's first and last block, and `loan` the tag's. Doubts carry blocks.
    """
    blocks, paths = silence.shape
    likelihood, forward = np.zeros((blocks, paths + 1)), np.empty((blocks, paths + 1))
    for index in mine:
        for entry in gains[starts[index] : starts[index + 1]]:
            likelihood[(signals[index].tick - first) // BLOCK, entry.path] += entry.gain
    belief, doubt = prior.copy(), 0
    for block in range(blocks):
        _spread(belief, lives, block, loan[0], False, tuning)
        while doubt < len(doubts) and doubts[doubt].tick <= block:
            _swap(belief, doubts[doubt])
            doubt += 1
        scores, top = likelihood[block], stray[block]
        tempering = mass = belief[paths]
        for path in range(paths):
            alive = lives[path, 0] <= block <= lives[path, 1]
            scores[path] = scores[path] + silence[block, path] if alive else stray[block]
            tempering, mass = tempering + belief[path] * (trust[block, path] if alive else 1.0), mass + belief[path]
            top = max(top, scores[path])
        power = tuning.trust * (1.0 if fixed[block] else tempering / mass)
        scores[paths], total = stray[block], 0.0
        for state in range(paths + 1):
            scores[state] = math.exp(max(power * (scores[state] - top), -30.0)) if block <= loan[1] else 1.0
            belief[state] *= scores[state]
            total += belief[state]
        for state in range(paths + 1):
            forward[block, state] = belief[state] = belief[state] / total if belief[state] > 1e-30 * total else 0.0
    belief[:] = 1.0
    for block in range(blocks - 1, -1, -1):
        total = scale = 0.0
        for state in range(paths + 1):
            total, scale = total + forward[block, state] * belief[state], max(scale, belief[state])
        for state in range(paths + 1):
            smoothed = forward[block, state] * belief[state] / total
            belief[state] *= likelihood[block, state] / scale
            likelihood[block, state] = smoothed
        while doubt and doubts[doubt - 1].tick >= block:
            doubt -= 1
            _swap(belief, doubts[doubt])
        _spread(belief, lives, block, loan[0], True, tuning)
    return forward, likelihood


@compiled
def _swap(belief: Floats, doubt: Table) -> None:
    moved = doubt.chance * (belief[doubt.a] - belief[doubt.b])
    belief[doubt.a] -= moved
    belief[doubt.b] += moved


@compiled
def _spread(belief: Floats, lives: Ints, block: int, lent: int, backward: bool, tuning: Stitching) -> None:
    """The moves between paths and nobody, and the jumps that the paths do not show; or the transpose of it all."""
    paths = len(lives)
    nobody, total = belief[paths], 0.0
    for path in range(paths):
        if (lives[path, 0] <= block <= lives[path, 1]) if backward else True:
            total += belief[path]
    for path in range(paths if block >= lent else 0):
        alive = lives[path, 0] <= block <= lives[path, 1]
        joins = 0.0 if not alive else tuning.newcomer if block in (lives[path, 0], lent) else tuning.rescue
        leaves = tuning.slip if alive else ENDED_LEAK
        if backward:
            belief[paths] += joins * belief[path]
            belief[path] += leaves * (nobody - belief[path]) + tuning.slip * total
        else:
            belief[paths] += leaves * belief[path]
            belief[path] += joins * nobody - leaves * belief[path] + (tuning.slip * total if alive else 0.0)
