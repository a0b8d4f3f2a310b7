"""Between epoch seconds and whole ticks."""

import math

from tracking.frames import TICK

# An epoch time is exact to about a microsecond, so a time this near a tick is on it.
SLACK = 1e-5


def at_or_before(time: float) -> int:
    return math.floor((time + SLACK) / TICK)


def at_or_after(time: float) -> int:
    return math.ceil((time - SLACK) / TICK)


def time_of(tick: int) -> float:
    return round(tick * TICK, 3)
