import pytest
from django.urls import reverse

from tracking.observations import Observations
from venue.fusion import log
from venue.guidance.models import Variant
from venue.places.checklist import steps
from venue.places.models import Floor, Token, Venue

SETTINGS = {"name": "Museum", "timezone": "Europe/Paris", "opens": "10:00", "closes": "17:30", "languages": "fr"}
KEPT = {"observation_days": 3, "path_days": 14}


def test_only_a_superuser_creates_venues_and_each_gets_its_own_address(installer, admin_user):
    assert installer.post("/venues/new/", SETTINGS).status_code == 403
    installer.force_login(admin_user)
    names = ["Museum", "国立博物館", "科学館"]
    made = [installer.post("/venues/new/", {**SETTINGS, "name": name}).url for name in names]
    assert made == ["/v/museum-2/setup/", "/v/venue/setup/", "/v/venue-2/setup/"]


def test_settings_take_languages_as_people_write_them_and_show_them_so_again(floor, installer):
    page = reverse("places:venue", args=["museum"])
    installer.post(page, {**SETTINGS, **KEPT, "languages": "日本語、English; FR, ja-JP, zh-TW,"})
    venue = Venue.objects.get()
    assert (venue.languages, venue.timezone, venue.path_days) == (["ja", "en", "fr", "zh-Hant"], "Europe/Paris", 14)
    assert Floor.objects.get().revision == floor.revision + 1

    for reader in ("en", "ja"):
        shown = installer.get(page, headers={"Accept-Language": reader})
        form = shown.context["form"]
        assert form.fields["languages"].clean(form["languages"].value()) == venue.languages


@pytest.mark.parametrize(
    "change",
    [{"languages": "Elvish"}, {"languages": " , "}, {"timezone": "Mars"}, {"path_days": 0}, {"opens": "25:00"}],
)
def test_a_bad_setting_is_refused_at_its_field(installer, change):
    answer = installer.post(reverse("places:venue", args=["museum"]), {**SETTINGS, **KEPT, **change})
    assert list(answer.context["form"].errors) == list(change)
    assert Venue.objects.get().timezone == "Asia/Tokyo"


def test_the_checklist_follows_what_is_stored(floor):
    def missing():
        return [step.title for step in steps(floor.venue) if not step.done]

    assert missing() == ["Connections", "Calibration", "Detector", "Tags", "Survey", "Exhibits"]
    floor.cameras.update(points=[{"pixel": [0, 0], "floor": [0, 0]}])
    Token.issue(floor.venue, "Gateway")
    floor.venue.tags.create(code="A1")
    floor.surveys.create(start=0, end=60)
    Variant.objects.create(exhibit=floor.exhibits.get(), language="en", title="A vase")
    assert missing() == ["Detector"]
    Floor.objects.update(plan="plans/unscaled.png")
    assert missing() == ["Floor plan", "Detector"]


def test_a_camera_that_reports_needs_calibrating_only_if_dosen_reads_its_video(floor):
    def calibrated():
        return next(step.done for step in steps(floor.venue) if step.title == "Calibration")

    log.accept(floor.venue, "heartbeat", Observations(), alive=["cam1", "cam2"])
    assert calibrated()
    floor.venue.sources.create(key="west", transport="video", devices={"*": "cam1"})
    assert not calibrated()


def test_a_floor_is_deleted_only_by_its_name_after_a_warning(floor, installer, at):
    Variant.objects.create(exhibit=floor.exhibits.get(), language="en", title="A vase")
    assert "<li>vase</li>" in installer.post(at("delete-floor"), {"name": "Ground"}).text
    assert Floor.objects.exists()
    installer.post(at("delete-floor"), {"name": "Ground floor"})
    assert not Floor.objects.exists()


def test_only_a_token_that_is_asked_for_may_fetch_the_connections(venue, installer):
    page = reverse("places:tokens", args=["museum"])
    for choice, status in (({}, 403), ({"for_ingest": "on"}, 200)):
        issued = installer.post(page, {"name": "Gateway", **choice})
        headers = {"Authorization": f"Bearer {issued.context['secret']}"}
        assert installer.get("/api/v1/venues/museum/sources", headers=headers).status_code == status
        assert ("Reads passwords" in issued.text) == (status == 200)


def test_a_token_is_shown_once_stored_hashed_and_admits_until_it_is_revoked(venue, installer):
    page = reverse("places:tokens", args=["museum"])
    issued = installer.post(page, {"name": "Gateway"})
    secret, token = issued.context["secret"], Token.objects.get()

    def send(batch):
        headers = {"Authorization": f"Bearer {secret}"}
        return installer.post(issued.context["endpoint"], {"batch": batch}, "application/json", headers=headers)

    assert secret in issued.text
    assert "no-store" in issued["Cache-Control"]
    assert secret not in installer.get(page).text + str([*Token.objects.values(), *venue.audit_entries.values()])
    assert send("before").status_code < 300
    installer.post(reverse("places:revoke-token", args=["museum", token.pk]))
    assert send("after").status_code == 401
