"""The layout as look-up tables over the floor."""

import math
from collections.abc import Set

import numpy as np
import shapely
from scipy import ndimage

from tracking import geometry
from tracking.calibration import calibration_of
from tracking.compiled import Table, compiled
from tracking.layout import Camera, Layout
from tracking.observations import Flags, Floats, Ints

CELL = 0.25
MOST_CELLS = 250_000
MARGIN = 2.0
DOOR_WIDTH = 1.0
EDGE_WIDTH = 0.7
OPEN_OUTLINE = 0.2  # most of a floor's outline is wall, even where none is drawn
FARTHEST_SHOWN = 1.3  # metres `outside` or `beyond`
AGAINST_WALL = 0.7

# The corner of the grid and the side of a cell.
Origin = tuple[float, float, float]

SPOT = np.dtype(
    [
        ("watchers", "f4"),  # cameras that cover it and are up
        ("period", "f4"),  # seconds between the frames of the fastest of them
        ("door", "f4"),  # 1 at a door, falling to 0 away from it
        ("edge", "f4"),  # likewise at the edges of the view where people can come and go unseen
        ("beyond", "f4"),  # metres from the nearest floor that a camera covers
        ("outside", "f4"),  # metres outside the bounds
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
        self._flat["outside"] = np.hypot(*(self.centres - self.centres.clip((x0, y0), (x1, y1))).T)
        self._views = [(camera, self._seen_by(camera)) for camera in layout.cameras]
        self.outlines = self._outlines(layout)
        for door in layout.doors:
            near = self.around([door], 3 * DOOR_WIDTH)
            nearness = np.exp(-0.5 * ((self.centres[near] - door) ** 2).sum(axis=1) / DOOR_WIDTH**2)
            self._flat["door"][near] = np.maximum(self._flat["door"][near], nearness)
        self._mark_edges(layout)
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

    def _mark_edges(self, layout: Layout) -> None:
        """A blind area with a door in it is a way in and out. One without keeps whoever walks into it."""
        side, outside = self.frame[2], self.spots["outside"] > 0
        covered, walled, doors = (np.zeros(self.spots.shape, bool) for _ in range(3))
        for _, cells in self._views:
            covered.flat[cells] = True
        covered &= ~outside
        for wall in self.walls.reshape(-1, 2, 2):
            near = self.around(wall, side)
            walled.flat[near[geometry.distances(self.centres[near], wall)[:, 0] < 0.75 * side]] = True
        for door in layout.doors:
            doors.flat[self.around([door], side)] = True
        blind = ~covered & ~walled & ~(outside & bool(layout.doors))
        if layout.doors:
            blind = ndimage.binary_propagation(doors & blind, mask=blind)
        for ways, weight in ((blind & ~outside, 1.0), (blind & outside, OPEN_OUTLINE)):
            metres = _distances(ndimage.binary_dilation(ways) & covered & ~walled) * side
            self.spots["edge"] = np.maximum(self.spots["edge"], weight * np.exp(-0.5 * (metres / EDGE_WIDTH) ** 2))
        self.spots["beyond"] = _distances(covered) * side

    def _outlines(self, layout: Layout) -> Floats:
        """The edges of each camera's coverage, and last those of the floor. Short polygons repeat their last corner."""
        x0, y0, x1, y1 = layout.bounds
        floor = np.array([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
        polygons = [*(self._coverage(camera, cells, floor) for camera, cells in self._views), floor]
        most = max(map(len, polygons))
        padded = (np.pad(polygon, ((0, most - len(polygon)), (0, 0)), "edge") for polygon in polygons)
        return np.array([geometry.edges(polygon).reshape(-1, 4) for polygon in padded], float)

    def _coverage(self, camera: Camera, cells: Ints, floor: Floats) -> Floats:
        if camera.coverage:
            return np.array(camera.coverage)
        if not (camera.points and camera.size and len(cells)):
            return floor
        side = self.frame[2]
        return shapely.get_coordinates(shapely.multipoints(self.centres[cells]).convex_hull.buffer(side).simplify(side))

    def _face(self, polygon: Floats, walls: Floats) -> None:
        """An exhibit hangs where its viewing area meets a wall, or else stands in the middle."""
        middles = geometry.edges(polygon).mean(axis=1)
        gaps = geometry.distances(middles, walls).min(axis=1)
        exhibit = middles[gaps.argmin()] if gaps.min() < AGAINST_WALL else polygon.mean(axis=0)
        cells = self._within(polygon)
        towards = exhibit - self.centres[cells]
        towards /= np.maximum(np.linalg.norm(towards, axis=1, keepdims=True), 0.5)
        self._flat["fx"][cells], self._flat["fy"][cells] = towards.T


def _distances(marked: Flags) -> Floats:
    """From each cell to the nearest marked one, in cells."""
    return np.asarray(ndimage.distance_transform_edt(~marked)) if marked.any() else np.full(marked.shape, 1e6)


@compiled
def locate(table: Table, frame: tuple[float, float, float], x: float, y: float) -> tuple[int, int]:
    """The row and column of a point, or of the nearest cell."""
    row = min(max((y - frame[1]) / frame[2], 0.0), table.shape[0] - 1.0)
    column = min(max((x - frame[0]) / frame[2], 0.0), table.shape[1] - 1.0)
    return int(row), int(column)


@compiled
def distance_outside(edges: Floats, x: float, y: float) -> float:
    """0 inside the polygon."""
    inside, least = False, np.inf
    for e in range(len(edges)):
        ax, ay, dx, dy = edges[e, 0], edges[e, 1], edges[e, 2] - edges[e, 0], edges[e, 3] - edges[e, 1]
        if (ay > y) != (edges[e, 3] > y) and x < ax + (y - ay) * dx / dy:
            inside = not inside
        share = min(max(((x - ax) * dx + (y - ay) * dy) / max(dx * dx + dy * dy, 1e-12), 0.0), 1.0)
        least = min(least, (x - ax - share * dx) ** 2 + (y - ay - share * dy) ** 2)
    return 0.0 if inside else math.sqrt(least)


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
