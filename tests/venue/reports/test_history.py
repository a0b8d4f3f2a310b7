"""Storing paths, and taking them away again."""

import time
from datetime import timedelta
from itertools import pairwise

import numpy as np
import pytest

from tests.venue.reports.scenes import DAY, TOUR, at, column, report, visit, walk
from tracking.flows.table import Table
from tracking.frames import Frame
from tracking.observations import Observations
from venue.fusion.steps import Step
from venue.reports import counting, retention, rollups
from venue.reports.clips import add_paths, stored_paths
from venue.reports.jobs import JOBS
from venue.reports.models import Clip, Sighting, StoredDigest
from venue.reports.stages import STAGES
from venue.reports.whereabouts import last_known_place
from venue.visitors import holdings
from venue.visitors.models import Visitor


@pytest.fixture
def visitor(venue):
    return Visitor.objects.create(venue=venue, language="fr", age_group="adult")


def frames_of(visitor, start, seconds=50):
    """The visitor walks east, and a stranger, who might have had the tag, stands by."""
    return [
        Frame(
            time=start + tick / 5,
            track=np.array([4, 9]),
            position=np.array([[tick / 25, 4], [3, 3]]),
            velocity=np.zeros((2, 2)),
            seen=np.array([True, True]),
            candidate=np.array(["A", "A"], object),
            probability=np.array([0.9, 0.1]),
            named=np.array([True, False]),
            holders={"A": visitor.holder()},
        )
        for tick in range(seconds * 5)
    ]


def settle(floor, frames, **flags):
    stage = STAGES["history"](floor, None)
    empty = {"layout": None, "engine": None, "observations": Observations(), "frames": []}
    stage.advance(Step(floor=floor, time=0, settled=frames, behind=0, **empty, **flags))


@pytest.mark.parametrize("cuts", [[], [1, 2, 99, 100, 101], [0, 0, 170]])
def test_history_is_the_same_however_frames_are_cut_into_steps(floor, visitor, cuts):
    start = at(floor.venue)
    frames = frames_of(visitor, start)
    for first, after in pairwise([0, *cuts, len(frames)]):
        settle(floor, frames[first:after])
    walker = walk([(0, 0, 4), (50, 10, 4)], start=start, track=4, visitor=visitor.pk)
    assert stored_paths(floor) == Table.join([walker, walk([(0, 3, 3), (50, 3, 3)], start=start, track=9)])
    assert floor.clips.count() == 3
    place = last_known_place(visitor)
    assert (place.floor, place.zone, place.x, place.time) == (floor, "east", 9.96, start + 49.8)


def test_a_replayed_step_stores_nothing_and_a_repeated_one_nothing_new(floor, visitor):
    frames = frames_of(visitor, at(floor.venue))
    settle(floor, frames, replayed=True)
    assert not floor.clips.exists()
    assert last_known_place(visitor) is None
    settle(floor, frames)
    settle(floor, frames[40:160])
    assert len(stored_paths(floor)) == 500


def test_counting_as_paths_arrive_gives_what_counting_once_does(floor):
    stay = walk([(0, 2, 2), (700, 2, 2), (710, 9, 4), (720, 9, 4)], start=at(floor.venue))
    for part in np.array_split(np.arange(len(stay)), 7):
        add_paths(floor, stay[part])
        counting.count(floor.venue)
    piecemeal = [report(floor.venue, kind) for kind in ("zones", "exhibits", "heat")]
    assert column(piecemeal[0]["tables"]["zones"], "zone", "visits") == {"west": 1, "east": 1}
    floor.digests.all().delete()
    floor.clips.update(counted=False)
    counting.count(floor.venue)
    assert [report(floor.venue, kind) for kind in ("zones", "exhibits", "heat")] == piecemeal


def test_a_count_that_was_overtaken_loses_nobody(floor, monkeypatch):
    add_paths(floor, walk(TOUR, start=at(floor.venue)))
    pack = rollups.day_rollups

    def overtaken(*arguments):
        monkeypatch.undo()
        visit(floor, 2)
        return pack(*arguments)

    monkeypatch.setattr(rollups, "day_rollups", overtaken)
    counting.count(floor.venue)
    assert report(floor.venue, "overview")["figures"]["visitors"] == 3


def test_erasing_takes_the_whole_path_and_leaves_the_others_and_the_counts(floor, visitor):
    start = at(floor.venue)
    theirs = walk([(0, 1, 1), (200, 11, 7)], start=start)
    named = (theirs.tick >= (start + 90) * 5) & (theirs.tick < (start + 110) * 5)
    other = walk(TOUR, start=start + 80)
    add_paths(floor, Table.join([theirs.having(visitor=named * visitor.pk), other]))
    counting.count(floor.venue)
    holdings.erase(visitor)
    assert stored_paths(floor) == other
    assert not Sighting.objects.exists()
    assert not StoredDigest.objects.exists()
    counting.count(floor.venue)
    assert report(floor.venue, "overview")["figures"]["visitors"] == 2


def test_hindsight_that_comes_after_an_erasure_is_not_stored(floor, visitor):
    frames = frames_of(visitor, at(floor.venue))
    holdings.erase(visitor)
    settle(floor, frames)
    assert set(stored_paths(floor).track) == {9}
    assert last_known_place(visitor) is None


def test_a_digest_that_was_made_during_an_erasure_is_not_kept(floor, visitor, monkeypatch):
    settle(floor, frames_of(visitor, at(floor.venue)))
    pack = rollups.day_rollups
    monkeypatch.setattr(rollups, "day_rollups", lambda *arguments: holdings.erase(visitor) or pack(*arguments))
    counting.count(floor.venue)
    assert not StoredDigest.objects.exists()


def test_paths_expire_and_counts_stay(floor):
    venue, now = floor.venue, time.time()
    visit(floor, 5, language="fr")
    before = report(venue, "zones", language="fr")
    retention.expire(venue, now + 29 * 86400)
    assert floor.clips.exists()
    retention.expire(venue, now + 31 * 86400)
    assert not any(model.objects.exists() for model in (Clip, StoredDigest, Sighting))
    Visitor.objects.all().delete()
    assert report(venue, "zones", language="fr") == before
    visit(floor, 2, hour=15)
    assert report(venue, "overview")["figures"]["visitors"] == 7


def test_the_scheduled_jobs_count_and_then_expire(floor, monkeypatch):
    cutoffs = []
    monkeypatch.setattr(retention.log, "expire", lambda venue, before: cutoffs.append(before))
    for day in DAY, DAY + timedelta(1):
        add_paths(floor, walk(TOUR, start=at(floor.venue, day)))
    floor.clips.filter(start__lt=at(floor.venue, hour=24)).update(stored=0)
    began = time.time()
    for job in JOBS:
        job.work()
    assert began <= cutoffs[0] + 7 * 86400 <= time.time()
    assert report(floor.venue, "overview")["figures"]["visitors"] == 2
    assert len(stored_paths(floor)) == 150
