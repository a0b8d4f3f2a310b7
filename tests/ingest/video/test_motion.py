"""The motion gate, before a detector that counts its looks."""

import numpy as np
import pytest

from ingest.video.files import as_image, frames_of
from ingest.video.framing import framing
from ingest.video.motion import MotionGate
from tests.ingest.video.scenes import Person, Scene
from tracking.calibration import calibration_of

BOX = np.array([[100, 80, 20, 60, 0.8]])


def watched(scene, frames, answer=lambda look: BOX[:0]):
    """The numbers of the frames that were looked at, and every frame's boxes."""
    looks, boxes = [], []

    def detect(frame, regions):
        looks.append(len(boxes))
        return answer(len(looks))

    detect.framing, detect.cropped = framing(calibration_of(scene.camera), (416, 416)), lambda frame: frame
    detect.in_calibration = lambda boxes: boxes
    gate = MotionGate(detect, scene.fps)
    for frame in frames:
        boxes.append(gate(frame))
    return looks, boxes


def test_an_empty_room_is_seldom_looked_at_despite_noise_flicker_and_compression(tmp_path):
    scene = Scene(size=(640, 360), light=lambda time: 1 + 0.03 * np.sin(9 * time))
    film = scene.film(tmp_path / "empty.mp4", 30, "libx264", bits_a_pixel=0.2)
    looks, _ = watched(scene, map(as_image, frames_of(film)))
    assert 150 / 25 <= len(looks) <= 150 / 10


def test_a_small_far_person_in_dull_clothes_is_looked_at_from_their_first_frame():
    far = Person([(8, -3, 26), (10, -1, 26)], coat=(115, 125, 135), trousers=(115, 125, 135))
    scene = Scene([far], size=(640, 360), above=5, tilt=18)
    assert scene.pixel(0, 26)[1] - scene.pixel(0, 26, 1.72)[1] < 35
    looks, _ = watched(scene, map(scene.frame, scene.times(10)))
    assert 39 not in looks and set(looks) >= set(range(40, 50))


def test_a_picture_that_starts_dark_is_not_taken_for_a_noisy_one():
    scene = Scene([Person([(2, -2, 6), (6, 2, 6)])], light=lambda time: 1 if time else 0.1)
    looks, _ = watched(scene, map(scene.frame, scene.times(6)))
    assert set(looks) >= set(range(10, 30))


def test_someone_who_stands_still_for_ten_minutes_is_in_every_frame_though_most_looks_miss_them():
    scene = Scene([Person([(0, 0, 6), (600, 0, 6)])], size=(160, 120))
    looks, boxes = watched(scene, map(scene.frame, scene.times(600)), lambda look: BOX[: look % 3 == 1])
    assert all(np.array_equal(found, BOX) for found in boxes)
    assert len(looks) < len(boxes) / 20


@pytest.mark.parametrize(("leaves", "gone_by"), [(4, 21), (99, 7)])
def test_a_box_goes_with_its_person_or_when_later_looks_do_not_find_it(leaves, gone_by):
    scene = Scene([Person([(0, 0, 6), (leaves, 0, 6)])])
    last = 5 if leaves == 4 else 1
    _, boxes = watched(scene, map(scene.frame, scene.times(8)), lambda look: BOX[: look <= last])
    assert [len(found) for found in boxes] == [1] * gone_by + [0] * (40 - gone_by)
