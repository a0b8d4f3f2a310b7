"""Choosing a detector, and running it over a file."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from ingest.boxes import on_floor
from ingest.models import default
from ingest.video.files import Image, as_image, frames_of
from ingest.video.subtraction import Subtraction
from tracking.calibration import Calibration, calibration_of
from tracking.layout import Camera
from tracking.observations import Detections, Floats

# From a frame of any size to rows of left, top, width and height, in the calibration's pixels.
# A neural detector adds its score as a fifth column.
Detector = Callable[[Image], Floats]


def detector(calibration: Calibration, fps: float, model: Path | None = None) -> Detector:
    """With no `model`, the default one if it is installed, and else background subtraction."""
    path = model or default.installed()
    if path is None:
        return Subtraction(calibration, fps)
    # ONNX Runtime is slow to load.
    from ingest.video.neural import Neural

    return Neural(calibration, path, tiled=model is None)


def detect_file(path: Path, camera: Camera, model: Path | None = None) -> Detections:
    """The first frame is at time 0, and the camera's `fps` overrides the file's."""
    calibration = calibration_of(camera)
    detect = detector(calibration, camera.fps, model)
    boxes = [detect(as_image(frame)) for frame in frames_of(path)]
    times = np.repeat(np.arange(len(boxes)) / camera.fps, [len(found) for found in boxes])
    return on_floor(camera.id, calibration, times, np.concatenate(boxes))
