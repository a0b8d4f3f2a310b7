"""How large a person is at each spot of the picture."""

import numpy as np

from tracking.calibration import ADULT_HEIGHT, Calibration
from tracking.observations import Floats

SHOULDERS = 0.52
SMALLEST = 7.0  # pixels of height and width together, below which nobody can be told from noise
# Someone near the camera may have their feet below the picture, by up to this share of its height.
BELOW = 0.6


def figure_sizes(calibration: Calibration, width: int, height: int) -> Floats:
    """For feet at each pixel of a picture of this size: the way to an adult's crown (dx, dy) and their width.

    All three are 0 where nobody can stand.
    """
    scale = np.array(calibration.size) / (width, height)
    rows, columns = np.indices((int(height * (1 + BELOW)), width))
    feet = np.column_stack([columns.ravel(), rows.ravel()]) + 0.5
    floor = calibration.to_floor(feet * scale)
    crown = calibration.to_pixels(floor, ADULT_HEIGHT) / scale - feet
    wide = calibration.pixels_across(floor, 0.6 * ADULT_HEIGHT) * SHOULDERS / scale[0]
    sizes = np.nan_to_num(np.column_stack([crown, wide]))
    span = np.abs(sizes[:, 1]) + sizes[:, 2]
    sizes[(span < SMALLEST) | (span > 4 * height) | (sizes[:, 2] == 0)] = 0.0
    return sizes.reshape(*rows.shape, 3)


def widest_by_row(sizes: Floats) -> Floats:
    """The width of the widest person whose body can cross each row. Infinite where none can."""
    feet, widest = np.arange(len(sizes)), sizes[np.arange(len(sizes)), sizes[:, :, 2].argmax(axis=1)]
    shoulders, rows = feet + 0.8 * widest[:, 1], feet[:, None]
    crosses = (rows >= np.minimum(feet, shoulders)) & (rows <= np.maximum(feet, shoulders))
    widths = (crosses * widest[:, 2]).max(axis=1)
    return np.where(widths > 0, widths, np.inf)
