import json
import sys
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from tests import pictures
from tests.pictures import pairs, seen_at
from venue.places import sight
from venue.places.drafts import draft_of
from venue.places.models import Floor
from venue.places.shapes import PolygonField

GOOD = pairs((4, 1), (8, 1), (10, 7), (2, 7), (6, 4))


@pytest.fixture
def camera(floor, installer, at):
    camera = floor.cameras.get(key="cam1")
    installer.post(at("still", camera.pk), {"file": SimpleUploadedFile("still.jpg", pictures.still())})
    camera.refresh_from_db()
    return camera


@pytest.fixture
def post(installer, at, camera):
    return lambda route, points: installer.post(at(route, camera.pk), {"points": json.dumps(points)})


def test_the_grid_lies_where_the_camera_sees_each_metre(post):
    answer = post("preview", GOOD).json()
    grid = shapely.MultiLineString(answer["grid"])
    assert answer["errors"] == [0] * 5
    assert all(grid.distance(shapely.Point(seen_at(x, y))) < 0.2 for x, y in [(5, 2.5), (7.5, 6), (3, 5.5)])
    assert grid.distance(shapely.Point(seen_at(5.5, 2.5))) > 10


def test_a_misplaced_point_has_the_largest_error(post):
    points = [*GOOD, *pairs((3, 4), (9, 4)), {"pixel": seen_at(6, 6), "floor": [7, 6]}]
    answer = post("preview", points).json()
    assert (np.argmax(answer["errors"]), answer["tone"]) == (7, "warn")


@pytest.mark.parametrize(
    ("points", "words"),
    [
        (GOOD[:3], "at least four"),
        (pairs((3, 2), (4, 2), (5, 2), (6, 2)), "one line"),
        ([GOOD[0]] * 4, "one line"),
        ([{**pair, "floor": [12 - pair["floor"][0], pair["floor"][1]]} for pair in GOOD], "mirrored"),
        ([{**GOOD[at], "floor": GOOD[swap]["floor"]} for at, swap in enumerate([1, 0, 2, 3])], "swapped"),
        ([{**pair, "floor": [pair["floor"][0] + 500, pair["floor"][1]]} for pair in GOOD], "none of this floor"),
        ([{"pixel": [1, None]}], "must be a number"),
    ],
)
def test_points_that_describe_no_camera_are_explained_and_not_saved(post, camera, points, words):
    assert words in post("preview", points).json()["problem"]
    assert words in post("calibration", points).text
    camera.refresh_from_db()
    assert not camera.points


def test_saving_sets_the_coverage_to_what_is_in_the_picture_and_renaming_keeps_it(post, camera, floor, save):
    post("calibration", GOOD)
    draft = draft_of(Floor.objects.get())
    assert draft["revision"] == floor.revision + 1
    draft["cameras"][0]["name"] = "Renamed"
    assert save(draft).status_code == 200

    camera.refresh_from_db()
    covered = shapely.Polygon(camera.coverage)
    assert (camera.name, camera.points, camera.size) == ("Renamed", GOOD, [960, 540])
    for x, y in np.mgrid[0.3:12, 0.3:8].reshape(2, -1).T:
        inset = min(*seen_at(x, y), *np.subtract(camera.size, seen_at(x, y)))
        assert abs(inset) < 5 or covered.contains(shapely.Point(x, y)) == (inset > 0)


@pytest.mark.parametrize(("size", "first"), [((480, 270), [np.divide(GOOD[0]["pixel"], 2)]), ((500, 500), [])])
def test_a_new_still_shows_the_old_points_only_if_it_has_their_shape(post, installer, at, camera, size, first):
    post("calibration", GOOD)
    upload = SimpleUploadedFile("new.png", pictures.encoded(Image.new("RGB", size)))
    shown = installer.post(at("still", camera.pk), {"file": upload}, follow=True).context["page"]["points"]
    np.testing.assert_allclose([pair["pixel"] for pair in shown[:1]], first, atol=0.01)
    camera.refresh_from_db()
    assert camera.points == GOOD


def test_a_still_is_taken_from_the_cameras_own_connection(floor, installer, at, monkeypatch):
    camera, address = floor.cameras.get(key="cam2"), "rtsp://user:hunter2@127.0.0.1/east"
    floor.venue.sources.create(key="east", transport="video", address=address, devices={"*": "cam2"})
    floor.venue.sources.create(key="west", transport="video", address="west.mp4", devices={"*": "cam1"})
    stills = {}

    def take_still(asked):
        if asked not in stills:
            raise OSError(f"cannot open {asked}")
        return stills[asked]

    def take(stream):
        return installer.post(at("still", camera.pk), {"stream": stream}, follow=True).text

    monkeypatch.setitem(sys.modules, "ingest.video", SimpleNamespace(take_still=take_still))
    refusal = take("east")
    assert "gave no picture" in refusal
    assert "hunter2" not in refusal
    assert "no longer serves" in take("west")
    stills[address] = pictures.still()
    assert "Save the calibration" in take("east")
    assert installer.get(at("still", camera.pk))["Content-Type"] == "image/jpeg"


def test_a_still_is_for_administrators_and_goes_with_its_camera(
    camera, client, member, at, uploads, django_capture_on_commit_callbacks
):
    client.force_login(member("operator"))
    assert client.get(at("still", camera.pk)).status_code == 403
    assert list(uploads.glob("stills/*"))
    with django_capture_on_commit_callbacks(execute=True):
        camera.floor.delete()
    assert not list(uploads.glob("stills/*"))


SPOTS = st.tuples(st.integers(0, 12), st.integers(0, 8))


@given(st.lists(st.tuples(SPOTS, SPOTS | st.none()), min_size=4, max_size=7))
def test_any_points_are_refused_or_give_a_coverage_that_the_editor_can_save(clicks):
    points = [{"pixel": seen_at(*spot), "floor": slip or spot} for spot, slip in clicks]
    try:
        fitted, covered = sight.view_of(points, pictures.STILL_SIZE, [0, 0, 12, 8])
    except ValidationError:
        return
    assert PolygonField().clean(covered) == covered
    assert np.isfinite(sight.grid(fitted, covered)[1]).all()
