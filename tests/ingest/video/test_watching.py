import threading
import time
from fractions import Fraction
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count, islice, pairwise
from types import SimpleNamespace

import av
import cv2
import numpy as np
import pytest

from ingest.sources import SourceSpec
from ingest.video import feed, files, usb, watch
from tests.ingest.video.scenes import Person, Scene
from tests.ingest.video.watchers import watching
from tests.support import PATIENCE, wait_for

SCENE = Scene([Person([(0.2, 1, 6), (9999, 1, 6)])])


def test_a_file_plays_in_the_present_over_and_over(tmp_path):
    film, began = Scene().film(tmp_path / "room.mp4", 0.4), time.time()
    assert len(list(islice(files.played(film), 5))) == 5
    with watching(film, SCENE.camera) as told:
        wait_for(lambda: sum(status.state == "heartbeat" for status in told.statuses()) >= 2)
    times = [status.time for status in told.statuses()]
    assert all(a <= b for a, b in pairwise([began, *times, time.time()]))
    assert {status.device for status in told.statuses()} == {"cam1"}


def test_only_the_newest_frame_is_taken_and_silence_is_a_fault(monkeypatch):
    sent, done = threading.Event(), threading.Event()

    def burst(address):
        yield from (np.full((2, 2, 3), number, np.uint8) for number in range(30))
        sent.set()
        done.wait(PATIENCE)

    monkeypatch.setattr(feed, "_frames_at", burst)
    monkeypatch.setattr(feed, "NEXT_FRAME", 0.0)
    with feed.Feed("camera") as frames:
        assert sent.wait(PATIENCE)
        assert frames.take(0)[1].max() == 29
        with pytest.raises(TimeoutError, match="No fresh picture"):
            frames.take(0.01)
        done.set()


def test_pauses_between_attempts_grow_to_a_limit(tmp_path, monkeypatch):
    monkeypatch.setattr("ingest.video.watching.STEADY_AFTER", float("inf"))
    told, waits = [], []
    stop = SimpleNamespace(is_set=lambda: len(told) == 6, wait=waits.append)
    watch(SourceSpec(key="door", transport="video", address=str(tmp_path / "a.mp4")), SCENE.camera, told.append, stop)
    assert [wait for wait in waits if wait] == [0.5, 1, 2, 4, 4, 4]
    assert {(s.state, s.detail[:21]) for batch in told for s in batch.statuses} == {("down", "There is no such file")}


def test_a_usb_camera_that_is_unplugged_is_released_and_found_again(monkeypatch):
    plugged, opened, released, frames = threading.Event(), [], [], count()

    def capture(number):
        def read():
            time.sleep(0.05)
            return plugged.is_set(), SCENE.frame(next(frames) // 10)

        opened.append(number)
        return SimpleNamespace(isOpened=plugged.is_set, set=max, read=read, release=lambda: released.append(number))

    monkeypatch.setattr(cv2, "VideoCapture", capture)
    with watching("2", SCENE.camera) as told:
        told.next("down", "USB camera 2 cannot be opened")
        plugged.set()
        told.next("heartbeat")
        plugged.clear()
        told.next("down")
    wait_for(lambda: released == opened)
    assert set(opened) == {2}


def test_usb_cameras_are_told_from_files():
    numbers = {"0": 0, "/dev/video12": 12, "/srv/video0": None, "0.mp4": None, "٣": None}
    assert {address: usb.number_of(address) for address in numbers} == numbers


class MotionJpeg(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "multipart/x-mixed-replace; boundary=frame")
        self.end_headers()
        for number in range(20):
            jpeg = cv2.imencode(".jpg", SCENE.frame(number // 10))[1].tobytes()
            self.wfile.write(
                b"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: %d\r\n\r\n%b\r\n" % (len(jpeg), jpeg)
            )
            time.sleep(0.05)


def test_motion_jpeg_over_http_is_watched():
    with ThreadingHTTPServer(("127.0.0.1", 0), MotionJpeg) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with watching(f"http://127.0.0.1:{server.server_port}/video", SCENE.camera) as told:
            told.next("heartbeat")
        server.shutdown()


@pytest.mark.parametrize(("rate", "period"), [(Fraction(10), 0.1), (Fraction(1, 600), 0.04), (Fraction(1000), 0.04)])
def test_a_file_whose_stamps_give_an_absurd_rate_plays_at_a_usual_one(tmp_path, monkeypatch, rate, period):
    with av.open(str(tmp_path / "room.avi"), "w") as film:
        stream = film.add_stream("mjpeg", rate=rate, width=320, height=240, pix_fmt="yuvj420p")
        for _ in range(4):
            film.mux(stream.encode(av.VideoFrame.from_ndarray(SCENE.frame(0), format="bgr24")))
        film.mux(stream.encode())
    waits = []
    monkeypatch.setattr(files, "time", SimpleNamespace(monotonic=lambda: sum(waits), sleep=waits.append))
    list(islice(files.played(tmp_path / "room.avi"), 3))
    assert waits == pytest.approx([period] * 2)
