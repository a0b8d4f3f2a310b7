import pytest

from tracking import ticks

EPOCH_TICK = 9_000_000_000


@pytest.mark.parametrize("tick", [0, 7, EPOCH_TICK + 3])
@pytest.mark.parametrize(("after", "down", "up"), [(0, 0, 0), (5e-5, 0, 0), (-5e-5, 0, 0), (0.01, 0, 1), (-0.1, -1, 0)])
def test_a_time_within_the_slack_of_a_tick_is_on_it_whatever_the_epoch(tick, after, down, up):
    time = ticks.time_of(tick) + after
    assert (ticks.at_or_before(time), ticks.at_or_after(time)) == (tick + down, tick + up)
    assert ticks.ticks_of([time]).tolist() == [tick + up]
