"""Running a simulation through a fuser, and reading the answers."""

import numpy as np

from ingest.playback import play
from ingest.recording import Recording, VenueFile
from tracking.frames import TICK


def fuse(fuser, run, survey=None):
    """The live frames and the final ones, as `replay` would get them."""
    recording = Recording(
        venue=VenueFile(layout=run.layout), observations=run.observations, holders=run.holders, survey=survey
    )
    slices = list(play(recording, fuser))
    return [frame for part in slices for frame in part.live], [frame for part in slices for frame in part.final]


def ticks_of(times):
    return np.rint(np.asarray(times) / TICK).astype(int)


def likeliest_places(frames):
    """{(tick, tag): position} of the likeliest row of each candidate."""
    places = {}
    for frame in frames:
        tick = round(frame.time / TICK)
        for row in np.argsort(frame.probability, kind="stable"):
            places[tick, frame.candidate[row]] = frame.position[row]
    return places


def misses(frames, truth):
    """For each row of the truth, how far its tag's likeliest row is from it; NaN where the tag is on nobody."""
    places = likeliest_places(frames)
    keys = zip(ticks_of(truth.time).tolist(), truth.tag, strict=True)
    found = np.array([places.get(key, (np.nan, np.nan)) for key in keys])
    return np.hypot(found[:, 0] - truth.x, found[:, 1] - truth.y)
