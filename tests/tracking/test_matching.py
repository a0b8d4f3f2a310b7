from itertools import product

import numpy as np
import pytest

from tracking.matching import marginals


def by_enumeration(weights):
    totals, whole = np.zeros(weights.shape), 0.0
    for choice in product(range(-1, weights.shape[1]), repeat=len(weights)):
        pairs = [(row, column) for row, column in enumerate(choice) if column >= 0]
        if len({column for _, column in pairs}) == len(pairs):
            weight = np.prod([weights[pair] for pair in pairs])
            whole += weight
            for pair in pairs:
                totals[pair] += weight
    return totals / whole


def by_propagation(weights):
    rows, columns = (np.ascontiguousarray(index) for index in np.nonzero(weights))
    result = np.zeros(weights.shape)
    result[rows, columns] = marginals(rows, columns, weights[rows, columns], *weights.shape)
    return result


def test_a_tree_is_exact():
    weights = np.array([[5.0, 2.0, 0.0], [0.0, 7.0, 0.5], [0.0, 0.0, 30.0]])
    assert by_propagation(weights) == pytest.approx(by_enumeration(weights), abs=0.005)


@pytest.mark.parametrize("seed", range(5))
def test_loops_are_close(seed):
    weights = np.random.default_rng(seed).lognormal(0, 1.5, (4, 4))
    assert by_propagation(weights) == pytest.approx(by_enumeration(weights), abs=0.15)
