"""Points against polygons and segments, many at a time."""

import numpy as np
from numpy.typing import ArrayLike

from tracking.observations import Flags, Floats


def inside(points: Floats, polygon: ArrayLike) -> Flags:
    """Which of the (n, 2) points lie in the polygon, by the even-odd rule."""
    start = np.asarray(polygon, float).reshape(-1, 2)
    end = np.roll(start, -1, axis=0)
    x, y = points[:, :1], points[:, 1:]
    straddles = (start[:, 1] > y) != (end[:, 1] > y)
    rise = np.where(end[:, 1] == start[:, 1], 1.0, end[:, 1] - start[:, 1])
    crossing = start[:, 0] + (y - start[:, 1]) * (end[:, 0] - start[:, 0]) / rise
    return np.asarray((straddles & (x < crossing)).sum(axis=1) % 2 == 1)


def distances(points: Floats, segments: ArrayLike) -> Floats:
    """The (n, m) distances from points to segments."""
    ends = np.asarray(segments, float).reshape(-1, 2, 2)
    along = ends[:, 1] - ends[:, 0]
    offset = points[:, None] - ends[:, 0]
    share = np.clip((offset * along).sum(axis=2) / np.maximum((along**2).sum(axis=1), 1e-12), 0, 1)
    return np.asarray(np.linalg.norm(offset - share[..., None] * along, axis=2))


def edges(polygon: ArrayLike) -> Floats:
    corners = np.asarray(polygon, float).reshape(-1, 2)
    return np.stack([corners, np.roll(corners, -1, axis=0)], axis=1)


def crosses(starts: Floats, ends: Floats, segments: ArrayLike) -> Flags:
    """Whether each of n moves properly crosses each of m segments, as (n, m)."""
    walls = np.asarray(segments, float).reshape(-1, 2, 2)
    a, b, c, d = starts[:, None], ends[:, None], walls[:, 0], walls[:, 1]
    return np.asarray((_turn(a, b, c) * _turn(a, b, d) < 0) & (_turn(c, d, a) * _turn(c, d, b) < 0))


def _turn(a: Floats, b: Floats, c: Floats) -> Floats:
    first, second = b - a, c - a
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
