import time

import pytest
from django.urls import reverse

from ingest.batches import Rejection
from ingest.values import REASONS
from tracking.observations import Detections, Observations, Reads
from venue.fusion import log
from venue.fusion.health import FloorStatus
from venue.guidance.models import Display
from venue.places import advice


@pytest.fixture
def look(client, member, floor):
    client.force_login(member("operator"))
    return lambda: client.get(reverse("places:devices", args=["museum"]))


def rows(page):
    return {row["device"].key: row for floor in page.context["floors"] for row in floor["devices"]}


def test_a_device_that_never_reported_is_told_from_one_that_has(floor, look):
    log.accept(floor.venue, "one", Observations(Detections([time.time()], ["cam1"], [1], [1])))
    shown = rows(look())
    assert shown["cam1"]["seen"].endswith("ago")
    assert "Nothing has come under this ID" in shown["cam2"]["advice"][0]


def test_a_reader_that_reports_each_tag_once_is_warned_of(floor, look):
    for number in range(20):
        floor.venue.tags.create(code=f"A{number}")
    log.accept(
        floor.venue, "once", Observations(reads=Reads.from_rows((time.time(), "ant1", f"A{n}") for n in range(20)))
    )
    assert any("each tag only once" in words for words in rows(look())["ant1"]["advice"])


def test_a_clock_that_runs_ahead_is_shown_with_its_cure(floor, look):
    log.accept(floor.venue, "ahead", Observations(Detections([time.time() + 3600], ["cam1"], [1], [1])))
    camera = rows(look())["cam1"]
    assert camera["status"].clock_offset > 3000
    assert any("time server" in words for words in camera["advice"])


def test_rejected_items_are_counted_by_cause_and_unknown_names_stay_text(floor, look):
    reads = Reads.from_rows([(time.time(), "ant1", "FF"), (time.time(), "<b>ant9", "FF")])
    unread = [Rejection("foreign-tag", "ant1"), Rejection("bad-rssi", "ant1")]
    log.accept(floor.venue, "odd", Observations(reads=reads), rejected=unread)
    page = look()
    assert [(count, cause[:17]) for count, cause in rows(page)["ant1"]["rejections"]] == [
        (2, "The tags are not "),
        (1, "Their signal stre"),
    ]
    assert "<code>&lt;b&gt;ant9</code>" in page.text


def test_every_reason_for_a_rejection_has_its_advice():
    assert [reason for reason in REASONS if advice.on_rejections({reason: 1}) == [(1, reason)]] == []


@pytest.mark.parametrize(
    ("lag", "worker", "error", "words"),
    [
        (1, "", "", ""),
        (40, "", "", "No worker"),
        (40, "a", "", "Fusion is 40 s"),
        (0, "a", "boom", "Fusion is failing"),
    ],
)
def test_fusion_is_mentioned_only_when_it_is_in_trouble(lag, worker, error, words):
    said = advice.on_fusion(FloorStatus(time=0, lag=lag, waiting=1, worker=worker, error=error))
    assert said[: len(words) or None] == words


def test_a_display_that_is_away_is_listed(floor, look):
    Display.objects.create(exhibit=floor.exhibits.get(), name="By the vase", digest="0", seen=time.time() - 7200)
    page = look().text
    assert "By the vase" in page
    assert "its browser has the display page open" in page
