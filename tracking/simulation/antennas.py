"""Passive and active antennas, from one link budget in decibels.

Fixed for a place: distance, the antenna's pattern, walls and multipath. Changing: the wearer's own body, other people
in the way, and fading that lasts about a second.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import expit

from tracking.layout import Reader
from tracking.observations import Floats, Outage, Reads
from tracking.simulation.crowd import STEPS_A_SECOND, Crowd
from tracking.simulation.devices import LastingNoise, Reach, Rhythm, bearings
from tracking.simulation.scene import Scene

WALL_LOSS, BLOCKING_LOSS = 12.0, 5.0
BODY_LOSS = {"passive": 15.0, "active": 7.0}
MULTIPATH, FADING, TAG_SPREAD, RECEIVER_SPREAD = 2.5, 3.0, 1.2, 1.5
ABOVE_THE_TAG = 0.8
PASSIVE_SENSITIVITY, ACTIVE_SENSITIVITY, ACTIVE_REACH = -70.0, -90.0, 25.0
LOST_TO_COLLISIONS = 0.06


class Antennas:
    def __init__(self, scene: Scene, random: np.random.Generator) -> None:
        readers = [reader for reader in scene.layout.readers if reader.kind != "uwb"]
        self._random = random
        self._rhythm = Rhythm([reader.id for reader in readers], [reader.rate for reader in readers])
        self._place = np.array([(reader.x, reader.y) for reader in readers], float).reshape(-1, 2)
        self._body_loss = np.array([BODY_LOSS[reader.kind] for reader in readers])
        self._sensitivity = np.array([_sensitivity(reader) for reader in readers])
        self._weakest = np.array([-np.inf if reader.min_rssi is None else reader.min_rssi for reader in readers])
        self._noise = LastingNoise(len(readers), (1.0, 120.0), random)
        self._reach = Reach(scene.layout)
        for index, reader in enumerate(readers):
            place, reach = self._place[index], 1.8 * reader.range if reader.kind == "passive" else ACTIVE_REACH
            cells = self._reach.cells_in(place - reach, place + reach)
            level = _in_the_open(reader, cells - place) - WALL_LOSS * self._reach.walls_between(place, cells)
            level += _multipath(cells, np.random.default_rng([scene.building, 2, index]))
            heard = level > self._sensitivity[index] - 3 * FADING
            self._reach.add(index, cells[heard], level[heard])

    def listen(self, step: int, crowd: Crowd, outages: Sequence[Outage]) -> Reads:
        due = self._rhythm.due(step, outages)
        if not due.any():
            return Reads.from_rows()
        readers, levels = self._reach.at(crowd.position)
        towards, _ = bearings(crowd.position, self._place[readers])
        person, _ = pair = np.nonzero((readers >= 0) & due[readers] & crowd.tagged[:, None])
        reader = readers[pair]
        turned_away = (1 - (towards[pair] * crowd.facing[person]).sum(axis=1)) / 2
        level = levels[pair] - self._body_loss[reader] * turned_away - BLOCKING_LOSS * crowd.shadowed(towards)[pair]
        level += self._noise.next(crowd.seat[person], reader, 1 / self._rhythm.rate[reader]) @ (FADING, TAG_SPREAD)
        chance = (1 - LOST_TO_COLLISIONS) * expit(level - self._sensitivity[reader])
        rssi = np.round(2 * (level + self._random.normal(0, 1.5, len(level)))) / 2
        heard = np.flatnonzero((self._random.random(len(level)) < chance) & (rssi >= self._weakest[reader]))
        heard = heard[np.argsort(reader[heard], kind="stable")]
        time = np.full(len(heard), step / STEPS_A_SECOND)
        return Reads(time, self._rhythm.ids[reader[heard]], crowd.tag[person[heard]], rssi[heard])


def _sensitivity(reader: Reader) -> float:
    return PASSIVE_SENSITIVITY if reader.kind == "passive" else ACTIVE_SENSITIVITY


def _in_the_open(reader: Reader, offset: Floats) -> Floats:
    """The level of a tag that faces the antenna. At a passive antenna's `range`, most rounds still read it."""
    distance = np.hypot(np.hypot(*offset.T), ABOVE_THE_TAG)
    if reader.kind == "active":
        return np.asarray(reader.near_rssi + 2 - 22 * np.log10(distance / np.hypot(reader.near_radius, ABOVE_THE_TAG)))
    off_axis = (np.degrees(np.arctan2(offset[:, 1], offset[:, 0])) - reader.heading + 180) % 360 - 180
    pattern = np.minimum(12 * (off_axis / 80) ** 2, 22)
    return np.asarray(PASSIVE_SENSITIVITY + 2 + 20 * np.log10(reader.range / distance) - pattern)


def _multipath(cells: Floats, building: np.random.Generator, waves: int = 12) -> Floats:
    """A smooth random field with bright and dead spots a metre or two wide, on top of the receiver's own bias."""
    ripples = np.cos(cells @ building.normal(0, 1.6, (2, waves)) + building.uniform(0, 2 * np.pi, waves))
    return np.asarray(MULTIPATH * np.sqrt(2 / waves) * ripples.sum(axis=1) + building.normal(0, RECEIVER_SPREAD))
