"""What every published method owes its caller."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from tracking.checkpoint import CheckpointError, pack, unpack
from tracking.frames import Holder
from tracking.methods import LIVE_METHODS, METHODS, create
from tracking.metrics import score
from tracking.observations import Detections, Fixes, Observations, Reads
from tracking.simulation import small_room, stage, survey_walk, wander

RADIOS = {"read-pattern": "passive", "proximity-dp": "active", "hypotheses": "active", "vadaf": "uwb"}
SECONDS = 40
every_method = pytest.mark.parametrize("name", METHODS[1:])
live_methods = pytest.mark.parametrize("name", LIVE_METHODS[1:])


@cache
def walkers(radio):
    scene = small_room(radio)
    origins = [(1, 4.5), (9, 4.5), (5, 7)]
    visits = [wander(scene.layout, Holder(f"p{i}"), at, 0, SECONDS, seed=i) for i, at in enumerate(origins)]
    return stage(scene, visits)


def started(name, observations=None):
    run = walkers(RADIOS[name])
    fuser = create(name, run.layout)
    fuser.set_holders(run.holders)
    fuser.observe(run.observations if observations is None else observations)
    return fuser, run


def rows(frames, start=0):
    return [(round(f.time - start, 1), f.track.tolist(), f.position.round(2).tolist(), f.tag.tolist()) for f in frames]


def finished(fuser, start=0):
    return rows(fuser.advance(start + SECONDS), start), rows(fuser.settled(finish=True), start)


@cache
def plain(name):
    return finished(started(name)[0])


def test_an_unknown_name_lists_the_known():
    with pytest.raises(ValueError, match="Choose one of fusion, read-pattern, proximity-dp, hypotheses, vadaf"):
        create("magic", small_room().layout)


@pytest.mark.parametrize(
    ("name", "precision", "recall"),
    [("read-pattern", 0.9, 0.7), ("proximity-dp", 0.5, 0.5), ("hypotheses", 0.85, 0.8), ("vadaf", 0.9, 0.9)],
)
def test_it_names_three_walkers(name, precision, recall):
    fuser, run = started(name)
    if name == "read-pattern":
        fuser.learn_survey(survey_walk(small_room(), 200))
    fuser.advance(SECONDS)
    frames = fuser.settled(finish=True)

    figures = score(frames, run.truth)
    assert figures.precision >= precision
    assert figures.recall >= recall
    assert all(frame.holders[tag] == run.holders[tag] for frame in frames for tag in frame.tag if tag)


@every_method
def test_a_checkpoint_goes_on_exactly(name):
    fuser, run = started(name)
    before = rows(fuser.advance(17.4))
    heir = create(name, replace(run.layout, readers=()))
    heir.restore(unpack(pack(fuser.state())))

    live, final = finished(heir)

    assert (before + live, final) == plain(name)
    assert heir.layout == run.layout


def test_another_methods_checkpoint_is_refused():
    with pytest.raises(CheckpointError, match="another method"):
        started("vadaf")[0].restore(started("hypotheses")[0].state())


@live_methods
def test_live_frames_owe_nothing_to_later_observations(name):
    early = walkers(RADIOS[name]).observations.between(-1, 15)

    frames = rows(started(name, early)[0].advance(15))

    assert len(frames) > 70
    assert frames == plain(name)[0][: len(frames)]


@every_method
def test_order_strangers_weak_detections_and_the_epoch_change_nothing(name):
    seen, epoch = walkers(RADIOS[name]).observations, 1_800_000_000
    tag = next(iter(walkers(RADIOS[name]).holders))
    junk = Observations(
        Detections([3, 4], ["no such camera", "cam"], [1, np.nan], [1, 1]),
        Reads([3, 3], ["ant-vase", "no such antenna"], ["not ours", tag], [-30, -30]),
        Fixes([3, 3], ["uwb", "no such system"], ["not ours", tag], [1, 1], [1, 1]),
    )
    weak = Observations(replace(seen.detections, x=seen.detections.x + 1, score=np.full(len(seen.detections), 0.2)))
    backwards = Observations(seen.detections[::-1], seen.reads[::-1], seen.fixes[::-1])

    assert finished(started(name, Observations.join([junk, weak, backwards]).shifted(epoch))[0], epoch) == plain(name)


@live_methods
def test_a_returned_tag_names_nobody_and_the_others_survive_a_changed_floor(name):
    fuser, run = started(name)
    returned, *kept = sorted(set(fuser.advance(30)[-1].tag) - {""})

    fuser.set_holders({tag: holder for tag, holder in run.holders.items() if tag != returned})
    fuser.set_layout(replace(run.layout, zones=()))
    frames = fuser.advance(32)

    assert set(frames[0].tag) - {""} == set(kept) != set()
    assert not any(returned in frame.tag for frame in frames)
    fuser.set_layout(replace(run.layout, readers=run.layout.readers[1:]))
    assert len(fuser.advance(SECONDS)) == 40


@live_methods
def test_an_empty_floor_is_skipped_and_leaves_no_holder_behind(name):
    fuser, _ = started(name)

    frames = fuser.advance(1e9)
    fuser.settled()
    fuser.set_holders({})

    assert len(frames[-1]) == 0
    assert frames[-1].time < SECONDS + 6
    assert b"E2801170" not in pack(fuser.state())
