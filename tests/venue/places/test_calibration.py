import json
import re
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import numpy as np
import pytest
import shapely
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from ingest.camera_errors import CameraError
from tests import pictures
from tests.optics import Optics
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
    return lambda route, points, **more: installer.post(at(route, camera.pk), {"points": json.dumps(points), **more})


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


WIDE = Optics(focal=520, size=pictures.STILL_SIZE, place=(6, -1))
WIDE_PAIRS = [{"pixel": pixel, "floor": spot} for pixel, spot in WIDE.pairs(12).tolist()]
SCREEN = [[100, 20], [300, 20], [300, 120]]


def test_through_a_wide_lens_the_grid_and_walls_are_curves_and_the_gain_is_told(post):
    Floor.objects.update(walls=[[[0, 2.5], [12, 2.5]]])
    answer = post("preview", WIDE_PAIRS).json()
    for lines, y in ((answer["grid"], 2), (answer["walls"], 2.5)):
        along = shapely.points(WIDE.pixels([(x, y) for x in np.arange(2.25, 10, 0.5)]))
        assert shapely.distance(shapely.MultiLineString(lines), along).max() < 1.5
    before, after = map(float, re.findall(r"(\d\.\d\d) m", answer["lens"]))
    assert after < 0.03 < 0.2 < before
    assert "at least 8 pairs" in post("preview", WIDE_PAIRS[:7]).json()["lens"]
    assert "no bending" in post("preview", [*GOOD, *pairs((3, 4), (9, 4), (6, 6))]).json()["lens"]


def test_a_wide_lens_covers_what_is_in_its_picture_and_no_more():
    covered = shapely.Polygon(sight.view_of(WIDE_PAIRS, WIDE.size, [-10, -5, 22, 10])[1])
    spots = np.mgrid[-2:14:0.2, -3:8:0.2].reshape(2, -1).T
    pixels = WIDE.pixels(spots)
    inset = np.minimum(pixels, WIDE.size - pixels).min(axis=1)
    clear = ~(abs(inset) < 8)
    assert (shapely.contains_xy(covered, *spots.T) == (inset > 0))[clear].all()


def test_ignore_areas_are_saved_with_the_points_and_follow_a_smaller_still(post, installer, at, camera):
    post("calibration", GOOD, ignore=json.dumps([SCREEN]))
    upload = SimpleUploadedFile("new.png", pictures.encoded(Image.new("RGB", (480, 270))))
    page = installer.post(at("still", camera.pk), {"file": upload}, follow=True).context["page"]
    post("calibration", page["points"])
    camera.refresh_from_db()
    assert (camera.size, camera.ignore) == ([480, 270], [np.divide(SCREEN, 2).tolist()])


@pytest.mark.parametrize(
    ("ignore", "words"),
    [
        (json.dumps([SCREEN, [[0, 0], [9, 9], [9, 0], [0, 9]]]), "Ignore area 2 crosses itself"),
        (json.dumps([SCREEN] * 51), "at most 50 ignore areas"),
        (json.dumps([SCREEN[:2]]), "incomplete"),
        ("[[", "did not arrive whole"),
    ],
)
def test_bad_ignore_areas_are_explained_and_nothing_is_saved(post, camera, ignore, words):
    assert words in post("preview", GOOD, ignore=ignore).json()["problem"]
    assert words in post("calibration", GOOD, ignore=ignore).text
    camera.refresh_from_db()
    assert (camera.points, camera.ignore) == ([], [])


def test_a_second_person_is_asked_before_their_save_replaces_the_first(post, installer, at, camera):
    opened = installer.get(at("calibration", camera.pk)).context["version"]
    for _ in range(2):
        assert post("calibration", GOOD, ignore=json.dumps([SCREEN]), version=opened).status_code == 302
    refused = post("calibration", GOOD[:4], ignore="[]", version=opened)
    camera.refresh_from_db()
    assert "someone else has changed" in refused.text
    assert (camera.ignore, refused.context["page"]["points"]) == ([SCREEN], GOOD[:4])
    assert post("calibration", GOOD[:4], ignore="[]", version=refused.context["version"]).status_code == 302


@pytest.mark.parametrize(
    ("error", "english", "japanese"),
    [
        (CameraError("password", ""), "user name or password", "パスワードが拒否"),
        (CameraError("host", ""), "Nothing answers at its address", "アドレスから応答がありません"),
        (CameraError("path", ""), "no stream of that name", "その名前のストリーム"),
        (CameraError("udp", ""), "only over UDP", "UDP でのみ"),
        (CameraError("usb", ""), "A USB camera must", "USB カメラは"),
        (CameraError("stream", ""), "could be decoded", "デコードできる映像"),
        (TimeoutError(), "key frame", "キーフレーム"),
        (ValueError(), "neither a stream nor a video file", "動画ファイルでもありません"),
    ],
)
def test_a_failed_still_says_what_is_at_fault(installer, at, camera, monkeypatch, error, english, japanese):
    camera.floor.venue.sources.create(key="east", transport="video", address="east.mp4", devices={"*": "cam1"})
    monkeypatch.setattr("ingest.video.take_still", Mock(side_effect=error))
    for language, words in (("en", english), ("ja", japanese)):
        headers = {"Accept-Language": language}
        assert words in installer.post(at("still", camera.pk), {"stream": "east"}, follow=True, headers=headers).text


def test_a_low_cameras_coverage_reaches_as_far_along_a_corridor_as_people_are_large():
    def pixel(x, y):
        """From 1.1 m up at (2, 0), looking level along y."""
        return [320 + 440 * (x - 2) / y, 180 + 440 * 1.1 / y]

    pairs = [{"pixel": pixel(x, y), "floor": [x, y]} for x in (1, 3) for y in (4, 8)]
    covered = shapely.Polygon(sight.view_of(pairs, (640, 360), [0, 0, 4, 40])[1])
    assert covered.bounds[3] == pytest.approx(440 * 1.7 / 30, abs=0.5)
