import time

import pytest

from tests.venue.live.steps import ANNA, KEN, Walker, hand_out, step_of
from tracking.observations import Observations, Reads
from venue.fusion import log
from venue.live.lookups import Candidate
from venue.live.stages import MapStage
from venue.places.models import Floor, Venue
from venue.visitors import holdings
from venue.visitors.models import Tag, Visitor


@pytest.fixture
def now():
    return time.time() // 1 - 5


@pytest.fixture
def visitors(venue, floor, now):
    visitors = hand_out(venue)
    stage = MapStage(floor, None)
    # The same id long before was somebody else.
    stage.advance(step_of(floor, now - 200, [Walker(7, 9, 9)]))
    for second in range(3):
        walkers = [Walker(6, 8, 5), Walker(7, 1 + second, 2, {KEN: 0.125, ANNA: 0.875})]
        stage.advance(step_of(floor, now - 2 + second, walkers))
    return visitors


@pytest.fixture
def ask(client, member, floor):
    client.force_login(member("operator"))
    return lambda track, **body: client.post(f"/v/museum/map/{floor.pk}/people/{track}/", body).json()


def test_a_card_says_who_how_surely_and_why_without_a_whole_code(venue, visitors, ask, now):
    reads = [(now - 2, "ant1", ANNA, -50), (now - 1, "ant1", ANNA, -60), (now - 1, "ant1", KEN, -30)]
    log.accept(venue, "one", Observations(reads=Reads.from_rows(reads)))
    answer = ask(7)
    for words in ("English · Adult", "Named · 87%", "…3D01", "2× · -55 dBm", "Japanese · Child", "12%"):
        assert words in answer["card"]
    assert ANNA[-5:] not in str(answer)
    assert answer["readers"] == ["ant1"]
    assert answer["route"] == [[now - 2, 1, 2], [now - 1, 2, 2], [now, 3, 2]]


def test_a_route_is_continued_from_where_the_browser_has_it(visitors, ask, now):
    assert ask(7, since=now - 1)["route"] == [[now, 3, 2]]
    assert len(ask(7, since="nan")["route"]) == 3


def test_a_card_that_stays_open_is_one_audited_look_up(venue, visitors, ask):
    for track in (7, 7, 6, 99):
        ask(track)
    entries = venue.audit_entries.filter(action="Looked up a person on the map").order_by("pk")
    assert [(entry.username, entry.visitor) for entry in entries] == [
        ("the-operator", visitors[ANNA]),
        ("the-operator", None),
    ]


def test_the_untagged_and_the_departed_are_explained(visitors, ask):
    assert "No tag fits" in ask(6)["card"]
    assert "no longer on the map" in ask(99)["card"]
    assert "no longer on the map" in ask(10**30)["card"]


def test_a_tag_that_was_lent_again_does_not_show_its_new_visitor(venue, visitors, ask):
    holdings.issue(venue.tags.get(code=ANNA), Visitor.objects.create(venue=venue, language="fr", age_group="teen"))
    card = ask(7)["card"]
    assert "No tag fits" in card
    assert "French" not in card


def test_what_people_typed_stays_text(venue, visitors, ask):
    group = venue.groups.create(name="<b>Class</b>")
    Visitor.objects.update(group=group, extra={"tour": "<i>"}, needs=["wheelchair"], height=1.5)
    card = ask(7)["card"]
    for words in ("&lt;b&gt;Class", "&lt;i&gt;", "Wheelchair", "1.50 m"):
        assert words in card


@pytest.mark.parametrize(
    ("code", "number", "label"),
    [(ANNA, "42", "42"), (ANNA, "", "…3D01"), (ANNA, ANNA.lower(), "…3D01"), ("A7", "", "…7"), ("A", "", "…")],
)
def test_no_label_is_a_whole_code(code, number, label):
    assert Candidate(Tag(code=code, number=number), Visitor(), 0).label == label


def test_another_venues_floor_is_not_found(client, member):
    other = Floor.objects.create(venue=Venue.objects.create(slug="other"), bounds=[0, 0, 1, 1])
    client.force_login(member())
    assert client.get(f"/v/museum/map/{other.pk}/").status_code == 404
    assert client.get(f"/v/museum/map/{other.pk}/plan/").status_code == 404
    assert client.post(f"/v/museum/map/{other.pk}/people/1/").status_code == 404
    assert "There is no floor to show yet" in client.get("/v/museum/map/").text
