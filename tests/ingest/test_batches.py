import json
import math
from zoneinfo import ZoneInfo

import numpy as np
import pytest

from ingest.batches import MAX_BYTES, MAX_ITEMS, BatchError, BatchTooLarge, dump_batch, parse_batch

NOW = 1_793_667_600.0
DETECTION = {"time": NOW, "camera": "cam1", "x": 1.5, "y": 2}
READ = {"time": "2026-11-03T10:00:00+09:00", "reader": "ant1", "tag": "e2 80", "rssi": -58}
FIX = {"time": NOW, "reader": "uwb1", "tag": 10001, "x": "3.5", "y": 4}


def parse(zone=None, **members):
    return parse_batch(json.dumps({"batch": "one", **members}).encode(), zone)


def test_a_batch_survives_being_dumped_and_parsed():
    counted = [{"reason": "no-fix", "device": "uwb1", "count": 3}]
    lists = {"detections": [DETECTION | {"height": 1.7}], "reads": [READ], "fixes": [FIX], "rejected": counted}
    batch = parse_batch(dump_batch(parse(sender="hall", until=NOW, alive=["ant1"], **lists)))
    assert (batch.id, batch.sender, batch.until, batch.alive) == ("one", "hall", NOW, ("ant1",))
    assert list(batch.observations.detections.rows()) == [(NOW, "cam1", 1.5, 2, 1.7)]
    assert list(batch.observations.reads.rows()) == [(NOW, "ant1", "E280", -58)]
    assert list(batch.observations.fixes.rows()) == [(NOW, "uwb1", "10001", 3.5, 4)]
    assert [(r.reason, r.device, r.count) for r in batch.rejections] == [("no-fix", "uwb1", 3)]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        *(({"x": x}, "bad-position") for x in (math.nan, math.inf, 1e9, 10**400, "NaN", True, None, [1])),
        *(({"time": time}, "bad-time") for time in (12.5, NOW * 1000, -math.inf, "soon", "2026-11-03T10:00:00")),
        *(({"tag": tag}, "bad-tag") for tag in ("", "3.01E+23", 3.01e23, "A" * 200, "\ud800", {})),
    ],
)
def test_a_bad_item_is_rejected_alone_with_its_reason_and_device(change, reason):
    batch = parse(fixes=[FIX, FIX | change, FIX])
    assert len(batch.observations.fixes) == 2
    assert [(r.item, r.reason, r.device) for r in batch.rejections] == [("fixes[1]", reason, "uwb1")]


def test_a_time_with_no_offset_is_taken_in_the_given_zone():
    batch = parse(ZoneInfo("Asia/Tokyo"), reads=[READ | {"time": "2026-11-03 10:00:00"}])
    assert batch.observations.reads.time.tolist() == [NOW]


def test_brackets_in_text_are_not_nesting():
    assert parse(note="[" * 100, reads=[READ]).observations.reads.tag.tolist() == ["E280"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "not JSON"),
        (b"[]", "a JSON object"),
        (b'{"reads": []}', "`batch` must be"),
        (b'{"batch": "a", "reads": {}}', "`reads` must be a list"),
        (b'{"batch": "a", "read": [{}]}', "'read' is not a list that a batch has"),
        (b'{"batch": "a", "reads": ' + b"[" * 100_000, "nested more than 32"),
    ],
    ids=range(6),
)
def test_a_bad_envelope_is_refused_with_its_cause(body, cause):
    with pytest.raises(BatchError, match=cause):
        parse_batch(body)


def test_a_batch_past_a_limit_is_too_large():
    with pytest.raises(BatchTooLarge, match="8 MiB"):
        parse_batch(bytes(MAX_BYTES + 1))
    with pytest.raises(BatchTooLarge, match="50,000 items"):
        parse(reads=[0] * (MAX_ITEMS + 1))


def test_a_detections_score_and_sigma_are_optional_and_survive_a_relay():
    members = [{"score": 0.8, "sigma": 0.3}, {}, {"score": 0}, {"score": 87, "sigma": "wide"}]
    batch = parse_batch(dump_batch(parse(detections=[DETECTION | some for some in members])))
    seen = batch.observations.detections
    np.testing.assert_equal([seen.score, seen.sigma], [[0.8, np.nan, 0, np.nan], [0.3, np.nan, np.nan, np.nan]])
    assert not batch.rejections
