"""One-to-one matching under doubt."""

import numpy as np

from tracking.compiled import compiled
from tracking.observations import Floats, Ints

ROUNDS = 8
SETTLED = 1e-2


@compiled
def marginals(rows: Ints, columns: Ints, weights: Floats, row_count: int, column_count: int) -> Floats:
    """The chance that each pair (rows[e], columns[e]) is matched, where staying single has weight 1.

    Belief propagation, after Williams and Lau, "Approximate evaluation of marginal association probabilities with
    belief propagation". It is exact on a tree, and somewhat too sure on a short loop.
    """
    count = len(weights)
    granted, claimed = np.ones(count), np.empty(count)
    row_total, column_total = np.empty(row_count), np.empty(column_count)
    change = 1.0
    for turn in range(ROUNDS + 1):
        row_total[:] = 0.0
        for e in range(count):
            row_total[rows[e]] += weights[e] * granted[e]
        if change < SETTLED or turn == ROUNDS:
            break
        column_total[:] = 0.0
        for e in range(count):
            claimed[e] = weights[e] / (1.0 + max(row_total[rows[e]] - weights[e] * granted[e], 0.0))
            column_total[columns[e]] += claimed[e]
        change = 0.0
        for e in range(count):
            grant = 1.0 / (1.0 + max(column_total[columns[e]] - claimed[e], 0.0))
            change = max(change, abs(grant - granted[e]) * weights[e] / (1.0 + row_total[rows[e]]))
            granted[e] = grant
    for e in range(count):
        claimed[e] = weights[e] * granted[e] / (1.0 + row_total[rows[e]])
    return claimed
