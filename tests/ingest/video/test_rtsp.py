"""Against GStreamer's RTSP server."""

import signal
import subprocess
import traceback
from pathlib import Path

import cv2
import numpy as np
import pytest

from ingest.video import feed, streams, take_still
from ingest.video import watching as live
from tests.ingest.video.scenes import Person, Scene
from tests.ingest.video.watchers import watching
from tests.services.servers import Server
from tests.support import PATIENCE, missing, wait_for

PYTHON = "/usr/bin/python3"
# Someone paces along y = 6, so they are found whichever frame comes first.
SCENE = Scene([Person([(3 * turn, (-1) ** turn * 2, 6) for turn in range(11)])])


class Rtsp(Server):
    stop_signal = signal.SIGKILL

    def __init__(self, film):
        super().__init__()
        self.film = film

    def command(self):
        return [PYTHON, Path(__file__).with_name("rtsp_server.py"), str(self.port), self.film]

    def address(self, password="s3c%40ret", stream="stream1"):
        return f"rtsp://admin:{password}@127.0.0.1:{self.port}/{stream}"


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    probe = [PYTHON, "-c", "import gi; gi.require_version('GstRtspServer', '1.0')"]
    if not Path(PYTHON).exists() or subprocess.run(probe, capture_output=True).returncode:
        missing("gir1.2-gst-rtsp-server-1.0")
    return SCENE.film(tmp_path_factory.mktemp("rtsp") / "room.avi", 30, "mjpeg")


@pytest.fixture
def server(film):
    with Rtsp(film) as started:
        yield started


def test_a_camera_that_is_stopped_or_frozen_is_down_until_it_is_back(server, capfd, monkeypatch):
    monkeypatch.setattr(feed, "NEXT_FRAME", 2.0)
    with watching(server.address(), SCENE.camera) as told:
        wait_for(lambda: (np.abs(told.detections().y - 6) < 0.3).sum() >= 5, "the visitor")

        server.stop()
        told.next("down", "refused the connection")
        server.start()
        told.next("heartbeat")

        server.process.send_signal(signal.SIGSTOP)
        told.next("down")
        server.process.send_signal(signal.SIGCONT)
        told.next("heartbeat")
    assert "s3c" not in repr(told.statuses()) + "".join(capfd.readouterr())


def test_a_still_needs_the_right_password_and_stream(server, monkeypatch):
    for module, name in ((live, "STILL_SECONDS"), (feed, "FIRST_FRAME"), (streams, "TIMEOUT"), (streams, "LATEST")):
        monkeypatch.setattr(module, name, PATIENCE)
    assert cv2.imdecode(np.frombuffer(take_still(server.address()), np.uint8), cv2.IMREAD_COLOR).shape == (240, 320, 3)
    faults = {server.address("s3cond"): "user name or password", server.address(stream="other"): "no such stream"}
    for address, words in faults.items():
        with pytest.raises(ConnectionError, match=words) as caught:
            take_still(address)
        assert "s3c" not in "".join(traceback.format_exception(caught.value))


def test_a_backlog_is_late_and_a_slow_clock_is_not():
    lateness = streams.Lateness()
    assert max(lateness.of(second * 0.9998, 500.0 + second) for second in range(86_400)) < 0.01
    assert lateness.of(86_400 * 0.9998, 500.0 + 86_403) == pytest.approx(3, abs=0.01)
