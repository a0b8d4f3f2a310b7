"""The layout as look-up tables over the floor."""

from collections.abc import Set

import numpy as np

from tracking import geometry
from tracking.calibration import calibration_of
from tracking.compiled import Table, compiled
from tracking.layout import Camera, Layout
from tracking.observations import Floats, Ints

CELL = 0.25
MOST_CELLS = 250_000
MARGIN = 2.0
DOOR_WIDTH = 1.0
AGAINST_WALL = 0.7

SPOT = np.dtype(
    [
        ("watchers", "f4"),  # cameras that cover it and are up
        ("period", "f4"),  # seconds between the frames of the fastest of them
        ("door", "f4"),  # 1 at a door, falling to 0 away from it
        ("outside", "f4"),  # 1 beyond the bounds
        ("fx", "f4"),  # where someone who stands here probably looks
        ("fy", "f4"),
    ]
)


class Grid:
    """`spots[row, column]` describes a square of the floor; `frame` is (x0, y0, side) for `locate`."""

    def __init__(self, layout: Layout) -> None:
        x0, y0, x1, y1 = layout.bounds
        width, height = x1 - x0 + 2 * MARGIN, y1 - y0 + 2 * MARGIN
        side = max(CELL, float(np.sqrt(width * height / MOST_CELLS)))
        self.frame = (float(x0 - MARGIN), float(y0 - MARGIN), side)
        self.spots = np.zeros((int(height / side) + 1, int(width / side) + 1), SPOT)
        rows, columns = np.indices(self.spots.shape).reshape(2, -1)
        self.centres = (np.column_stack([columns, rows]) + 0.5) * side + self.frame[:2]
        self.walls = np.asarray(layout.walls, float).reshape(-1, 4)
        self._flat = self.spots.reshape(-1)
        self._flat["outside"] = ((self.centres < (x0, y0)) | (self.centres > (x1, y1))).any(axis=1)
        self._views = [(camera, self._seen_by(camera)) for camera in layout.cameras]
        for door in layout.doors:
            near = self.around([door], 3 * DOOR_WIDTH)
            nearness = np.exp(-0.5 * ((self.centres[near] - door) ** 2).sum(axis=1) / DOOR_WIDTH**2)
            self._flat["door"][near] = np.maximum(self._flat["door"][near], nearness)
        outline = geometry.edges([(x0, y0), (x1, y0), (x1, y1), (x0, y1)]).reshape(-1, 4)
        for exhibit in layout.exhibits:
            self._face(np.asarray(exhibit.polygon, float), np.concatenate([self.walls, outline]))
        self.watch(frozenset())

    def watch(self, down: Set[str]) -> None:
        watchers, fps = np.zeros(len(self._flat)), np.full(len(self._flat), 0.1)
        for camera, cells in self._views:
            if camera.id not in down:
                watchers[cells] += 1
                fps[cells] = np.maximum(fps[cells], camera.fps)
        self._flat["watchers"], self._flat["period"] = watchers, 1 / fps

    def around(self, points: Table, reach: float) -> Ints:
        """The flat indices of the cells in the points' bounding box, widened by `reach`."""
        origin, side, last = self.frame[:2], self.frame[2], np.array(self.spots.shape[::-1]) - 1
        low = np.clip((np.min(points, axis=0) - reach - origin) // side, 0, last).astype(int)
        high = np.clip((np.max(points, axis=0) + reach - origin) // side, 0, last).astype(int) + 1
        return np.add.outer(np.arange(low[1], high[1]) * self.spots.shape[1], np.arange(low[0], high[0])).ravel()

    def _within(self, polygon: Table) -> Ints:
        near = self.around(polygon, 0.0)
        return near[geometry.inside(self.centres[near], polygon)]

    def _seen_by(self, camera: Camera) -> Ints:
        if camera.coverage:
            return self._within(camera.coverage)
        if camera.points and camera.size:
            pixels = calibration_of(camera).to_pixels(self.centres)
            return np.flatnonzero(((pixels >= 0) & (pixels <= camera.size)).all(axis=1))
        return np.flatnonzero(self._flat["outside"] == 0)

    def _face(self, polygon: Floats, walls: Floats) -> None:
        """An exhibit hangs where its viewing area meets a wall, or else stands in the middle."""
        middles = geometry.edges(polygon).mean(axis=1)
        gaps = geometry.distances(middles, walls).min(axis=1)
        exhibit = middles[gaps.argmin()] if gaps.min() < AGAINST_WALL else polygon.mean(axis=0)
        cells = self._within(polygon)
        towards = exhibit - self.centres[cells]
        towards /= np.maximum(np.linalg.norm(towards, axis=1, keepdims=True), 0.5)
        self._flat["fx"][cells], self._flat["fy"][cells] = towards.T


@compiled
def locate(table: Table, frame: tuple[float, float, float], x: float, y: float) -> tuple[int, int]:
    """The row and column of a point, or of the nearest cell."""
    row = min(max((y - frame[1]) / frame[2], 0.0), table.shape[0] - 1.0)
    column = min(max((x - frame[0]) / frame[2], 0.0), table.shape[1] - 1.0)
    return int(row), int(column)


@compiled
def walls_between(walls: Floats, ax: float, ay: float, bx: float, by: float) -> int:
    count = 0
    for w in range(len(walls)):
        cx, cy, dx, dy = walls[w, 0], walls[w, 1], walls[w, 2], walls[w, 3]
        if ((dx - cx) * (ay - cy) - (dy - cy) * (ax - cx)) * ((dx - cx) * (by - cy) - (dy - cy) * (bx - cx)) < 0:
            count += ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) * (
                (bx - ax) * (dy - ay) - (by - ay) * (dx - ax)
            ) < 0
    return count
