"""Between a camera's pixels and the floor, from four or more pairs of points."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from tracking import homography
from tracking.homography import flatten, lift
from tracking.layout import Camera, Point, Polygon
from tracking.lens import Lens
from tracking.lens_fitting import fit_lens
from tracking.observations import Floats

ADULT_HEIGHT, STATURE_SPREAD = 1.7, 0.2
# An adult smaller than this share of the picture's height is too far off to be placed on the floor well.
SMALLEST_ADULT = 1 / 12
_OVERHEAD = 0.25  # radians from straight down


class CalibrationError(ValueError):
    """The points cannot describe a camera. `cause` is one of "few", "collinear", "mirrored" and "crossed"."""

    def __init__(self, cause: str, message: str) -> None:
        super().__init__(message)
        self.cause = cause


class Calibration:
    """A floor homography, seen through a `lens` that bends if the points show it to. All pixels are the picture's own.

    The lens and the heights assume square pixels and a central optical axis. `ignore` is the camera's ignore areas.
    """

    def __init__(
        self, points: Sequence[tuple[Point, Point]], size: tuple[int, int], ignore: Sequence[Polygon] = ()
    ) -> None:
        if len(points) < 4:
            raise CalibrationError("few", f"A calibration needs four pairs of points, and has {len(points)}.")
        pairs = np.asarray(points, float)
        self.size, self.ignore = size, ignore
        self._pixels, self._floor = pairs[:, 0], pairs[:, 1]
        self._pinhole, self.lens, self._to_pixels = _fit(pairs.tobytes(), *size)
        self._to_floor = np.linalg.inv(self._to_pixels)
        self._up = self._vertical()

    def to_floor(self, pixels: ArrayLike) -> Floats:
        """(n, 2) floor points; NaN for a pixel at or above the horizon."""
        return flatten(lift(self.lens.undistort(pixels)) @ self._to_floor.T)

    def to_pixels(self, floor: ArrayLike, height: ArrayLike = 0.0) -> Floats:
        """(n, 2) pixels of points `height` metres above the floor; NaN behind the camera."""
        return self.lens.distort(flatten(lift(floor) @ self._to_pixels.T + np.reshape(height, (-1, 1)) * self._up))

    def errors(self) -> Floats:
        """How far each pair's pixel lands from its floor point, in metres."""
        return np.asarray(np.linalg.norm(self.to_floor(self._pixels) - self._floor, axis=1))

    def errors_without_lens(self) -> Floats:
        """What `errors` would be if the lens were taken not to bend."""
        landed = flatten(lift(self._pixels) @ np.linalg.inv(self._pinhole).T)
        return np.asarray(np.linalg.norm(landed - self._floor, axis=1))

    def heights(self, feet: ArrayLike, top: ArrayLike) -> Floats:
        """The heights in metres of people with their feet at these pixels and their heads in pixel row `top`."""
        base = lift(self.to_floor(feet)) @ self._to_pixels.T
        with np.errstate(divide="ignore", invalid="ignore"):
            row = self.lens.ideal_rows(np.asarray(top, float), base, self._up)
            return np.asarray((row * base[:, 2] - base[:, 1]) / (self._up[1] - row * self._up[2]))

    def metres_per_pixel(self, floor: ArrayLike) -> Floats:
        """(n, 2, 2): the floor's move for a pixel to the right (column 0) and a pixel down (column 1)."""
        pixels = self.to_pixels(floor)
        here = self.to_floor(pixels)
        return np.stack([self.to_floor(pixels + step) - here for step in np.eye(2)], axis=2)

    def pixels_across(self, floor: Floats, height: float) -> Floats:
        """How many pixels wide a metre looks at this height above each place."""
        middle = self.to_pixels(floor, height)
        moves = [(self.to_pixels(floor + 0.01 * step, height) - middle)[:, 0] for step in np.eye(2)]
        return np.asarray(np.hypot(*moves) / 0.01)

    def _vertical(self) -> Floats:
        """The projection's third column, from the focal length that makes the floor's axes square."""
        width, height = self.size
        centring = np.array([[1, 0, -width / 2], [0, 1, -height / 2], [0, 0, 1]])
        first, second = (centring @ self._to_pixels).T[:2]
        flat = np.array([2 * first[:2] @ second[:2], first[:2] @ first[:2] - second[:2] @ second[:2]])
        deep = np.array([2 * first[2] * second[2], first[2] ** 2 - second[2] ** 2])
        squared = -(flat @ deep) / (deep @ deep) if deep @ deep > 1e-24 * (flat @ flat) and deep.any() else 0.0
        focal = self.lens.usual_focal_length()
        # A view from straight above says nothing of the focal length, and one from nearly so less than a lens's bend.
        tilt = focal * np.hypot(first[2], second[2]) / np.sqrt(abs(first[0] * second[1] - first[1] * second[0]))
        if (0.2 * width) ** 2 < squared < (10 * width) ** 2 and not (self.lens.distortion and tilt < _OVERHEAD):
            focal = np.sqrt(squared)
        scale = np.array([focal, focal, 1.0])
        normal = np.cross(first / scale, second / scale)
        return np.asarray(np.linalg.inv(centring) @ (scale * normal / np.sqrt(np.linalg.norm(normal))))


def calibration_of(camera: Camera) -> Calibration:
    if not camera.size:
        raise CalibrationError(
            "few", f"Camera {camera.id} is not calibrated: it needs a size and four pairs of points."
        )
    return Calibration(camera.points, camera.size, camera.ignore)


@lru_cache(maxsize=1024)
def _fit(pairs: bytes, width: int, height: int) -> tuple[Floats, Lens, Floats]:
    """The homography without a lens; the lens; and the homography from the floor to that lens's ideal pixels."""
    pixels, floor = np.frombuffer(pairs).reshape(-1, 2, 2).transpose(1, 0, 2)
    if (pinhole := homography.fit(floor, pixels)) is None:
        raise CalibrationError("collinear", "Too many points lie on one line. Spread them over the floor.")
    lens, matrix = fit_lens(pixels, floor, (width, height)) or (Lens((width, height)), pinhole)
    if (lift(floor) @ matrix[2]).min() <= 0:
        raise CalibrationError("crossed", "Two pairs seem to be swapped: no camera could see the points so.")
    # Pixel rows run down while y runs up, so a camera above the floor reverses orientation.
    if np.linalg.det(matrix) > 0:
        raise CalibrationError("mirrored", "The points are mirrored. Check the pairs, and the camera's flip.")
    return pinhole, lens, matrix
