"""Explains a patch of foreground by the fewest person-shaped figures.

Each pixel has a log-likelihood ratio for being part of a person. A figure scores the sum over its silhouette, and a
pixel counts once. Figures are added while they pay for themselves, and each is then refitted given the others. So
two people who merge into one blob come out as two, each with their own feet.
"""

import numpy as np

from tracking.calibration import ADULT_HEIGHT
from tracking.compiled import compiled
from tracking.observations import Floats, Ints

# A silhouette from the crown down: where each band ends, as a share of the height, and its share of the width.
BANDS = ((0.14, 0.42), (0.32, 0.92), (0.55, 1.0), (0.78, 0.78), (1.0, 0.72))
# Statures in metres, and what each costs as a share of its area: a blob that either fits is an adult's.
STATURES = ((1.72, 0.0), (1.2, 0.15), (1.84, 0.015), (1.6, 0.015), (1.4, 0.12))
ROUGH_STEPS, FINE_STEPS = 12.0, 36.0  # places tried along a figure's height
WORTH = 0.2  # the share of its own area that a new figure must explain
WORTH_AGAIN = 0.1  # the same, where someone stood a frame ago
MOST_PEOPLE = 60

Size = tuple[float, float, float]
Box = tuple[float, float, float, float]
Pixels = tuple[int, int, int, int]


@compiled
def _band(u: int, v: int, size: Size, stature: float, band: int) -> Box:
    """Left, top, right and bottom. `size` is an adult's at these feet."""
    grown = stature / ADULT_HEIGHT
    dx, dy, width = size[0] * grown, size[1] * grown, size[2] * grown
    # Seen from above, a person is as deep as they are wide.
    depth = max(0.0, width - 0.4 * abs(dy)) / 2
    top, length = v + 0.5 + min(dy, 0.0) - depth, abs(dy) + 2 * depth
    upper, lower = BANDS[band - 1][0] if band else 0.0, BANDS[band][0]
    rise = (upper + lower) / 2 if dy > 0 else 1 - (upper + lower) / 2
    middle, half = u + 0.5 + dx * rise, width * BANDS[band][1] / 2
    return middle - half, top + upper * length, middle + half, top + lower * length


@compiled
def _within(box: Box, area: Pixels) -> Pixels:
    """A box in whole pixels of the area."""
    width, height, x, y = area[2] - area[0], area[3] - area[1], area[0] - 0.5, area[1] - 0.5
    left, right = min(max(int(box[0] - x), 0), width), min(max(int(box[2] - x), 0), width)
    top, bottom = min(max(int(box[1] - y), 0), height), min(max(int(box[3] - y), 0), height)
    return left, top, right, bottom


@compiled
def cover(covered: Ints, area: Pixels, sizes: Floats, person: Floats, change: int) -> None:
    """Adds `change` to the pixels of a figure, given as its feet's column and row and its stature."""
    u, v = int(person[0]), int(person[1])
    for band in range(len(BANDS)):
        size = (sizes[v, u, 0], sizes[v, u, 1], sizes[v, u, 2])
        left, top, right, bottom = _within(_band(u, v, size, person[2], band), area)
        for row in range(top, bottom):
            for column in range(left, right):
                covered[row, column] += change


@compiled
def _best(sums: Floats, area: Pixels, feet: Pixels, sizes: Floats, worth: float, steps: float, person: Floats) -> bool:
    """Puts the most rewarding figure with its feet in the box `feet` into `person`, if any pays."""
    best, v = 0.0, max(feet[1], 0)
    while v < min(feet[3], sizes.shape[0]):
        u, step = max(feet[0], 0), 1
        while u < min(feet[2], sizes.shape[1]):
            size = (sizes[v, u, 0], sizes[v, u, 1], sizes[v, u, 2])
            step = max(1, int(max(abs(size[1]), size[2]) / steps))
            for choice in range(0 if size[2] == 0 else 2 if steps == ROUGH_STEPS else len(STATURES)):
                stature, cost = STATURES[choice]
                total = whole = seen = 0.0
                for band in range(len(BANDS)):
                    box = _band(u, v, size, stature, band)
                    left, top, right, bottom = _within(box, area)
                    total += sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
                    whole, seen = whole + (box[2] - box[0]) * (box[3] - box[1]), seen + (right - left) * (bottom - top)
                # Every stature pays an adult's price, or scraps would pass for children.
                price = max(seen, 0.5 * whole) * ((ADULT_HEIGHT / stature) ** 2 * worth + cost)
                reward = total - 0.3 * price - cost * seen
                if total > price and reward > best:
                    best, person[0], person[1], person[2] = reward, u, v, stature
            u += step
        v += step
    return best > 0.0


@compiled
def _refit(sums: Floats, area: Pixels, sizes: Floats, before: Floats, person: Floats) -> bool:
    u, v, worth = int(person[0]), int(person[1]), WORTH
    wide = sizes[v, u, 2]
    for known in before:
        if abs(known[0] - u) < 0.9 * wide and abs(known[1] - v) < 0.4 * wide:
            worth = WORTH_AGAIN
    across, along = int(0.3 * wide) + 1, int(0.45 * wide) + 1
    return _best(sums, area, (u - across, v - along, u + across + 1, v + along + 1), sizes, worth, FINE_STEPS, person)


@compiled
def _sum_uncovered(sums: Floats, evidence: Floats, covered: Ints) -> None:
    for row in range(covered.shape[0]):
        running = 0.0
        for column in range(covered.shape[1]):
            running += 0.0 if covered[row, column] else evidence[row, column]
            sums[row + 1, column + 1] = sums[row, column + 1] + running


@compiled
def fit_people(evidence: Floats, area: Pixels, feet: Pixels, sizes: Floats, before: Floats) -> Floats:
    """Rows of feet column, feet row and stature, or 0 for a figure that was taken back.

    `evidence` covers the box `area`. `feet` is the box of places tried, and `before` the last frame's figures.
    """
    covered = np.zeros((area[3] - area[1], area[2] - area[0]), np.int64)
    sums, people = np.zeros((covered.shape[0] + 1, covered.shape[1] + 1)), np.zeros((MOST_PEOPLE, 3))
    count = 0
    while count < MOST_PEOPLE:
        person = people[count]
        _sum_uncovered(sums, evidence, covered)
        if not (
            _best(sums, area, feet, sizes, WORTH_AGAIN / 2, ROUGH_STEPS, person)
            and _refit(sums, area, sizes, before, person)
        ):
            break
        cover(covered, area, sizes, person, 1)
        count += 1
    for _ in range(2 if count > 1 else 0):
        for person in people[:count]:
            if person[2]:
                cover(covered, area, sizes, person, -1)
                _sum_uncovered(sums, evidence, covered)
                if _refit(sums, area, sizes, before, person):
                    cover(covered, area, sizes, person, 1)
                else:
                    person[2] = 0.0
    return people[:count]
