"""People in a camera's frames, found by a neural network."""

from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np

from ingest.video import tiles
from ingest.video.files import Image
from ingest.video.framing import GRID, framing
from ingest.video.network import Model
from tracking.calibration import Calibration
from tracking.observations import Floats

LEAST_SCORE = 0.1  # low, because the tracker continues tracks with weak boxes
MOST_OVERLAP = 0.5  # intersection over union, above which the weaker of two boxes is suppressed
MARGIN = 64  # pixels round a region that the network is shown too; with less, it takes more things for people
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
        (width, self._height), top = calibration.size, self.framing.top
        self._scale = np.tile(np.divide((width, self._height - top), self.framing.size), 2)
        self._origin = np.array([0, top, 0, 0])

    def __call__(self, frame: Image, regions: Floats | None = None) -> Floats:
        """Rows of left, top, width, height and score, in the calibration's pixels. `frame` is BGR, of any size.

        `regions` are rows of that kind too. If they are given, it may look only round them.
        """
        picture = resized(self.cropped(frame), self.framing.size)
        boxes = None
        if regions is not None and self.network.takes_any_size:
            boxes = self._around(picture, (regions[:, :4] - self._origin) / self._scale)
        if boxes is None:
            found = [self._look(picture, corner, self.network.size) for corner in self._tiles]
            boxes = suppressed(tiles.stitched(found, self._tiles, self.network.size)) if found[1:] else found[0]
        return np.column_stack([self.in_calibration(boxes[:, :4]), boxes[:, 4]])

    def in_calibration(self, boxes: Floats) -> Floats:
        """From left, top, width and height in the pixels of `framing`."""
        return np.asarray(boxes * self._scale + self._origin)

    def cropped(self, frame: Image) -> Image:
        return frame[round(self.framing.top * len(frame) / self._height) :]

    def _around(self, picture: Image, regions: Floats) -> Floats | None:
        """None if someone reaches beyond the part that was looked at."""
        whole = np.array(self.network.size)
        low = np.clip((regions[:, :2].min(axis=0) - MARGIN) // GRID * GRID, 0, whole - GRID).astype(int)
        high = np.ceil(((regions[:, :2] + regions[:, 2:]).max(axis=0) + MARGIN) / GRID) * GRID
        high = np.clip(high, low + GRID, whole).astype(int)
        boxes = self._look(picture, low.tolist(), (high - low).tolist())
        boxes[:, :2] += low
        cut_low = (boxes[:, :2] < low + tiles.EDGE) & (low > 0)
        cut_high = (boxes[:, :2] + boxes[:, 2:4] > high - tiles.EDGE) & (high < whole)
        return None if (cut_low | cut_high).any() else boxes

    def _look(self, picture: Image, corner: Sequence[int], size: Sequence[int]) -> Floats:
        (left, top), (width, height) = corner, size
        part = picture[top : top + height, left : left + width]
        below, beside = height - part.shape[0], width - part.shape[1]
        padded = cv2.copyMakeBorder(part, 0, below, 0, beside, cv2.BORDER_CONSTANT, value=[PADDING] * 3)
        return suppressed(self.network(np.asarray(padded), LEAST_SCORE))


def resized(frame: Image, size: tuple[int, int]) -> Image:
    # Averaging is fast only by whole factors, and interpolation skips no pixel once less than a half is left.
    while frame.shape[1] >= 2 * size[0] and frame.shape[0] >= 2 * size[1]:
        frame = np.asarray(cv2.resize(frame, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
    return np.asarray(cv2.resize(frame, size, interpolation=cv2.INTER_LINEAR))


def suppressed(boxes: Floats) -> Floats:
    """Non-maximum suppression."""
    return boxes[list(cv2.dnn.NMSBoxes(boxes[:, :4].tolist(), boxes[:, 4].tolist(), 0.0, MOST_OVERLAP))]
