"""Cameras and networks drawn at random from fixed seeds. Time is made up, so nothing here waits."""

import numpy as np
import pytest

from ingest.video.lateness import LATEST, Lateness

SEEDS = range(25)


def strays(times, random):
    sizes = random.choice([-1, 1], len(times)) * 10 ** random.uniform(-1, 4.5, len(times))
    return times + sizes * (random.random(len(times)) < 0.05)


def jumps(times, random):
    sizes = random.choice([-1, 1], len(times)) * 10 ** random.uniform(-1, 4.5, len(times))
    return times + np.cumsum(sizes * (random.random(len(times)) < 0.01))


FAULTS = {
    "none": lambda times, random: times,
    "hours ahead": lambda times, random: times + 10_800 * (np.arange(len(times)) % 20 == random.integers(20)),
    "hours behind": lambda times, random: times - 10_800 * (np.arange(len(times)) % 20 == random.integers(20)),
    "stamps 25, delivers 21": lambda times, random: times * 21 / 25,
    "stamps 21, delivers 25": lambda times, random: times * 25 / 21,
    "repeated": lambda times, random: times[np.arange(len(times)) // 2 * 2],
    "frozen": lambda times, random: times * 0,
    "some missing": lambda times, random: np.where(random.random(len(times)) < 0.1, np.nan, times),
    "all missing": lambda times, random: times * np.nan,
    "wrap-around": lambda times, random: (times - random.uniform(5, 35)) % (2**32 / 90_000),
}
WILD_FAULTS = {
    "strays": strays,
    "jumps": jumps,
    "any rate": lambda times, random: times * 10 ** random.uniform(-2, 2),
    "backwards": lambda times, random: -times,
    "noise": lambda times, random: random.uniform(0, 50_000, len(times)),
    "everything": lambda times, random: strays(jumps(times * random.uniform(0.4, 2), random), random),
}


def judged(stamps, arrivals, waited=np.inf):
    lateness = Lateness()
    pairs = zip(stamps.tolist(), arrivals.tolist(), strict=True)
    return np.array([lateness.of(None if np.isnan(stamp) else stamp, 500 + at, waited) for stamp, at in pairs])


def camera(seed, rates=(2, 5, 12.5, 21, 30)):
    """When its frames are taken and when a sound network delivers them."""
    random = np.random.default_rng(seed)
    times = np.arange(0, 60, 1 / random.choice(rates))
    return random, times, np.maximum.accumulate(times + random.exponential(0.015, len(times)))


def stalled(times, arrivals, seconds, speed):
    """Nothing arrives for a while from 20 s on. Then the queue drains at so many times the frame rate."""
    queue = 20 + seconds + (times - 20) / speed
    return np.where(times > 20, np.maximum(arrivals, queue), arrivals)


@pytest.mark.parametrize("fault", FAULTS | WILD_FAULTS)
@pytest.mark.parametrize("clumps", [0.001, 0.5], ids=["even", "in clumps"])
def test_wrong_stamps_cost_no_frame(fault, clumps):
    for seed in SEEDS:
        random, times, arrivals = camera(seed)
        stamps = (FAULTS | WILD_FAULTS)[fault](times, random)
        assert judged(stamps, np.ceil(arrivals / clumps) * clumps).max() <= LATEST, seed


@pytest.mark.parametrize("fault", FAULTS)
def test_a_backlog_is_not_the_present_and_the_present_comes_back(fault):
    for seed in SEEDS:
        random, times, arrivals = camera(seed, rates=(5, 12.5, 21, 30))
        arrivals = stalled(times, arrivals, random.uniform(2.5, 4), random.choice([3, 10, 100]))
        late, delay = judged(FAULTS[fault](times, random), arrivals) > LATEST, arrivals - times
        # Stamps that drift misjudge a backlog by their own error.
        assert late[delay > LATEST + (0.1 if fault == "none" else 0.75)].all(), seed
        assert not late[delay < 0.7].any(), seed


@pytest.mark.parametrize("fault", ["strays", "jumps"])
def test_a_stamp_of_any_size_within_a_backlog_misleads_for_no_more_than_itself(fault):
    _, times, arrivals = camera(0, rates=[25])
    arrivals, numbers = stalled(times, arrivals, 4, 3), np.arange(len(times))
    # A jump forward by less than the backlog is what a camera that skips frames gives, and is believed.
    for size in (-9000, -2, -0.3, 9000, *((0.3, 2) if fault == "strays" else ())):
        for wrong in (501, 502, 520):
            stamps = times + size * (numbers == wrong if fault == "strays" else numbers >= wrong)
            assert np.delete(judged(stamps, arrivals) - (arrivals - times), wrong) == pytest.approx(0, abs=0.2)


def test_a_backlog_that_drains_slowly_or_stalls_again_stays_late():
    _, times, arrivals = camera(0, rates=[25])
    slow = stalled(times, arrivals, 3, 1.1)
    stuttering = stalled(times, arrivals, 3, 5) + np.cumsum(0.8 * ((times > 20) & (np.arange(len(times)) % 10 == 0)))
    for arrivals in (slow, stuttering):
        assert (judged(times, arrivals) > LATEST)[arrivals - times > LATEST + 0.1].all()


def test_a_camera_that_pauses_has_no_backlog():
    _, times, arrivals = camera(0, rates=[25])
    pause = 3 * (times > 20)
    assert judged(times + pause, arrivals + pause).max() < 0.2
    # One that counts its frames looks like a backlog, until it is seen not to drain.
    assert 0 < (judged(times, arrivals + pause) > LATEST).sum() <= 2 * 25 + 2


def test_a_reader_that_cannot_keep_up_falls_behind():
    times = np.arange(0, 30, 0.04)
    assert judged(times, times * 25 / 21, waited=0.0005)[-1] == pytest.approx(30 * 4 / 21, abs=0.1)


def test_a_backlog_is_late_and_a_slow_clock_is_not():
    lateness = Lateness()
    assert max(lateness.of(second * 0.9998, 500.0 + second) for second in range(86_400)) < 0.01
    assert lateness.of(86_400 * 0.9998, 500.0 + 86_403) == pytest.approx(3, abs=0.01)
