import os
import struct

import cv2
import numpy as np
import pytest

from ingest.video import detect_file, take_still, watching
from ingest.video.files import as_image, frames_of
from tests.ingest.video.scenes import Person, Scene
from tests.support import PATIENCE

SCENE = Scene([Person([(1, -2, 6), (6, 2, 6)])])


@pytest.fixture(autouse=True)
def patient(monkeypatch):
    monkeypatch.setattr(watching, "STILL_SECONDS", PATIENCE)


@pytest.mark.parametrize(("name", "codec"), [("a.mp4", "libx264"), ("展示室 1.MKV", "mpeg4"), ("a:b.avi", "mjpeg")])
def test_a_compressed_file_gives_the_walk(tmp_path, name, codec):
    assert min(SCENE.score(detect_file(SCENE.film(tmp_path / name, 6, codec), SCENE.camera), 1, 6)) >= 0.95


def test_a_larger_picture_than_the_calibrations_gives_the_same_places(tmp_path):
    film = Scene(SCENE.people, size=(640, 480)).film(tmp_path / "large.mp4", 6)
    assert min(SCENE.score(detect_file(film, SCENE.camera), 1, 6)) >= 0.95


def test_a_damaged_frame_keeps_its_time_and_a_cut_file_gives_what_it_has(tmp_path):
    film = SCENE.film(tmp_path / "room.avi", 6, "mjpeg")
    data = bytearray(film.read_bytes())
    start = data.index(b"\xff\xd8\xff", len(data) // 2)
    end = data.index(b"\xff\xd9", start)
    data[start:end] = bytes(end - start)
    film.write_bytes(data)
    assert len(list(frames_of(film))) == 30
    film.write_bytes(data[:start])
    assert 13 <= len(list(frames_of(film))) <= 17


def test_a_phones_sideways_picture_is_turned_upright(tmp_path):
    film = SCENE.film(tmp_path / "phone.mp4", 0.2)
    [stored] = map(as_image, frames_of(film))
    data = bytearray(film.read_bytes())
    # The track header's matrix, for a quarter turn clockwise.
    struct.pack_into(">9i", data, data.index(b"tkhd") + 44, 0, 1 << 16, 0, -1 << 16, 0, 0, 0, 0, 1 << 30)
    film.write_bytes(data)
    [upright] = map(as_image, frames_of(film))
    assert np.array_equal(upright, cv2.rotate(stored, cv2.ROTATE_90_CLOCKWISE))


def test_a_still_is_the_whole_picture(tmp_path):
    still = take_still(str(Scene().film(tmp_path / "room.mp4", 1)))
    assert (
        np.abs(cv2.imdecode(np.frombuffer(still, np.uint8), cv2.IMREAD_COLOR) - Scene().frame(0).astype(int)).mean() < 5
    )


def test_only_a_regular_video_file_is_read(tmp_path):
    SCENE.film(tmp_path / "room.mp4", 1)
    os.mkfifo(tmp_path / "pipe.mp4")
    cv2.imwrite(tmp_path / "photo.png", SCENE.frame(0))
    texts = {
        "empty.mp4": "",
        "notes.txt": "Private notes.\n" * 400,
        "list.mp4": "ffconcat version 1.0\nfile room.mp4\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    for name in [*texts, "photo.png"]:
        with pytest.raises(ValueError, match="cannot be read as a video"):
            take_still(str(tmp_path / name))
    for name in ("pipe.mp4", "absent.mp4", ""):
        with pytest.raises(ValueError, match="no such file"):
            take_still(str(tmp_path / name))
    with pytest.raises(ValueError, match="begins with one of rtsp"):
        take_still((tmp_path / "room.mp4").as_uri())
