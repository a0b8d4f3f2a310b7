"""The detector without a model: background subtraction that knows from the calibration how large a person is."""

import cv2
import numpy as np

from ingest.video.background import Background
from ingest.video.blobs import blobs_of, ghosts
from ingest.video.figures import figure_sizes, widest_by_row
from ingest.video.files import Image
from ingest.video.fitting import cover, fit_people
from tracking.calibration import ADULT_HEIGHT, Calibration
from tracking.observations import Floats, Ints

WORKING_WIDTH = 384
JOIN = np.ones((7, 5), np.uint8)
DARK = 8.0  # a picture this dark shows nobody, and would spoil what is known of the room
INSIDE = 0.3  # how far, in its own widths, a figure must be from the side


class Subtraction:
    """Give it every frame of one fixed camera, in order. `picture` and `foreground` are the last one's, shrunk."""

    def __init__(self, calibration: Calibration, fps: float) -> None:
        shrink = max(calibration.size[0] / WORKING_WIDTH, 1.0)
        self._size = (round(calibration.size[0] / shrink), round(calibration.size[1] / shrink))
        self._scale, self._fps = np.array(calibration.size) / self._size, fps
        self._sizes = figure_sizes(calibration, *self._size)
        self._background: Background | None = None
        self._people = np.zeros((0, 3))
        self.picture = np.zeros((*self._size[::-1], 3), np.uint8)
        self.foreground = np.zeros(self._size[::-1], np.uint8)

    def __call__(self, frame: Image) -> Floats:
        """Boxes as rows of left, top, width and height, in the calibration's pixels. `frame` is BGR, of any size."""
        image = self.picture = np.asarray(cv2.resize(frame, self._size, interpolation=cv2.INTER_AREA), np.uint8)
        if image[::8, ::8].mean() < DARK:
            return np.zeros((0, 4))
        background = self._background = self._background or Background(image, self._fps, widest_by_row(self._sizes))
        evidence = background.evidence(image)
        self.foreground = np.asarray(cv2.medianBlur((evidence > 0).astype(np.uint8), 3), np.uint8)
        self._heal(background, image, evidence)
        labels, patches = blobs_of(np.asarray(cv2.dilate(self.foreground, JOIN), np.uint8))
        found = [self._fit(evidence, labels, label, patch) for label, patch in enumerate(patches) if label]
        people = np.concatenate([np.zeros((0, 3)), *found])
        self._people = people = people[people[:, 2] > 0]
        covered, whole = np.zeros(evidence.shape, np.int64), (0, 0, *self._size)
        for person in people:
            cover(covered, whole, self._sizes, person, 1)
        background.learn(image, evidence, np.asarray(cv2.dilate((covered > 0).astype(np.uint8), JOIN), np.uint8))
        return self._boxes(people)

    def _heal(self, background: Background, image: Image, evidence: Floats) -> None:
        """Takes back the traces of people who were in the first frame, and of things that were carried off."""
        gone = ghosts(self.foreground, image, background.colours)
        if gone is not None:
            background.replace(image, evidence, cv2.dilate(gone.astype(np.uint8), np.ones((3, 3), np.uint8)) > 0)
            self.foreground[gone] = 0

    def _fit(self, evidence: Floats, labels: Ints, label: int, patch: Ints) -> Floats:
        left, top, width, height, pixels = patch.tolist()
        bottom, (columns, rows) = top + height, self._size
        _, rise, wide = self._sizes[min(bottom, rows - 1), left + width // 2]
        if not wide or pixels < 0.1 * wide * max(abs(rise), wide):
            return np.zeros((0, 3))
        reach, tall = int(wide) + 1, int(abs(rise)) + 1
        area = (
            max(left - reach, 0),
            max(top - tall // 2, 0),
            min(left + width + reach, columns),
            min(bottom + tall // 2, rows),
        )
        lowest = len(self._sizes) if bottom >= rows else bottom + tall // 3
        feet = (left, top + int(max(-0.3 * rise, 0)), left + width, lowest)
        # A neighbouring patch's pixels are for that patch to explain.
        window = np.s_[area[1] : area[3], area[0] : area[2]]
        own = np.where((labels[window] == label) | (labels[window] == 0), evidence[window], 0.0)
        return fit_people(own, area, feet, self._sizes, self._people)

    def _boxes(self, people: Floats) -> Floats:
        u, v, stature = people.T
        _, rise, wide = (self._sizes[v.astype(int), u.astype(int)] * (stature / ADULT_HEIGHT)[:, None]).T
        boxes = np.column_stack([u + 0.5 - wide / 2, v + 0.5 + rise, wide, -rise]) * np.tile(self._scale, 2)
        # Of someone whom the picture's side cuts, an arm or a leg may be all that shows, and their place is a guess.
        return np.asarray(boxes[np.minimum(u + 0.5, self._size[0] - u - 0.5) >= INSIDE * wide])
