"""How long a floor waits for whom."""

import pytest

from venue.fusion.pace import WAIT, WAIT_AFTER_BREAK, Pace
from venue.fusion.parcels import Label


class Floor:
    def __init__(self):
        self.pace, self.clock = Pace(), 0.0

    def post(self, sender, mark, at=None, promised=True):
        at = mark if at is None else at
        self.pace.hear(Label(0, sender, mark, mark, promised, at, 1), self.clock)
        return self.look(at)

    def look(self, now):
        self.clock = max(self.clock, self.pace.limit(now))
        return self.clock


@pytest.fixture
def floor():
    floor = Floor()
    floor.post("camera", 1)
    floor.post("reader", 1)
    return floor


def test_a_tick_runs_when_every_sender_has_passed_it(floor):
    assert (floor.post("camera", 1.2), floor.post("reader", 1.2)) == (1, 1.2)


def test_the_clock_stands_while_everyone_is_silent(floor):
    assert floor.look(200) == 1


def test_the_clock_never_passes_the_present():
    floor = Floor()
    assert (floor.post("ahead", 30, at=1), floor.look(2)) == (1, 2)


def test_a_sender_that_pauses_is_waited_for_but_not_for_long(floor):
    assert [floor.post("camera", second) for second in (2, 3, 4)] == [1, 1, 1]
    assert floor.look(2 + WAIT) == 4
    assert floor.post("camera", 6) == 6
    floor.post("reader", 6)
    assert floor.post("camera", 7) == 6


def test_after_a_break_the_slower_spool_sets_the_pace(floor):
    assert floor.post("camera", 200, at=300) == 1
    now = 300 + WAIT_AFTER_BREAK - 1
    for mark in range(10, 200, 10):
        now += 0.9
        assert floor.post("reader", mark, at=now) == mark


def test_a_slow_clock_does_not_drag_the_floor_back():
    floor = Floor()
    for second in range(100, 120):
        floor.post("slow", second - 30, at=second)
        floor.post("right", second)
    assert floor.clock == 119


def test_a_reader_that_posts_now_and_then_holds_nobody_up(floor):
    floor.post("webhook", 1, promised=False)
    floor.post("camera", 2)
    assert floor.post("reader", 2) == 2


def test_a_quick_run_of_batches_is_as_good_as_a_promise():
    floor = Floor()
    for tick in range(1, 20):
        floor.post("a", tick / 5, promised=False)
        floor.post("b", tick / 5, promised=False)
    assert floor.post("a", 4, promised=False) == 3.8
