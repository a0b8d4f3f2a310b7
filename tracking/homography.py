"""Projective maps between two planes."""

import numpy as np
from numpy.typing import ArrayLike

from tracking.observations import Floats


def lift(points: ArrayLike) -> Floats:
    """(n, 3) homogeneous coordinates."""
    flat = np.asarray(points, float).reshape(-1, 2)
    return np.column_stack([flat, np.ones(len(flat))])


def flatten(points: Floats) -> Floats:
    """NaN where the third coordinate is not positive."""
    return points[:, :2] / np.where(points[:, 2:] > 1e-12, points[:, 2:], np.nan)


def fit(source: Floats, target: Floats) -> Floats | None:
    """The normalised direct linear transform, with the first point in front. None if the points lie on a line."""
    into, onto = normaliser(source), normaliser(target)
    a, b = lift(source) @ into.T, lift(target) @ onto.T
    zero = np.zeros_like(a)
    rows = np.block([[a, zero, -b[:, :1] * a], [zero, a, -b[:, 1:2] * a]])
    _, strengths, directions = np.linalg.svd(rows, full_matrices=len(rows) < 9)
    fitted = directions[-1].reshape(3, 3)
    if strengths[7] < 2e-3 * strengths[0] or np.linalg.cond(fitted) > 500:
        return None
    return np.asarray(np.linalg.inv(onto) @ fitted @ into * np.sign(a[0] @ fitted[2]))


def normaliser(points: Floats) -> Floats:
    """The map that centres the points, and brings their mean distance from the centre to the root of 2."""
    centre = points.mean(axis=0)
    scale = np.sqrt(2) / max(np.linalg.norm(points - centre, axis=1).mean(), 1e-9)
    return np.array([[scale, 0, -scale * centre[0]], [0, scale, -scale * centre[1]], [0, 0, 1]])
