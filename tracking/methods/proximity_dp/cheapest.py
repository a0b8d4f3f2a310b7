"""The paper's equation 5: the globally cheapest path through a grid of costs."""

from collections.abc import Callable

import numpy as np
from scipy.ndimage import minimum_filter

from tracking.observations import Floats, Ints


def cheapest_path(cost: Callable[[int], Floats], steps: int, stride: int, cells_kept: int = 10_000_000) -> Ints:
    """The (steps, 2) cells of the path, which moves at most `stride` cells along each axis in a step.

    When the totals of all steps would exceed `cells_kept`, only those at the start of each block are kept, and a block
    is computed again as the path is traced back through it. The result is the same.
    """

    def block_from(first: int, total: Floats) -> list[Floats]:
        totals = [total]
        for step in range(first + 1, min(first + length + 1, steps)):
            totals.append(cost(step) + minimum_filter(totals[-1], 2 * stride + 1, mode="nearest"))
        return totals

    totals, starts = [cost(0)], []
    length = max(1, cells_kept // totals[0].size)
    for first in range(0, steps, length):
        starts.append((first, totals[-1]))
        totals = block_from(*starts[-1])
    path = [np.array(np.unravel_index(totals[-1].argmin(), totals[-1].shape))]
    while starts:
        for total in reversed(totals[:-1]):
            (x0, y0), (x1, y1) = np.maximum(path[-1] - stride, 0), path[-1] + stride + 1
            # Among equal totals, as where nobody is seen, the shortest move wins.
            x, y = np.nonzero(total[x0:x1, y0:y1] == total[x0:x1, y0:y1].min())
            ties = np.column_stack([x + x0, y + y0])
            path.append(ties[np.abs(ties - path[-1]).sum(axis=1).argmin()])
        starts.pop()
        totals = block_from(*starts[-1]) if starts else []
    return np.array(path[::-1])
