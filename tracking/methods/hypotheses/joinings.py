"""Every way of joining the fragments into people: the paper's track-linking hypotheses, as rows of one array."""

from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import linear_sum_assignment

from tracking.observations import Flags, Floats, Ints

NONE = -1


@dataclass(frozen=True, eq=False)
class Chains:
    """The distinct runs of joined fragments. Chain c is chain `parent[c]`, or NONE, and then fragment `last[c]`.

    `whole[f, h]` is the chain that ends for good with fragment f in hypothesis h, or NONE when f has a successor there.
    """

    parent: Ints
    last: Ints
    whole: Ints

    def fragments(self, chain: int) -> list[int]:
        run = []
        while chain != NONE:
            run.append(int(self.last[chain]))
            chain = self.parent[chain]
        return run[::-1]

    def ending_with(self, fragment: int) -> slice:
        return slice(*self.last.searchsorted([fragment, fragment + 1]))


@dataclass(eq=False)
class Joinings:
    """`before[f, h]` is the fragment that precedes f in hypothesis h, or NONE. Fragments are in order of their start.

    `merit` is each hypothesis's latest score, which decides who stays when there are too many.
    """

    before: Ints = field(default_factory=lambda: np.zeros((0, 1), np.int16))
    merit: Floats = field(default_factory=lambda: np.zeros(1))

    def add(self, links: dict[int, float], limit: int) -> None:
        """A new fragment starts a person or, in each hypothesis where it is still free, follows one of `links`."""
        parents = [np.arange(len(self.merit)), *(np.flatnonzero((self.before != f).all(axis=0)) for f in links)]
        sizes = [len(rows) for rows in parents]
        parent, before = np.concatenate(parents), np.repeat([NONE, *links], sizes)
        merit = self.merit[parent] + np.repeat([0.0, *links.values()], sizes)
        kept = np.argsort(-merit, kind="stable")[:limit]
        self.before = np.vstack([self.before.take(parent[kept], axis=1), before[kept].astype(np.int16)])
        self.merit = merit[kept]

    def cut(self, earlier: int, later: int) -> None:
        self.before[later, self.before[later] == earlier] = NONE
        self._merge_twins()

    def keep(self, fragments: Flags) -> None:
        renumbered = np.append(np.where(fragments, fragments.cumsum() - 1, NONE), NONE).astype(np.int16)
        self.before = renumbered.take(self.before[fragments])
        self._merge_twins()

    def chains(self) -> Chains:
        fragments, hypotheses = self.before.shape
        chain = np.full((fragments + 1, hypotheses), NONE, np.int32)
        whole, columns, parents, count = chain.copy(), np.arange(hypotheses), [np.zeros(0, np.int64)], 0
        for fragment, before in enumerate(self.before):
            cells = before.astype(np.int64) * hypotheses + columns
            parent = chain.take(cells) + 1
            used = np.bincount(parent) > 0
            chain[fragment] = whole[fragment] = (count - 1 + used.cumsum()).take(parent)
            whole.put(cells, NONE)
            parents.append(np.flatnonzero(used) - 1)
            count += len(parents[-1])
        last = np.repeat(np.arange(fragments), [len(run) for run in parents[1:]])
        return Chains(np.concatenate(parents), last, whole[:-1])

    def choose(self, chains: Chains, likelihood: Ints, links: Floats) -> list[tuple[int, int]]:
        """The best hypothesis, as its chains and the tag that bipartite matching gives each, or NONE.

        `likelihood` is [chain, tag] and `links` each chain's own merit. Letting every tag have its favourite chain
        bounds a hypothesis's score, so the matching is solved only for those that could still win.
        """
        likelihood, links = np.vstack([likelihood, np.zeros(likelihood.shape[1], np.int64)]), np.append(links, 0)
        by_tag = np.ascontiguousarray(likelihood.T, np.int32)
        favourite, prior = np.zeros((len(by_tag), len(self.merit)), np.int32), np.zeros(len(self.merit))
        for fragment, whole in enumerate(chains.whole):
            whole = whole.astype(np.int64)
            prior += links.take(whole)
            for tag in np.flatnonzero(by_tag[:, chains.ending_with(fragment)].any(axis=1)):
                np.maximum(favourite[tag], by_tag[tag].take(whole), out=favourite[tag])
        self.merit = prior + favourite.sum(axis=0)
        best, winner = -np.inf, []
        for hypothesis in np.argsort(-self.merit, kind="stable"):
            if self.merit[hypothesis] <= best:
                break
            people = chains.whole[:, hypothesis][chains.whole[:, hypothesis] != NONE]
            weights = likelihood[people]
            rows, tags = linear_sum_assignment(weights, maximize=True)
            self.merit[hypothesis] = score = prior[hypothesis] + weights[rows, tags].sum()
            if score > best:
                given = np.full(len(people), NONE)
                given[rows] = np.where(weights[rows, tags] > 0, tags, NONE)
                best, winner = score, list(zip(people.tolist(), given.tolist(), strict=True))
        return winner

    def _merge_twins(self) -> None:
        order = np.argsort(-self.merit, kind="stable")
        fingerprint = np.zeros(len(order), np.int64)
        for before in self.before:
            fingerprint = fingerprint * 1_000_003 + before
        kept = order[np.sort(np.unique(fingerprint[order], return_index=True)[1])]
        self.before, self.merit = self.before.take(kept, axis=1), self.merit[kept]
