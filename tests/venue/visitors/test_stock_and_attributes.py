import pytest

from venue.visitors.models import Tag, Visitor

TAGS, ATTRIBUTES = "/v/museum/desk/tags/", "/v/museum/desk/attributes/"


def test_one_tag_is_added_renumbered_and_removed_but_not_while_out(client, lend, tags):
    for number in ("50", "51", "1"):
        page = client.post(f"{TAGS}add/", {"code": "ab cd", "number": number}, follow=True)
    assert "stands for another tag" in page.text
    assert Tag.objects.get(code="ABCD").number == "51"
    lend(1)
    for number in (1, 2):
        client.post(f"{TAGS}{tags[number].pk}/remove/")
    assert [tag.number for tag in client.get(TAGS).context["page"][:3]] == ["51", "001", "003"]


def test_an_attribute_keeps_its_key_and_takes_its_answers_when_it_goes(client, lend, venue):
    for name in ("ツアー", "関心"):
        client.post(ATTRIBUTES, {"name": name, "values": "A\r\n\r\n B \r\nB"})
    tour, interest = venue.attributes.all()
    assert (tour.key, interest.key, tour.values) == ("attribute", "attribute_2", ["A", "B"])
    client.post(f"{ATTRIBUTES}{tour.pk}/", {"name": "Tour", "values": "A\nC"})
    lend(1, **{"extra.attribute": "C", "extra.attribute_2": "B"})
    client.post(f"{ATTRIBUTES}{interest.pk}/remove/")
    assert Visitor.objects.get().extra == {"attribute": "C"}


@pytest.mark.parametrize(("name", "values"), [("Language", "a"), ("Age group", "a"), ("言語", "a"), ("Tour", "x" * 41)])
def test_an_attribute_may_not_shadow_a_question_or_overflow_the_desk(client, desk, venue, name, values):
    assert "errorlist" in client.post(ATTRIBUTES, {"name": name, "values": values}).text
    assert not venue.attributes.exists()
