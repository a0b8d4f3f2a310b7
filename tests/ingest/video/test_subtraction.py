"""Background subtraction, on drawn scenes."""

from itertools import cycle

import cv2
import numpy as np
import pytest

from ingest.video import background
from ingest.video.detecting import detector
from tests.ingest.video.scenes import BLACK, BLUE, GREEN, RED, Person, Scene
from tracking.calibration import calibration_of

ACROSS = [(1, -3, 6), (11, 3, 6)]
STOPS = [(1, -2.5, 6), (3, 0, 6), (9999, 0, 6)]
PAIR = [Person(STOPS), Person([(1, 3, 8), (11, -3, 4)], BLUE)]


def lamp(gain, *, centre=(190, 130), radius=60, blur=20):
    """A round patch of other light, from the fourth second."""
    rows, columns = np.indices((240, 320))
    share = np.clip((radius - np.hypot(columns - centre[0], 1.3 * (rows - centre[1]))) / blur, 0, 1)[..., None]
    return lambda time: 1 + (np.array(gain) - 1) * share if time >= 4 else 1


def abreast(*coats):
    return [Person([(1, x, 9), (11, x, 4)], coat) for x, coat in zip((-0.5, 0, 0.5), coats, strict=True)]


SCENES = {
    "one walker": Scene([Person(ACROSS)]),
    "two who cross": Scene([Person(ACROSS), Person([(1, 3, 6.8), (11, -3, 6.8)], BLUE)]),
    "three abreast": Scene(abreast(RED, BLUE, GREEN)),
    "three abreast in black": Scene(abreast(BLACK, BLACK, BLACK)),
    "a shadow": Scene([Person(ACROSS)], shadow=0.65),
    "a deep shadow": Scene([Person(ACROSS)], shadow=0.5),
    "clothes like a shadow": Scene([Person(ACROSS, (100, 107, 114), trousers=(90, 95, 100))]),
    "the lights dim": Scene(PAIR, light=lambda time: 1 if time < 4 else 0.5),
    "warm lights come on": Scene(PAIR, light=lambda time: 0.5 if time < 4 else (1.1, 1.25, 1.4)),
    "dusk": Scene(PAIR, light=lambda time: 1 - 0.05 * time),
    "overexposure": Scene([Person(STOPS)], light=lambda time: 1.8 if 4 < time < 7 else 1),
    "a spotlight": Scene([Person(ACROSS)], light=lamp(1.45)),
    "a spotlight on someone standing": Scene([Person(STOPS)], light=lamp(1.45)),
    "a small spotlight": Scene([Person(ACROSS)], light=lamp(1.45, centre=(80, 170), radius=30)),
    "a patch of sun": Scene([Person(ACROSS)], light=lamp((1.2, 1.4, 1.55), blur=1.5)),
    "half the lights go off": Scene([Person(ACROSS)], light=lamp(0.55, centre=(320, 120), radius=170)),
    "filling the frame": Scene([Person([(1, -0.8, 2.2), (11, 0.8, 2.2)])], above=2.4, tilt=35),
    "feet below the frame": Scene([Person([(1, -0.6, 1.8), (11, 0.6, 1.8)])], above=2.2, tilt=18),
    "a steep view": Scene([Person([(1, -2, 1), (11, 2, 2.5)])], above=4, tilt=65),
    "from straight above": Scene(
        [Person([(1, -1.8, -0.8), (11, 1.8, 0.8)]), Person([(1, 1.5, -1), (11, -1.5, -1)], BLUE)], above=5, tilt=90
    ),
}


@pytest.mark.parametrize("name", SCENES)
def test_people_are_found_where_they_stand(name):
    precision, recall = SCENES[name].score(SCENES[name].detected(11), 1, 11)
    assert precision >= 0.95 and recall >= 0.93


def test_someone_who_stands_still_for_ten_minutes_does_not_fade():
    scene = Scene([Person(STOPS)], size=(160, 120), fps=2, light=lambda time: 1 - time / 3000)
    assert scene.score(scene.detected(605), 3, 605) == (1, 1)


def test_a_thing_of_a_persons_shape_becomes_part_of_the_room_at_last(monkeypatch):
    monkeypatch.setattr(background, "FURNITURE_SECONDS", 20.0)
    scene = Scene([Person(STOPS)], size=(160, 120), fps=2)
    assert 20 < scene.detected(90).time.max() < 60


def test_a_figure_eighteen_pixels_tall_is_found():
    scene = Scene([Person([(1, -5, 22), (11, 5, 22)])], above=6, tilt=18)
    assert scene.pixel(0, 22)[1] - scene.pixel(0, 22, 1.72)[1] < 19.5
    assert min(scene.score(scene.detected(11), 1, 11, within=1.0)) >= 0.93


def test_people_in_the_first_frame_are_found_once_they_move_and_leave_no_ghost():
    scene = Scene([Person([(0, -2, 6), (10, 3, 6)]), Person([(0, 1, 4.5), (3, 1, 4.5), (10, -2, 8)], BLUE)])
    precision, recall = scene.score(scene.detected(10), 4.5, 10)
    assert precision == 1 and recall >= 0.93


def test_a_child_beside_an_adult_is_found_and_is_shorter():
    scene = Scene([Person(ACROSS, height=1.15), Person([(1, -2.3, 6), (11, 3.6, 6)], BLUE)])
    seen = scene.detected(11)
    assert min(scene.score(seen, 1, 11)) >= 0.9
    is_child = seen.x < np.interp(seen.time, (1, 11), (-2.65, 3.3))
    assert np.median(seen.height[is_child]) == pytest.approx(1.15, abs=0.15)
    assert np.median(seen.height[~is_child]) == pytest.approx(1.72, abs=0.1)


def test_someone_who_stood_through_darkness_is_still_there():
    scene = Scene([Person(STOPS)], light=lambda time: 0.02 if 4 < time < 7 else 1)
    assert scene.score(scene.detected(12), 7.4, 12) == (1, 1)


def test_a_camera_that_is_knocked_fills_no_room_with_people():
    room = cv2.resize(np.random.default_rng(0).integers(40, 220, (40, 54, 3), np.uint8), (320, 240))
    detect = detector(calibration_of(Scene().camera), 5)
    assert [len(detect(np.roll(room, 4 * (frame > 2), axis=1))) for frame in range(6)] == [0] * 6


def test_night_vision_fills_no_room_with_people():
    room = cv2.resize(np.random.default_rng(0).integers(40, 220, (40, 54, 3), np.uint8), (320, 240))
    detect = detector(calibration_of(Scene().camera), 5)
    assert [len(detect(room[..., [2, 2, 2]] if frame > 2 else room)) for frame in range(6)] == [0] * 6


def test_a_crowd_all_over_the_picture_is_not_taken_for_a_knock():
    places = [(x * (1 + y / 16), y) for x in np.arange(-3.5, 4) for y in (1.2, 3, 5, 7.2, 9.4)]
    coats = cycle([RED, BLUE, GREEN])
    scene = Scene([Person([(1, x, y), (4, x + 0.3, y)], next(coats)) for x, y in places], above=8, tilt=60)
    precision, recall = scene.score(scene.detected(4), 1, 4)
    assert precision >= 0.9 and recall >= 0.8


def test_an_empty_room_stays_empty_under_flickering_lights():
    assert len(Scene(light=lambda time: 1 + 0.15 * np.sin(9 * time)).detected(10)) == 0
