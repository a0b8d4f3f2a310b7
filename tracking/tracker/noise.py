"""How far from the truth a camera's detection may lie."""

import numpy as np

from tracking.calibration import ADULT_HEIGHT, calibration_of
from tracking.layout import Camera
from tracking.observations import Floats, Ints
from tracking.tuning import Optics

USUAL_SIGMA = 0.15
BOX_HEIGHT, ODDEST = 1.8, 0.5


class CameraNoise:
    def __init__(self, cameras: tuple[Camera, ...], tuning: Optics) -> None:
        self._tuning = tuning
        self._calibrations = {
            index: calibration_of(camera) for index, camera in enumerate(cameras) if camera.points and camera.size
        }
        usual = [tuning.footing if index in self._calibrations else USUAL_SIGMA for index in range(len(cameras))]
        sigmas = [max(camera.sigma or sigma, 0.03) for camera, sigma in zip(cameras, usual, strict=True)]
        self._variances = np.square(sigmas) * tuning.nominal_share

    def covariances(self, cameras: Ints, points: Floats, heights: Floats) -> Floats:
        """Rows of xx, xy and yy. Through a calibration, the error stretches along the ray and grows with distance."""
        result = self._variances[cameras][:, None] * np.array([1.0, 0.0, 1.0])
        for index in self._calibrations.keys() & set(cameras.tolist() if self._calibrations else ()):
            mine, calibration = cameras == index, self._calibrations[index]
            floor = points[mine]
            tall = np.linalg.norm(calibration.to_pixels(floor, ADULT_HEIGHT) - calibration.to_pixels(floor), axis=1)
            pixels = np.maximum(tall[:, None] * (self._tuning.across, self._tuning.down), 1.0)
            # A box of an odd height is probably cut short, or holds two people.
            oddness = np.minimum(np.nan_to_num(heights[mine] - BOX_HEIGHT) ** 2, ODDEST**2)
            pixels *= 1 + self._tuning.odd_height * oddness[:, None]
            shift = calibration.metres_per_pixel(floor) * pixels[:, None]
            spread = np.nan_to_num(shift @ shift.transpose(0, 2, 1)).reshape(-1, 4)[:, [0, 1, 3]]
            result[mine] += spread / np.maximum((spread[:, :1] + spread[:, 2:]) / 4.0, 1.0)
        return result
