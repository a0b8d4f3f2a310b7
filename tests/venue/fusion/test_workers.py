"""Leases, checkpoints and failures, a turn at a time."""

from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from tests.support import wait_for
from tests.venue.fusion.scenes import START, feed, people, rows_of
from tracking import checkpoint
from tracking.observations import Observations
from venue.config.celery import app
from venue.fusion import checkpoints, health, jobs, leases, log, models, posts
from venue.fusion.now import fuse_now
from venue.fusion.plans import Plan
from venue.fusion.roster import Roster
from venue.fusion.runner import Runner
from venue.fusion.worker import Worker
from venue.visitors import holdings

WALK = Observations.join(people(tenth / 10) for tenth in range(1, 101))


@pytest.fixture
def worker(transactional_db):
    started = Worker()
    yield started
    started.close()


def work_until(worker, condition):
    wait_for(lambda: worker.work(0.05) or condition())


def runner_of(floor, name):
    leases.seize(floor.pk, name)
    runner = Runner(floor, name, Roster(floor.venue_id), lambda *_: None)
    runner.look()
    return runner


@pytest.mark.parametrize("rival", ["another", "the same"])
def test_a_step_commits_only_once_and_only_for_the_floors_holder(floor, recorder, rival):
    feed(floor, WALK)
    stale, fresh = runner_of(floor, "the same"), runner_of(floor, rival)
    if rival == "the same":
        assert fresh.advance(START + 20)
    delivered, waiting = len(recorder.steps), health.progress(floor).waiting
    with pytest.raises(leases.FloorLostError):
        stale.advance(START + 20)
    assert (len(recorder.steps), health.progress(floor).waiting) == (delivered, waiting)


def test_floors_are_shared_evenly_and_pass_on_when_a_lease_lapses(floor):
    for _ in range(4):
        floor.venue.floors.create(bounds=[0, 0, 1, 1])
    for name in "ab":
        leases.renew(name, 3600)
    assert [len(leases.fair_share(name, succeed=True)[0]) for name in "abab"] == [3, 2, 3, 2]
    models.Worker.objects.filter(name="a").update(lease=timezone.now() - timedelta(minutes=1))
    assert len(leases.fair_share("b", succeed=False)[0]) == 2
    assert len(leases.fair_share("b", succeed=True)[0]) == 5
    assert health.workers() == ["b"]


def test_floors_that_step_in_one_turn_share_their_reads_and_see_a_tag_just_handed_out(worker, floor, recorder):
    upstairs = floor.venue.floors.create(bounds=[0, 0, 12, 8])
    upstairs.cameras.create(key="cam3", name="cam3")

    def post(until):
        log.accept(floor.venue, str(until), Observations(), until=START + until, alive=["cam1", "cam3"])

    post(1)
    work_until(worker, lambda: health.progress(floor).time == health.progress(upstairs).time == START + 1)
    visitor = floor.venue.visitors.create(language="cy", age_group="adult")
    holdings.issue(floor.venue.tags.create(code="A"), visitor, START + 1.1)
    post(2)
    with CaptureQueriesContext(connection) as queries:
        worker.turn()
    assert health.progress(floor).time == health.progress(upstairs).time == START + 2
    assert sum("FROM fusion_batch" in query["sql"] for query in queries) == 1
    for one in (floor, upstairs):
        newest = models.JournalEntry.objects.filter(floor=one).latest("step")
        assert Plan.decode(newest.data).holders == {"A": visitor.holder()}


def test_a_stale_unfinished_or_future_checkpoint_never_replaces_the_newest(floor, monkeypatch):
    monkeypatch.setattr(checkpoints, "PART", 7)
    models.Progress.objects.create(floor=floor, step=12)
    for step in (5, 9, 7, 13):
        checkpoints.save(floor.pk, step, {"tick": step, "words": "long enough for several parts"})
    models.Checkpoint.objects.create(floor=floor, step=12)
    assert checkpoints.load(floor.pk) == (9, {"tick": 9, "words": "long enough for several parts"})
    assert floor.checkpoints.filter(size__gt=0).count() == 1


def test_old_heartbeats_leave_the_log_with_a_checkpoint(floor):
    log.accept(floor.venue, "someone", people(START))
    for second in (1, 200):
        log.accept(floor.venue, str(second), Observations(), until=START + second, alive=["cam1"])
    fuse_now(floor)
    assert sorted(floor.batches.values_list("latest", flat=True)) == [START, START + 200]


def test_a_quiet_floor_settles_its_history_and_forgets_who_was_erased(worker, floor, recorder, settings, monkeypatch):
    visitor = floor.venue.visitors.create(language="cy", age_group="adult")
    holdings.issue(floor.venue.tags.create(code="A"), visitor, START)
    feed(floor, WALK)
    work_until(worker, lambda: health.progress(floor).time == START + 10)
    assert not any(step.finishing for step in recorder.steps)

    settings.QUIET_AFTER = 0
    work_until(worker, lambda: recorder.steps[-1].finishing)
    assert rows_of(recorder.final(floor), START)[-1][0] == 10

    def remembered():
        stored = checkpoints.load(floor.pk)
        return stored and checkpoint.pack(["cy"]).removeprefix(checkpoint.pack([])[:-1]) in checkpoint.pack(stored[1])

    wait_for(remembered)
    holdings.erase(visitor)
    monkeypatch.setattr(posts, "TIDY_EVERY", 0)
    work_until(worker, lambda: not remembered())


def test_a_step_that_the_database_refuses_is_run_again(worker, floor, recorder):
    refusals = [OperationalError("database or disk is full")] * (posts.MOST_FAILURES + 1)

    def refuse(step):
        if refusals and not step.replayed and step.time > START + 5:
            raise refusals.pop()

    recorder.hook = refuse
    for start in (0, 5):
        feed(floor, WALK.between(start, start + 5))
        work_until(worker, lambda start=start: health.progress(floor).time == START + start + 5)
    rows = rows_of(recorder.live(floor))
    assert not refusals
    assert (len(rows), len({track for _, track, *_ in rows})) == (len(set(rows)), 1)


def test_a_floor_whose_checkpoint_is_damaged_says_so_and_starts_afresh(worker, floor, recorder):
    feed(floor, WALK.between(0, 5))
    fuse_now(floor)
    models.CheckpointPart.objects.update(data=b"damaged")
    feed(floor, WALK.between(5, 10))
    worker.turn()
    assert health.progress(floor).error == "CheckpointError"
    work_until(worker, lambda: health.progress(floor).time == START + 10)
    assert (health.progress(floor).error, len(recorder.live(floor)[-1])) == ("", 1)


def test_calls_for_workers_do_not_pile_up():
    for _ in range(3):
        jobs.call_workers()
    assert app.control.purge() == 1
