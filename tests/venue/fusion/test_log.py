import time

import pytest

from ingest.batches import Rejection
from tests.venue.fusion.scenes import START, heard, people
from tracking.layout import Camera, Layout
from tracking.observations import Observations
from venue.fusion import directory, health, log
from venue.fusion.models import Batch
from venue.fusion.now import fuse_now
from venue.places.layouts import apply_layout
from venue.places.models import Floor, Venue


@pytest.fixture
def upstairs(venue):
    floor = Floor(venue=venue, name="Upstairs")
    apply_layout(floor, Layout(bounds=(0, 0, 9, 9), cameras=(Camera(id="high"),)))
    return floor


def test_a_batch_is_split_by_floor_and_stored_once(floor, upstairs):
    both = Observations.join([people(START, 2), people(START, 3, "high")])
    assert log.accept(floor.venue, "a", both) == log.Receipt(5, False, {})
    assert log.accept(floor.venue, "a", both) == log.Receipt(0, True, {})
    assert (len(log.read(floor)), len(log.read(upstairs)), Batch.objects.count()) == (2, 3, 2)
    assert log.accept(floor.venue, "a", both, sender="another").accepted == 5


def test_unowned_tags_and_unknown_devices_are_counted_and_dropped(floor):
    venue = floor.venue
    venue.tags.create(code="IN-STOCK")
    Venue.objects.create(slug="other").tags.create(code="THEIRS")
    rows = [heard(START, "IN-STOCK", "THEIRS", "A-COAT"), people(START, 2, "nowhere"), people(START, 1, "ant1")]
    receipt = log.accept(venue, "a", Observations.join(rows), rejected=[Rejection("bad-time", "cam1", 7)])

    assert receipt == log.Receipt(1, False, {"foreign-tag": 2, "unknown-device": 2, "wrong-kind": 1})
    assert list(log.read(floor).reads.tag) == ["IN-STOCK"]
    statuses = health.devices(venue)
    assert statuses["ant1"].rejected == {"foreign-tag": 2, "wrong-kind": 1}
    assert statuses["cam1"].rejected == {"bad-time": 7}
    assert (list(health.strangers(venue)), health.unattributed(venue)) == (["nowhere"], {"unknown-device": 2})


def test_a_tag_in_use_is_dropped_soon_after_the_venue_gives_it_up(floor, monkeypatch):
    monkeypatch.setattr(directory, "MEMORY", -1)
    given_up, _ = (floor.venue.tags.create(code=code) for code in "AB")
    assert log.accept(floor.venue, "a", heard(START, "A", "B")).accepted == 2
    given_up.delete()
    assert log.accept(floor.venue, "b", heard(START + 1, "A", "B")) == log.Receipt(1, False, {"foreign-tag": 1})


def test_a_new_tag_or_device_counts_at_once(floor):
    rows = Observations.join([heard(START, "NEW"), people(START, 1, "cam3")])
    assert log.accept(floor.venue, "a", rows).accepted == 0
    floor.venue.tags.create(code="NEW")
    floor.cameras.create(key="cam3")
    assert log.accept(floor.venue, "b", rows).accepted == 2
    assert not health.strangers(floor.venue)


def test_reading_gives_a_period_in_order(floor):
    for second in (3, 1, 4, 2):
        log.accept(floor.venue, str(second), people(START + second))
    assert (log.read(floor, START + 1, START + 3).detections.time - START).tolist() == [2, 3]


def test_only_what_is_old_and_fused_expires(floor):
    log.accept(floor.venue, "fused", people(START))
    fuse_now(floor)
    log.accept(floor.venue, "waiting", people(START + 1))
    assert log.expire(floor.venue, START + 100) == 0
    assert log.expire(floor.venue, time.time() + 100) == 1
    assert log.read(floor).detections.time.tolist() == [START + 1]


def test_deleting_a_venue_takes_its_log_along(floor):
    log.accept(floor.venue, "fused", people(START))
    fuse_now(floor)
    log.accept(floor.venue, "waiting", people(START + 1))
    floor.venue.delete()
    assert not Batch.objects.exists()
