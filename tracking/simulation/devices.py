"""What all simulated devices share: a rhythm, outages, a raster of whom they reach, and noise that lasts."""

from collections.abc import Sequence

import numpy as np

from tracking.geometry import crosses
from tracking.layout import Layout
from tracking.observations import Flags, Floats, Ints, Outage
from tracking.simulation.crowd import STEPS_A_SECOND, drift

CELL = 0.25


class Rhythm:
    """Which devices report at a step. None can be faster than the simulator's ten steps a second."""

    def __init__(self, ids: Sequence[str], rates: Sequence[float]) -> None:
        self.ids = np.array(ids, object)
        self.rate = np.minimum(np.array(rates, float), STEPS_A_SECOND)

    def due(self, step: int, outages: Sequence[Outage]) -> Flags:
        due = step * self.rate // STEPS_A_SECOND > (step - 1) * self.rate // STEPS_A_SECOND
        for outage in outages:
            if outage.start <= step / STEPS_A_SECOND < outage.end:
                due &= self.ids != outage.device
        return np.asarray(due)


class Reach:
    """For each cell of the floor, the few devices that reach it and a value for each, so that cost grows linearly."""

    def __init__(self, layout: Layout) -> None:
        self._origin = np.array(layout.bounds[:2], float)
        self._shape = np.ceil((np.array(layout.bounds[2:]) - self._origin) / CELL).astype(int)
        self._walls = np.reshape(np.array(layout.walls, float), (-1, 2, 2))
        self._devices = np.full((self._shape.prod(), 0), -1)
        self._values = np.zeros(self._devices.shape)

    def cells_in(self, low: Floats, high: Floats) -> Floats:
        """The centres of the cells in a box."""
        (x0, y0), (x1, y1) = self._column_and_row(np.array([low, high]))
        return np.asarray(self._origin + CELL * (np.mgrid[x0 : x1 + 1, y0 : y1 + 1].reshape(2, -1).T + 0.5))

    def walls_between(self, device: Floats, points: Floats) -> Ints:
        ends = np.vstack([points, device])
        near = ((self._walls.max(axis=1) >= ends.min(axis=0)) & (self._walls.min(axis=1) <= ends.max(axis=0))).all(1)
        return np.asarray(crosses(device[None], points, self._walls[near]).sum(axis=1))

    def add(self, device: int, points: Floats, values: Floats) -> None:
        cells = self._cells(points)
        free = (self._devices[cells] >= 0).sum(axis=1)
        if free.max(initial=-1) == self._devices.shape[1]:
            self._devices = np.pad(self._devices, ((0, 0), (0, 1)), constant_values=-1)
            self._values = np.pad(self._values, ((0, 0), (0, 1)))
        self._devices[cells, free], self._values[cells, free] = device, values

    def at(self, points: Floats) -> tuple[Ints, Floats]:
        """(points, k) devices, padded with -1, and their values."""
        cells = self._cells(points)
        return self._devices[cells], self._values[cells]

    def _cells(self, points: Floats) -> Ints:
        return np.asarray(self._column_and_row(points) @ (self._shape[1], 1))

    def _column_and_row(self, points: Floats) -> Ints:
        return np.asarray(np.clip(((points - self._origin) // CELL).astype(int), 0, self._shape - 1))


class LastingNoise:
    """Unit Gaussian noise for each seat and device, correlated in time. Only the pairs in use are moved on."""

    def __init__(self, devices: int, memory: Sequence[float], random: np.random.Generator) -> None:
        self._values = np.zeros((0, devices, len(memory)), np.float32)
        self._memory, self._random = np.array(memory), random

    def next(self, seat: Ints, device: Ints, seconds: Floats) -> Floats:
        """(pairs, len(memory)) values, `seconds` after each pair's last."""
        if (seats := seat.max(initial=-1) + 1) > len(self._values):
            more = (seats - len(self._values) + 8, *self._values.shape[1:])
            self._values = np.concatenate([self._values, self._random.standard_normal(more, np.float32)])
        values = drift(self._values[seat, device].astype(float), seconds[:, None] / self._memory, self._random)
        self._values[seat, device] = values
        return values


def bearings(people: Floats, devices: Floats) -> tuple[Floats, Floats]:
    """Unit vectors and distances from (n, 2) people to their (n, k, 2) devices."""
    offset = devices - people[:, None]
    distance = np.maximum(np.hypot(offset[..., 0], offset[..., 1]), 1e-6)
    return offset / distance[..., None], distance
