from zoneinfo import ZoneInfo

import pytest

from ingest.times import parse_time

TOKYO, PARIS = ZoneInfo("Asia/Tokyo"), ZoneInfo("Europe/Paris")
MOMENT = 1_795_568_400.25


@pytest.mark.parametrize(
    "text",
    [
        "2026-11-25T01:00:00.25Z",
        "2026-11-25T01:00:00.250000000Z",
        "2026-11-25T10:00:00.2500000+09:00",
        "2026-11-25T06:30:00.250+0530",
        "2026-11-25 10:00:00,25",
        "2026/11/25 10:00:00.25",
        "2026年11月25日 10:00:00.25",
        "25.11.2026 10:00:00.25",
        "25 Nov 2026 10:00:00.25",
        "November 25, 2026 10:00:00.25",
        "25/11/2026 10:00:00.25",
        "11/25/2026 10:00:00.25 AM",
        "2026-11-25 01:00:00.25 UTC",
    ],
)
def test_a_moment_is_the_same_however_it_is_written(text):
    assert parse_time(text, TOKYO) == MOMENT


@pytest.mark.parametrize(
    ("text", "zone", "cause"),
    [
        ("03/11/2026 10:00", TOKYO, "day or the month"),
        ("2026-10-25T02:30:00", PARIS, "clocks changed"),
        ("2026-03-29T02:30:00", PARIS, "clocks changed"),
        ("2026-11-25T10:00:00", None, "no offset"),
        ("2026/02/30 10:00", TOKYO, "exists"),
        ("00:03.2", TOKYO, "is not a time"),
    ],
)
def test_a_doubtful_time_is_refused_with_its_cause(text, zone, cause):
    with pytest.raises(ValueError, match=cause):
        parse_time(text, zone)
