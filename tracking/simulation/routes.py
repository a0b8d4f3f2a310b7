"""Ways around the walls.

A place is a convex patch of floor: where an exhibit's viewers stand, a door, or a square beside a wall's corner. Two
places are joined when no wall touches their convex hull, so any point of one can be walked to from any point of the
other, and one cached route serves every visitor without any two walking the same line.
"""

from functools import cache

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from tracking.layout import Layout, Point

CLEARANCE = 0.85
LEEWAY = 0.4
LONGEST_LEG = 16.0


class Routes:
    """Places are numbered: the exhibits, then the doors, then the corners."""

    def __init__(self, layout: Layout) -> None:
        walls = shapely.linestrings(np.reshape(layout.walls, (-1, 2, 2)))
        margin = shapely.union_all(shapely.buffer(walls, CLEARANCE, cap_style="square", join_style="mitre"))
        corners = np.unique(shapely.get_coordinates(margin.simplify(0.05)).round(2), axis=0)
        corners = corners[shapely.contains_xy(shapely.box(*layout.bounds), *corners.T)]
        spots = shapely.points(np.vstack([np.reshape(layout.doors, (-1, 2)), corners]))
        exhibits = np.array([shapely.Polygon(area.polygon) for area in layout.exhibits], object)
        places = np.concatenate([exhibits, shapely.buffer(spots, LEEWAY, cap_style="square")])
        centres = shapely.get_coordinates(shapely.centroid(places))
        a, b = shapely.STRtree(places).query(places, "dwithin", LONGEST_LEG)
        a, b = a[a < b], b[a < b]
        hulls = shapely.convex_hull(shapely.geometrycollections(np.column_stack([places[a], places[b]])))
        clear = ~np.isin(np.arange(len(a)), shapely.STRtree(walls).query(hulls, "intersects")[0])
        # Walking through an exhibit's viewers is a last resort, and each turn costs a little.
        length = np.linalg.norm(centres[a] - centres[b], axis=1) + 0.3 + 5.0 * (a < len(exhibits))
        self._graph = coo_array((length[clear], (a[clear], b[clear])), shape=(len(places),) * 2).tocsr()
        self._centres: list[Point] = [(x, y) for x, y in centres.tolist()]
        self._first_door = len(exhibits)
        self.via = cache(self._via)

    def door(self, index: int) -> int:
        return self._first_door + index

    def _via(self, start: int, end: int) -> list[Point]:
        """The centres of the places to pass between two places."""
        _, onward = dijkstra(self._graph, directed=False, indices=end, return_predecessors=True)
        passed = []
        while start != end:
            if onward[start] < 0:
                raise ValueError(f"No way leads from {self._centres[start]} to {self._centres[end]}. Leave a gap.")
            start = onward[start]
            passed.append(self._centres[start])
        return passed[:-1]
