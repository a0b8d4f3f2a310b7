"""The Detector page, and what other pages and `doctor` say of the detector."""

import json
import subprocess
import sys

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from ingest.models import default
from ingest.transports.link import Link
from tests.ingest.models.publisher import CONTENT
from tests.ingest.video.networks import put, spotter
from tests.support import ROOT
from tests.venue.operations.test_doctor import doctor
from venue.hardware.specs import spec_of
from venue.places.checklist import steps
from venue.places.models import Camera, Token, Venue

pytestmark = pytest.mark.filterwarnings("ignore:StreamingHttpResponse must consume asynchronous")
PAGE = "/v/museum/setup/detector/"


@pytest.fixture
def installer(client, member, models):
    client.force_login(member())
    return client


@pytest.fixture
def camera(floor):
    return floor.venue.sources.create(key="door", transport="video", address="0", devices={"*": "cam1"})


def upload(client, content):
    return client.post(PAGE + "upload/", {"file": SimpleUploadedFile("model.onnx", content)}, follow=True).text


def fetched(client, **headers):
    return [json.loads(line) for line in client.post(PAGE + "fetch/", headers=headers)]


def step(venue):
    return next(step for step in steps(venue) if step.title == "Detector")


def test_nothing_is_downloaded_until_the_button_is_pressed(installer, publisher, venue):
    assert "has no neural detector" in installer.get(PAGE).text
    assert installer.get(PAGE + "fetch/").status_code == 405 and publisher.requests == 0
    assert fetched(installer)[-2:] == [{"received": len(CONTENT)}, {"installed": True}]
    assert "the publisher's own" in installer.get(PAGE).text
    assert venue.audit_entries.get().action == "Downloaded the detector"


def test_a_cut_download_says_why_in_the_readers_language(installer, publisher, models, venue):
    publisher.body = CONTENT[:5000]
    assert "5,000 バイトで途切れました" in fetched(installer, accept_language="ja")[-1]["error"]
    assert not models.exists() and not venue.audit_entries.exists()


def test_an_upload_must_be_a_detector_and_is_told_from_the_publishers_file(installer, publisher):
    assert "not the publisher's file" in upload(installer, spotter(side=320))
    for content in (b"", b"<html>", CONTENT[:900], spotter(side=6400)):
        assert "does not load as a detector" in upload(installer, content)
    assert "Choose an ONNX file" in installer.post(PAGE + "upload/", follow=True).text
    assert default.path().read_bytes() == spotter(side=320)
    assert "the publisher's own" in upload(installer, CONTENT)


def test_one_venues_administrator_cannot_change_what_another_venue_uses(installer, publisher, models):
    Venue.objects.create(slug="other", name="Other")
    assert "administers all of them" in installer.get(PAGE).text
    assert installer.post(PAGE + "fetch/").status_code == 403
    assert installer.post(PAGE + "upload/", {"file": SimpleUploadedFile("a.onnx", CONTENT)}).status_code == 403
    assert not models.exists()


def test_without_a_model_the_cost_is_told_wherever_a_camera_is(installer, camera, models):
    lens, connection = Camera.objects.get(key="cam1"), reverse("hardware:edit", args=["museum", camera.pk])
    calibration = reverse("places:calibration", args=["museum", lens.floor_id, lens.pk])

    def told():
        pages = [installer.get(path).text for path in (PAGE, connection, calibration)]
        return ["% off in a real corridor" in text for text in (*pages, step(camera.venue).advice, doctor(fails=False))]

    assert all(told()) and not step(camera.venue).done and not step(camera.venue).optional
    put(models, CONTENT)
    assert not any(told()) and step(camera.venue).done


def test_a_connection_with_its_own_model_needs_no_other(installer, camera):
    camera.options = {"model": "/srv/own.onnx"}
    camera.save()
    assert "its own detector model, /srv/own.onnx" in installer.get(PAGE).text and step(camera.venue).done


def test_a_damaged_model_is_not_called_installed(installer, camera, models):
    put(models, CONTENT[:900])
    assert "cannot be loaded" in installer.get(PAGE).text and not step(camera.venue).done
    assert "is not a detector" in doctor(fails=True)


@pytest.mark.parametrize("there", [True, False])
def test_the_pages_go_by_the_machine_that_runs_ingest(installer, camera, models, there):
    if there:
        put(models, CONTENT)
    report = Link(spec_of(camera), {}, print).report()
    headers = {"Authorization": f"Bearer {Token.issue(camera.venue, 'ingest', connects=True)}"}
    assert (
        installer.put("/api/v1/venues/museum/links", {"door": report}, "application/json", headers=headers).status_code
        == 204
    )
    default.path().unlink() if there else put(models, CONTENT)
    assert step(camera.venue).done == there
    assert ("run dosen model fetch there" in installer.get(PAGE).text) != there
    assert ("uses background subtraction for door" in doctor(fails=False)) != there


def test_the_demo_has_a_copy_of_the_installed_model(models):
    put(models, CONTENT)
    script = (
        "from ingest.models import default; from venue.live.demo.store import throw_away_store\n"
        "with throw_away_store(): print(default.path().stat().st_size); default.path().unlink()"
    )
    assert int(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT)) == len(CONTENT)
    assert default.installed()
