"""The bodies on the floor: they follow their plans, round the corners, sway, and step aside for each other."""

import numpy as np
from scipy.spatial import KDTree

from tracking.observations import Flags, Floats, Ints
from tracking.simulation.visits import Visit

STEPS_A_SECOND = 10
STEP = 1 / STEPS_A_SECOND
PERSONAL_SPACE = 0.65
LARGEST_SIDESTEP = 0.3
SHADOW_LENGTH, SHADOW_HALF_WIDTH = 1.3, 0.25


def drift(values: Floats, age: float | Floats, random: np.random.Generator) -> Floats:
    """Correlated unit Gaussian noise, `age` of its time constants later."""
    kept = np.exp(-age)
    return np.asarray(kept * values + np.sqrt(1 - kept**2) * random.standard_normal(values.shape))


class Crowd:
    """Arrays have a row for each person present. A `seat` is a small number that is theirs until they leave."""

    def __init__(self, random: np.random.Generator) -> None:
        self._random = random
        self.visits: list[Visit] = []
        self.seat: Ints = np.zeros(0, np.int64)
        self.tag = np.zeros(0, object)
        self.position, self.facing, self._sway = np.zeros((3, 0, 2))
        self._index()

    def __len__(self) -> int:
        return len(self.visits)

    def enter(self, visits: list[Visit], tags: list[str], now: float) -> None:
        free = np.setdiff1d(np.arange(len(self) + len(visits)), self.seat)[: len(visits)]
        self.visits += visits
        self.seat, self.tag = np.append(self.seat, free), np.append(self.tag, np.array(tags, object))
        self.position = np.vstack([self.position, *(visit.at([now]) for visit in visits)])
        self.facing, self._sway = (np.vstack([old, np.zeros((len(visits), 2))]) for old in (self.facing, self._sway))
        self._index()

    def leave(self, now: float) -> list[str]:
        """Remove those whose visit is over, and return the tags they carried."""
        stay = self._end >= now
        if stay.all():
            return []
        returned = [tag for tag in self.tag[~stay] if tag]
        self.visits = [visit for visit, stays in zip(self.visits, stay, strict=True) if stays]
        self.seat, self.tag = self.seat[stay], self.tag[stay]
        self.position, self.facing, self._sway = self.position[stay], self.facing[stay], self._sway[stay]
        self._index()
        return returned

    def move(self, now: float) -> None:
        clock = now + self._offset
        planned = np.column_stack([np.interp(clock, self._clock, self._x), np.interp(clock, self._clock, self._y)])
        self._sway = drift(self._sway, STEP / 4.0, self._random)
        pairs = KDTree(self.position).query_pairs(SHADOW_LENGTH, output_type="ndarray")
        self._one, self._other = np.concatenate([pairs, pairs[:, ::-1]]).T
        self._apart = self.position[self._other] - self.position[self._one]
        self.position += 0.3 * (planned + 0.04 * self._sway + self._sidestep() - self.position)
        heading = self._heading[np.searchsorted(self._clock, clock + 1e-6) - 1] + 0.25 * self._sway[:, 0]
        self.facing += 0.3 * (np.column_stack([np.cos(heading), np.sin(heading)]) - self.facing)

    def shadowed(self, towards: Floats) -> Flags:
        """Whether a neighbour stands in the way, for (people, k, 2) unit vectors that point from people to devices."""
        ray, apart = towards[self._one], self._apart[:, None]
        along = ray[..., 0] * apart[..., 0] + ray[..., 1] * apart[..., 1]
        aside = ray[..., 0] * apart[..., 1] - ray[..., 1] * apart[..., 0]
        pair, device = np.nonzero((along > 0) & (np.abs(aside) < SHADOW_HALF_WIDTH))
        hidden = np.zeros(towards.shape[:2], bool)
        hidden[self._one[pair], device] = True
        return hidden

    def _sidestep(self) -> Floats:
        gap = np.maximum(np.hypot(*self._apart.T), 1e-6)[:, None]
        push = np.zeros_like(self.position)
        np.add.at(push, self._one, -1.5 * np.maximum(PERSONAL_SPACE - gap, 0) * self._apart / gap)
        return np.asarray(push / np.maximum(np.hypot(*push.T) / LARGEST_SIDESTEP, 1)[:, None])

    def _index(self) -> None:
        """Lay all plans end to end on one clock, so that a single interpolation moves everybody."""
        start = np.array([visit.start for visit in self.visits])
        self._end = np.array([visit.end for visit in self.visits])
        self._offset = np.cumsum(self._end - start + 1) - self._end
        self._x, self._y, self._heading, time = (
            np.concatenate([np.zeros(0), *(getattr(visit, name) for visit in self.visits)])
            for name in ("x", "y", "heading", "time")
        )
        self._clock = time + np.repeat(self._offset, [len(visit.time) for visit in self.visits])
        self.person = np.array([visit.holder.key for visit in self.visits], object)
        self.height = np.array([visit.holder.height for visit in self.visits], float)
        self.tagged = self.tag != ""
