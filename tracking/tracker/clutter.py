"""Places that keep giving weak detections with nobody there: a traffic cone, a coat stand, a figure in a painting.

They start no track, but a track that passed by would stay on them for ever. So there, weak detections are left out.
"""

import math

import numpy as np

from tracking.compiled import Record, Table, compiled
from tracking.grid import Origin, locate
from tracking.tracker.habits import SQUARE
from tracking.tuning import Association


@compiled
def without_clutter(
    sightings: Table, cameras: Table, habits: Table, spots: Table, origin: Origin, now: float, tuning: Association
) -> Table:
    kept = np.ones(len(sightings), np.bool_)
    for index in range(len(sightings)):
        sighting = sightings[index]
        if sighting.score < tuning.clutter_below:
            kept[index] = _habit(sighting, habits, spots, origin, now, tuning).clutter < tuning.clutter_above
            sighting.taken = kept[index]
    learn_clutter(sightings, cameras, habits, spots, origin, now, tuning)
    return sightings[kept]


@compiled
def learn_clutter(
    sightings: Table, cameras: Table, habits: Table, spots: Table, origin: Origin, now: float, tuning: Association
) -> None:
    """From the weak sightings that no track has taken."""
    for sighting in sightings:
        if sighting.score < tuning.start_above and not sighting.taken:
            _habit(sighting, habits, spots, origin, now, tuning).clutter += min(cameras[sighting.camera].period, 0.5)


@compiled
def _habit(sighting: Record, habits: Table, spots: Table, origin: Origin, now: float, tuning: Association) -> Record:
    """The sighting's square, with its clutter faded up to now."""
    row, column = locate(spots, origin, sighting.x, sighting.y)
    habit = habits[row // SQUARE, column // SQUARE]
    habit.clutter *= math.exp((habit.clutter_time - now) / tuning.clutter_memory)
    habit.clutter_time = now
    return habit
