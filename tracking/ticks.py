"""Between seconds and whole ticks."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tracking.frames import TICK
from tracking.observations import Ints

# Epoch times are exact to about a microsecond, and must fall in the same tick as times since a start.
SLACK = 1e-4


def at_or_before(time: float) -> int:
    return math.floor((time + SLACK) / TICK)


def at_or_after(time: float) -> int:
    return math.ceil((time - SLACK) / TICK)


def ticks_of(times: ArrayLike) -> Ints:
    """`at_or_after` for each."""
    return np.ceil((np.asarray(times, float) - SLACK) / TICK).astype(np.int64)


def time_of(tick: int) -> float:
    return round(tick * TICK, 3)
