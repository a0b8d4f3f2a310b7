"""The best hypothesis by bipartite matching of tags to chains, without solving a matching for each of them.

Put any prices on the tags: no matching is worth more than all the prices plus what each chain would gain from its best
bargain. That bound is one sum over a hypothesis's chains, and with the prices that clear one solved matching it rules
out most of the others. The winner is the one that solving them all would find.
"""

import numpy as np
from scipy.optimize import linear_sum_assignment

from tracking.methods.hypotheses.joinings import NONE, Chains
from tracking.observations import Floats, Ints


def choose(chains: Chains, likelihood: Ints, links: Ints, first: int) -> tuple[list[tuple[int, int]], Floats]:
    """The winner's chains, each with its tag or NONE, and an upper bound on every hypothesis's score.

    `likelihood` is [chain, tag], `links` is each chain's own merit, and `first` the hypothesis to try first.
    """
    bound = np.full(chains.whole.shape[1], np.inf)
    best, winner, hypothesis = -np.inf, [], first
    rivals, whole = np.arange(len(bound)), chains.whole
    while True:
        people = chains.whole[:, hypothesis][chains.whole[:, hypothesis] != NONE]
        weights = likelihood[people]
        rows, tags = linear_sum_assignment(weights, maximize=True)
        bound[hypothesis] = score = links[people].sum() + weights[rows, tags].sum()
        if score > best:
            given = np.full(len(people), NONE)
            given[rows] = np.where(weights[rows, tags] > 0, tags, NONE)
            best, winner = score, list(zip(people.tolist(), given.tolist(), strict=True))
        prices = _clearing_prices(weights, rows, tags)
        worth = np.append(links + (likelihood - prices).max(axis=1, initial=0), 0)
        bound[rivals] = np.minimum(bound[rivals], prices.sum() + worth.take(whole).sum(axis=0))
        open_still = bound[rivals] > best
        rivals, whole = rivals[open_still], whole.compress(open_still, axis=1)
        if not len(rivals):
            return winner, bound
        hypothesis = rivals[bound[rivals].argmax()]


def _clearing_prices(weights: Ints, rows: Ints, tags: Ints) -> Floats:
    """Midway between the lowest and the highest prices at which every chain is content with its match."""
    highest = np.zeros(weights.shape[1])
    highest[tags] = weights[rows, tags] - _lowest_prices(weights.T, tags, rows)[rows]
    return (_lowest_prices(weights, rows, tags) + highest) / 2


def _lowest_prices(weights: Ints, buyers: Ints, goods: Ints) -> Ints:
    prices, surplus = np.zeros(weights.shape[1], np.int64), np.zeros((len(weights), 1), np.int64)
    while True:
        surplus[buyers, 0] = weights[buyers, goods] - prices[goods]
        if np.array_equal(prices, prices := (weights - surplus).max(axis=0, initial=0)):
            return prices
