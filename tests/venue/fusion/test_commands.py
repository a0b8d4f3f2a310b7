from dataclasses import replace
from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from ingest.recording import Loan, read_recording, write_recording
from tests.venue.fusion.scenes import START, heard, replayed, rows_of
from tracking.frames import Holder
from tracking.observations import Outage
from tracking.simulation import small_room, survey_walk
from venue.fusion import auth, log
from venue.places.models import Floor, Venue
from venue.reports.clips import stored_paths
from venue.visitors.models import Holding, Visitor

pytestmark = pytest.mark.django_db(transaction=True)


def dosen(*arguments):
    output = StringIO()
    call_command(*map(str, arguments), stdout=output, stderr=StringIO())
    return output.getvalue()


@pytest.fixture
def folder(recording, tmp_path):
    """With a survey, an outage, and a tag that changes hands."""
    tag = recording.observations.reads.tag[0]
    loans = tuple(
        Loan(tag, Holder(language, {"language": (language,), "age_group": ("child",)}), *period)
        for language, period in (("fr", (2.5, 15)), ("ja", (16, 500)))
    )
    full = replace(
        recording,
        holders={code: holder for code, holder in recording.holders.items() if code != tag},
        loans=loans,
        outages=(Outage(recording.layout.readers[0].id, 8, 12),),
        survey=survey_walk(small_room(), 40),
    )
    write_recording(tmp_path / "day", full)
    return tmp_path / "day"


def test_load_fuses_as_replay_does_and_an_export_replays_to_the_same(folder, recorder, tmp_path):
    original = read_recording(folder)
    assert f"Added {len(original.observations):,} " in dosen("load", folder, "--venue", "room")
    floor, (live, final) = Floor.objects.get(), replayed(original)
    assert rows_of(recorder.live(floor), START) == live
    assert rows_of(recorder.final(floor), START) == final
    assert len(stored_paths(floor)) == len(final)

    floor.venue.tags.create(code="IN-STOCK")
    log.accept(floor.venue, "stock", heard(START + 9, "IN-STOCK", reader=original.layout.readers[0].id))
    dosen("export", "--venue", "room", "--out", tmp_path / "out", "--from", "2023-11-14", "--to", "2023-11-14")
    exported = read_recording(tmp_path / "out")
    assert (exported.layout, exported.outages) == (original.layout, original.outages)
    assert len(exported.observations) == len(original.observations)
    assert replayed(exported) == (live, final)


def test_loading_twice_adds_nothing_even_after_the_log_has_expired(folder):
    def counts():
        floor = Floor.objects.get()
        return Visitor.objects.count(), Holding.objects.count(), floor.surveys.count(), len(stored_paths(floor))

    dosen("load", folder, "--venue", "room", "--layout-only")
    furnished = counts()
    assert furnished[0] and not furnished[-1]
    dosen("load", folder, "--venue", "room")
    loaded = counts()
    assert loaded[:-1] == furnished[:-1] and loaded[-1]
    assert log.expire(Venue.objects.get(), 1e12)
    assert "Added 0 " in dosen("load", folder, "--venue", "room")
    assert counts() == loaded


def test_later_days_follow_and_an_earlier_one_is_refused(recording, tmp_path):
    def load(day):
        about = replace(recording.venue, start=recording.venue.start + timedelta(days=day))
        short = recording.observations.between(-1, 5)
        write_recording(tmp_path / str(day), replace(recording, venue=about, observations=short))
        dosen("load", tmp_path / str(day), "--venue", "room")

    load(0)
    load(2)
    with pytest.raises(CommandError, match="oldest first"):
        load(1)
    assert Visitor.objects.count() == 2 * len(recording.holders)
    assert set((stored_paths(Floor.objects.get()).tick / 5 - START) // 86400) == {0, 2}
    dosen("export", "--venue", "room", "--out", tmp_path / "out", "--from", START + 86400)
    assert read_recording(tmp_path / "out").holders.keys() == recording.holders.keys()


def test_token_prints_only_a_working_token(venue):
    secret, rest = dosen("token", "--venue", "museum").split("\n")
    assert (auth.venue_of("museum", secret), rest) == (venue, "")
    dosen("token", "--venue", "museum", "--post-only")
    assert [token.connects for token in venue.tokens.order_by("pk")] == [True, False]


def test_mistakes_are_explained(floor, tmp_path):
    (tmp_path / "precious").touch()
    export = ["export", "--venue", "museum", "--out", tmp_path / "out"]
    for arguments, words in [
        (["token", "--venue", "musem"], "Choose one of museum"),
        (["load", tmp_path, "--venue", "room"], "venue.json"),
        (["load", tmp_path, "--venue", "a room"], "slug"),
        (export, "no observations"),
        ([*export, "--from", "yesterday"], "not a time"),
        ([*export, "--from", "2026-02-02", "--to", "2026-01-01"], "before"),
        ([*export, "--floor", "Attic"], "Ground floor"),
        ([*export[:-1], tmp_path], "not empty"),
        ([*export[:-1], tmp_path / "precious"], "Cannot write"),
        (["worker"], "REDIS_URL"),
    ]:
        with pytest.raises(CommandError, match=words):
            dosen(*arguments)
