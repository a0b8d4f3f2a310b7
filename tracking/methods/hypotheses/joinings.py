"""Every way of joining the fragments into people: the paper's track-linking hypotheses, as rows of one array."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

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

    def summed(self, own: Ints) -> Ints:
        """For each chain, the sum of `own` over itself and all the chains that it grew from."""
        total, rows, earlier = own.copy(), np.arange(len(own)), self.parent
        while len(rows := rows[earlier != NONE]):
            earlier = earlier[earlier != NONE]
            total[rows] += own[earlier]
            earlier = self.parent[earlier]
        return total

    def last_links(self) -> tuple[list[tuple[int, int]], Ints]:
        """The distinct (fragment before or NONE, last fragment) pairs, and which of them each chain ends with."""
        before = np.where(self.parent == NONE, NONE, self.last[self.parent])
        pairs: dict[tuple[int, int], int] = {}
        which = [pairs.setdefault(pair, len(pairs)) for pair in zip(before.tolist(), self.last.tolist(), strict=True)]
        return list(pairs), np.array(which, np.int64)


@dataclass(eq=False)
class Joinings:
    """`before[f, h]` is the fragment that precedes f in hypothesis h, or NONE. Fragments are in order of their start.

    `merit` is each hypothesis's latest score, which decides who stays when there are too many.
    """

    before: NDArray[np.int16] = field(default_factory=lambda: np.zeros((0, 1), np.int16))
    merit: Floats = field(default_factory=lambda: np.zeros(1))

    def add(self, links: dict[int, int], limit: int) -> None:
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
        chain = np.full((fragments + 1, hypotheses), NONE)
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

    def _merge_twins(self) -> None:
        order = np.argsort(-self.merit, kind="stable")
        fingerprint = np.zeros(len(order), np.int64)
        for before in self.before:
            fingerprint = fingerprint * 1_000_003 + before
        kept = order[np.sort(np.unique(fingerprint[order], return_index=True)[1])]
        self.before, self.merit = self.before.take(kept, axis=1), self.merit[kept]
