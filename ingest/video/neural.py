"""People in a camera's frames, found by a neural network."""

from pathlib import Path

import cv2
import numpy as np

from ingest.video import tiles
from ingest.video.files import Image
from ingest.video.framing import framing
from ingest.video.network import Model
from tracking.calibration import Calibration
from tracking.observations import Floats

LEAST_SCORE = 0.1  # low, because the tracker continues tracks with weak boxes
MOST_OVERLAP = 0.5  # intersection over union, above which the weaker of two boxes is suppressed
PADDING = 114


class Neural:
    """A model that runs only at its own size is shown the picture whole, or if `tiled` in tiles."""

    def __init__(self, calibration: Calibration, path: Path, *, tiled: bool = False) -> None:
        model = Model(path, path.name)
        self.framing = framing(calibration, model.size)
        self.network = model.network(self.framing.input_size)
        if self.network.size != self.framing.input_size:
            (width, height), (across, down) = self.framing.size, self.network.size
            room = (max(across, width), down) if width * down > height * across else (across, max(down, height))
            self.framing = self.framing.within(*(room if tiled else self.network.size))
        self._tiles = tiles.corners(self.framing.size, self.network.size)
        self._whole = calibration.size

    def __call__(self, frame: Image) -> Floats:
        """Rows of left, top, width, height and score, in the calibration's pixels. `frame` is BGR, of any size."""
        (width, height), top = self._whole, self.framing.top
        picture = resized(self.cropped(frame), self.framing.size)
        found = [suppressed(self.network(self._tile(picture, *corner), LEAST_SCORE)) for corner in self._tiles]
        boxes = suppressed(tiles.stitched(found, self._tiles, self.network.size)) if found[1:] else found[0]
        boxes[:, :4] *= np.tile(np.divide((width, height - top), self.framing.size), 2)
        boxes[:, 1] += top
        return boxes

    def cropped(self, frame: Image) -> Image:
        return frame[round(self.framing.top * len(frame) / self._whole[1]) :]

    def _tile(self, picture: Image, left: int, top: int) -> Image:
        width, height = self.network.size
        part = picture[top : top + height, left : left + width]
        below, beside = height - part.shape[0], width - part.shape[1]
        return np.asarray(cv2.copyMakeBorder(part, 0, below, 0, beside, cv2.BORDER_CONSTANT, value=[PADDING] * 3))


def resized(frame: Image, size: tuple[int, int]) -> Image:
    # Averaging is fast only by whole factors, and interpolation skips no pixel once less than a half is left.
    while frame.shape[1] >= 2 * size[0] and frame.shape[0] >= 2 * size[1]:
        frame = np.asarray(cv2.resize(frame, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
    return np.asarray(cv2.resize(frame, size, interpolation=cv2.INTER_LINEAR))


def suppressed(boxes: Floats) -> Floats:
    """Non-maximum suppression."""
    return boxes[list(cv2.dnn.NMSBoxes(boxes[:, :4].tolist(), boxes[:, 4].tolist(), 0.0, MOST_OVERLAP))]
