"""Between a camera's pixels and the floor, from four or more pairs of points."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from tracking.layout import Camera, Point
from tracking.observations import Floats

ADULT_HEIGHT = 1.7


class CalibrationError(ValueError):
    """The points cannot describe a camera. `cause` is one of "few", "collinear", "mirrored" and "crossed"."""

    def __init__(self, cause: str, message: str) -> None:
        super().__init__(message)
        self.cause = cause


class Calibration:
    """A floor homography. Heights also assume square pixels, a central optical axis and no lens distortion."""

    def __init__(self, points: Sequence[tuple[Point, Point]], size: tuple[int, int]) -> None:
        if len(points) < 4:
            raise CalibrationError("few", f"A calibration needs four pairs of points, and has {len(points)}.")
        pairs = np.asarray(points, float)
        self.size = size
        self._pixels, self._floor = pairs[:, 0], pairs[:, 1]
        self._to_pixels = _homography(self._floor, self._pixels)
        depth = _lift(self._floor) @ self._to_pixels[2]
        if depth.min() * depth.max() <= 0:
            raise CalibrationError("crossed", "Two pairs seem to be swapped: no camera could see the points so.")
        self._to_pixels *= np.sign(depth[0])
        # Pixel rows run down while y runs up, so a camera above the floor reverses orientation.
        if np.linalg.det(self._to_pixels) > 0:
            raise CalibrationError("mirrored", "The points are mirrored. Check the pairs, and the camera's flip.")
        self._to_floor = np.linalg.inv(self._to_pixels)
        self._up = self._vertical()

    def to_floor(self, pixels: ArrayLike) -> Floats:
        """(n, 2) floor points; NaN for a pixel at or above the horizon."""
        return _flatten(_lift(pixels) @ self._to_floor.T)

    def to_pixels(self, floor: ArrayLike, height: ArrayLike = 0.0) -> Floats:
        """(n, 2) pixels of points `height` metres above the floor; NaN behind the camera."""
        return _flatten(_lift(floor) @ self._to_pixels.T + np.reshape(height, (-1, 1)) * self._up)

    def errors(self) -> Floats:
        """How far each pair's pixel lands from its floor point, in metres."""
        return np.asarray(np.linalg.norm(self.to_floor(self._pixels) - self._floor, axis=1))

    def heights(self, feet: ArrayLike, top: ArrayLike) -> Floats:
        """The heights in metres of people with their feet at these pixels and their heads in pixel row `top`."""
        base, row = _lift(self.to_floor(feet)) @ self._to_pixels.T, np.asarray(top, float)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.asarray((row * base[:, 2] - base[:, 1]) / (self._up[1] - row * self._up[2]))

    def metres_per_pixel(self, floor: ArrayLike) -> Floats:
        """(n, 2, 2): the floor's move for a pixel to the right (column 0) and a pixel down (column 1)."""
        pixels = self.to_pixels(floor)
        here = self.to_floor(pixels)
        return np.stack([self.to_floor(pixels + step) - here for step in np.eye(2)], axis=2)

    def _vertical(self) -> Floats:
        """The projection's third column, from the focal length that makes the floor's axes square."""
        width, height = self.size
        centring = np.array([[1, 0, -width / 2], [0, 1, -height / 2], [0, 0, 1]])
        first, second = (centring @ self._to_pixels).T[:2]
        flat = np.array([2 * first[:2] @ second[:2], first[:2] @ first[:2] - second[:2] @ second[:2]])
        deep = np.array([2 * first[2] * second[2], first[2] ** 2 - second[2] ** 2])
        squared = -(flat @ deep) / (deep @ deep) if deep @ deep > 1e-24 * (flat @ flat) and deep.any() else 0.0
        # A view from straight above says nothing of the lens, so an ordinary one is assumed.
        focal = np.sqrt(squared) if (0.2 * width) ** 2 < squared < (10 * width) ** 2 else float(width)
        lens = np.array([focal, focal, 1.0])
        normal = np.cross(first / lens, second / lens)
        return np.asarray(np.linalg.inv(centring) @ (lens * normal / np.sqrt(np.linalg.norm(normal))))


def calibration_of(camera: Camera) -> Calibration:
    if not camera.size:
        raise CalibrationError(
            "few", f"Camera {camera.id} is not calibrated: it needs a size and four pairs of points."
        )
    return Calibration(camera.points, camera.size)


def _lift(points: ArrayLike) -> Floats:
    flat = np.asarray(points, float).reshape(-1, 2)
    return np.column_stack([flat, np.ones(len(flat))])


def _flatten(points: Floats) -> Floats:
    return points[:, :2] / np.where(points[:, 2:] > 1e-12, points[:, 2:], np.nan)


def _homography(source: Floats, target: Floats) -> Floats:
    """The normalised direct linear transform."""
    into, onto = _normaliser(source), _normaliser(target)
    a, b = _lift(source) @ into.T, _lift(target) @ onto.T
    zero = np.zeros_like(a)
    rows = np.block([[a, zero, -b[:, :1] * a], [zero, a, -b[:, 1:2] * a]])
    _, strengths, directions = np.linalg.svd(rows)
    fitted = directions[-1].reshape(3, 3)
    if strengths[7] < 2e-3 * strengths[0] or np.linalg.cond(fitted) > 500:
        raise CalibrationError("collinear", "Too many points lie on one line. Spread them over the floor.")
    return np.asarray(np.linalg.inv(onto) @ fitted @ into)


def _normaliser(points: Floats) -> Floats:
    centre = points.mean(axis=0)
    scale = np.sqrt(2) / max(np.linalg.norm(points - centre, axis=1).mean(), 1e-9)
    return np.array([[scale, 0, -scale * centre[0]], [0, scale, -scale * centre[1]], [0, 0, 1]])
