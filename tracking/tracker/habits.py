"""Where people appear and vanish: at the doors at first, and wherever they are then seen to."""

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.grid import Grid
from tracking.tuning import Presence

SQUARE = 4
# Learned on squares of SQUARE by SQUARE cells: arrivals and departures counted, and person-seconds spent.
HABIT = np.dtype([("arrivals", "f8"), ("departures", "f8"), ("stay", "f8")])


def blank_habits(grid: Grid) -> Table:
    rows, columns = grid.spots.shape
    return np.zeros((rows // SQUARE + 1, columns // SQUARE + 1), HABIT)


@compiled
def arrival_density(spot: Record, habit: Record, has_doors: bool, watched_for: float, tuning: Presence) -> float:
    """Newcomers a square metre and second."""
    prior = tuning.door_arrivals * spot.door + tuning.stray_arrivals if has_doors else tuning.open_arrivals
    return prior + habit.arrivals / (watched_for + tuning.arrival_patience)


@compiled
def leaving_rate(spot: Record, habit: Record, has_doors: bool, tuning: Presence) -> float:
    """The chance a second that someone here leaves."""
    prior = tuning.door_leaving * spot.door + tuning.stray_leaving if has_doors else tuning.open_leaving
    learned = (habit.departures + prior * tuning.leaving_patience) / (habit.stay + tuning.leaving_patience)
    if spot.watchers == 0 and (spot.outside > 0 or not has_doors):
        return learned + tuning.outside_leaving * (1.0 if spot.outside > 0 else 0.2)
    return learned
