"""From boxes round people in a picture to detections on the floor."""

import numpy as np

from ingest.ignore_areas import ignored
from ingest.values import MAX_METRES, SIGMAS
from tracking.calibration import ADULT_HEIGHT, Calibration
from tracking.observations import HEIGHTS, Detections, Floats

# A box this near the picture's edge, in pixels, may have been cut by it.
_EDGE = 1.5
# A detector that guesses at what the edge hides reaches further past it than this share of the box.
_OVERHANG = 0.03
# A box with less than this share of an adult's ratio of height to width shows only a head and shoulders.
_SQUAT = 0.42
_SLIVER = 0.6
_WIDTH, _WIDTH_SPREAD, _HEIGHT_SPREAD = 0.6, 0.3, 0.12
_TRIALS = np.linspace(0, 1, 33)


def on_floor(camera: str, calibration: Calibration, times: Floats, boxes: Floats) -> Detections:
    """`boxes` has rows of left, top, width and height in pixels, and may have the detector's score as a fifth column.

    The middle of a box's lower edge is the feet, unless the box plainly lacks them. Feet above the horizon are
    nobody's, and left out. So are boxes in the camera's ignore areas.
    """
    if not len(boxes):
        return Detections.from_rows()
    left, top, width, tall = boxes[:, :4].T
    scores = boxes[:, 4] if boxes.shape[1] > 4 else np.full(len(boxes), np.nan)
    feet = np.column_stack([left + width / 2, top + tall])
    floor, heights, sigmas = calibration.to_floor(feet), calibration.heights(feet, top), np.full(len(boxes), np.nan)
    overhang, (adult_width, adult_height) = feet[:, 1] - calibration.size[1], _adult_box(calibration, floor)
    cut = (overhang > -_EDGE) & (overhang < _EDGE + _OVERHANG * tall) | (
        tall * adult_width < _SQUAT * width * adult_height
    )
    # From straight above, a box's lower edge is no more the feet than its upper edge.
    cut &= adult_height > adult_width
    if cut.any():
        floor[cut], sigmas[cut] = _by_the_head(calibration, feet[cut], top[cut], width[cut])
    heights[cut | (top <= _EDGE) | (heights < HEIGHTS[0]) | (heights > HEIGHTS[1])] = np.nan
    cameras = np.full(len(times), camera, object)
    found = Detections(times, cameras, floor[:, 0], floor[:, 1], heights, score=scores, sigma=sigmas)
    # Of someone whom the picture's side cuts, an arm or a leg may be all that shows, and their place is a guess.
    sliver = ((left < _EDGE) | (left + width > calibration.size[0] - _EDGE)) & (width < _SLIVER * adult_width)
    return found[(np.abs(floor).max(axis=1) <= MAX_METRES) & ~sliver & ~ignored(calibration, boxes)]


def _adult_box(calibration: Calibration, floor: Floats) -> tuple[Floats, Floats]:
    """The width and the height in pixels of an adult at each place."""
    rise = calibration.to_pixels(floor) - calibration.to_pixels(floor, ADULT_HEIGHT)
    return calibration.pixels_across(floor, 0.6 * ADULT_HEIGHT) * _WIDTH, rise[:, 1]


def _by_the_head(calibration: Calibration, bottoms: Floats, tops: Floats, widths: Floats) -> tuple[Floats, Floats]:
    """Where an adult with this head and this width stands, with the feet somewhere below the box; and the doubt."""
    lowest = np.maximum(tops + 6 * widths - bottoms[:, 1], widths)
    feet = np.stack(np.broadcast_arrays(bottoms[:, :1], bottoms[:, 1:] + lowest[:, None] * _TRIALS), axis=2)
    feet, shape = feet.reshape(-1, 2), feet.shape[:2]
    floor, heights = calibration.to_floor(feet), calibration.heights(feet, np.repeat(tops, len(_TRIALS)))
    tall = (heights.reshape(shape) - ADULT_HEIGHT) / _HEIGHT_SPREAD
    # A head that the picture cuts off is at least as high as the box shows.
    tall = np.where(tops[:, None] > _EDGE, tall, np.maximum(tall, 0))
    wide = np.log(widths[:, None] / _adult_box(calibration, floor)[0].reshape(shape)) / _WIDTH_SPREAD
    misfit = np.nan_to_num(tall**2 + wide**2, nan=1e9)
    weights = np.exp((misfit.min(axis=1, keepdims=True) - misfit) / 2)[..., None]
    weights, floor = weights / weights.sum(axis=1, keepdims=True), np.nan_to_num(floor).reshape(*shape, 2)
    mean = (weights * floor).sum(axis=1)
    return mean, np.clip(np.sqrt((weights * (floor - mean[:, None]) ** 2).sum(axis=(1, 2)) + 0.15**2), *SIGMAS)
