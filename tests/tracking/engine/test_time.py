"""Order, lateness, clocks and checkpoints."""

from dataclasses import replace
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.tracking.engine.running import changed, fuse, rows, shuffled, started
from tracking import checkpoint
from tracking.engine import LATE, Engine
from tracking.frames import Holder
from tracking.layout import Layout
from tracking.metrics import score
from tracking.observations import Detections, Fixes, Observations, Reads
from tracking.simulation import Simulator, row_of_rooms, simulate, small_room

EPOCH = 1_798_000_000.0


@pytest.fixture(scope="module")
def run():
    return simulate(small_room(), 130, seed=1, people=6)


@pytest.fixture(scope="module")
def whole(run):
    return fuse(run)


def test_neither_steps_nor_order_nor_repeats_nor_the_epoch_change_anything(run, whole):
    engine, live, final = started(run), [], []
    edges = [-1.0, *np.arange(0.6, 130, 1.4), 130.0]
    for start, end in pairwise(edges):
        engine.observe(shuffled(run.observations.between(start - 1.5, end + 0.01)).shifted(EPOCH))
        engine.observe(run.observations.between(start, end).shifted(EPOCH))
        live += engine.advance(round(EPOCH + end, 3))
        final += engine.settled()
    assert final
    assert rows(live, EPOCH) == rows(whole.live)
    assert rows(final + engine.settled(finish=True), EPOCH) == rows(whole.final)


@pytest.mark.parametrize("moment", [0.4, 30.0, 60.0, 75.0])
def test_a_restored_engine_goes_on_exactly(run, whole, moment):
    first = started(run)
    first.observe(run.observations)
    live, state = first.advance(moment), first.state()
    first.advance(100)
    second = Engine(Layout(bounds=(0, 0, 1, 1)))
    second.restore(checkpoint.unpack(checkpoint.pack(state)))
    assert rows(live + second.advance(130.0)) == rows(whole.live)
    assert rows(second.settled(finish=True)) == rows(whole.final)


def with_late_reads(run, seconds):
    engine, live = started(run, hindsight=False), []
    for tick in range(651):
        start, end = (tick - 1) * 0.2, tick * 0.2
        reads = run.observations.reads.between(start - seconds, end - seconds)
        engine.observe(Observations(run.observations.detections.between(start, end), reads))
        live += engine.advance(end)
    return live


def test_late_reads_count_within_the_window_and_not_beyond(run, whole):
    on_time, late = score(whole.live, run.truth), score(with_late_reads(run, LATE - 0.5), run.truth)
    assert late.recall > on_time.recall - 0.15
    assert late.precision > 0.85
    assert not any(frame.named.any() for frame in with_late_reads(run, LATE + 0.5))


@cache
def quiet_room(radio):
    return simulate(small_room(radio), 400, seed=2)


UNDERRATED = pytest.mark.xfail(reason="An active reader whose clock is ahead looks like a weak body shadow.")


@pytest.mark.parametrize(
    ("radio", "offset"),
    [
        *product(["passive", "uwb"], [-2.0, 0.0, 1.2, 2.0]),
        *product(["active"], [-2.0, 0.0]),
        pytest.param("active", 2.0, marks=UNDERRATED),
    ],
)
def test_a_steady_clock_offset_is_found(radio, offset):
    run = quiet_room(radio)
    seen = run.observations
    fused = fuse(changed(run, reads=seen.reads.shifted(offset), fixes=seen.fixes.shifted(offset)), hindsight=False)
    assert list(fused.engine.clock_offsets().values()) == pytest.approx([offset] * len(run.layout.readers), abs=0.45)


def test_a_quiet_night_costs_no_ticks(run):
    engine = started(run)
    engine.observe(run.observations.between(-1, 20))
    engine.observe(run.observations.between(-1, 20).shifted(50_000))
    assert len(engine.advance(50_020)) < 600
    assert max(frame.time for frame in engine.settled()) > 20


def test_the_state_does_not_grow_with_the_day():
    scene = row_of_rooms(8)
    simulator, engine, sizes = Simulator(scene, seed=4), Engine(scene.layout), []
    for minute in range(1, 13):
        engine.observe(simulator.advance(60 * minute).observations)
        engine.set_holders(simulator.holders)
        engine.advance(60 * minute)
        engine.settled()
        sizes.append(len(checkpoint.pack(engine.state())))
    assert max(sizes[6:]) < 1.3 * max(sizes[:6])


numbers = st.floats(-5, 15) | st.floats()
times = st.floats(0, 6)
names = st.sampled_from(["cam", "ant-vase", "uwb", "nothing"])
tags = st.sampled_from(["A", "B", "stranger"])


@pytest.mark.filterwarnings("ignore:overflow encountered in cast")
@given(
    st.lists(st.tuples(times, names, numbers, numbers, numbers), max_size=60),
    st.lists(st.tuples(times, names, tags, numbers), max_size=40),
    st.lists(st.tuples(times, names, tags, numbers, numbers), max_size=20),
)
def test_absurd_values_never_reach_a_frame(detections, reads, fixes):
    layout = small_room().layout
    engine = Engine(replace(layout, readers=layout.readers + small_room("uwb").layout.readers))
    engine.set_holders({"A": Holder("a", height=1.7), "B": Holder("b")})
    standing = [(time / 10, "cam", 2.0, 4.5, 1.7) for time in range(60)]
    engine.observe(
        Observations(Detections.from_rows(detections + standing), Reads.from_rows(reads), Fixes.from_rows(fixes))
    )
    frames = engine.advance(8) + engine.settled(finish=True)
    assert any(len(frame) for frame in frames)
    for frame in frames:
        assert np.isfinite(frame.position).all()
        assert ((frame.probability >= 0) & (frame.probability <= 1)).all()
        assert "stranger" not in frame.candidate
