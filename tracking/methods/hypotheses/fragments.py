"""Pieces of camera track, and which of them one person could have walked in turn."""

import math
from dataclasses import dataclass, field

import numpy as np

from tracking.frames import TICK
from tracking.observations import Floats, Ints

FASTEST, POSITION_ERROR, LONGEST_GAP = 1.8, 0.6, 10.0


@dataclass(eq=False)
class Fragment:
    """Rows of `path` are (tick, x, y). `root` is the track number of a person who starts with it."""

    id: int
    root: int
    start: int
    path: Floats = field(default_factory=lambda: np.zeros((0, 3)))

    @property
    def end(self) -> int:
        return int(self.path[-1, 0])

    def forget_before(self, tick: int) -> None:
        self.path = self.path[max(int(self.path[:, 0].searchsorted(tick, "right")) - 1, 0) :]


def link_merit(before: Fragment, after: Fragment) -> float | None:
    """None when nobody is fast enough. Otherwise the log-odds of the link from its distance and time alone."""
    seconds = (after.start - before.end) * TICK
    if not 0 < seconds <= LONGEST_GAP:
        return None
    distance = math.dist(before.path[-1, 1:], after.path[0, 1:])
    if distance > POSITION_ERROR + FASTEST * seconds:
        return None
    spread = 0.3 + 0.4 * seconds
    return 3 - (distance / spread) ** 2 / 2 - 2 * math.log(spread)


def positions(path: Floats, ticks: Ints) -> Floats:
    """Straight across gaps, and standing still beyond the ends."""
    return np.array([np.interp(ticks, path[:, 0], path[:, 1]), np.interp(ticks, path[:, 0], path[:, 2])]).T
