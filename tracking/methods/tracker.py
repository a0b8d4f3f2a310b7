"""The plain floor tracker that stands in where a paper takes its camera tracks as given.

Constant-velocity Kalman filters and one optimal assignment for each camera frame. It knows nothing of walls or tags,
and gives a person up after a second, so an occlusion breaks a track as it did in the papers.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import linear_sum_assignment

from tracking.frames import TICK, Frame
from tracking.layout import Layout
from tracking.methods.kalman import Gaussians, Motion
from tracking.methods.naming import anonymous
from tracking.observations import Detections, Flags, Floats, Ints

USUAL_SIGMA = 0.2
WALKING = Motion(agility=0.8, pace=0.7)
SLACK = 1.2  # on a camera's nominal error
GATE = 14.0  # squared standard deviations
HITS_TO_CONFIRM = 6
PATIENCE, PATIENCE_WHEN_NEW = 1.0, 0.35
TOO_NEAR_FOR_A_NEW_TRACK = 0.6


@dataclass(eq=False)
class Tracker:
    """Arrays have a row for each track, confirmed or not."""

    time: float = 0.0
    issued: int = 0
    ids: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    filters: Gaussians = field(default_factory=Gaussians)
    hits: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    last_seen: Floats = field(default_factory=lambda: np.zeros(0))

    def step(self, tick: int, detections: Detections, layout: Layout) -> Frame:
        for time, points, sigma in camera_frames(detections, layout):
            self.see(time, points, sigma)
        return self.frame(tick, layout)

    def see(self, time: float, points: Floats, sigma: float) -> Ints:
        """Take one camera frame, and return the track of each point; 0 for a point that doubles another."""
        self._predict(time)
        squared = self.filters.squared_distances(points)
        variance = self.filters.variance + (SLACK * sigma) ** 2
        gated = squared / variance < GATE
        cost = np.where(gated, squared / variance + 2 * np.log(variance) + 3.0 * ~self._confirmed(), 1e3)
        point, track = linear_sum_assignment(cost)
        point, track = point[gated[point, track]], track[gated[point, track]]
        assigned = np.zeros(cost.shape)
        assigned[point, track] = 1
        self.filters = self.filters.updated(points, SLACK * sigma, assigned)
        self.hits[track] += 1
        self.last_seen[track] = self.time
        ids = np.zeros(len(points), np.int64)
        ids[point] = self.ids[track]
        new = (ids == 0) & (squared > TOO_NEAR_FOR_A_NEW_TRACK**2).all(axis=1)
        if new.any():
            ids[new] = self._start(points[new], sigma)
        return ids

    def frame(self, tick: int, layout: Layout) -> Frame:
        """Give up the lost tracks, and show the confirmed ones."""
        self._predict(tick * TICK)
        period = 1 / min((camera.fps for camera in layout.cameras), default=10)
        unseen = np.round(self.time - self.last_seen - period, 4)  # Epoch times are only good to a microsecond.
        if not (kept := unseen < np.where(self._confirmed(), PATIENCE, PATIENCE_WHEN_NEW)).all():
            for name in ("ids", "filters", "hits", "last_seen"):
                setattr(self, name, getattr(self, name)[kept])
        shown = self._confirmed()
        seen = unseen[kept][shown] < TICK / 4
        return anonymous(tick, self.ids[shown], self.filters.position[shown], self.filters.velocity[shown], seen)

    def new_id(self) -> int:
        self.issued += 1
        return self.issued

    def _confirmed(self) -> Flags:
        return self.hits >= HITS_TO_CONFIRM

    def _predict(self, time: float) -> None:
        if not len(self.ids):
            self.time = time
        elif (dt := time - self.time) > 0:
            self.time, self.filters = time, self.filters.predicted(dt, WALKING)

    def _start(self, points: Floats, sigma: float) -> Ints:
        ids = np.array([self.new_id() for _ in points])
        self.ids = np.append(self.ids, ids)
        self.filters += Gaussians.around(points, sigma, WALKING)
        self.hits = np.append(self.hits, np.ones_like(ids))
        self.last_seen = np.append(self.last_seen, np.full(len(ids), self.time))
        return ids


def camera_frames(detections: Detections, layout: Layout) -> Iterator[tuple[float, Floats, float]]:
    """The time, points and nominal error of each frame, in order."""
    sigmas = {camera.id: camera.sigma or USUAL_SIGMA for camera in layout.cameras}
    rows: dict[tuple[float, str], list[int]] = {}
    for row, frame in enumerate(zip(detections.time.tolist(), detections.camera, strict=True)):
        rows.setdefault(frame, []).append(row)
    points = np.column_stack([detections.x, detections.y])
    for time, camera in sorted(rows):
        yield time, points[rows[time, camera]], sigmas.get(camera, USUAL_SIGMA)
