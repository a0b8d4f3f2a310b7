"""Video files."""

from collections.abc import Iterator
from pathlib import Path

import av
import numpy as np

from ingest.boxes import on_floor
from ingest.video.background import Image
from ingest.video.subtraction import Subtraction
from tracking.calibration import Calibration
from tracking.layout import Camera
from tracking.observations import Detections


def frames_of(path: Path) -> Iterator[Image]:
    """BGR frames. A file that is cut short gives the frames that it has."""
    count = 0
    try:
        with path.open("rb") as file, av.open(file, "r", options={"protocol_whitelist": "none"}) as container:
            if not container.streams.video:
                raise ValueError("it holds no video")
            for frame in container.decode(video=0):
                count += 1
                yield np.asarray(frame.to_ndarray(format="bgr24"), np.uint8)
    except av.FFmpegError as error:
        if not count:
            raise ValueError(f"it cannot be read as a video ({error.strerror})") from error


def calibration_of(camera: Camera) -> Calibration:
    if not camera.size:
        raise ValueError(f"camera {camera.id} is not calibrated: it needs a size and four pairs of points")
    return Calibration(camera.points, camera.size)


def detect_file(path: Path, camera: Camera) -> Detections:
    """With the default detector. The first frame is at time 0, and the camera's `fps` overrides the file's."""
    calibration = calibration_of(camera)
    detect = Subtraction(calibration, camera.fps)
    boxes = [detect(frame) for frame in frames_of(path)]
    times = np.repeat(np.arange(len(boxes)) / camera.fps, [len(found) for found in boxes])
    return on_floor(camera.id, calibration, times, np.concatenate([np.zeros((0, 4)), *boxes]))
