"""Runs of ticks: tables of `start` and `end`, the first tick after the run."""

import numpy as np

from tracking.flows.table import Table
from tracking.observations import Flags, Ints


def runs_of(samples: Table, *keys: str) -> Table:
    """The unbroken runs in samples that are sorted by track and tick. A change of any key ends a run."""
    ticks = Table(**{key: getattr(samples, key) for key in keys}, start=samples.tick, end=samples.tick + 1)
    return collapse(ticks, continues(ticks, *keys, gap=1))


def continues(runs: Table, *keys: str, gap: float) -> Flags:
    """Which runs have the keys of the run before, and start less than `gap` ticks after its end."""
    follows = np.zeros(len(runs), bool)
    follows[1:] = runs.start[1:] - runs.end[:-1] < gap
    for key in keys:
        follows[1:] &= np.diff(getattr(runs, key)) == 0
    return follows


def collapse(runs: Table, follows: Flags) -> Table:
    """Each run that `follows` becomes part of the one before."""
    heads = np.flatnonzero(~follows)
    return runs[heads].having(end=np.maximum.reduceat(runs.end, heads))


def joined(runs: Table, *keys: str, gap: int = 1) -> Table:
    """Sorted, with gaps of fewer than `gap` ticks closed."""
    runs = runs.sorted(*keys, "start")
    return collapse(runs, continues(runs, *keys, gap=gap))


def covering(runs: Table, moments: Table, *keys: str) -> Ints:
    """For each of `moments`, the last row of `runs` that sorts no later by its keys and start, or -1."""
    names = (*keys, "start")
    both = Table.join(Table(**{name: getattr(part, name) for name in names}) for part in (runs, moments))
    code = both.code(*names)
    return np.searchsorted(code[: len(runs)], code[len(runs) :], side="right") - 1


def head_count(runs: Table, start: int, length: int) -> Ints:
    """How many runs cover each of `length` ticks from `start`."""
    arrive, leave = (np.bincount((at - start).clip(0, length), minlength=length + 1) for at in (runs.start, runs.end))
    return np.cumsum(arrive - leave)[:length]
