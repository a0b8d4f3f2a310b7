import time
from types import SimpleNamespace

import pytest

from tracking.observations import Observations, Reads
from venue.fusion import log
from venue.visitors import counter, desk_reader, holdings
from venue.visitors.models import Group, Holding, Visitor


@pytest.mark.parametrize(
    "typed", ["E28011700000020F00000007", " e280 1170 0000 020f 0000 0007\r", "4oARcAAAAg8AAAAH", "007", "7", "７"]
)
def test_a_tag_is_found_by_any_spelling_of_its_code_or_number(desk, tags, typed):
    assert desk("scan", text=typed)["tags"] == [{"id": tags[7].pk, "label": "007"}]


@pytest.mark.parametrize("typed", ["", "99", "\0", "=1+1", "9" * 5000, "12-1", "1-99999", "²²²"])
def test_anything_else_is_unknown(desk, tags, typed):
    assert "unknown" in desk("scan", text=typed)


def test_what_is_declared_reaches_the_engines_holder(lend, venue):
    venue.attributes.create(key="tour", name="Tour", values=["Highlights"])
    answer = lend(1, language="Japanese", needs=["wheelchair", "hearing"], height=165, **{"extra.tour": "Highlights"})
    holder = Visitor.objects.get().holder()
    declared = {"language": ("ja",), "age_group": ("adult",), "needs": ("hearing", "wheelchair")}
    assert (holder.attributes, holder.height) == ({**declared, "tour": ("Highlights",)}, 1.65)
    assert answer["totals"]["out"] == 1


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"language": "Elvish"}, "Language"),
        ({"age_group": ""}, "Age"),
        ({"height": "nan"}, "Height"),
        ({"needs": "x"}, "Needs"),
    ],
)
def test_a_faulty_declaration_is_named_and_nothing_is_stored(lend, fields, named):
    assert lend(1, **fields)["error"].startswith(named)
    assert not Visitor.objects.exists()


def test_a_scan_takes_a_tag_back_and_its_next_holder_is_someone_else(desk, lend):
    [first] = lend(1, language="ja", needs="wheelchair")["holdings"]
    assert desk("scan", text="1")["returned"] == first
    lend(1, language="fr", age_group="child")
    before, after = Holding.objects.order_by("id")
    assert before.visitor.holder().key != after.visitor.holder().key
    assert before.end <= after.start
    assert (before.visitor.language, after.visitor.language, after.visitor.needs) == ("ja", "fr", [])

    # The first visitor's lines are still on the screen.
    assert "out already" in desk("undo-return", holding=first)["error"]
    assert "has ended" in desk("correct", holding=first, language="en", age_group="teen")["error"]
    assert desk("take-back", holding=first)["totals"]["out"] == 1


def test_a_scanners_second_beep_takes_nothing_back(desk, lend, monkeypatch):
    lend(1)
    monkeypatch.setattr(counter, "ECHO_SECONDS", 3600)
    answer = desk("scan", text="1")
    assert (answer["echo"]["label"], answer["totals"]["out"]) == ("001", 1)


def test_a_mistaken_return_is_undone_for_the_same_visitor(desk, lend):
    lend(1)
    desk("undo-return", holding=desk("scan", text="1")["returned"])
    assert Visitor.objects.get().holding().tag.number == "001"


def test_a_correction_tells_running_engines(desk, lend):
    [holding] = lend(1)["holdings"]
    Holding.objects.update(changed="2020-01-01T00:00Z")
    desk("correct", holding=holding, language="fr", age_group="teen")
    assert Visitor.objects.get().language == "fr"
    assert Holding.objects.get().changed.year > 2020


def test_a_class_and_its_teacher_are_one_group(desk, lend):
    lend(3)
    run = desk("scan", text="1-10")
    assert ([int(tag["label"]) for tag in run["tags"]], run["skipped"]) == ([1, 2, *range(4, 11)], ["003"])
    group = lend(1, 2, 4, age_group="child", group_name="Class 4B")["group"]
    lend(11, group=group["id"])
    ages = Group.objects.get(name="Class 4B").members.values_list("age_group", flat=True)
    assert sorted(ages) == ["adult", "child", "child", "child"]


def test_a_group_is_handed_out_whole_or_not_at_all(lend):
    lend(3)
    assert "003 is out already" in lend(1, 2, 3, group_name="Family")["error"]
    assert (Visitor.objects.count(), Group.objects.count()) == (1, 0)


def test_holdings_of_a_tag_never_overlap_when_clocks_differ(venue, tags):
    first, second = (venue.visitors.create(language="en", age_group="adult") for _ in range(2))
    holdings.issue(tags[1], first, at=100)
    holdings.issue(tags[1], second, at=98)
    assert list(Holding.objects.order_by("id").values_list("start", "end")) == [(100, 100), (100, None)]


def test_the_desk_reader_shows_the_venues_tags_that_are_near_it_now(client, lend, tags, floor, monkeypatch):
    lend(2)
    now = time.time()
    monkeypatch.setattr(desk_reader, "time", SimpleNamespace(time=lambda: now))
    heard = [(0.5, tags[1].code, -40), (0.5, tags[2].code, float("nan")), (0.5, tags[3].code, -70)]
    heard += [(9, tags[4].code, -40), (0.5, "FFFF", -40)]
    reads = Reads.from_rows((now - ago, "ant1", tag, rssi) for ago, tag, rssi in heard)
    log.store({floor.pk: log.Parcel(Observations(reads=reads), now)}, "one", sender="", promised=False)
    answer = client.get(f"/v/museum/desk/readers/{floor.readers.get(key='ant1').pk}/").json()
    assert [(tag["label"], tag["out"]) for tag in answer["tags"]] == [("001", False), ("002", True)]
