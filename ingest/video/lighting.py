"""Tells light from people: light scales the room's own pattern, while a body draws edges over it.

`limits` is each pixel's least difference that counts, and `widths` the widest that a person can be in each row.
"""

import numpy as np

from ingest.video.files import Image, Levels
from tracking.compiled import compiled
from tracking.observations import Flags, Floats

# A smooth stretch of this many times a person's width is light: with a sharp end, and with none.
WIDE, WIDE_IF_SOFT = 1.4, 0.5
# Below this share of the room's brightness, a stretch counts for less: it may be a row of black coats.
BLACK, BLACK_COUNTS = 0.4, 0.3
LIFT = 4.0  # grey levels added before a ratio is taken, so that black has one
SHARP = 2.0  # times the limit
_SAME, _SMOOTH, _EDGE, _LIT = range(4)


@compiled
def relit(image: Image, room: Levels, changed: Flags, suspect: Flags, limits: Levels, widths: Floats) -> Flags:
    """The changed pixels that show the room in another light. A patch must begin among the `suspect` ones."""
    rows, columns = changed.shape
    kinds = np.zeros((rows, columns), np.uint8)
    for row in range(rows):
        for column in range(columns):
            if changed[row, column]:
                across = _step(image, room, row, max(column - 1, 0), row, min(column + 1, columns - 1))
                down = _step(image, room, max(row - 1, 0), column, min(row + 1, rows - 1), column)
                kinds[row, column] = _EDGE if max(across, down) > limits[row, column] else _SMOOTH
    for row in range(rows):
        start, length = 0, 0.0
        for column in range(columns + 1):
            if column < columns and kinds[row, column] == _SMOOTH:
                if suspect[row, column]:
                    length += 1.0 if image[row, column, 1] > BLACK * room[row, column, 1] else BLACK_COUNTS
                continue
            if length > 4:
                soft = start > 0 and column < columns and kinds[row, column] == kinds[row, start - 1] == _SAME
                if length > widths[row] * (WIDE_IF_SOFT if soft else WIDE):
                    _spread(kinds, row, start)
            start, length = column + 1, 0.0
    return kinds == _LIT


@compiled
def outlined(image: Image, room: Levels, changed: Flags, limits: Levels, widths: Floats) -> Flags:
    """The changed pixels between two sharp edges that are a body's width apart, or less."""
    rows, columns = changed.shape
    found = np.zeros((rows, columns), np.bool_)
    for row in range(rows):
        start = 0
        for column in range(columns):
            if not changed[row, column]:
                if start > 0 and 1 < column - start < widths[row]:
                    left = _step(image, room, row, start - 1, row, start + 1)
                    right = _step(image, room, row, column - 2, row, column)
                    for inside in range(start, column):
                        found[row, inside] = min(left, right) > SHARP * limits[row, start]
                start = column + 1
    return found


@compiled
def _step(image: Image, room: Levels, row: int, column: int, row2: int, column2: int) -> float:
    """By how many grey levels two pixels fail to be the room under one light."""
    total = 0.0
    for channel in range(3):
        now, then = image[row, column, channel] + LIFT, room[row, column, channel] + LIFT
        now2, then2 = image[row2, column2, channel] + LIFT, room[row2, column2, channel] + LIFT
        total += ((now * then2 - now2 * then) * 2 / (then + then2)) ** 2
    return float(np.sqrt(total / 3))


@compiled
def _spread(kinds: Image, row: int, column: int) -> None:
    waiting = [(row, column)]
    while waiting:
        row, column = waiting.pop()
        if 0 <= row < kinds.shape[0] and 0 <= column < kinds.shape[1] and kinds[row, column] == _SMOOTH:
            kinds[row, column] = _LIT
            for neighbour in ((row - 1, column), (row + 1, column), (row, column - 1), (row, column + 1)):
                waiting.append(neighbour)
