import json

import pytest

from ingest.batches import MAX_ITEMS, Batch, parse_batch
from ingest.relay import outbox
from ingest.relay.outbox import Outbox, SpoolError
from tests.ingest.samples import NOW
from tracking.observations import Observations, Reads


def reads(*numbers):
    return Batch(observations=Observations(reads=Reads.from_rows((NOW + n, "ant1", "E280") for n in numbers)))


def mark(number, *alive):
    return Batch(until=NOW + number, alive=alive)


def drained(box):
    batches = []
    while sealed := box.next():
        batches.append(parse_batch(sealed.body))
        box.done(sealed)
    return batches


def numbers(batches):
    return [round(time - NOW) for batch in batches for time in batch.observations.reads.time]


@pytest.fixture
def opened(tmp_path):
    boxes = []

    def open_again(limit=1 << 30):
        if boxes:
            boxes.pop().close()
        boxes.append(Outbox(tmp_path / "spool.sqlite3", limit))
        return boxes[0]

    yield open_again
    boxes.pop().close()


def test_parts_leave_together_once_they_are_marked(opened):
    box = opened()
    for part in (reads(1), reads(2, 3)):
        box.add(part)
    assert box.next() is None
    for part in (mark(3, "ant1"), reads(4)):
        box.add(part)
    (batch,) = drained(box)
    assert (numbers([batch]), batch.until, batch.alive, batch.sender) == ([1, 2, 3], NOW + 3, ("ant1",), box.sender)


def test_after_a_restart_the_batch_in_flight_is_the_same_and_the_rest_follow_in_order(opened):
    box = opened()
    for number in range(25):
        box.add(reads(number))
        box.add(mark(number))
        in_flight = box.next()
    box = opened()
    assert box.next() == in_flight
    batches = drained(box)
    assert numbers(batches) == list(range(25))
    assert [batch.until - NOW for batch in batches] == [0, 10, 20, 24]
    assert len({batch.id for batch in batches}) == 4
    assert {batch.sender for batch in batches} == {json.loads(in_flight.body)["sender"]}


def test_past_its_bound_the_oldest_are_dropped_and_counted(opened, tmp_path):
    box = opened(limit=100_000)
    for start in range(0, 20_000, 100):
        box.add(reads(*range(start, start + 100)))
        box.add(mark(start))
    box = opened(limit=100_000)
    assert (tmp_path / "spool.sqlite3").stat().st_size < 200_000
    batches = drained(box)
    kept, lost = numbers(batches), sum(rejection.count for batch in batches for rejection in batch.rejections)
    assert kept == list(range(lost, 20_000))
    assert 1000 < len(kept) < 2000


def test_a_huge_message_leaves_in_batches_that_the_server_takes(opened):
    box = opened()
    box.add(reads(*range(MAX_ITEMS + 1)))
    box.add(mark(0))
    assert numbers(drained(box)) == list(range(MAX_ITEMS + 1))


def test_with_the_disk_full_nothing_stops_and_nothing_is_lost(opened, monkeypatch):
    box = opened()
    box.add(reads(0))
    database = box._disk._db
    database.execute("PRAGMA max_page_count = 1")
    box.add(reads(*range(1, 1000)))
    box.add(mark(1))
    assert numbers(drained(box)) == list(range(1, 1000))
    database.execute("PRAGMA max_page_count = 100000")
    monkeypatch.setattr(outbox, "DISK_RETRY", -1)
    assert box.next() is None
    box.add(mark(2))
    assert numbers(drained(box)) == [0]


def test_two_relays_cannot_share_a_spool(opened, tmp_path):
    opened()
    with pytest.raises(SpoolError, match="Another `dosen ingest`"):
        Outbox(tmp_path / "spool.sqlite3", 1000)


def test_a_damaged_spool_is_put_aside(opened, tmp_path):
    (tmp_path / "spool.sqlite3").write_bytes(b"not a database" * 100)
    box = opened()
    box.add(mark(1))
    assert len(drained(box)) == 1
    assert (tmp_path / "spool.damaged").read_bytes().startswith(b"not a database")
