"""A motion gate: a network need look only where the picture changes and where people are."""

from collections import deque

import cv2
import numpy as np

from ingest.video.files import Image, Levels
from ingest.video.framing import WANTED
from ingest.video.neural import Neural, resized, suppressed
from tracking.observations import Floats

CELL = WANTED / 10  # in the network's pixels, so that the smallest useful adult is ten cells tall and three wide
PATCH = (2, 3)  # cells across and down whose change is averaged: a head and shoulders
FAINTEST = 10.0  # the least change of a patch that counts, in grey levels: above what a key frame brings
NOISE = 7.0  # in a noisy picture it must also be this many times the median change
PLAIN = 22.0  # a change that always counts, since the median is large too when the whole picture changes
LONGEST_GAP = 5.0  # seconds between looks at the whole picture, whatever changes
REMEMBERED = 2.0  # seconds for which the place where someone was found is still looked at
LOOKS = 3  # a network misses someone now and then, so this many looks at one picture are pooled


class MotionGate:
    """Give it every frame of one fixed camera, in order. While nothing changes, it repeats the boxes that it has."""

    def __init__(self, detect: Neural, fps: float) -> None:
        self._detect, self._longest_gap = detect, max(round(LONGEST_GAP * fps), 1)
        self._cells = (max(round(detect.framing.size[0] / CELL), 1), max(round(detect.framing.size[1] / CELL), 1))
        # The picture at the last change, rather than the last frame, so that a slow move adds up.
        self._reference: Levels | None = None
        self._looks: deque[Floats] = deque(maxlen=LOOKS)
        self._recent: deque[Floats] = deque(maxlen=max(round(REMEMBERED * fps), 1))
        self._boxes, self._gap = np.zeros((0, 5)), 1
        self._waited, self._since_whole = 0, self._longest_gap

    def __call__(self, frame: Image) -> Floats:
        coarse = resized(self._detect.cropped(frame), self._cells).astype(np.float32)
        change = (0, 0, *self._cells) if self._reference is None else _change(coarse, self._reference)
        self._waited, self._since_whole, regions = self._waited + 1, self._since_whole + 1, None
        if change:
            self._reference, self._gap = coarse, 1
            self._looks.clear()
            if self._since_whole < self._longest_gap:
                moved = self._detect.in_calibration(np.array([change]) * CELL)
                regions = np.concatenate([moved, *(boxes[:, :4] for boxes in self._recent)])
        elif self._waited >= self._gap:
            # Soon at first, so that someone who was missed as they stopped is not missed for long.
            self._gap = min(2 * self._gap, self._longest_gap)
        else:
            return self._boxes.copy()
        if regions is None:
            self._since_whole = 0
        self._looks.append(self._detect(frame, regions))
        self._boxes, self._waited = suppressed(np.concatenate(self._looks)), 0
        self._recent.append(self._boxes)
        return self._boxes.copy()


def _change(picture: Levels, reference: Levels) -> tuple[int, ...] | None:
    """Left, top, width and height of all that differs."""
    change = cv2.blur(picture - reference, PATCH)
    # Exposure and lamps that flicker move the whole picture's level a little.
    blue, green, red = (np.abs(colour - colour.mean().clip(-FAINTEST, FAINTEST)) for colour in cv2.split(change))
    patches = np.maximum(np.maximum(blue, green), red)
    changed = patches > np.clip(NOISE * np.median(patches[::4, ::4]), FAINTEST, PLAIN)
    return tuple(cv2.boundingRect(changed.astype(np.uint8))) if changed.any() else None
