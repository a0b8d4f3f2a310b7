from itertools import product

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from tracking.frames import Holder
from tracking.layout import Camera, Layout, Reader
from tracking.methods.hypotheses import Hypotheses
from tracking.methods.hypotheses.joinings import NONE, Joinings
from tracking.methods.hypotheses.likelihoods import History, recomputed
from tracking.methods.hypotheses.matching import choose
from tracking.observations import Detections, Observations, Reads
from tracking.simulation import Simulator, small_room


def random_joinings(random, fragments=7):
    links = [{old: 0 for old in range(new) if random.random() < 0.6} for new in range(fragments)]
    joinings = Joinings()
    for possible in links:
        joinings.add(possible, 10_000)
    return joinings, links


def every_joining(links):
    choices = product(*([NONE, *possible] for possible in links))
    return sorted(c for c in choices if len(set(c) - {NONE}) == len(c) - c.count(NONE))


@pytest.mark.parametrize("seed", range(3))
def test_fragments_are_joined_in_every_possible_way_once(seed):
    joinings, links = random_joinings(np.random.default_rng(seed))
    assert sorted(map(tuple, joinings.before.T.tolist())) == every_joining(links)

    joinings.keep(np.arange(len(links)) > 0)

    rest = [[old - 1 for old in possible if old] for possible in links[1:]]
    assert sorted(map(tuple, joinings.before.T.tolist())) == every_joining(rest)


def test_the_best_hypotheses_stay_when_there_are_too_many():
    joinings = Joinings()
    for links in ({}, {}, {0: -5, 1: 9}):
        joinings.add(links, 2)

    assert joinings.before[2].tolist() == [1, NONE]


@pytest.mark.parametrize("seed", range(20))
def test_the_bounded_search_finds_what_matching_every_hypothesis_finds(seed):
    random = np.random.default_rng(seed)
    chains = random_joinings(random)[0].chains()
    likelihood = random.integers(-300, 900, (len(chains.last), seed % 5)).clip(0)
    links = random.integers(-99, 99, len(chains.last))

    def matched(people):
        return links[people].sum() + likelihood[people][linear_sum_assignment(likelihood[people], True)].sum()

    scores = np.array([matched(column[column != NONE]) for column in chains.whole.T])
    winner, bounds = choose(chains, likelihood, links, 0)

    assert sum(links[chain] + (likelihood[chain, tag] if tag != NONE else 0) for chain, tag in winner) == scores.max()
    assert sorted(f for chain, _ in winner for f in chains.fragments(chain)) == list(range(7))
    assert (bounds >= scores).all()


@pytest.mark.parametrize("window", [0, 7, 40])
def test_kept_likelihoods_equal_recomputed_ones_for_a_fraction_of_the_work(window, monkeypatch):
    ticks, explained = [], History.explained

    def counted(history, stretches):
        ticks.append(sum(max(last + 1 - first, 0) for _, first, last in stretches))
        return explained(history, stretches)

    class Checked(Hypotheses):
        def likelihoods(self, chains, first, now):
            kept = super().likelihoods(chains, first, now)
            assert np.array_equal(kept, recomputed(self.history, self.fragments, chains, first, now))
            return kept

    monkeypatch.setattr(History, "explained", counted)
    scene = small_room("active")
    simulator, fuser = Simulator(scene, people=7, seed=window), Checked(scene.layout, window=window, limit=500)
    for second in range(80):
        fuser.observe(simulator.advance(second).observations)
        fuser.set_holders(simulator.holders)
        fuser.advance(second)

    assert len(ticks) == 160
    assert window < 40 or sum(ticks[1::2]) > 20 * sum(ticks[::2])


@pytest.mark.parametrize(("window", "remembered"), [(60, True), (5, False)])
def test_a_read_before_a_gap_names_the_fragment_after_it_while_the_history_lasts(window, remembered):
    layout = Layout(bounds=(-2, -2, 20, 2), cameras=(Camera(id="cam"),), readers=(Reader(id="door", kind="active"),))
    times = np.r_[0:50, 70:150] / 10
    fuser = Hypotheses(layout, window=window)
    fuser.set_holders({"A": Holder("a")})
    fuser.observe(
        Observations(Detections(times, ["cam"] * 130, times, 0 * times), Reads([0.8], ["door"], ["A"], [-40]))
    )

    live, final = fuser.advance(14), {frame.time: frame for frame in fuser.settled(finish=True)}

    assert live[-1].tag.tolist() == ["A" if remembered else ""]
    assert live[-1].track == live[0].track
    assert final[4.0].seen.all()
    if remembered:
        assert final[6.0].position[0] == pytest.approx((6, 0), abs=0.1)
        assert not final[6.0].seen.any()
