"""Durations are kept as histograms, which add up over days where medians do not."""

import numpy as np

from tracking.flows.paths import SECOND
from tracking.observations import Ints

MINUTES = (1, 1.5, 2, 3, 4, 5, 7, 10, 15, 20, 30, 45, 60, 90, 120, 180, 240, 360)
# The lower edge of each bin, in seconds. Stored counts refer to these: never change them.
EDGES = (0, 5, 10, 15, 20, 30, 45, *(round(60 * minutes) for minutes in MINUTES))


def bin_of(ticks: Ints) -> Ints:
    return np.searchsorted(np.multiply(EDGES, SECOND), ticks, side="right") - 1


def median(bins: Ints, counts: Ints, ticks: Ints) -> float | None:
    """In seconds, from each bin's count and total, the bins in order. It lies in the bin of the middle duration."""
    if not counts.sum():
        return None
    below = np.cumsum(counts) - counts
    row = np.flatnonzero((below <= counts.sum() / 2) & (counts > 0))[-1]
    mean, low = ticks[row] / counts[row] / SECOND, EDGES[bins[row]]
    high = EDGES[bins[row] + 1] if bins[row] + 1 < len(EDGES) else 2 * mean - low
    # The bin's durations are taken as spread evenly about their mean, as widely as its edges and their number allow.
    spread = min(mean - low, high - mean) * (1 - 1 / counts[row])
    return float(mean + spread * (2 * (counts.sum() / 2 - below[row]) / counts[row] - 1))
