"""UWB systems: a drifting error, lost fixes, and spells without line of sight that throw a fix far off."""

from collections.abc import Sequence

import numpy as np

from tracking.observations import Fixes, Outage
from tracking.simulation.crowd import STEPS_A_SECOND, Crowd
from tracking.simulation.devices import LastingNoise, Rhythm
from tracking.simulation.scene import Scene

LOST = 0.05
OBSTRUCTED_ABOVE, OBSTRUCTED_ERROR = 1.8, 3.5


class Uwb:
    def __init__(self, scene: Scene, random: np.random.Generator) -> None:
        systems = [reader for reader in scene.layout.readers if reader.kind == "uwb"]
        self._random = random
        self._rhythm = Rhythm([system.id for system in systems], [system.rate for system in systems])
        self._sigma = np.array([system.sigma for system in systems])
        self._noise = LastingNoise(len(systems), (2.0, 2.0, 1.5), random)

    def locate(self, step: int, crowd: Crowd, outages: Sequence[Outage]) -> Fixes:
        due = self._rhythm.due(step, outages)
        if not due.any():
            return Fixes.from_rows()
        system, person = np.nonzero(due[:, None] & crowd.tagged)
        noise = self._noise.next(crowd.seat[person], system, 1 / self._rhythm.rate[system])
        sigma = self._sigma[system] * np.where(noise[:, 2] > OBSTRUCTED_ABOVE, OBSTRUCTED_ERROR, 1)
        error = sigma[:, None] * (0.6 * noise[:, :2] + 0.8 * self._random.standard_normal((len(person), 2)))
        x, y = (crowd.position[person] + error).round(3).T
        fixes = Fixes(np.full(len(x), step / STEPS_A_SECOND), self._rhythm.ids[system], crowd.tag[person], x, y)
        return fixes[self._random.random(len(x)) > LOST]
