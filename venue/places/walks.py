"""A survey's observations as stored bytes."""

import zlib

from tracking import checkpoint
from tracking.observations import Observations
from tracking.trees import observations_from, observations_tree


def encode(walk: Observations) -> bytes:
    return zlib.compress(checkpoint.pack(observations_tree(Observations(walk.detections, walk.reads))))


def decode(data: bytes | memoryview) -> Observations:
    return observations_from(checkpoint.unpack(zlib.decompress(data)))
