"""Detections' scores and errors, and the edges of what a camera sees."""

from dataclasses import replace

import numpy as np
import pytest

from tests.tracking.engine.running import at, fuse
from tracking.engine import Engine
from tracking.frames import Holder
from tracking.layout import Camera, Layout, Reader
from tracking.metrics import score
from tracking.observations import Detections, Fixes, Observations
from tracking.simulation import simulate, small_room
from tracking.simulation.scene import rectangle

HALL = Layout(bounds=(0, 0, 20, 10), cameras=(Camera(id="cam"),))
FAR_DOORS = ((0, 5), (20, 5))


def walk(*stops, fps=10, seed=0, **members):
    """Through (time, x, y) stops."""
    when, x, y = np.transpose(stops)
    times = np.arange(np.ceil(when[0] * fps), when[-1] * fps) / fps
    x, y = np.random.default_rng(seed).normal([np.interp(times, when, x), np.interp(times, when, y)], 0.06)
    extra = {name: np.full(len(times), value) for name, value in members.items()}
    return Detections(times, ["cam"] * len(times), x, y, **extra)


def tracked(layout, *walks):
    engine, seen = Engine(layout), Detections.join(walks)
    engine.observe(Observations(seen))
    return engine.advance(seen.time.max() + 35), engine.settled(finish=True)


def ids(frames):
    return {int(track) for frame in frames for track in frame.track}


def viewing(x0, x1, fps=10, doors=()):
    return replace(HALL, doors=doors, cameras=(Camera(id="cam", fps=fps, coverage=rectangle(x0, 2, x1, 8)),))


def test_weak_detections_start_no_track():
    assert [ids(frames) for frames in tracked(HALL, walk((0, 2, 5), (15, 17, 5), score=0.25))] == [set(), set()]


def test_weak_detections_continue_a_track():
    seen = walk((0, 2, 5), (3, 5, 5), score=0.8), walk((3, 5, 5), (9, 11, 5), (40, 11, 5), score=0.25)
    for frames in tracked(HALL, *seen):
        assert len(ids(frames)) == 1
        assert at(frames, 39).position[0] == pytest.approx((11, 5), abs=0.2)


def test_a_track_does_not_stay_on_a_coat_stand_that_its_person_passed():
    coat_stand = walk((0, 10.5, 5.5), (60, 10.5, 5.5), score=0.25, seed=1)
    for frames in tracked(HALL, coat_stand, walk((20, 4, 5.5), (27, 10.4, 5.5), score=0.8)):
        assert len(at(frames, 25)) == 1
        assert not any(len(frame) for frame in frames if frame.time > 30)


def test_a_good_score_puts_a_newcomer_on_a_slow_cameras_map_sooner():
    def first_shown(**members):
        live, _ = tracked(
            viewing(0, 20, fps=2), walk((0, 1, 3), (20, 1, 3), fps=2), walk((10, 8, 5), (20, 16, 5), fps=2, **members)
        )
        return min(frame.time for frame in live if len(frame) == 2)

    assert first_shown(score=0.9) <= 10.2 < first_shown(score=0.4)


def test_a_detection_pulls_as_far_as_its_sigma_allows():
    def pulled(sigma):
        seen = walk((0, 5, 5), (5, 5, 5)), walk((5, 5.3, 5), (5.6, 5.3, 5), sigma=sigma)
        return at(tracked(HALL, *seen)[0], 5.6).position[0, 0] - 5

    assert 2 * pulled(1.0) < pulled(0.1)


@pytest.mark.parametrize("sigma", [0.03, 0.6])
def test_a_cameras_real_error_is_learned_whatever_its_sigma_says(sigma):
    run = simulate(small_room("active"), 200, people=5, seed=1)
    cameras = tuple(replace(camera, sigma=sigma) for camera in run.layout.cameras)
    right, wrong = (
        score(fuse(given, hindsight=False).live, run.truth)
        for given in (run, replace(run, layout=replace(run.layout, cameras=cameras)))
    )
    assert wrong.recall > right.recall - 0.02
    assert wrong.count_error < right.count_error + 0.01


@pytest.mark.parametrize("doors", [(), FAR_DOORS])
@pytest.mark.parametrize(("width", "fps"), [(3, 10), (6, 2)])
@pytest.mark.parametrize("pause", [0.5, 4, 10])
def test_six_who_pass_through_a_view_one_after_another_are_six(doors, width, fps, pause):
    starts = 10 + np.arange(6) * (width / 1.2 + pause)
    walks = [
        walk((start, 8, 5), (start + width / 1.2, 8 + width, 5), fps=fps, seed=n) for n, start in enumerate(starts)
    ]
    assert [len(ids(frames)) for frames in tracked(viewing(8, 8 + width, fps, doors), *walks)] == [6, 6]


@pytest.mark.parametrize(
    "layout", [viewing(8, 14), viewing(8, 14, doors=FAR_DOORS), replace(HALL, bounds=(8, 2, 14, 8))]
)
def test_nobody_appears_well_outside_the_floor_or_the_coverage(layout):
    passing, outside = walk((0, 4, 4), (12, 18.5, 4)), walk((0, 17, 7), (30, 17, 7), seed=1)
    out_and_back = walk((20, 9, 6), (24, 14, 6), seed=2), walk((30, 14, 6), (34, 9, 6), seed=3)
    for frames in tracked(layout, passing, outside, *out_and_back):
        x = np.concatenate([frame.position[:, 0] for frame in frames])
        assert 6.5 < x.min() < 9
        assert 13 < x.max() < 15.5


def test_a_camera_that_misplaces_a_slow_walker_is_not_taken_for_a_wrong_clock():
    stroll = walk((0, 1, 5), (110, 18, 5))
    times = stroll.time[::5]
    fixes = Fixes(times, ["uwb"] * len(times), ["A"] * len(times), 1.4 + times * 17 / 110, np.full(len(times), 5))
    engine = Engine(replace(HALL, readers=(Reader(id="uwb", kind="uwb", rate=2, sigma=0.4),)), hindsight=False)
    engine.set_holders({"A": Holder("a")})
    engine.observe(Observations(stroll, fixes=fixes))
    assert engine.advance(100)[-1].tag.tolist() == ["A"]
    assert engine.clock_offsets() == {"uwb": 0}


@pytest.mark.parametrize("member", ["height", "score", "sigma"])
@pytest.mark.parametrize("value", [-1, 0, 170, np.inf])
def test_an_absurd_hint_does_not_break_a_track(member, value):
    odd = walk((3, 5, 5), (4, 6, 5), **{member: value})
    for frames in tracked(HALL, walk((0, 2, 5), (3, 5, 5)), odd, walk((4, 6, 5), (8, 10, 5))):
        assert len(ids(frames)) == 1
        assert at(frames, 7).position[0] == pytest.approx((9, 5), abs=0.2)


def test_uwb_keeps_its_holder_on_the_map_along_the_outline_of_a_floor_without_cameras():
    engine = Engine(replace(HALL, cameras=(), readers=(Reader(id="uwb", kind="uwb", sigma=0.3),)))
    path = walk((0, 5, 2), (3, 5, -0.2), (13, 15, -0.2), fps=5)
    engine.set_holders({"A": Holder("a")})
    engine.observe(Observations(fixes=Fixes(path.time, ["uwb"] * len(path), ["A"] * len(path), path.x, path.y)))
    assert {len(frame) for frame in engine.advance(12)[10:]} == {1}
