"""Which boxes show a picture of a person, on a screen or in a mirror or window, rather than a visitor."""

import numpy as np

from tracking import geometry
from tracking.calibration import Calibration
from tracking.observations import Flags, Floats

# Shares of a box's height from its top. They lie a little inside it, as a box tends to overshoot a screen's frame.
HEAD, FEET = 0.12, 0.96
# An area that is drawn up to the picture's edge may stop this short of it, as a share of the picture.
_MARGIN = 0.01


def ignored(calibration: Calibration, boxes: Floats) -> Flags:
    """Whether both head and feet lie in ignore areas. Rows begin with left, top, width and height.

    A visitor in front of a screen has their feet below it, and one who stands on a projection their head above it.
    """
    if not calibration.ignore:
        return np.zeros(len(boxes), bool)
    ends = boxes[:, None, :2] + boxes[:, None, 2:4] * [(0.5, HEAD), (0.5, FEET)]
    size = np.array(calibration.size)
    points = np.clip(ends.reshape(-1, 2), _MARGIN * size, (1 - _MARGIN) * size)
    covered = np.any([geometry.inside(points, area) for area in calibration.ignore], axis=0)
    return np.asarray(covered.reshape(-1, 2).all(axis=1))
