"""What the history method saves by keeping its results: ten tagged people for 120 s, timed once the window is full."""

from collections import Counter
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from time import process_time

import numpy as np

from tests.benchmarks.papers.running import fuse
from tests.benchmarks.papers.shop import SCENE, SHOP
from tracking.frames import TICK
from tracking.methods.hypotheses import Hypotheses
from tracking.methods.hypotheses.joinings import NONE
from tracking.methods.hypotheses.likelihoods import recomputed
from tracking.simulation import simulate

TIMED_EVERY = round(3 / TICK)


def speed_ups():
    timed = Timed(SHOP, hindsight=False)
    fuse(timed, simulate(replace(SCENE, tagged=1.0), 120, people=10))
    spent = timed.spent
    rows = [
        ("Likelihoods, against each distinct chain afresh", "", spent["each chain"] / spent["sums"]),
        ("Likelihoods, against each hypothesis afresh (scaled)", "500 times", spent["each hypothesis"] / spent["sums"]),
        ("A whole decision, against one from nothing", "20 times", spent["from nothing"] / spent["decision"]),
    ]
    return [[name, paper, f"{float(f'{ratio:.2g}'):,.0f} times"] for name, paper, ratio in rows]


class Timed(Hypotheses):
    """Some decisions are also made from nothing but the window's fragments and reads."""

    def __post_init__(self):
        super().__post_init__()
        self.spent = Counter()

    def likelihoods(self, chains, first, now):
        with self._timing("sums"):
            self._latest = super().likelihoods(chains, first, now)
        return self._latest

    def _decide(self, now):
        self._counted = now % TIMED_EVERY == 0 and now * TICK >= self.window
        with self._timing("decision"):
            super()._decide(now)
        if not self._counted:
            return
        twin, (chains, _) = Hypotheses(SHOP, history=self.history, fragments=self.fragments), self._chains
        twin.likelihoods = partial(recomputed, self.history, self.fragments)
        with self._timing("from nothing"):
            twin._decide(now)
        with (
            self._timing("each chain"),
            self._timing("each hypothesis", (chains.whole != NONE).sum() / len(chains.last)),
        ):
            afresh = twin.likelihoods(chains, self._first(now), now)
        assert np.array_equal(afresh, self._latest)

    @contextmanager
    def _timing(self, part, times=1):
        began = process_time()
        yield
        self.spent[part] += self._counted * times * (process_time() - began)
