"""Connected patches of foreground."""

import cv2
import numpy as np

from ingest.video.files import Image, Levels
from tracking.compiled import compiled
from tracking.observations import Flags, Floats, Ints

SPECK = 12  # pixels
GONE = 0.75  # a ghost's outline is at most this strong in the picture, against the background


def blobs_of(mask: Image) -> tuple[Ints, Ints]:
    """Each pixel's label, and each label's left, top, width, height and number of pixels. Label 0 is the rest."""
    count, labels = cv2.connectedComponents(mask)
    return np.asarray(labels), _extents(np.asarray(labels), count)


def ghosts(foreground: Image, image: Image, room: Levels) -> Flags | None:
    """The pixels of blobs whose outline is in the background and not in the picture: someone stood there, and left."""
    labels, blobs = blobs_of(foreground)
    outline = np.asarray(cv2.morphologyEx(foreground, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)))
    now, then = _outlines(labels, len(blobs), np.flatnonzero(outline > 0), image, room)
    gone = (blobs[:, 4] >= SPECK) & (now < GONE * then)
    return gone.take(labels) if gone.any() else None


@compiled
def _outlines(labels: Ints, count: int, pixels: Ints, image: Image, room: Levels) -> Floats:
    """The contrast along each label's outline: a row for the picture, and a row for the background."""
    sums = np.zeros((2, count))
    for pixel in pixels:
        row, column = divmod(pixel, labels.shape[1])
        label, now, then = 0, 0.0, 0.0
        for channel in range(3):
            low, high, room_low, room_high = np.inf, -np.inf, np.inf, -np.inf
            for v in range(max(row - 1, 0), min(row + 2, labels.shape[0])):
                for u in range(max(column - 1, 0), min(column + 2, labels.shape[1])):
                    label = max(label, labels[v, u])
                    low, high = min(low, image[v, u, channel]), max(high, image[v, u, channel])
                    room_low, room_high = min(room_low, room[v, u, channel]), max(room_high, room[v, u, channel])
            now, then = max(now, high - low), max(then, room_high - room_low)
        sums[0, label] += now
        sums[1, label] += then
    return sums


@compiled
def _extents(labels: Ints, count: int) -> Ints:
    """Several times quicker than OpenCV's own, which also visits every pixel of the background."""
    found = np.zeros((count, 5), np.int64)
    for row in range(labels.shape[0]):
        for column in range(labels.shape[1]):
            label = labels[row, column]
            if label:
                if found[label, 4] == 0:
                    found[label, 0], found[label, 1] = column, row
                found[label, 0], found[label, 2] = min(found[label, 0], column), max(found[label, 2], column + 1)
                found[label, 3], found[label, 4] = row + 1 - found[label, 1], found[label, 4] + 1
    for label in range(count):
        found[label, 2] -= found[label, 0]
    return found
