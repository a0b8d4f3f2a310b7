"""How much of a camera's picture a network is shown, and how large."""

from dataclasses import dataclass

import numpy as np

from tracking.calibration import ADULT_HEIGHT, SMALLEST_ADULT, Calibration

WANTED = 40.0  # pixels of an adult's height: YOLOX-nano finds no more of them when they are larger
MOST_PIXELS = 640 * 480  # the time that a frame takes grows with these
TALLEST = 2.3  # metres, with some room above the head
GRID = 32  # the sides of a network's input are multiples of its longest stride


@dataclass(frozen=True)
class Framing:
    """The picture from row `top` down, at `size`. `top` is in the calibration's pixels."""

    top: int
    size: tuple[int, int]

    @property
    def input_size(self) -> tuple[int, int]:
        return -(-self.size[0] // GRID) * GRID, -(-self.size[1] // GRID) * GRID

    def within(self, width: float, height: float) -> "Framing":
        shrink = min(width / self.size[0], height / self.size[1])
        return Framing(self.top, (max(round(self.size[0] * shrink), 1), max(round(self.size[1] * shrink), 1)))


def framing(calibration: Calibration, native: tuple[int, int]) -> Framing:
    """Large enough for the smallest useful adult, if time allows, and never smaller than a `native` input shows it."""
    width, height = calibration.size
    smallest, top = _people(calibration)
    rows = height - top
    scale = min(WANTED / smallest, np.sqrt(MOST_PIXELS / (width * rows)))
    scale = max(scale, min(native[0] / width, native[1] / height))
    # Padding costs as much as picture, so the picture is fitted to the nearest grid.
    across, down = (max(round(side * scale / GRID), 1) * GRID for side in (width, rows))
    return Framing(top, (width, rows)).within(across, down)


def _people(calibration: Calibration) -> tuple[float, int]:
    """The size of the smallest useful adult in pixels, and the row above which there is only wall or sky."""
    width, height = calibration.size
    feet = np.stack(np.meshgrid(np.linspace(0, width, 17), np.linspace(0, height, 97)), axis=2).reshape(-1, 2)
    floor = calibration.to_floor(feet)
    tall = np.linalg.norm(calibration.to_pixels(floor, ADULT_HEIGHT) - feet, axis=1)
    # Seen from above, a person is as large as their shoulders are wide.
    chest = calibration.to_pixels(floor, ADULT_HEIGHT / 2)
    wide = [
        np.linalg.norm(calibration.to_pixels(floor + step, ADULT_HEIGHT / 2) - chest, axis=1)
        for step in np.eye(2) * 0.5
    ]
    sizes = np.fmax(tall, np.fmax(*wide))
    if np.isnan(sizes).all():
        return SMALLEST_ADULT * height, 0
    crowns = np.nan_to_num(calibration.to_pixels(floor, TALLEST)[np.isfinite(floor[:, 0]), 1])
    return max(float(np.nanmin(sizes)), SMALLEST_ADULT * height), int(np.clip(crowns.min(), 0, height / 2))
