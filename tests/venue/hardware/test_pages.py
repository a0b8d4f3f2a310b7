import pytest

from venue.hardware.kinds import KINDS
from venue.places.models import Venue

PAGES = "/v/museum/setup/connections/"
CAMERA = {"key": "door", "device": "cam1", "address": "rtsp://192.0.2.20/live"}


@pytest.fixture
def admin(client, member, hall):
    client.force_login(member())
    return client


def ports(hall, **names):
    return {f"device-{hall.floors.get().readers.get(key=key).pk}": name for key, name in names.items()}


def test_every_kind_has_a_form(admin):
    assert {admin.get(f"{PAGES}new/{kind}/").status_code for kind in KINDS} == {200}


def test_a_readers_ports_are_tied_to_antennas(admin, hall):
    form = {"key": "east", "address": "192.0.2.10", "power": "27.5"}
    admin.post(f"{PAGES}new/llrp/", form | ports(hall, ant1="01", ant2=" 3 "))
    source = hall.sources.get()
    assert (source.address, source.devices, source.options) == (
        "llrp://192.0.2.10",
        {"1": "ant1", "3": "ant2"},
        {"power": 27.5},
    )
    assert "Place one in the floor editor first" in admin.get(f"{PAGES}new/impinj-mqtt/").text
    assert hall.audit_entries.filter(action="Added a connection", subject="east").exists()


@pytest.mark.parametrize(
    ("kind", "form", "names", "message"),
    [
        ("llrp", {}, {"ant1": "1", "ant2": "1"}, "Another device has this already"),
        ("llrp", {}, {"ant1": "first"}, "A port is a whole number"),
        ("llrp", {}, {}, "No device is tied"),
        ("llrp", {"address": "192.0.2.10:port"}, {"ant1": "1"}, "Write it like 192.0.2.10"),
        ("video", {"address": "file:///etc/hosts", "device": "cam1"}, {}, "Write it like rtsp://"),
        ("pozyx-mqtt", {"topics": "tags/#/a", "device": "uwb1"}, {}, "may only be the last level"),
        ("pozyx-mqtt", {"topics": "tags", "device": "uwb1", "rotation": "nan"}, {}, "Enter a number"),
    ],
)
def test_a_mistake_is_explained_and_saves_nothing(admin, hall, kind, form, names, message):
    page = admin.post(f"{PAGES}new/{kind}/", {"key": "a", "address": "192.0.2.10"} | form | ports(hall, **names))
    assert message in page.text
    assert not hall.sources.exists()


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ({"user": "admin", "password": "s3cr@t/#"}, "rtsp://admin:s3cr%40t%2F%23@192.0.2.20/live"),
        ({"address": "rtsp://admin:s3cr@t/#@192.0.2.20/live"}, "rtsp://admin:s3cr%40t%2F%23@192.0.2.20/live"),
        ({"address": "http://192.0.2.20/live?pwd=s3cr&size=2"}, "http://192.0.2.20/live?pwd=s3cr&size=2"),
    ],
)
def test_a_password_is_kept_through_an_edit_and_is_on_no_page(admin, hall, typed, stored):
    refused = admin.post(f"{PAGES}new/video/", CAMERA | typed | {"key": "not a name"})
    listed = admin.post(f"{PAGES}new/video/", CAMERA | typed, follow=True)
    edit = f"{PAGES}{hall.sources.get().pk}/"
    page = admin.get(edit)
    assert not any("s3cr" in shown.text for shown in (refused, listed, page))
    shown = {field.name: field.value() or "" for field in page.context["form"]}
    admin.post(edit, shown | {"device": "cam2"})
    assert (hall.sources.get().address, hall.sources.get().devices) == (stored, {"*": "cam2"})


def test_a_stored_password_does_not_follow_the_address_to_another_host(admin, hall):
    admin.post(f"{PAGES}new/video/", CAMERA | {"user": "admin", "password": "s3cret"})
    page = admin.post(f"{PAGES}{hall.sources.get().pk}/", CAMERA | {"user": "admin", "address": "rtsp://192.0.2.99/"})
    assert "enter the password again" in page.text
    assert "192.0.2.20" in hall.sources.get().address


def test_only_this_venues_administrator_reaches_a_connection(admin, hall, member):
    other = Venue.objects.create(slug="other", name="Other").sources.create(key="theirs", transport="llrp")
    assert admin.get(f"{PAGES}{other.pk}/").status_code == admin.post(f"{PAGES}{other.pk}/remove/").status_code == 404
    admin.force_login(member("operator"))
    assert admin.get(PAGES).status_code == 403
