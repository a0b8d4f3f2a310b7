"""Live cameras."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from threading import Event

import cv2
import numpy as np

from ingest.batches import Batch, Status
from ingest.boxes import on_floor
from ingest.sources import SourceSpec
from ingest.video.detecting import LiveDetector
from ingest.video.feed import Feed
from ingest.video.files import Image, as_jpeg
from ingest.video.subtraction import Subtraction
from ingest.video.warming import compile_subtraction
from tracking.calibration import calibration_of
from tracking.layout import Camera
from tracking.observations import Observations

FIRST_PAUSE, LONGEST_PAUSE = 0.25, 4.0
STEADY_AFTER = 30.0  # a connection that lasted this long starts the pauses anew
HEARTBEAT = 1.0
STILL_SECONDS = 10.0


def watch(spec: SourceSpec, camera: Camera, emit: Callable[[Batch], None], stop: Event) -> None:
    """Emits detections, heartbeats and faults until `stop` is set. Raises ValueError for a bad calibration or model."""
    # Each camera has a process, so more threads would only take turns.
    cv2.setNumThreads(1)
    calibration, model = calibration_of(camera), spec.options.get("model")
    # It outlives a connection: whoever stands there after a fault is not taken for the room.
    detect = LiveDetector(calibration, camera.fps, Path(model) if model else None)
    if isinstance(detect.current, Subtraction):
        compile_subtraction()
    pause = FIRST_PAUSE
    while not stop.is_set():
        began, next_beat = time.monotonic(), 0.0
        try:
            for arrived, image in paced(spec.address, camera.fps, stop):
                boxes, statuses = detect(image), []
                if time.monotonic() >= next_beat:
                    statuses, next_beat = [Status(arrived, camera.id, "heartbeat")], time.monotonic() + HEARTBEAT
                seen = on_floor(camera.id, calibration, np.full(len(boxes), arrived), boxes)
                if len(seen) or statuses:
                    emit(Batch(observations=Observations(seen), statuses=tuple(statuses)))
        except (OSError, ValueError) as error:
            emit(Batch(statuses=(Status(time.time(), camera.id, "down", str(error)),)))
        pause = FIRST_PAUSE if time.monotonic() - began > STEADY_AFTER else min(2 * pause, LONGEST_PAUSE)
        stop.wait(pause)


def paced(address: str, fps: float, stop: Event) -> Iterator[tuple[float, Image]]:
    """At most `fps` frames a second, each the newest."""
    with Feed(address) as feed:
        due = time.monotonic()
        while not stop.wait(max(due - time.monotonic(), 0)):
            if shot := feed.take(0.2):
                due = max(due + 1 / fps, time.monotonic())
                yield shot


def take_still(address: str) -> bytes:
    """One whole picture as JPEG. Raises OSError or ValueError."""
    with Feed(address) as feed:
        shot = feed.take(STILL_SECONDS)
    if shot is None:
        raise TimeoutError("The camera gave no picture in time. Check its network, and its key frame interval.")
    return as_jpeg(shot[1])
