"""From boxes round people in a picture to detections on the floor."""

import numpy as np

from ingest.ignore_areas import ignored
from ingest.values import HEIGHTS, MAX_METRES
from tracking.calibration import Calibration
from tracking.observations import Detections, Floats

# A box this near the picture's edge, in pixels, may have been cut by it.
_EDGE = 1.5


def on_floor(camera: str, calibration: Calibration, times: Floats, boxes: Floats) -> Detections:
    """`boxes` has rows of left, top, width and height in pixels, and may have the detector's score as a fifth column.

    Feet above the horizon are nobody's, and left out. So are boxes in the camera's ignore areas.
    """
    if not len(boxes):
        return Detections.from_rows()
    left, top, width, tall = boxes[:, :4].T
    scores = boxes[:, 4] if boxes.shape[1] > 4 else np.full(len(boxes), np.nan)
    feet = np.column_stack([left + width / 2, top + tall])
    floor, heights = calibration.to_floor(feet), calibration.heights(feet, top)
    whole = (top > _EDGE) & (feet[:, 1] < calibration.size[1] - _EDGE)
    heights = np.where(whole & (heights >= HEIGHTS[0]) & (heights <= HEIGHTS[1]), heights, np.nan)
    found = Detections(times, np.full(len(times), camera, object), floor[:, 0], floor[:, 1], heights, score=scores)
    return found[(np.abs(floor).max(axis=1) <= MAX_METRES) & ~ignored(calibration, boxes)]
