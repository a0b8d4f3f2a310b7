"""Calibrated cameras, whose boxes err as a real detector's do."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from tests.tracking.engine.filming import CORNERS, Pinhole, filmed
from tests.tracking.engine.running import at, changed, fuse, rows, started
from tracking import checkpoint
from tracking.engine import Engine
from tracking.layout import Layout
from tracking.metrics import score
from tracking.observations import Detections, Observations
from tracking.simulation import simulate, small_room

TIMES = np.arange(0, 20, 0.2)


@cache
def crowd():
    return simulate(small_room("uwb"), 90, people=10, seed=1)


def tracked(cameras, *parts):
    engine = Engine(Layout(bounds=(0, 0, 10, 8), cameras=tuple(camera.camera for camera in cameras)))
    engine.observe(Observations(Detections.join(parts)))
    return engine.advance(TIMES[-1]), engine.settled(finish=True)


def jittered(boxes, seed=0):
    return boxes + np.random.default_rng(seed).normal(0, 0.01, boxes.shape) * boxes[:, 3:]


def ids(frames):
    return {int(track) for frame in frames for track in frame.track}


@pytest.mark.parametrize("fps", [2, 5, 30])
def test_four_cameras_count_and_follow_a_crowd_at_any_frame_rate(fps):
    run = filmed(crowd(), fps=fps)
    fused = fuse(run)
    live, final = score(fused.live, run.truth), score(fused.final, run.truth)
    assert max(live.count_error, final.count_error) < 0.035
    assert min(live.precision, live.recall) > 0.96
    assert final.idf1 > 0.95


@pytest.mark.parametrize(("fps", "recall"), [(2, 0.87), (5, 0.94), (30, 0.94)])
def test_one_camera_names_a_crowd_at_any_frame_rate(fps, recall):
    run = filmed(crowd(), CORNERS[:1], fps)
    live = score(fuse(run, hindsight=False).live, run.truth)
    assert live.count_error < 0.14
    assert live.precision > 0.97
    assert live.recall > recall


def test_a_camera_that_misplaces_everyone_is_corrected_by_the_others():
    run = filmed(crowd())
    seen = run.observations.detections
    off = changed(run, detections=replace(seen, x=seen.x + 0.25 * (seen.camera == "cam0")))
    late = [frame for frame in fuse(off, hindsight=False).live if frame.time > 30]
    assert score(late, run.truth.between(30, 90)).count_error < 0.03


def test_someone_whose_feet_go_behind_a_counter_is_placed_by_their_head():
    camera, path = Pinhole("cam", (5, -3, 4)), np.column_stack([1 + 0.4 * TIMES, np.full(len(TIMES), 4)])
    boxes = jittered(camera.boxes(path, 1.8))
    boxes[(TIMES > 10) & (TIMES < 14), 3] *= 0.65
    seen = camera.detections(TIMES, boxes)
    assert seen.between(10.1, 13.9).y.min() > 5
    for frames in tracked([camera], seen):
        assert len(ids(frames)) == 1
        assert at(frames, 13).position[0] == pytest.approx((6.2, 4), abs=0.35)


def test_a_child_is_not_taken_for_an_adult_without_feet():
    camera, path = Pinhole("cam", (5, -3, 4)), np.column_stack([1 + 0.4 * TIMES, np.full(len(TIMES), 4)])
    live, _ = tracked([camera], camera.detections(TIMES, jittered(camera.boxes(path, 1.1))))
    assert np.abs([frame.position[0, 1] - 4 for frame in live[5:]]).max() < 0.3


def test_heights_tell_apart_two_who_meet_and_turn_back():
    camera, times = Pinhole("cam", (5, -3, 3)), TIMES[(TIMES < 9.3) | (TIMES > 10.7)]
    reach, lane = 0.1 + 0.4 * np.abs(times - 10), np.full(len(times), 4)
    short, tall = (camera.boxes(np.column_stack([5 + side * reach, lane]), h) for side, h in ((-1, 1.5), (1, 1.9)))
    seen = [camera.detections(times, jittered(short)), camera.detections(times, jittered(tall, 1))]
    for frames in tracked([camera], *seen):
        before, after = at(frames, 5), at(frames, 15)
        assert before.track[before.position[:, 0].argmin()] == after.track[after.position[:, 0].argmin()]


def test_someone_hidden_behind_another_stays_on_the_map_longer_than_someone_missed_in_the_open():
    camera = Pinhole("cam", (5, -3, 2.2))

    def shown_until(x):
        front, back = (camera.boxes(np.tile(place, (len(TIMES), 1)), 1.75) for place in ((5, 2), (x, 4.5)))
        seen = camera.detections(TIMES, jittered(front)), camera.detections(TIMES[:50], jittered(back, 1)[:50])
        return max(frame.time for frame in tracked([camera], *seen)[0] if len(frame) == 2)

    assert shown_until(5) > shown_until(7.5)


def test_a_showcase_that_hides_someone_from_all_cameras_but_one_does_not_end_them():
    cameras = [Pinhole(f"cam{number}", place) for number, place in enumerate(CORNERS)]
    standing, other = np.tile((5.0, 4.0), (len(TIMES), 1)), np.tile((5.0, 6.5), (len(TIMES), 1))
    seen = [camera.detections(TIMES, jittered(camera.boxes(other, 1.7), n)) for n, camera in enumerate(cameras)]
    seen.append(cameras[0].detections(TIMES, jittered(cameras[0].boxes(standing, 1.7), 9)))
    seen += [camera.detections(TIMES[:25], jittered(camera.boxes(standing, 1.7))[:25]) for camera in cameras[1:]]
    for frames in tracked(cameras, *seen):
        assert len(ids(frames)) == 2
        assert {len(frame) for frame in frames[5:]} == {2}


def test_what_was_learned_of_the_cameras_is_in_the_checkpoint_and_holds_until_a_new_calibration():
    run = filmed(crowd())
    first, second = started(run, hindsight=False), Engine(Layout(bounds=(0, 0, 1, 1)))
    first.observe(run.observations)
    first.advance(30)
    second.restore(checkpoint.unpack(checkpoint.pack(first.state())))
    assert rows(second.advance(40)) == rows(first.advance(40))
    learned = first.state()["tracker"]["cameras"]
    recalibrated = replace(run.layout.cameras[0], points=run.layout.cameras[0].points[:4])
    first.set_layout(replace(run.layout, cameras=(run.layout.cameras[1], recalibrated)))
    kept, fresh = first.state()["tracker"]["cameras"]
    assert kept == learned[1]
    assert learned[0]["scale"].all()
    assert not fresh["scale"].any()
