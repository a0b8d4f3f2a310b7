"""Who has stopped at which exhibit."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tracking.frames import TICK, Frame
from tracking.guidance.policy import Policy
from tracking.layout import Area
from tracking.observations import Flags, Floats, Ints

NOWHERE = -1


class Areas:
    """Many polygons as one array of edges, padded by repeating a corner."""

    def __init__(self, areas: Sequence[Area]) -> None:
        self.ids = [area.id for area in areas]
        size = max((len(area.polygon) for area in areas), default=1)
        padded = [[*area.polygon, *[area.polygon[0]] * (size - len(area.polygon))] for area in areas]
        self._start = np.array(padded, float).reshape(-1, size, 2)
        self._along = np.roll(self._start, -1, axis=1) - self._start
        self._low, self._high = self._start.min(axis=1), self._start.max(axis=1)
        self._middle = (self._low + self._high) / 2

    def locate(self, points: Floats) -> Ints:
        """The area that holds each point; where several do, the one with the nearest middle."""
        point, area = self._in_boxes(points)
        held = self._hold(points[point], area)
        point, area = point[held], area[held]
        nearest_last = np.argsort(-((points[point] - self._middle[area]) ** 2).sum(axis=1), kind="stable")
        found = np.full(len(points), NOWHERE)
        found[point[nearest_last]] = area[nearest_last]
        return found

    def near(self, points: Floats, area: Ints, margin: float) -> Flags:
        """Whether each point is in its area, or within `margin` of it."""
        offset, along = points[:, None] - self._start[area], self._along[area]
        share = np.clip((offset * along).sum(axis=2) / np.maximum((along**2).sum(axis=2), 1e-12), 0, 1)
        gaps = ((offset - share[..., None] * along) ** 2).sum(axis=2).min(axis=1)
        return np.asarray((gaps <= margin**2) | self._hold(points, area))

    def _in_boxes(self, points: Floats) -> tuple[Ints, Ints]:
        """The pairs of a point and an area whose bounding box holds it, by a sweep along x."""
        order = np.argsort(points[:, 0])
        first = np.searchsorted(points[order, 0], self._low[:, 0])
        counts = np.searchsorted(points[order, 0], self._high[:, 0], "right") - first
        area = np.repeat(np.arange(len(counts)), counts)
        point = order[np.arange(len(area)) + (first - np.cumsum(counts) + counts)[area]]
        level = (points[point, 1] >= self._low[area, 1]) & (points[point, 1] <= self._high[area, 1])
        return point[level], area[level]

    def _hold(self, points: Floats, area: Ints) -> Flags:
        offset, along = points[:, None] - self._start[area], self._along[area]
        straddles = (offset[..., 1] < 0) != (offset[..., 1] < along[..., 1])
        to_the_left = (along[..., 0] * offset[..., 1] > along[..., 1] * offset[..., 0]) == (along[..., 1] > 0)
        return np.asarray((straddles & to_the_left).sum(axis=1) % 2 == 1)


class Presence:
    """After `update`, each array has a row for each person of the frame."""

    def __init__(self, policy: Policy) -> None:
        self._policy = policy
        self.areas = Areas(())
        self.track: Ints = np.zeros(0, np.int64)
        self.place: Ints = np.zeros(0, np.int64)
        self._ticks: Ints = np.zeros(0, np.int64)
        self._still_ticks: Ints = np.zeros(0, np.int64)

    def set_areas(self, areas: Sequence[Area]) -> None:
        before, self.areas = self.areas.ids, Areas(areas)
        self._renumber(before)

    def update(self, frame: Frame) -> None:
        rows = dict(zip(self.track.tolist(), range(len(self.track)), strict=True))
        before = np.array([rows.get(track, -1) for track in frame.track.tolist()], np.int64)
        was = np.append(self.place, NOWHERE)[before]
        place = self.areas.locate(frame.position)
        # Someone who sways on an area's edge stays in it.
        strayed = np.flatnonzero((was != NOWHERE) & (place != was))
        if len(strayed):
            kept = strayed[self.areas.near(frame.position[strayed], was[strayed], self._policy.margin)]
            place[kept] = was[kept]
        stays = place == was
        still = np.hypot(frame.velocity[:, 0], frame.velocity[:, 1]) < self._policy.still
        self._ticks = np.append(self._ticks, 0)[before] * stays + 1
        self._still_ticks = np.append(self._still_ticks, 0)[before] * stays + still
        self.track, self.place = frame.track, place

    @property
    def dwell(self) -> Floats:
        return np.asarray(self._ticks * TICK, float)

    @property
    def viewing(self) -> Flags:
        """Those who have stood still in an area, or have taken too long over it to be passing by."""
        stopped = self._still_ticks >= round(self._policy.arrive / TICK)
        return np.asarray((self.place != NOWHERE) & (stopped | (self._ticks >= round(self._policy.stroll / TICK))))

    def state(self) -> dict[str, Any]:
        return {"areas": self.areas.ids, "people": np.stack([self.track, self.place, self._ticks, self._still_ticks])}

    def restore(self, state: Mapping[str, Any]) -> None:
        self.track, self.place, self._ticks, self._still_ticks = state["people"]
        self._renumber(state["areas"])

    def _renumber(self, before: Sequence[str]) -> None:
        now = {key: number for number, key in enumerate(self.areas.ids)}
        self.place = np.array([*(now.get(key, NOWHERE) for key in before), NOWHERE])[self.place]
