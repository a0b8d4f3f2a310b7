"""Compiles background subtraction before a camera is said to work.

Otherwise the first visitor would stop the camera's heartbeats for as long as compiling takes, and it would be "down".
"""

import numpy as np

from ingest.video.subtraction import Subtraction
from tracking.calibration import Calibration

_POINTS = (((40, 220), (-1.5, 3)), ((280, 220), (1.5, 3)), ((220, 80), (1.5, 8)), ((100, 80), (-1.5, 8)))


def compile_subtraction() -> None:
    """Shows a detector of its own an empty room, and then a figure with a shadow beside it."""
    detect, picture = Subtraction(Calibration(_POINTS, (320, 240)), 5.0), np.full((240, 320, 3), 150, np.uint8)
    detect(picture)
    picture[80:180, 145:175], picture[160:180, 175:230] = (40, 40, 160), 110
    detect(picture)
