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
STATURES = ((1.72, 0.0), (1.84, 0.015), (1.6, 0.015), (1.38, 0.12), (1.15, 0.16))
STEPS = 30  # places tried along a figure's height
WORTH = 0.2  # the share of its own area that a new figure must explain
WORTH_AGAIN = 0.1  # the same, where someone stood a frame ago
MOST_PEOPLE = 60


@compiled
def _band(sizes: Floats, u: int, v: int, stature: float, band: int) -> tuple[float, float, float, float]:
    """Left, top, right and bottom."""
    grown = stature / ADULT_HEIGHT
    dx, dy, width = sizes[v, u, 0] * grown, sizes[v, u, 1] * grown, sizes[v, u, 2] * grown
    # Seen from above, a person is as deep as they are wide.
    depth = max(0.0, width - 0.4 * abs(dy)) / 2
    top, length = v + 0.5 + min(dy, 0.0) - depth, abs(dy) + 2 * depth
    upper, lower = BANDS[band - 1][0] if band else 0.0, BANDS[band][0]
    rise = (upper + lower) / 2 if dy > 0 else 1 - (upper + lower) / 2
    middle, half = u + 0.5 + dx * rise, width * BANDS[band][1] / 2
    return middle - half, top + upper * length, middle + half, top + lower * length


@compiled
def _within(box: tuple[float, float, float, float], area: Ints) -> tuple[int, int, int, int]:
    """A box in whole pixels of the area."""
    width, height = area[2] - area[0], area[3] - area[1]
    left, right = min(max(round(box[0]) - area[0], 0), width), min(max(round(box[2]) - area[0], 0), width)
    top, bottom = min(max(round(box[1]) - area[1], 0), height), min(max(round(box[3]) - area[1], 0), height)
    return left, top, right, bottom


@compiled
def cover(covered: Ints, area: Ints, sizes: Floats, person: Floats, change: int) -> None:
    """Adds `change` to the pixels of a figure, given as its feet's column and row and its stature."""
    for band in range(len(BANDS)):
        left, top, right, bottom = _within(_band(sizes, int(person[0]), int(person[1]), person[2], band), area)
        for row in range(top, bottom):
            for column in range(left, right):
                covered[row, column] += change


@compiled
def _best(sums: Floats, area: Ints, feet: Ints, sizes: Floats, before: Floats, person: Floats) -> bool:
    """Puts the most rewarding figure with its feet in the box `feet` into `person`, if any pays."""
    best, v = 0.0, feet[1]
    while v < feet[3]:
        u, step = feet[0], 1
        while u < feet[2]:
            tall, wide = abs(sizes[v, u, 1]), sizes[v, u, 2]
            step = max(1, int(max(tall, wide) / STEPS))
            worth = WORTH
            for known in before:
                if abs(known[0] - u) < 0.9 * wide and abs(known[1] - v) < 0.3 * wide:
                    worth = WORTH_AGAIN
            for stature, cost in STATURES:
                total = whole = seen = 0.0
                for band in range(len(BANDS) if wide else 0):
                    box = _band(sizes, u, v, stature, band)
                    left, top, right, bottom = _within(box, area)
                    total += sums[bottom, right] - sums[top, right] - sums[bottom, left] + sums[top, left]
                    whole, seen = whole + (box[2] - box[0]) * (box[3] - box[1]), seen + (right - left) * (bottom - top)
                # Every stature pays an adult's price, or scraps would pass for children.
                price = max(seen, 0.5 * whole) * ((ADULT_HEIGHT / stature) ** 2 * worth + cost)
                if total > price and total - 0.3 * price - cost * seen > best:
                    best = total - 0.3 * price - cost * seen
                    person[0], person[1], person[2] = u, v, stature
                if total < 0.3 * price and not cost and total < -0.3 * seen:
                    break
            u += step
        v += step
    return best > 0.0


@compiled
def _sum_uncovered(sums: Floats, evidence: Floats, covered: Ints, area: Ints) -> None:
    for row in range(covered.shape[0]):
        running = 0.0
        for column in range(covered.shape[1]):
            running += 0.0 if covered[row, column] else evidence[area[1] + row, area[0] + column]
            sums[row + 1, column + 1] = sums[row, column + 1] + running


@compiled
def fit_people(evidence: Floats, area: Ints, feet: Ints, sizes: Floats, before: Floats) -> Floats:
    """Rows of feet column, feet row and stature. `area` and `feet` are boxes: the pixels used, and the places tried."""
    covered = np.zeros((area[3] - area[1], area[2] - area[0]), np.int64)
    sums, people = np.zeros((covered.shape[0] + 1, covered.shape[1] + 1)), np.zeros((MOST_PEOPLE, 3))
    near, count = np.empty(4, np.int64), 0
    while count < MOST_PEOPLE:
        _sum_uncovered(sums, evidence, covered, area)
        if not _best(sums, area, feet, sizes, before, people[count]):
            break
        cover(covered, area, sizes, people[count], 1)
        count += 1
    for _ in range(2 if count > 1 else 0):
        for index in range(count):
            person = people[index]
            if person[2]:
                cover(covered, area, sizes, person, -1)
                _sum_uncovered(sums, evidence, covered, area)
                u, v = int(person[0]), int(person[1])
                reach = int(sizes[v, u, 2]) + 1
                near[0], near[1] = max(u - reach, 0), max(v - reach, 0)
                near[2], near[3] = min(u + reach + 1, sizes.shape[1]), min(v + reach + 1, sizes.shape[0])
                if _best(sums, area, near, sizes, before, person):
                    cover(covered, area, sizes, person, 1)
                else:
                    person[2] = 0.0
    return people[:count]
