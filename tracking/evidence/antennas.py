"""What is known of each antenna: nominal values at first, corrected by a survey and by named visitors."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tracking.compiled import Table, compiled
from tracking.evidence.links import MAP_CELLS, terms
from tracking.evidence.tables import ANTENNA, KINDS, MOST_LINKS, NEARBY, TERMS, UWB
from tracking.frames import TICK
from tracking.grid import Grid, walls_between
from tracking.layout import Reader
from tracking.observations import Floats, Ints
from tracking.tuning import Radio

PASSIVE_THRESHOLD = -71.0
ACTIVE_THRESHOLD = -100.0
# Prior means and standard deviations of the terms' weights. A passive signal makes each loss twice, there and back.
PASSIVE_WEIGHTS = ((-72.5, 34.0, 17.0, 15.5, 22.0, 6.0), (5.0, 3.0, 3.0, 1.5, 4.0, 1.0))
ACTIVE_WEIGHTS = ((1.0, 23.0, 0.0, 1.0, 9.0, 2.0), (4.0, 5.0, 0.0, 1.0, 3.0, 1.0))
ACTIVE_REACH = 40.0
HOPELESS = 22.0


class Antennas:
    """`table` has a row a reader; `maps` each one's local correction and its variance; `nearby` a list a cell."""

    def __init__(self, readers: tuple[Reader, ...], grid: Grid, tuning: Radio) -> None:
        self.readers = readers
        self.table = np.zeros(len(readers), ANTENNA)
        self.maps = np.zeros((len(readers), MAP_CELLS, MAP_CELLS, 2), np.float32)
        self.maps[..., 1] = tuning.multipath**2
        self.nearby = np.zeros((*grid.spots.shape, MOST_LINKS), NEARBY)
        self.nearby["reader"] = -1
        strengths = np.full((grid.spots.size, MOST_LINKS), -np.inf, np.float32)
        for index, reader in enumerate(readers):
            _describe(self.table[index], reader, tuning)
            if KINDS[reader.kind] != UWB:
                reach = 2.5 * reader.range if reader.kind == "passive" else ACTIVE_REACH
                spot = np.array([reader.x, reader.y])
                ends = grid.walls.reshape(-1, 2, 2)
                close = ((ends.min(axis=1) < spot + reach) & (ends.max(axis=1) > spot - reach)).all(axis=1)
                lists = self.nearby.reshape(-1, MOST_LINKS)
                _enlist(
                    self.table, index, grid.around([spot], reach), grid.centres, grid.walls[close], lists, strengths
                )

    def inherit(self, old: "Antennas") -> None:
        """Keep what was learned of every antenna that has not been moved or changed."""
        before = {reader: index for index, reader in enumerate(old.readers)}
        for index, reader in enumerate(self.readers):
            if reader in before:
                self.table[index], self.maps[index] = old.table[before[reader]], old.maps[before[reader]]

    def state(self) -> dict[str, Any]:
        return {"table": self.table.copy(), "maps": self.maps.copy()}

    def restore(self, state: Mapping[str, Any]) -> None:
        self.table, self.maps = state["table"].copy(), state["maps"].copy()


def _describe(antenna: Table, reader: Reader, tuning: Radio) -> None:
    passive = reader.kind == "passive"
    means, deviations = PASSIVE_WEIGHTS if passive else ACTIVE_WEIGHTS
    antenna["kind"], antenna["up"], antenna["rounds"] = KINDS[reader.kind], 1, reader.rate * TICK
    antenna["x"], antenna["y"] = reader.x, reader.y
    antenna["ax"], antenna["ay"] = np.cos(np.radians(reader.heading)), np.sin(np.radians(reader.heading))
    antenna["weights"], antenna["doubt"], antenna["ceiling"] = means, np.diag(np.square(deviations)), tuning.ceiling
    if passive:
        antenna["reference"], antenna["threshold"], antenna["softness"] = reader.range, PASSIVE_THRESHOLD, 3.5
        antenna["fading"], antenna["trust"] = tuning.passive_fading, tuning.passive_trust
    elif reader.kind == "active":
        antenna["weights"][0] += reader.near_rssi
        antenna["reference"], antenna["softness"] = reader.near_radius, 1.0
        antenna["threshold"] = ACTIVE_THRESHOLD if reader.min_rssi is None else reader.min_rssi
        antenna["fading"], antenna["trust"] = tuning.active_fading, tuning.active_trust
    else:
        antenna["fading"], antenna["trust"] = reader.sigma, tuning.uwb_trust


@compiled
def _enlist(
    table: Table, index: int, cells: Ints, centres: Floats, walls: Floats, lists: Table, strengths: Table
) -> None:
    """Adds an antenna to the list of each cell where it could hear a tag that faces it."""
    antenna = table[index]
    for cell in cells:
        x, y = centres[cell, 0], centres[cell, 1]
        crossed = walls_between(walls, x, y, antenna.x, antenna.y)
        values = terms(antenna, x, y, 1.0, crossed, 0.0)
        margin = -antenna.threshold
        for term in range(TERMS):
            margin += antenna.weights[term] * values[term]
        place = MOST_LINKS - 1
        if margin < -HOPELESS or margin <= strengths[cell, place]:
            continue
        while place and strengths[cell, place - 1] < margin:
            strengths[cell, place], lists[cell, place] = strengths[cell, place - 1], lists[cell, place - 1]
            place -= 1
        strengths[cell, place], lists[cell, place].reader, lists[cell, place].walls = margin, index, crossed
