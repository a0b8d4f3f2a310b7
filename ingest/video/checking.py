"""One look through a camera's detector, for an installer. Nothing of it is kept."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import cv2
import numpy as np

from ingest.video.detecting import detector
from ingest.video.files import Image, as_jpeg
from ingest.video.subtraction import Subtraction
from tracking.calibration import Calibration
from tracking.observations import Floats

# Background subtraction knows nothing of the room at first, and finds only who moves within this time.
WATCH_SECONDS, RATE = 4, 2
_WIDTH = 640  # of the frames that are kept meanwhile


@dataclass(frozen=True)
class Snapshot:
    """`size` is the picture's own, while `boxes` are in the calibration's pixels."""

    jpeg: bytes
    size: tuple[int, int]
    boxes: Floats


class Checker:
    def __init__(self, calibration: Calibration, model: Path | None) -> None:
        """Raises ValueError for a bad model."""
        self._detect = detector(calibration, RATE, model)
        self._small = (_WIDTH, max(round(_WIDTH * calibration.size[1] / calibration.size[0]), 1))
        self.needs_motion = isinstance(self._detect, Subtraction)

    def look(self, frames: Iterator[Image]) -> Snapshot:
        """`frames` come RATE a second. It takes one, or if the detector needs motion a few seconds of them."""
        frame = next(frames)
        if self.needs_motion:
            shrunk = [self._shrink(frame)]
            for frame in islice(frames, RATE * WATCH_SECONDS):
                shrunk.append(self._shrink(frame))
            # Whoever moves is missing from the median, so it stands in for the empty room.
            self._detect(np.median(shrunk, axis=0).astype(np.uint8))
        boxes = self._detect(shrunk[-1] if self.needs_motion else frame)
        return Snapshot(as_jpeg(frame), (frame.shape[1], frame.shape[0]), boxes)

    def _shrink(self, frame: Image) -> Image:
        return np.asarray(cv2.resize(frame, self._small, interpolation=cv2.INTER_AREA), np.uint8)
