"""A motion gate: a network need not look again at a picture that has not changed."""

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
LONGEST_GAP = 5.0  # seconds between looks at an unchanged picture
LOOKS = 3  # a network misses someone now and then, so this many looks at one picture are pooled


class MotionGate:
    """Give it every frame of one fixed camera, in order. While nothing changes, it repeats the boxes that it has."""

    def __init__(self, detect: Neural, fps: float) -> None:
        self._detect, self._longest_gap = detect, max(round(LONGEST_GAP * fps), 1)
        self._cells = (max(round(detect.framing.size[0] / CELL), 1), max(round(detect.framing.size[1] / CELL), 1))
        # The picture at the last change, rather than the last frame, so that a slow move adds up.
        self._reference: Levels | None = None
        self._looks: deque[Floats] = deque(maxlen=LOOKS)
        self._boxes, self._gap, self._waited = np.zeros((0, 5)), 1, 0

    def __call__(self, frame: Image) -> Floats:
        coarse = resized(self._detect.cropped(frame), self._cells).astype(np.float32)
        self._waited += 1
        if self._reference is None or _differs(coarse, self._reference):
            self._reference, self._gap = coarse, 1
            self._looks.clear()
        elif self._waited >= self._gap:
            # Soon at first, so that someone who was missed as they stopped is not missed for long.
            self._gap = min(2 * self._gap, self._longest_gap)
        else:
            return self._boxes.copy()
        self._looks.append(self._detect(frame))
        self._boxes, self._waited = suppressed(np.concatenate(self._looks)), 0
        return self._boxes.copy()


def _differs(picture: Levels, reference: Levels) -> bool:
    change = cv2.blur(picture - reference, PATCH)
    # Exposure and lamps that flicker move the whole picture's level a little.
    blue, green, red = (np.abs(colour - colour.mean().clip(-FAINTEST, FAINTEST)) for colour in cv2.split(change))
    patches = np.maximum(np.maximum(blue, green), red)
    return bool(patches.max() > np.clip(NOISE * np.median(patches[::4, ::4]), FAINTEST, PLAIN))
