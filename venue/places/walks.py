"""A survey's observations as stored bytes."""

import zlib

from tracking import checkpoint
from tracking.observations import Detections, Observations, Reads


def encode(walk: Observations) -> bytes:
    return zlib.compress(checkpoint.pack([vars(walk.detections), vars(walk.reads)]))


def decode(data: bytes | memoryview) -> Observations:
    detections, reads = checkpoint.unpack(zlib.decompress(data))
    return Observations(Detections(**detections), Reads(**reads))
