"""Situations that every venue has."""

from dataclasses import replace

import numpy as np
import pytest

from tests.tracking.engine.running import at, changed, fuse, started
from tracking.frames import Holder
from tracking.layout import Camera
from tracking.metrics import score
from tracking.observations import Detections, Outage, Reads
from tracking.simulation import Visit, small_room, stage
from tracking.simulation.scene import rectangle

JAPANESE, FRENCH = Holder("a", {"language": ("ja",)}), Holder("b", {"language": ("fr",)})
TO_THE_VASE = [(0, 5, 0.4), (4, 4.5, 4.5), (7, 1.6, 4.5)]
TO_THE_MASK = [(2, 5, 0.4), (6, 5.5, 4.5), (9, 8.4, 4.5)]
ACROSS = [(0, 5, 0.4), (4, 4, 4.5), (7, 1.2, 4.5), (14, 1.2, 4.5), (22, 8.8, 4.5), (30, 8.8, 4.5)]


def staying(holder, way, until, **options):
    return Visit.through(holder, [*way, (until, *way[-1][1:])], **options)


def with_blind_middle(scene, west, east):
    cameras = (
        Camera(id="west", sigma=0.15, coverage=rectangle(0, 0, west, 8)),
        Camera(id="east", sigma=0.15, coverage=rectangle(east, 0, 10, 8)),
    )
    return replace(scene, layout=replace(scene.layout, cameras=cameras), mounts={"west": (0, 0), "east": (10, 0)})


def tracks_of(frames, tag):
    return {int(track) for frame in frames for track in frame.track[frame.tag == tag]}


@pytest.mark.parametrize("radio", ["passive", "active", "uwb"])
def test_someone_who_stands_for_ten_minutes_keeps_their_name(radio):
    run = stage(small_room(radio), [staying(JAPANESE, TO_THE_VASE, 620), staying(FRENCH, TO_THE_MASK, 620)])
    fused = fuse(run)
    assert {tag for frame in fused.live[-25:] for tag in frame.tag} >= set(run.holders)
    assert score(fused.live, run.truth).recall > 0.95
    assert score(fused.final, run.truth).idf1 > 0.97


def test_someone_who_crosses_a_blind_passage_is_the_same_person_after_it():
    walk = [(0, 1.2, 4.5), (8, 1.2, 4.5), (16, 8.8, 4.5), (22, 8.8, 4.5)]
    run = stage(with_blind_middle(small_room(), 3.8, 6.2), [Visit.through(JAPANESE, walk)])
    fused, (tag,) = fuse(run), run.holders
    assert len(tracks_of(fused.live, tag)) == len(tracks_of(fused.final, tag)) == 1
    middle = at(fused.final, 12)
    assert middle.tag.tolist() == [tag]
    assert not middle.seen[0]
    assert middle.position[0] == pytest.approx((5, 4.5), abs=0.6)


def test_uwb_carries_its_holder_where_no_camera_sees():
    walk = [(0, 1, 2), (4, 1, 5), (8, 5, 6), (50, 5, 6), (54, 5, 2), (60, 5, 2)]
    run = stage(with_blind_middle(small_room("uwb"), 2, 9), [Visit.through(JAPANESE, walk)])
    assert score(fuse(run).live, run.truth).recall > 0.85


def test_a_uwb_holder_whom_no_camera_ever_saw_is_on_the_map():
    run = stage(with_blind_middle(small_room("uwb"), 1, 9), [Visit.through(JAPANESE, [(0, 5, 2), (20, 5, 6)])])
    assert score(fuse(run).live, run.truth).recall > 0.8


def test_people_stay_on_the_map_while_their_camera_is_down():
    run = stage(small_room(), [staying(JAPANESE, TO_THE_VASE, 50)], outages=[Outage("cam", 20, 35)])
    fused = fuse(run)
    assert at(fused.live, 34).seen.tolist() == [False]
    assert len(tracks_of(fused.final, *run.holders)) == 1


def test_a_reader_that_is_down_says_nothing():
    pacing = [(7 + 4 * leg, 1.2 + 2.4 * (leg % 2), 4.5) for leg in range(1, 20)]
    run = stage(small_room(), [Visit.through(JAPANESE, [*TO_THE_VASE, *pacing])])
    run = changed(run, reads=run.observations.reads.between(-1, 20))
    down = tuple(Outage(reader.id, 20) for reader in run.layout.readers)
    assert at(fuse(replace(run, outages=down)).live, 80).tag.tolist() == list(run.holders)
    assert not at(fuse(run).live, 80).named.any()


@pytest.mark.parametrize(("radio", "rssi"), [("passive", -62), ("active", -66)])
def test_a_tag_lying_near_an_antenna_is_not_handed_to_an_untagged_visitor(radio, rssi):
    run = stage(small_room(radio), [Visit.through(FRENCH, np.add(ACROSS, (60, 0, 0)), tagged=False)])
    times = np.arange(0, 90, 0.2)
    strengths = rssi + np.random.default_rng(0).normal(0, 2, len(times))
    lying = Reads(times, ["ant-vase"] * len(times), ["LYING"] * len(times), strengths)
    fused = fuse(replace(changed(run, reads=lying), holders={"LYING": JAPANESE}))
    assert at(fused.live, 70).seen.any()
    assert not any(frame.named.any() for frame in fused.live + fused.final)


def test_a_neighbours_tag_heard_through_a_wall_is_not_handed_to_an_untagged_visitor():
    neighbour = Visit.through(JAPANESE, [(0, -4, 4.5), (4, -1, 4.5), (40, -1, 4.5)])
    run = stage(small_room("active"), [neighbour, Visit.through(FRENCH, np.add(ACROSS, (8, 0, 0)), tagged=False)])
    assert len(run.observations.reads) > 100
    seen = run.observations.detections
    assert not any(frame.named.any() for frame in fuse(changed(run, detections=seen[seen.x > 0])).live)


def companions(first, second):
    """Side by side, in step, with one UWB system too rough to tell them apart."""
    scene = small_room("uwb")
    scene = replace(scene, layout=replace(scene.layout, readers=(replace(scene.layout.readers[0], sigma=1.5),)))
    walks = [[(0, 5 + side, 0.4), (5, 5 + side, 5), (14, 5 + side, 5)] for side in (-0.35, 0.35)]
    run = stage(scene, [Visit.through(holder, walk) for holder, walk in zip((first, second), walks, strict=True)])
    fixes = run.observations.fixes
    return changed(run, fixes=replace(fixes, x=np.full(len(fixes), 5.0), y=np.minimum(0.4 + 0.92 * fixes.time, 5)))


def test_companions_who_cannot_be_told_apart_still_have_their_shared_language():
    frame = at(fuse(companions(JAPANESE, replace(JAPANESE, key="c"))).live, 8)
    assert not frame.named.any()
    assert frame.attribute("language")["ja"].min() > 0.9


def test_declared_heights_tell_companions_apart():
    run = companions(replace(JAPANESE, height=1.85), replace(FRENCH, height=1.2))
    seen = run.observations.detections
    boxed = Detections(seen.time, seen.camera, seen.x, seen.y, np.where(seen.x < 5, 1.85, 1.2))
    fused = fuse(changed(run, detections=boxed))
    for frame in (at(fused.live, 8), at(fused.final, 8)):
        assert [run.holders[tag].key for tag in frame.tag[np.argsort(frame.position[:, 0])]] == ["a", "b"]


def test_a_reissued_tag_leaves_its_old_holder_at_once():
    run = stage(small_room("active"), [staying(JAPANESE, TO_THE_VASE, 40)])
    engine, (tag,) = started(run), run.holders
    engine.observe(run.observations)
    engine.advance(20)
    engine.set_holders({})
    assert not any(frame.named.any() for frame in engine.advance(25))
    engine.set_holders({tag: FRENCH})
    engine.advance(40)
    final = engine.settled(finish=True)
    keys = {frame.time: frame.holders[tag].key for frame in final if frame.named.any()}
    assert {key for time, key in keys.items() if time < 20} == {"a"}
    assert "a" not in {key for time, key in keys.items() if time > 21}
    assert "'a'" not in repr(engine.state()["roster"]["loans"])


def test_a_changed_layout_keeps_who_is_who():
    run = stage(small_room(), [staying(JAPANESE, TO_THE_VASE, 40), staying(FRENCH, TO_THE_MASK, 40)])
    engine = started(run)
    engine.observe(run.observations)
    before = engine.advance(20)[-1]
    engine.set_layout(replace(run.layout, bounds=(-3, -3, 14, 9), readers=run.layout.readers[::-1]))
    after = engine.advance(20.2)[0]
    assert dict(zip(after.track, after.tag, strict=True)) == dict(zip(before.track, before.tag, strict=True))
    assert before.named.sum() == 2
    engine.advance(40)
    final = engine.settled(finish=True)
    assert [len(tracks_of(final, tag)) for tag in run.holders] == [1, 1]


def test_a_uwb_tag_that_has_left_does_not_stay_on_someone_else():
    run = stage(small_room("uwb"), [staying(JAPANESE, TO_THE_VASE, 60)])
    fused = fuse(changed(run, fixes=run.observations.fixes.between(-1, 15)))
    assert at(fused.live, 14).named.any()
    assert not at(fused.live, 50).named.any()
    assert not at(fused.final, 25).named.any()


def test_history_keeps_a_holder_who_is_heard_just_beyond_the_cameras_edge():
    walk = [(0, 1, 4.5), (6, 1, 4.5), (11, 4.4, 4.5), (15, 4.4, 4.5)]
    run = stage(with_blind_middle(small_room("active"), 4, 9), [Visit.through(JAPANESE, walk)])
    assert at(fuse(run).final, 14).tag.tolist() == list(run.holders)
