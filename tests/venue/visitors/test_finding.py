import pytest

from venue.visitors.models import Group, Holding, Visitor

FIND = "/v/museum/desk/find/"


@pytest.fixture
def child(lend, floor):
    """One of a family, last seen in the east room at 10:30 in Tokyo."""
    family = lend(1, group_name="<i>Sato</i> family")["group"]
    lend(2, age_group="child", needs="low-vision", group=family["id"])
    child = Visitor.objects.get(age_group="child")
    child.sightings.create(floor=floor, first=1_793_669_000, last=1_793_669_400, x=9, y=4)
    return child


def test_a_parents_tag_leads_to_where_the_child_was_last_seen(client, child, venue):
    group = f"{FIND}groups/{child.group_id}/"
    assert all(group in client.get(FIND, {"q": words}).text for words in ("1", "sato", ""))
    assert Holding.objects.filter(end=None).count() == 2
    page = client.get(group)
    assert all(text in page.text for text in ("<strong>east</strong>", "10:30:00", "Not seen since", "&lt;i&gt;Sato"))
    assert page.context["maps"][0]["marks"][0]["at"] == [9, 4]
    client.get(f"{FIND}visitors/{child.pk}/")
    looks = venue.audit_entries.order_by("id").values_list("username", "action", "visitor")
    assert list(looks) == [
        ("the-operator", "Looked up a group", None),
        ("the-operator", "Looked up a visitor", child.pk),
    ]


def test_someone_whose_tag_is_back_is_shown_no_more(client, child):
    client.post(f"{FIND}groups/{child.group_id}/return/")
    assert not Holding.objects.filter(end=None).exists()
    for path in (f"groups/{child.group_id}/", f"visitors/{child.pk}/", "?q=2"):
        text = client.get(FIND + path).text
        assert "east" not in text and "Low vision" not in text


def test_a_lost_tag_is_replaced_within_the_visit(client, child):
    for number in ("1", "99", "5"):
        client.post(f"{FIND}visitors/{child.pk}/replace-tag/", {"tag": number})
    held = Holding.objects.filter(end=None).order_by("id").values_list("tag__number", "visitor__age_group")
    assert list(held) == [("001", "adult"), ("005", "child")]


def test_erasing_leaves_nothing_that_was_declared_or_seen(client, desk, child):
    holding = child.holding()
    client.post(f"{FIND}visitors/{child.pk}/erase/")
    child.refresh_from_db()
    assert (child.language, child.age_group, child.needs, child.group, child.holding()) == ("", "", [], None, None)
    assert not child.sightings.exists()
    assert client.get(f"{FIND}visitors/{child.pk}/").status_code == 404
    assert "has ended" in desk("undo-return", holding=holding.pk)["error"]
    assert Group.objects.get().members.count() == 1
