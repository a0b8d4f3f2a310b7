"""Walking with no aim, as a surveyor does and as the papers' subjects did."""

from collections import Counter

import numpy as np
import shapely

from tracking.frames import Holder
from tracking.layout import Layout, Point
from tracking.simulation.visits import Visit

LONGEST_LEG, CLEARANCE, PATCH = 5.0, 0.3, 2.5


def wander(
    layout: Layout, holder: Holder, origin: Point, start: float, end: float, *, seed: int = 0, speed: float = 0.9
) -> Visit:
    """Straight legs that keep off the walls and favour the patches of floor that were visited least."""
    random = np.random.default_rng(seed)
    walls, floor = (
        shapely.MultiLineString(layout.walls).buffer(CLEARANCE),
        shapely.box(*layout.bounds).buffer(-CLEARANCE),
    )
    shapely.prepare(walls)
    here, time = np.array(origin, float), start
    keyframes, visited = [(time, *here)], Counter[tuple[float, ...]]()
    while time < end:
        goals = here + random.uniform(-LONGEST_LEG, LONGEST_LEG, (24, 2))
        legs = shapely.linestrings(np.stack([np.broadcast_to(here, goals.shape), goals], axis=1))
        goals = goals[shapely.contains_xy(floor, *goals.T) & ~shapely.intersects(walls, legs)]
        goal = min(goals, key=lambda point: visited[tuple(point // PATCH)], default=here)
        visited[tuple(goal // PATCH)] += 1
        seconds = 0.1 + float(np.linalg.norm(goal - here)) / speed
        here, time = here + (goal - here) * min((end - time) / seconds, 1), min(time + seconds, end)
        keyframes.append((time, *here))
    return Visit.through(holder, keyframes)
