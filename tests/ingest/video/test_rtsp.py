"""Against GStreamer's RTSP server."""

import re
import signal
import socket
import subprocess
import traceback
from contextlib import closing
from itertools import islice
from pathlib import Path

import cv2
import numpy as np
import pytest

from ingest.camera_errors import CameraError
from ingest.video import feed, streams, take_still
from ingest.video import watching as live
from tests.ingest.video.rtsp_proxy import tampered
from tests.ingest.video.scenes import Person, Scene
from tests.ingest.video.watchers import watching
from tests.services.servers import Server
from tests.support import PATIENCE, missing, wait_for

PYTHON = "/usr/bin/python3"
# Someone paces along y = 6, so they are found whichever frame comes first.
SCENE = Scene([Person([(3 * turn, (-1) ** turn * 2, 6) for turn in range(11)])])


class Rtsp(Server):
    stop_signal = signal.SIGKILL

    def __init__(self, film, transport="TCP"):
        super().__init__()
        self.film, self.transport = film, transport

    def command(self):
        return [PYTHON, Path(__file__).with_name("rtsp_server.py"), str(self.port), self.film, self.transport]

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


@pytest.fixture
def patient(monkeypatch):
    for module, name in ((live, "STILL_SECONDS"), (feed, "FIRST_FRAME"), (streams, "TIMEOUT"), (streams, "LATEST")):
        monkeypatch.setattr(module, name, PATIENCE)


@pytest.mark.parametrize("transport", ["TCP", "UDP"])
def test_a_still_needs_the_right_password_and_stream(film, transport, patient):
    with Rtsp(film, transport) as server:
        still = cv2.imdecode(np.frombuffer(take_still(server.address()), np.uint8), cv2.IMREAD_COLOR)
        assert still.shape == (240, 320, 3)
        assert refusal(server.address("s3cond"), "user name or password") == "password"
        assert refusal(server.address(stream="other"), "no such stream") == "path"
    assert refusal(server.address(), "refused the connection") == "host"


def refusal(address, words):
    with pytest.raises(CameraError, match=words) as caught:
        take_still(address)
    assert "s3c" not in "".join(traceback.format_exception(caught.value))
    return caught.value.cause


def test_a_camera_that_speaks_only_udp_is_watched(film):
    with Rtsp(film, "UDP") as server, watching(server.address(), SCENE.camera) as told:
        wait_for(lambda: (np.abs(told.detections().y - 6) < 0.3).sum() >= 5, "the visitor")


def test_udp_that_never_arrives_is_named(film, patient, monkeypatch):
    monkeypatch.setattr(streams, "TIMEOUT", 4.0)
    with Rtsp(film, "UDP") as server, socket.socket(type=socket.SOCK_DGRAM) as sink:
        sink.bind(("127.0.0.1", 0))
        ports = b"client_port=%d-%d" % (2 * (sink.getsockname()[1],))
        with tampered(server, request=lambda text: re.sub(rb"client_port=\d+-\d+", ports, text)) as address:
            assert refusal(address, "only over UDP") == "udp"


def test_a_port_that_never_answers_is_told_from_a_bad_stream(patient, monkeypatch):
    monkeypatch.setattr(streams, "TIMEOUT", 0.5)
    with socket.create_server(("127.0.0.1", 0)) as mute:
        assert refusal(f"rtsp://127.0.0.1:{mute.getsockname()[1]}/stream1", "does not answer") == "host"


def test_a_stream_with_stray_stamps_loses_no_frame(server):
    numbers = {}

    def stamp(ticks):
        """One frame in five is three hours off, ahead and behind by turns."""
        number = numbers.setdefault(ticks, len(numbers))
        return ticks + {2: 1, 7: -1}.get(number % 10, 0) * 3 * 3600 * 90_000

    with tampered(server, stamp=stamp) as address, closing(streams.streamed(address)) as frames:
        taken = list(islice(frames, 25))
    assert None not in taken
    assert np.ptp([frame.time for frame in taken if frame.time is not None]) > 3600
