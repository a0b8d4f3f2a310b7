import os
import signal

import psutil
import pytest

from ingest.transports import video
from tests.ingest.samples import CAMERA
from tests.support import wait_for
from tracking.layout import Camera


@pytest.fixture
def watch(connect, monkeypatch):
    monkeypatch.setattr(video, "WATCHER", "tests.ingest.relay.camera")
    return lambda address, camera=CAMERA: connect({"cam1": camera}, transport="video", address=address)


def processes(link):
    return [int(x) for x in dict.fromkeys(link.seen.detections.x)]


def test_a_cameras_process_is_started_again_when_it_dies_and_ends_with_its_link(watch):
    link = watch("rtsp://camera/")
    (first,) = wait_for(lambda: processes(link), "detections")
    assert first != os.getpid()
    os.kill(first, signal.SIGKILL)
    wait_for(lambda: len(processes(link)) == 2 and link.alive() == ["cam1"], "a second process")
    link.stop()
    wait_for(lambda: not psutil.pid_exists(processes(link)[1]), "it to end")
    assert link.alive() == []


def test_a_camera_that_cannot_be_watched_says_why_without_its_password(watch):
    broken, bare = watch("rtsp://admin:s3cret@broken/"), watch("rtsp://camera/", Camera(id="cam1"))
    assert wait_for(lambda: broken.report()["trouble"]) == "Cannot open rtsp://broken/"
    assert "not calibrated" in wait_for(lambda: bare.report()["trouble"])
