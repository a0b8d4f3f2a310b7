"""What stages are given, however the observations arrive and whatever happens in between."""

from dataclasses import replace

import pytest

from ingest.recording import Loan
from tests.venue.fusion.scenes import START, at_epoch, fed_floor, feed, people, replayed, rows_of
from tracking.frames import Holder
from tracking.layout import Area
from tracking.observations import Observations
from tracking.simulation import small_room, survey_walk
from venue.fusion import health, log, strides
from venue.fusion.engines import stored_engine
from venue.fusion.models import JournalEntry
from venue.fusion.now import fuse_now
from venue.fusion.recordings import create_venue
from venue.places import walks
from venue.places.layouts import apply_layout
from venue.visitors import holdings

pytestmark = pytest.mark.django_db


def test_server_and_replay_name_people_alike(recording, recorder):
    floor = fed_floor(recording, "room", length=0.2)
    fuse_now(floor, finish=True)
    live, final = replayed(recording)
    assert {row[-1] for row in live} > {""}
    assert rows_of(recorder.live(floor), START) == live
    assert rows_of(recorder.final(floor), START) == final


def test_a_backlog_is_caught_up_in_bounded_steps_with_the_holders_of_its_time(recording, recorder, monkeypatch):
    monkeypatch.setattr(strides, "MOST_ROWS", 100)
    tag = recording.observations.reads.tag[0]
    others = {code: holder for code, holder in recording.holders.items() if code != tag}
    loans = (Loan(tag, Holder("a", {"language": ("fr",)}), 3.1, 14), Loan(tag, Holder("b", {"language": ("ja",)}), 17))
    lent = replace(recording, holders=others, loans=loans)
    floor = fed_floor(lent, "room", length=10)
    assert health.progress(floor).waiting
    fuse_now(floor, finish=True)

    assert not health.progress(floor).waiting
    assert max(len(step.observations) for step in recorder.steps) < 150
    assert sum(len(step.observations) for step in recorder.steps) == len(recording.observations)
    assert rows_of(recorder.live(floor), START) == replayed(lent)[0]
    holders = {round(frame.time - START, 1): frame.holders.get(tag) for frame in recorder.live(floor)}
    languages = [holders[time] and holders[time].attributes["language"] for time in (3.0, 3.2, 13.8, 14.0, 17.0)]
    assert languages == [None, ("fr",), ("fr",), None, ("ja",)]


def test_after_a_crash_the_steps_since_the_checkpoint_run_again_as_they_were(recording, recorder, monkeypatch):
    def run(slug, crash):
        floor, seen = create_venue(recording, slug), recording.observations
        feed(floor, seen.between(-1, 8))
        fuse_now(floor)
        with monkeypatch.context() as patch:
            if crash:
                patch.setattr("venue.fusion.checkpoints.save", lambda *_: None)
            feed(floor, seen.between(8, 14))
            fuse_now(floor)
            apply_layout(floor, replace(recording.layout, readers=recording.layout.readers[:2]))
            holdings.take_back(floor.venue.tags.get(code=seen.reads.tag[0]), START + 16)
            feed(floor, seen.between(14, 20))
            fuse_now(floor)
            assert JournalEntry.objects.filter(floor=floor).exists() == crash
        recorder.steps = [step for step in recorder.steps if not step.replayed]
        feed(floor, seen.between(20, 30))
        fuse_now(floor, finish=True)
        assert recorder.count == len(recorder.live(floor))
        return floor

    calm, crashed = run("calm", crash=False), run("crashed", crash=True)
    again = rows_of(recorder.live(crashed, replayed=True), START)
    assert again == [row for row in rows_of(recorder.live(calm), START) if 8 < row[0] <= 20]
    assert rows_of(recorder.live(crashed)) == rows_of(recorder.live(calm))
    assert rows_of(recorder.final(crashed)) == rows_of(recorder.final(calm))


def test_layout_survey_and_method_change_under_a_running_floor(recording, recorder):
    floor, seen = create_venue(recording, "room"), recording.observations
    assert stored_engine(floor) is None
    feed(floor, seen.between(-1, 10), 1.0)
    fuse_now(floor)
    before, unlearned = recorder.live(floor)[-1], stored_engine(floor).read_map(recording.layout.readers[0].id)

    zones = (Area("corner", ((0, 0), (2, 0), (2, 2))),)
    apply_layout(floor, replace(recording.layout, zones=zones))
    walk = walks.encode(survey_walk(small_room(), 60))
    floor.surveys.create(start=0, end=60, observations=walk)
    floor.revise()
    fuse_now(floor)
    learned = stored_engine(floor).read_map(recording.layout.readers[0].id)
    assert (learned.probability != unlearned.probability).any()
    feed(floor, seen.between(10, 11), 1.0)
    fuse_now(floor)
    assert recorder.steps[-1].layout.zones == zones
    assert set(before.track) & set(recorder.live(floor)[-1].track)

    floor.method = "read-pattern"
    floor.save()
    floor.revise()
    feed(floor, seen.between(11, 20), 1.0)
    fuse_now(floor)
    assert [round(step.time - START) for step in recorder.steps if step.finishing] == [11]
    assert type(recorder.steps[-1].engine).__name__ == "ReadPattern"
    assert recorder.live(floor)[-1].holders.keys() == recording.holders.keys()


def test_a_night_passes_in_a_few_steps(floor, recorder):
    for day in range(3):
        visit = Observations.join(people(tenth / 10) for tenth in range(30))
        log.accept(floor.venue, f"day {day}", at_epoch(visit).shifted(day * 86400))
    fuse_now(floor, finish=True)
    assert len(recorder.steps) < 20
    assert {(frame.time - START) // 86400 for frame in recorder.live(floor) if len(frame)} == {0, 1, 2}


def test_a_batch_that_commits_after_a_higher_id_is_still_fused(floor, recorder):
    log.accept(floor.venue, "slow", at_epoch(people(2.0)))
    log.accept(floor.venue, "quick", at_epoch(people(1.0)))
    slow = floor.batches.order_by("pk").first().pending
    key = slow.pk
    slow.delete()
    fuse_now(floor)
    slow.pk = key
    slow.save()
    fuse_now(floor)
    assert [time - START for step in recorder.steps for time in step.observations.detections.time] == [1.0, 2.0]
