"""What one camera saw of people at each tick: coarse colours of the foreground, in memory only."""

import zlib
from pathlib import Path

import numpy as np

from ingest.boxes import on_floor
from ingest.video.figures import SHOULDERS
from ingest.video.files import Image, as_image, frames_of
from ingest.video.subtraction import Subtraction
from tracking.calibration import ADULT_HEIGHT, calibration_of
from tracking.frames import TICK
from tracking.layout import Camera
from tracking.observations import Floats

LEVELS = 6  # of each of blue, green and red
COLOURS = LEVELS**3


class Footage:
    def __init__(self, path: Path, camera: Camera) -> None:
        self._calibration = calibration_of(camera)
        detect = Subtraction(self._calibration, camera.fps)
        self._shape = detect.foreground.shape
        self._ticks: dict[int, tuple[bytes, Floats]] = {}
        for number, frame in enumerate(frames_of(path)):
            boxes = detect(as_image(frame))
            # The ticks to which this frame is the nearest.
            ticks = range(*(int(np.ceil((number + side) / camera.fps / TICK)) for side in (-0.5, 0.5)))
            if ticks and len(boxes):
                seen = on_floor(camera.id, self._calibration, np.zeros(len(boxes)), boxes)
                blue, green, red = (detect.picture // (256 // LEVELS + 1)).transpose(2, 0, 1)
                colours = (1 + blue + LEVELS * (green + LEVELS * red)) * detect.foreground
                kept = zlib.compress(colours.tobytes(), 1), np.column_stack([seen.x, seen.y])
                self._ticks |= dict.fromkeys(ticks, kept)

    def at(self, time: float) -> tuple[Image, Floats]:
        """Each pixel's colour from 1 to COLOURS, or 0 for the background; and where on the floor people stood."""
        if (kept := self._ticks.get(round(time / TICK))) is None:
            return np.zeros(self._shape, np.uint8), np.zeros((0, 2))
        return np.frombuffer(zlib.decompress(kept[0]), np.uint8).reshape(self._shape).copy(), kept[1]

    def boxes(self, floor: Floats, height: float) -> Floats:
        """Left, top, right and bottom of a person of this height at each place, in `at`'s pixels. NaN out of view."""
        project = self._calibration.to_pixels
        feet, crown = project(floor), project(floor, height)
        wide = self._calibration.pixels_across(floor, height / 2) * 0.8 * SHOULDERS * height / ADULT_HEIGHT
        half = np.column_stack([wide, np.maximum(np.abs(feet - crown)[:, 1], wide)]) / 2
        middle, size = (feet + crown) / 2, np.array(self._calibration.size)
        middle[~((middle >= 0) & (middle < size)).all(axis=1)] = np.nan
        return np.hstack([middle - half, middle + half]) * np.tile(self._shape[::-1] / size, 2)
