"""A picture that is longer than a network's input, as one row or one column of overlapping tiles."""

import numpy as np

from tracking.observations import Floats

LEAST_OVERLAP = 0.2  # of a tile
EDGE = 4.0  # a box this near a tile's edge, in pixels, may have been cut by it
_SAME = 0.6  # the share of a cut box, within the overlap, that the next tile's box of that person covers


def corners(picture: tuple[int, int], tile: tuple[int, int]) -> list[tuple[int, int]]:
    """Each tile's left and top."""
    lefts, tops = (
        np.linspace(0, max(whole - side, 0), 1 + int(np.ceil(max(whole - side, 0) / (side * (1 - LEAST_OVERLAP)))))
        for whole, side in zip(picture, tile, strict=True)
    )
    return [(round(left), round(top)) for top in tops for left in lefts]


def stitched(found: list[Floats], places: list[tuple[int, int]], tile: tuple[int, int]) -> Floats:
    """Each tile's boxes in the whole picture's pixels. A box that a seam cuts is joined to the next tile's."""
    boxes = [rows + np.array([*place, 0, 0, 0]) for rows, place in zip(found, places, strict=True)]
    for index in range(1, len(boxes)):
        axis = int(places[index][1] != places[index - 1][1])
        overlap = places[index][axis], places[index - 1][axis] + tile[axis]
        boxes[index - 1] = _join(boxes[index - 1], boxes[index], axis, overlap)
    return np.concatenate(boxes)


def _join(before: Floats, after: Floats, axis: int, overlap: tuple[int, int]) -> Floats:
    """Grows the boxes of `after` in place, and gives those of `before` that are not now part of one."""
    if not len(before) or not len(after):
        return before
    first, second = (np.hstack([rows[:, :2], rows[:, :2] + rows[:, 2:4]]) for rows in (before, after))
    cut = (first[:, None, 2 + axis] > overlap[1] - EDGE) | (second[:, axis] < overlap[0] + EDGE)
    # Within the overlap both tiles saw the same, so one person's two boxes agree there.
    a, b = first.copy(), second.copy()
    a[:, axis::2], b[:, axis::2] = np.clip(a[:, axis::2], *overlap), np.clip(b[:, axis::2], *overlap)
    shared = np.clip(np.minimum(a[:, None, 2:], b[:, 2:]) - np.maximum(a[:, None, :2], b[:, :2]), 0, None).prod(axis=2)
    larger = np.maximum((a[:, 2:] - a[:, :2]).prod(axis=1)[:, None], (b[:, 2:] - b[:, :2]).prod(axis=1))
    agreement = cut * shared / np.maximum(larger, 1.0)
    joined = agreement.max(axis=1) > _SAME
    for one, other in zip(np.flatnonzero(joined), agreement.argmax(axis=1)[joined], strict=True):
        low, high = np.minimum(first[one, :2], second[other, :2]), np.maximum(first[one, 2:], second[other, 2:])
        after[other] = *low, *(high - low), max(before[one, 4], after[other, 4])
    return before[~joined]
