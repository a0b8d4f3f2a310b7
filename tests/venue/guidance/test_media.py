import io
import time

import pytest
from asgiref.sync import async_to_sync
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from PIL import Image

from tests.venue.guidance.support import picture, recording
from venue.guidance import screens, tasks, uploads
from venue.guidance.feed import Feed
from venue.places.models import Venue

SUBRIP = "1\r\n00:00:00,000 --> 00:00:02,500\r\nこの花瓶は、江戸時代につくられました。色と形をご覧ください。\r\n"


@pytest.fixture
def upload(curator, vase):
    """Gives the stored file, or the form's complaint."""

    def post(kind, data):
        fields = {"language": "en", "title": "Vase", kind: SimpleUploadedFile("../any name.html", data)}
        answer = curator.post(reverse("guidance:new-variant", args=["museum", vase.pk]), fields)
        return (
            getattr(vase.variants.get(), kind) if answer.status_code == 302 else answer.context["form"].errors[kind][0]
        )

    return post


@async_to_sync
async def body(answer):
    return b"".join([part async for part in answer.streaming_content])


def test_a_phones_photograph_is_turned_upright_and_loses_its_metadata(upload):
    exif = Image.Exif()
    exif[0x0112], exif[0x013B] = 6, "A photographer"
    stored = upload("image", picture((3000, 100), exif=exif)).read()
    assert Image.open(io.BytesIO(stored)).size == (85, 2560)
    assert b"photographer" not in stored


@pytest.mark.parametrize(("kind", "mode"), [("JPEG", "CMYK"), ("PNG", "P"), ("PNG", "I;16"), ("TIFF", "LA")])
def test_images_as_archives_keep_them_are_accepted(upload, kind, mode):
    assert upload("image", picture(kind=kind, mode=mode)).name.endswith(".webp")


@pytest.mark.parametrize(
    ("kind", "container", "streams", "ending"),
    [
        ("audio", "mp3", {"sound": "mp3"}, ".mp3"),
        ("audio", "ipod", {"sound": "aac"}, ".mp4"),
        ("audio", "wav", {"sound": "pcm_s16le"}, ".wav"),
        ("video", "webm", {"sound": "libopus", "video": "libvpx"}, ".webm"),
    ],
)
def test_recordings_are_kept_whole_under_a_name_of_ours(upload, kind, container, streams, ending):
    data = recording(container, **streams)
    stored = upload(kind, data)
    assert (stored.read(), screens.media_url(stored).endswith(ending)) == (data, True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_subrip_becomes_webvtt(upload, encoding):
    expected = "WEBVTT\n\n" + SUBRIP.replace("\r", "").replace(",", ".")
    assert upload("captions", SUBRIP.encode(encoding)).read().decode() == expected


@pytest.mark.parametrize(
    ("kind", "make", "complaint"),
    [
        ("image", lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a readable image"),
        ("image", lambda: picture((400, 400))[:700], "not a readable image"),
        ("image", lambda: picture((9000, 8000), "PNG", "1"), "megapixels"),
        ("audio", lambda: b"<html>not sound</html>", "cannot play this audio"),
        ("video", lambda: recording("wav", sound="pcm_s16le"), "cannot play this video"),
        ("video", lambda: recording("mp4", video="mpeg4"), "cannot play this video"),
        ("captions", lambda: b"Only words", "No timed captions"),
        ("captions", lambda: b"x" * (uploads.MEGABYTES["captions"] * 10**6 + 1), "over 1 MB"),
    ],
)
def test_what_a_display_could_not_show_is_refused(upload, vase, kind, make, complaint):
    assert complaint in upload(kind, make())
    assert not vase.variants.exists()


def test_media_is_for_the_venues_staff_and_the_exhibits_own_displays(upload, vase, floor, member, django_user_model):
    stored = upload("image", picture((40, 40)))
    outsider = django_user_model.objects.create(username="outsider")
    outsider.memberships.create(venue=Venue.objects.create(slug="other", name="Other"), role="administrator")
    statuses = {}
    for user in (outsider, *map(member, ("administrator", "curator", "operator", "desk"))):
        browser = Client()
        browser.force_login(user)
        statuses[user.username] = browser.get(screens.media_url(stored)).status_code
    assert [name for name, status in statuses.items() if status == 404] == ["outsider", "the-desk"]
    assert set(statuses.values()) == {200, 404}

    own = vase.displays.create(name="Beside", digest="a1")
    floor.exhibits.create(key="bell", polygon=[]).displays.create(name="Elsewhere", digest="b2")
    (told,) = Feed(vase.pk, own.digest).look()[0]["variants"].values()
    assert Client().get(told["image"]).status_code == 200
    for digest in ("", "b2", "\0"):
        assert Client().get(screens.media_url(stored, digest)).status_code == 404
    own.delete()
    assert Client().get(told["image"]).status_code == 404


def test_media_is_served_in_ranges_until_its_variant_goes(upload, curator, vase):
    data = recording("wav", sound="pcm_s16le")
    stored = upload("audio", data)
    url = screens.media_url(stored)
    for wanted, part in {"": data, "bytes=2-5": data[2:6], "bytes=9-": data[9:], "bytes=-4": data[-4:]}.items():
        answer = curator.get(url, headers={"Range": wanted})
        assert (answer.status_code, body(answer)) == (206 if wanted else 200, part)
    assert curator.get(url, headers={"Range": "bytes=99999999-"}).status_code == 416
    tasks.expire(time.time() + tasks.DAY)
    assert default_storage.exists(stored.name)
    vase.variants.all().delete()
    assert curator.get(url).status_code == 404
    tasks.expire(time.time() + tasks.DAY)
    assert not default_storage.exists(stored.name)
