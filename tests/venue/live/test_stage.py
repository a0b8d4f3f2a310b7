import json
import time

import pytest

from tests.venue.live.steps import ANNA, HOLDERS, KEN, Walker, frame_of, step_of
from tracking.checkpoint import pack, unpack
from venue.config import push
from venue.live import jobs
from venue.live.models import Belief, Footprint
from venue.live.stages import MapStage


@pytest.fixture
def sent(monkeypatch):
    texts = []
    monkeypatch.setattr(push, "send", lambda group, message: texts.append(message["text"]))
    return texts


def crowd(heads):
    return [Walker(track, 2, 2) for track in range(heads)]


def test_a_frame_tells_named_unsure_and_untagged_apart_and_names_no_tag_or_visitor(floor, sent):
    walkers = [
        Walker(7, 1.234, -2, {ANNA: 0.999}),
        Walker(8, 3, 4, {KEN: 0.6}, seen=False),
        Walker(9, 5, 6, {KEN: 0.1}),
        Walker(10, 7, 8),
    ]
    MapStage(floor, None).advance(step_of(floor, 100.2, walkers, behind=0.25))
    assert json.loads(sent[0]) == {
        "type": "frame",
        "time": 100.2,
        "behind": 0.25,
        "track": [7, 8, 9, 10],
        "x": [123, 300, 500, 700],
        "y": [-200, 400, 600, 800],
        "state": [2, 1, 0, 0],
        "seen": [1, 0, 1, 1],
        "sure": [99, 60, 10, 0],
        "kind": [0, 1, -1, -1],
        "kinds": [["en", "adult"], ["ja", "child"]],
    }
    assert ANNA[-8:] not in sent[0]
    assert HOLDERS[ANNA].key not in sent[0]


def test_only_the_newest_frame_of_a_step_is_sent(floor, sent):
    frames = [frame_of(100 + tick / 5, crowd(1)) for tick in range(5)]
    MapStage(floor, None).advance(step_of(floor, 100.8, frames=frames))
    assert [json.loads(text)["time"] for text in sent] == [100.8]


@pytest.mark.parametrize("why", [{"replayed": True}, {"behind": 31.0}])
def test_old_news_costs_nothing_and_leaves_the_map_as_it_is(floor, sent, django_assert_num_queries, why):
    stage = MapStage(floor, None)
    with django_assert_num_queries(0):
        stage.advance(step_of(floor, 100, crowd(3), **why))
        stage.advance(step_of(floor, 100))
    assert not sent


def test_a_floor_that_empties_says_so_but_a_step_between_ticks_does_not(floor, sent):
    stage = MapStage(floor, None)
    for moment, walkers in [(100, crowd(1)), (100.1, None), (101, None)]:
        stage.advance(step_of(floor, moment, walkers))
    assert [json.loads(text)["track"] for text in sent] == [[0], []]


def test_finishing_clears_the_map_and_the_routes(floor, sent):
    stage = MapStage(floor, None)
    stage.advance(step_of(floor, 100, crowd(2)))
    stage.advance(step_of(floor, 101, finishing=True, behind=300.0))
    assert json.loads(sent[-1])["track"] == []
    assert not Footprint.objects.exists()


def test_a_zone_is_crowded_after_five_seconds_and_stays_so_while_it_hovers_at_its_capacity(floor, sent):
    floor.zones.filter(key="west").update(capacity=2)
    stage, crowded = MapStage(floor, None), []
    for second, heads in enumerate([3, 2] * 5 + [3] * 6 + [2, 3] * 5 + [1] * 16):
        # A restart in mid-alert changes nothing.
        stage = MapStage(floor, unpack(pack(stage.state())))
        stage.advance(step_of(floor, 100 + second, crowd(heads)))
        crowded.append("west" in Belief.objects.get().crowded)
    assert crowded == [False] * 15 + [True] * 25 + [False] * 2


def test_footprints_are_taken_once_a_second_and_forgotten(floor, sent):
    stage, now = MapStage(floor, None), time.time() // 1
    for tick in range(10):
        stage.advance(step_of(floor, now - jobs.KEPT_SECONDS - 10 + tick / 5, crowd(1)))
    assert Footprint.objects.count() == 2
    stage.advance(step_of(floor, now, crowd(1)))
    jobs.forget()
    assert [footprint.time for footprint in Footprint.objects.all()] == [now]
