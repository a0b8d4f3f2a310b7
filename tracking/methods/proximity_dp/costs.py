"""How unlike the holder each place on the floor looks: the paper's image cost."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tracking.frames import Holder
from tracking.observations import Detections, Floats, Ints
from tracking.ticks import ticks_of

CELL = 0.2
NOBODY_THERE = 1.0
COST_OF_A_METRE_IN_HEIGHT = 2.0


@dataclass(frozen=True, eq=False)
class Search:
    """One spell of one tag, to be sought on the grid `x` by `y` at each of `times`.

    `anchors[step]` is where the radio put the tag at that step, or NaN: the antenna it was near, or its UWB fix.
    """

    tag: str
    holder: Holder
    times: Floats
    x: Floats
    y: Floats
    anchors: Floats


# Given a search, it returns a function from a step to (len(x), len(y)) costs, from 0 to about 2. Steps are asked for in
# rising runs, and may be asked for twice.
ImageCost = Callable[[Search], Callable[[int], Floats]]


class NearestDetection:
    """For want of pixels: the distance to the nearest detection, and more where its height is not the holder's."""

    def __init__(self, detections: Detections) -> None:
        self._detections = detections.in_order()
        self._ticks = ticks_of(self._detections.time)

    def __call__(self, search: Search) -> Callable[[int], Floats]:
        seen, ticks = self._detections, ticks_of(search.times)
        first, last = self._ticks.searchsorted(ticks), self._ticks.searchsorted(ticks, "right")
        around = np.arange(-round(NOBODY_THERE / CELL), round(NOBODY_THERE / CELL) + 1)

        def near(axis: Floats, values: Floats) -> tuple[Ints, Floats]:
            cells = np.clip(np.rint((values[:, None] - axis[0]) / CELL).astype(int) + around, 0, len(axis) - 1)
            return cells, (axis[cells] - values[:, None]) ** 2

        def cost(step: int) -> Floats:
            rows = slice(first[step], last[step])
            (columns, dx), (lines, dy) = near(search.x, seen.x[rows]), near(search.y, seen.y[rows])
            unlike = COST_OF_A_METRE_IN_HEIGHT * np.fmax(
                np.abs(seen.height[rows] - (search.holder.height or np.nan)), 0
            )
            values = np.sqrt(dx[:, :, None] + dy[:, None]) + unlike[:, None, None]
            grid = np.full(len(search.x) * len(search.y), NOBODY_THERE)
            np.minimum.at(grid, (columns[:, :, None] * len(search.y) + lines[:, None]).ravel(), values.ravel())
            return grid.reshape(len(search.x), len(search.y))

        return cost
