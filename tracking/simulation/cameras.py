"""Cameras with occlusion, bursts of misses, an error that drifts and grows along the ray, ghosts and miscalibration."""

from collections.abc import Sequence

import numpy as np

from tracking.geometry import inside
from tracking.observations import Detections, Flags, Floats, Ints, Outage
from tracking.simulation.crowd import STEPS_A_SECOND, Crowd
from tracking.simulation.devices import LastingNoise, Reach, Rhythm, bearings
from tracking.simulation.scene import Scene, rectangle

# A person is missed while a slow unit Gaussian is above these: 4% of the time in the open, 69% behind somebody.
MISSED_IN_THE_OPEN, MISSED_BEHIND = 1.75, -0.5
MISSED_AT_RANDOM = 0.03
GHOSTS_A_SECOND, GHOST_SECONDS = 0.04, 0.6
SHIFT_ERROR, SCALE_ERROR, HEIGHT_ERROR = 0.04, 0.005, 0.06


class Cameras:
    def __init__(self, scene: Scene, random: np.random.Generator) -> None:
        cameras = scene.layout.cameras
        self._random = random
        self._rhythm = Rhythm([camera.id for camera in cameras], [camera.fps for camera in cameras])
        self._mount = np.array([scene.mounts[camera.id] for camera in cameras], float).reshape(-1, 2)
        self._noise = LastingNoise(len(cameras), (1.5, 1.5, 1.0, 3.0), random)
        building = np.random.default_rng([scene.building, 1])
        self._shift = building.normal(0, SHIFT_ERROR, (len(cameras), 2))
        self._warp = building.normal(0, SCALE_ERROR, (len(cameras), 2, 2))
        self._reach, self._views = Reach(scene.layout), []
        for index, camera in enumerate(cameras):
            coverage = np.array(camera.coverage or rectangle(*scene.layout.bounds))
            cells = self._reach.cells_in(coverage.min(axis=0), coverage.max(axis=0))
            cells = cells[inside(cells, coverage) & (self._reach.walls_between(self._mount[index], cells) == 0)]
            self._reach.add(index, cells, np.full(len(cells), camera.sigma or 0.15))
            self._views.append(cells)
        self._ghost, self._ghost_until = np.zeros((len(cameras), 2)), np.full(len(cameras), -np.inf)

    def look(self, step: int, crowd: Crowd, outages: Sequence[Outage]) -> Detections:
        now, due = step / STEPS_A_SECOND, self._rhythm.due(step, outages)
        camera, position, height = self._people(crowd, due)
        haunted = self._haunted(now, due)
        camera = np.concatenate([camera, haunted])
        position = np.vstack([position, self._ghost[haunted] + self._random.normal(0, 0.1, (len(haunted), 2))])
        height = np.concatenate([height, self._random.uniform(1, 2, len(haunted))])
        # Sorted by place, so that the order of a frame's rows says nothing of who is who.
        order = np.lexsort((position[:, 0], camera))
        x, y = position[order].round(3).T
        return Detections(np.full(len(x), now), self._rhythm.ids[camera[order]], x, y, height[order].round(2))

    def _people(self, crowd: Crowd, due: Flags) -> tuple[Ints, Floats, Floats]:
        cameras, sigma = self._reach.at(crowd.position)
        towards, distance = bearings(crowd.position, self._mount[cameras])
        person, _ = pair = np.nonzero((cameras >= 0) & due[cameras])
        camera, ray = cameras[pair], towards[pair]
        noise = self._noise.next(crowd.seat[person], camera, 1 / self._rhythm.rate[camera])
        seen = noise[:, 2] < np.where(crowd.shadowed(towards)[pair], MISSED_BEHIND, MISSED_IN_THE_OPEN)
        seen &= self._random.random(len(seen)) > MISSED_AT_RANDOM
        error = sigma[pair][:, None] * (0.6 * noise[:, :2] + 0.6 * self._random.standard_normal((len(seen), 2)))
        along, across = error[:, :1] * (0.7 + distance[pair][:, None] / 12), error[:, 1:] * 0.8
        position = crowd.position[person] + along * ray + across * ray[:, ::-1] * (-1, 1)
        position += self._shift[camera] + np.einsum("nij,nj->ni", self._warp[camera], position - self._mount[camera])
        return camera[seen], position[seen], (crowd.height[person] + HEIGHT_ERROR * noise[:, 3])[seen]

    def _haunted(self, now: float, due: Flags) -> Ints:
        """The cameras that see somebody who is not there."""
        for camera in np.flatnonzero(self._random.random(len(due)) < GHOSTS_A_SECOND / STEPS_A_SECOND):
            if len(self._views[camera]):
                self._ghost[camera] = self._random.choice(self._views[camera])
                self._ghost_until[camera] = now + self._random.exponential(GHOST_SECONDS)
        return np.flatnonzero(due & (self._ghost_until > now))
