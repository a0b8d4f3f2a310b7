import base64
import io
import json
from types import SimpleNamespace

import numpy as np
import pytest
from django.contrib.auth.models import User
from PIL import Image

from tests.ingest.video.scenes import Person, Scene
from tracking.simulation.scene import rectangle
from venue.accounts.models import AuditEntry
from venue.live.models import Demonstration
from venue.places import demo
from venue.places.views import check as view

# Both are there from the first frame, and walk outwards.
SCENE = Scene([Person([(0, side * 0.4, 6), (4, side * 3, 6)]) for side in (-1, 1)])


@pytest.fixture
def camera(floor, tmp_path):
    points = [{"pixel": pixel, "floor": spot} for pixel, spot in SCENE.camera.points]
    floor.cameras.filter(key="cam1").update(size=SCENE.size, points=points, fps=SCENE.fps)
    film = SCENE.film(tmp_path / "room.mp4", 1)
    floor.venue.sources.create(key="room", transport="video", address=str(film), devices={"*": "cam1"})
    return floor.cameras.get(key="cam1")


@pytest.fixture
def check(installer, at, camera):
    return lambda **fields: installer.post(at("check", camera.pk), {"stream": "room", **fields})


@pytest.fixture
def neural(monkeypatch):
    """Stands in for a network that gives these rows."""

    def finding(*rows):
        monkeypatch.setattr("ingest.video.checking.detector", lambda *_: lambda frame: np.reshape(rows, (-1, 5)))

    return finding


def test_people_are_boxed_and_placed_and_the_screen_is_told_apart(check, camera, monkeypatch):
    frames = ((0.0, SCENE.frame(time)) for time in np.arange(0, 60, 0.5))
    monkeypatch.setattr("ingest.video.watching.paced", lambda *_: frames)
    camera.ignore = [rectangle(160, 0, 320, 240)]
    camera.save()
    answer = check().json()
    found = {box["kind"]: box for box in answer["boxes"]}
    assert sorted(box["kind"] for box in answer["boxes"]) == ["ignored", "person"]
    assert found["person"]["place"] == pytest.approx((-3, 6), abs=0.4)
    assert found["ignored"]["place"] is None
    assert "only people who moved" in answer["warnings"][0]


def test_the_picture_is_neither_stored_nor_cached_and_the_look_is_audited(check, neural, uploads):
    neural()
    response = check()
    picture = Image.open(io.BytesIO(base64.b64decode(response.json()["image"].partition(",")[2])))
    assert (picture.size, response.json()["warnings"]) == (SCENE.size, [])
    assert "no-store" in response["Cache-Control"]
    assert not list(uploads.rglob("*"))
    assert AuditEntry.objects.get().action == "Checked what a camera sees"


def test_weak_boxes_and_those_in_the_sky_are_not_counted_as_people(check, neural):
    neural((100, 60, 20, 60, 0.8), (200, 60, 20, 60, 0.2), (100, -400, 20, 60, 0.9))
    assert [box["kind"] for box in check().json()["boxes"]] == ["person", "weak", "nowhere"]


def test_a_picture_of_another_shape_is_pointed_out(check, neural, camera):
    neural()
    camera.size = [320, 180]
    camera.save()
    assert "another shape" in check().json()["warnings"][0]


def test_what_stands_in_the_way_is_explained_and_does_not_block_the_next_check(check, camera, tmp_path):
    sources = camera.floor.venue.sources
    with view._running:
        assert "Another check is running" in check().json()["error"]
    assert "no longer serves" in check(stream="").json()["error"]
    assert "Add a still" in check(points=json.dumps(camera.points)).json()["error"]
    sources.update(address=str(tmp_path / "gone.mp4"))
    assert "Its address is neither" in check().json()["error"]
    sources.update(options={"model": str(tmp_path / "gone.onnx")})
    assert "cannot load the detector model" in check().json()["error"]
    camera.floor.cameras.update(points=[])
    assert "Calibrate the camera first" in check().json()["error"]
    assert not AuditEntry.objects.exists()


def test_the_demos_camera_has_a_wide_lens_people_and_a_screen(floor, installer, at, monkeypatch):
    monkeypatch.setattr(demo, "KEY", "cam2")
    monkeypatch.setattr(demo, "time", SimpleNamespace(time=lambda: 0.0))
    demo.calibrate(floor)
    camera = floor.cameras.get(key="cam2")
    assert installer.post(at("check", camera.pk)).status_code == 400
    floor.venue.simulated = True
    floor.venue.save()
    Demonstration.objects.create(venue=floor.venue, user=User.objects.get(), key="k")
    kinds = [box["kind"] for box in installer.post(at("check", camera.pk)).json()["boxes"]]
    assert (kinds.count("person"), "ignored" in kinds) == (3, True)
    assert "wide lens" in installer.post(at("preview", camera.pk), {"points": json.dumps(camera.points)}).json()["lens"]
