"""Where people appear and vanish: at doors and the open edges of the view at first, then wherever they are seen to."""

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.grid import Grid
from tracking.tuning import Presence

SQUARE = 4
# Learned on squares of SQUARE by SQUARE cells: arrivals and departures counted, and person-seconds spent.
# `clutter` is the seconds of weak detections that no track took, as of `clutter_time`.
HABIT = np.dtype([(name, "f8") for name in ("arrivals", "departures", "stay", "clutter", "clutter_time")])


def blank_habits(grid: Grid) -> Table:
    rows, columns = grid.spots.shape
    return np.zeros((rows // SQUARE + 1, columns // SQUARE + 1), HABIT)


@compiled
def arrival_density(spot: Record, habit: Record, has_doors: bool, watched_for: float, tuning: Presence) -> float:
    """Newcomers a square metre and second."""
    prior = tuning.door_arrivals * spot.door + tuning.stray_arrivals if has_doors else tuning.open_arrivals
    prior += tuning.edge_arrivals * spot.edge
    return prior + habit.arrivals / (watched_for + tuning.arrival_patience)


@compiled
def leaving_rate(spot: Record, habit: Record, has_doors: bool, speed: float, tuning: Presence) -> float:
    """The chance a second that someone here leaves."""
    prior = tuning.door_leaving * spot.door + tuning.stray_leaving if has_doors else tuning.open_leaving
    # An edge may as well be a wall, and whoever stands by it is going nowhere.
    prior += tuning.edge_leaving * spot.edge * min(speed, 1.0) ** 2
    learned = (habit.departures + prior * tuning.leaving_patience) / (habit.stay + tuning.leaving_patience)
    if spot.watchers == 0 and (spot.outside > 0 or not has_doors):
        return learned + tuning.outside_leaving * (1.0 if spot.outside > 0 else 0.2)
    return learned
