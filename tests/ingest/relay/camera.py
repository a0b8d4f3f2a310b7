"""A stand-in for `ingest.video`, whose one person stands at x = the id of the process that saw them."""

import os

from ingest.batches import Batch, Status
from tests.ingest.samples import NOW
from tracking.observations import Detections, Observations


def watch(spec, camera, emit, stop):
    if "broken" in spec.address:
        raise OSError(f"Cannot open {spec.address}")
    seen = Observations(Detections([NOW], [camera.id], [os.getpid()], [0]))
    while not stop.wait(0.05):
        emit(Batch(observations=seen, statuses=(Status(NOW, camera.id, "heartbeat"),)))
