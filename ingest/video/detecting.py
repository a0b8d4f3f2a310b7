"""Choosing a detector, and running it over a file."""

from collections.abc import Callable
from functools import partial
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
    if model:
        return _neural(calibration, fps, model)
    if not default.installed():
        return Subtraction(calibration, fps)
    try:
        return _neural(calibration, fps, default.path(), tiled=True)
    except ValueError as error:
        raise ValueError(f"The default detector is unusable: run `dosen model fetch`. {error}") from None


class LiveDetector:
    """As `detector`, but a running camera takes up the default model as soon as it is installed or replaced."""

    def __init__(self, calibration: Calibration, fps: float, model: Path | None = None) -> None:
        self._choose = partial(detector, calibration, fps, model)
        self._follows, self._version = model is None, default.version()
        self.current = self._choose()

    def __call__(self, frame: Image) -> Floats:
        if self._follows and (version := default.version()) != self._version:
            self.current, self._version = self._choose(), version
        return self.current(frame)


def _neural(calibration: Calibration, fps: float, model: Path, *, tiled: bool = False) -> Detector:
    # ONNX Runtime is slow to load.
    from ingest.video.motion import MotionGate
    from ingest.video.neural import Neural

    return MotionGate(Neural(calibration, model, tiled=tiled), fps)


def detect_file(path: Path, camera: Camera, model: Path | None = None) -> Detections:
    """The first frame is at time 0, and the camera's `fps` overrides the file's."""
    calibration = calibration_of(camera)
    detect = detector(calibration, camera.fps, model)
    boxes = [detect(as_image(frame)) for frame in frames_of(path)]
    times = np.repeat(np.arange(len(boxes)) / camera.fps, [len(found) for found in boxes])
    return on_floor(camera.id, calibration, times, np.concatenate(boxes))
