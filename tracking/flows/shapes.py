"""What is drawn on a floor, and which points of a path it concerns. Shapes are in metres and known by number."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from tracking.layout import Polygon, Segment
from tracking.observations import Floats, Ints

# Nobody has left a zone or a line until they are this far from it: positions and people both sway.
MARGIN = 0.5
PASSING_DISTANCE = 3.0
SMALLEST_CELL = 0.5
MOST_CELLS = 4000


@dataclass(frozen=True, kw_only=True)
class Shapes:
    bounds: Sequence[float]
    zones: Mapping[int, Polygon] = field(default_factory=dict)
    capacities: Mapping[int, int] = field(default_factory=dict)
    exhibits: Mapping[int, Polygon] = field(default_factory=dict)
    lines: Mapping[int, Segment] = field(default_factory=dict)
    walls: Sequence[Segment] = ()

    @cached_property
    def regions(self) -> dict[str, dict[int, shapely.Geometry]]:
        """By the name of the digest's table that records who is in them."""
        zones, exhibits = (
            {key: shapely.make_valid(shapely.Polygon(corners)) for key, corners in polygons.items()}
            for polygons in (self.zones, self.exhibits)
        )
        regions = {
            "in_zone": zones,
            "near_zone": {key: zone.buffer(MARGIN) for key, zone in zones.items()},
            "at_exhibit": exhibits,
            "near_exhibit": {key: area.buffer(MARGIN) for key, area in exhibits.items()},
            "passing": {key: _in_sight(area, self.walls) for key, area in exhibits.items()},
            "near_line": {key: shapely.LineString(line).buffer(MARGIN) for key, line in self.lines.items()},
        }
        shapely.prepare([region for named in regions.values() for region in named.values()])
        return regions


def cell_size(bounds: Sequence[float]) -> int:
    """The side of a heat map's cell, in smallest cells: a power of two, so that the grids of any two sizes nest."""
    x0, y0, x1, y1 = bounds
    size = 1
    while (x1 - x0) * (y1 - y0) > MOST_CELLS * (size * SMALLEST_CELL) ** 2:
        size *= 2
    return size


def within(points: Floats, region: shapely.Geometry) -> Ints:
    """The rows of the points in the region. One on the border between two regions is in exactly one."""
    (x, y), (x0, y0, x1, y1) = points.T, region.bounds
    rows = np.flatnonzero((x >= x0) & (x <= x1) & (y >= y0) & (y <= y1))
    return rows[shapely.contains_xy(region, x[rows] + 1e-6, y[rows] + 3e-7)]


def steps_over(points: Floats, line: Segment) -> tuple[Ints, Ints]:
    """The rows that lie across the line from the row before, and for each 1 if it went to the left, else -1.

    A point exactly on the line is on its right, so that touching the line is never half a crossing.
    """
    start, end = np.asarray(line, float)
    along = end - start
    side = along[0] * (points[:, 1] - start[1]) - along[1] * (points[:, 0] - start[0])
    rows = np.flatnonzero(np.diff(side > 0)) + 1
    share = side[rows - 1] / (side[rows - 1] - side[rows])
    reached = (points[rows - 1] + share[:, None] * (points[rows] - points[rows - 1]) - start) @ along
    rows = rows[(reached >= 0) & (reached <= along @ along)]
    return rows, np.where(side[rows] > 0, 1, -1)


def _in_sight(area: shapely.Geometry, walls: Sequence[Segment]) -> shapely.Geometry:
    """The floor around an area, less what walls hide from its middle."""
    around, middle = area.buffer(PASSING_DISTANCE), np.array(area.representative_point().coords)
    ends = np.asarray(walls, float).reshape(-1, 2, 2)
    shadows = [
        shapely.MultiPoint([*wall, *(middle + (wall - middle) * 1e4)]).convex_hull
        for wall in ends[shapely.intersects(around.convex_hull, shapely.linestrings(ends))]
    ]
    return around.difference(shapely.union_all([shadow for shadow in shadows if shadow.area])).union(area)
