"""The size of one step. A floor that has fallen behind catches up in many, so that other floors get their turns."""

from collections.abc import Sequence

import numpy as np

from tracking import ticks
from tracking.observations import Observations
from venue.fusion.parcels import Label

MOST_BATCHES = 300
MOST_ROWS = 8000
MOST_TICKS = 150
# This long after its last observation a floor is empty, and time may pass in one leap.
EMPTY_AFTER = 60.0


def intake(labels: Sequence[Label], tick: int, waiting: int) -> int:
    """How many of the pending batches to consume, with `waiting` rows in hand."""
    for count, label in enumerate(labels[:MOST_BATCHES]):
        needed = ticks.at_or_after(label.earliest) <= tick + 1
        if waiting >= MOST_ROWS and not (needed and count == 0):
            return count
        waiting += label.size
    return min(len(labels), MOST_BATCHES)


def reach(tick: int, target: int, rows: Sequence[Observations], last_row: float) -> tuple[int, bool]:
    """The tick to run to on the way to `target`, and whether the floor is empty all the way there."""
    times = np.concatenate([part.time for some in rows for part in vars(some).values()])
    if ticks.time_of(tick) > last_row + EMPTY_AFTER:
        leap = min(target, ticks.at_or_after(times.min()) - 1) if len(times) else target
        if leap > tick:
            return leap, True
    end = min(target, tick + MOST_TICKS)
    if len(times) > MOST_ROWS:
        end = min(end, max(ticks.at_or_after(np.partition(times, MOST_ROWS)[MOST_ROWS]), tick + 1))
    return max(end, tick), False
