import pytest
from django.urls import reverse

from tests.venue.guidance.support import add_exhibit, write
from tracking.simulation import LANGUAGES, museum
from venue.guidance import screens
from venue.guidance.demo import furnish
from venue.guidance.languages import closest, direction
from venue.guidance.models import Display, Variant
from venue.guidance.shelf import Shelf
from venue.places.layouts import apply_layout
from venue.places.models import Token, Venue

ADULT, CHILD, EASY = ("age_group", "adult"), ("age_group", "child"), ("needs", "easy-read")


def address(name, exhibit, *more):
    return reverse(f"guidance:{name}", args=["museum", exhibit.pk, *more])


@pytest.mark.parametrize(
    ("language", "offered", "expected"),
    [
        ("zh-Hant-HK", "en zh-Hans zh-Hant", "zh-Hant"),
        ("zh-Hant-HK", "zh-Hant zh-HK", "zh-HK"),
        ("zh-Hant-HK", "en zh zh-Hans", None),
        ("zh-TW", "zh-Hans zh-Hant", "zh-Hant"),
        ("zh", "zh-Hant zh-Hans", "zh-Hans"),
        ("en-AU", "en-GB en", "en"),
        ("pt", "pt-BR", "pt-BR"),
        ("sr-Latn", "sr", None),
        ("qaa", "en qaa", "qaa"),
        ("", "en", None),
    ],
)
def test_languages_fall_back_within_their_script(language, offered, expected):
    assert closest(language, offered.split()) == expected


def test_the_script_decides_the_direction():
    assert {direction(code) for code in ["ar", "he", "fa-IR", "ur", "az-Arab"]} == {"rtl"}
    assert {direction(code) for code in ["en", "ja", "ar-Latn", "az", "qaa"]} == {"ltr"}


@pytest.mark.parametrize(
    ("language", "traits", "topic", "title"),
    [
        ("en", [ADULT], "", "anyone"),
        ("en", [ADULT, CHILD], "", "child"),
        ("en", [CHILD, EASY], "", "easy"),
        ("en", [ADULT, ("member", "yes")], "", "member"),
        ("en", [CHILD], "deeper", "deeper"),
        ("ja", [ADULT], "deeper", "only for children"),
        ("ko", [CHILD], "", "child"),
    ],
)
def test_the_variant_that_fits_best_is_chosen(vase, language, traits, topic, title):
    write(vase, "ja", "only for children", age_group="child")
    write(vase, "ko", "only a topic", topic="deeper")
    for name, fields in {
        "child": {"age_group": "child"},
        "anyone": {},
        "easy": {"need": "easy-read"},
        "member": {"extra": {"member": "yes"}},
        "deeper": {"topic": "deeper"},
    }.items():
        write(vase, "en", name, **fields)
    assert Shelf(vase, ["fr", "en", "ja"]).choose(language, traits, topic).title == title


def test_a_curators_text_stays_text():
    html = screens.MARKDOWN.render("**Old** <script>a()</script> [b](javascript:c()) ![d](e) &lt;\n- one")
    assert html == (
        "<p><strong>Old</strong> &lt;script&gt;a()&lt;/script&gt; [b](javascript:c()) ![d](e) &amp;lt;</p>\n"
        "<ul>\n<li>one</li>\n</ul>\n"
    )


def test_the_grid_shows_what_is_missing(curator, vase):
    write(vase, "en")
    write(vase, "ja", age_group="child")
    write(vase, "fr", topic="deeper")
    [row] = curator.get(reverse("guidance:exhibits", args=["museum"])).context["rows"]
    cells = [(cell["language"], bool(cell["general"]), bool(cell["child"])) for cell in row["cells"]]
    assert cells == [("en", True, False), ("ja", False, True), ("fr", False, False)]


def test_content_is_saved_once_for_an_audience_and_audited(curator, vase, venue):
    venue.attributes.create(key="member", name="Member", values=["yes", "no"])
    fields = {"language": "ja", "title": "花瓶", "extra-member": "yes"}
    assert curator.post(address("new-variant", vase), fields).status_code == 302
    assert "already for these visitors" in curator.post(address("new-variant", vase), fields).text
    variant = vase.variants.get()
    assert variant.traits == {("member", "yes")}
    curator.post(address("variant", vase, variant.pk), {"delete": ""})
    assert not vase.variants.exists()
    assert [entry.action for entry in venue.audit_entries.order_by("id")] == ["Saved content", "Deleted content"]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"start": "10:00"}, "end"),
        ({"dwell": 10**9}, "dwell"),
        ({"topic": "none"}, "topic"),
        ({"is-needs": "x"}, "is-needs"),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused(curator, vase, change, field):
    fields = {"name": "Rule", "dwell": 0, "visit": "any", "priority": 1, "cooldown": 0}
    assert list(curator.post(address("new-rule", vase), fields | change).context["form"].errors) == [field]


def test_content_is_reached_only_through_its_own_exhibit_and_venue(curator, floor, vase):
    variant = write(vase, "en")
    assert curator.get(address("variant", add_exhibit(floor), variant.pk)).status_code == 404
    floor.venue = Venue.objects.create(slug="other", name="Other")
    floor.save()
    for page in ("exhibit", "why", "watch", "preview", "new-variant", "new-rule"):
        assert curator.get(address(page, vase)).status_code == 404


def test_the_demo_has_every_exhibit_in_five_languages_for_adults_and_children(floor, venue):
    apply_layout(floor, museum().layout)
    furnish(venue)
    link = furnish(venue)
    titles = set()
    for exhibit in floor.exhibits.all():
        shelf = Shelf(exhibit, LANGUAGES)
        assert shelf.languages == list(LANGUAGES)
        titles |= {shelf.choose(code, [age]).text for code in LANGUAGES for age in (ADULT, CHILD)}
    assert len(titles) == Variant.objects.filter(topic="").count() == floor.exhibits.count() * 10
    assert Display.objects.get().digest == Token.digest_of(link.partition("#")[2])


@pytest.mark.parametrize("text", ["", "\0", "9999-12-31T23:59:59-23:00", "0001-01-01T00:00", "x-" * 900, "und", "_"])
def test_odd_queries_break_no_page(curator, vase, text):
    write(vase, "en")
    query = dict.fromkeys(["until", "language", "beside", "topic", "age_group"], text)
    assert {curator.get(address(page, vase), query).status_code for page in ("why", "preview", "new-variant")} == {200}
