"""The tracker's records. A track keeps its slot in the table for life; an id of 0 marks a free slot."""

import numpy as np

from tracking.compiled import Table, compiled
from tracking.tracker.motion import MOTION_FIELDS

VIEWS = 3

# A position with its error's covariance, `lag` seconds before the tick that takes it.
# `feet` is the chance that the box which gave it had its feet.
MEASUREMENT = np.dtype([(name, "f8") for name in ("x", "y", "xx", "xy", "yy", "lag", "feet")])

# A detection. The inbox fills in the first two lines, and the tracker the rest.
SIGHTING = np.dtype(
    [
        ("camera", "i8"),
        *[(name, "f8") for name in ("x", "y", "lag", "height", "score", "sigma")],
        *[(name, "f8") for name in ("ux", "uy")],  # the camera's ray
        *[(name, "f8") for name in ("along", "across", "head")],  # variances
        ("wild", "f8"),  # further variance along the ray, should the box have lost its feet
        ("slope", "f8"),  # how much shorter the person is for each metre further off that they really stand
        ("weakness", "f8"),  # from 0 for a good score, or none, to 1
        ("overlap", "f8"),  # how far another box covers it
        ("beyond", "f8"),  # metres outside the floor's outline or the camera's coverage
        ("taken", "i8"),  # by a track
    ]
)

TRACK = np.dtype(
    [
        *MOTION_FIELDS,
        ("id", "i8"),
        ("serial", "i8"),  # its id at birth, before it may have been taken for someone hidden
        ("confirmed", "i8"),
        ("age", "f8"),
        ("support", "f8"),  # log-odds that its detections are a person's and not a ghost's
        ("origin", "f8"),  # density of newcomers where it began
        ("arriving", "f8"),  # the same where it is now
        ("leaving", "f8"),
        ("presence", "f8"),  # chance that the person is still here
        ("unseen", "f8"),  # seconds since a camera saw it
        ("exposure", "f8"),  # the part of them in which one should have
        ("unfixed", "f8"),  # seconds since a UWB fix placed it
        ("last_x", "f8"),
        ("last_y", "f8"),
        ("height", "f8"),
        ("height_count", "f8"),
        ("viewer", "i8", (VIEWS,)),  # the cameras that saw it last
        ("view_unseen", "f8", (VIEWS,)),
        ("camera", "i8"),  # the very last of them
        ("vouched", "f8"),  # chance that it carries a tag which has just been heard
        ("twin", "f8"),  # signs of being a second track on one person; 1 ends it
        ("doubt", "f8"),  # recent chance of having been swapped
        *[(name, "f8") for name in ("sighted", "sighted_x", "sighted_y")],  # its last sighting's age and position
        ("weakness", "f8"),  # of its recent sightings
        ("clarity", "f8"),  # how far they were plainly its own: whole boxes, apart from others, and uncontested
        ("occluded", "f8"),  # how much of it others have lately hidden from the cameras
        ("beyond", "i8"),  # whether it has been led too far from the floor or the cameras to be shown
        # This tick's measurements, summed by their precision, for hindsight.
        ("samples", "i8"),
        *[(name, "f8") for name in ("sum_xx", "sum_xy", "sum_yy", "sum_x", "sum_y")],
        *[(name, "f8") for name in ("sum_height_weight", "sum_height")],
    ]
)

BORN, SWAPPED, MERGED, GONE = range(4)
# What identity must follow. SWAPPED: the people in slots `a` and `b` changed places with this `chance`.
# MERGED: the track in slot `a` was a second one on the person in `b`.
EVENT = np.dtype([("kind", "i8"), ("a", "i8"), ("b", "i8"), ("chance", "f8")])
COUNTERS = np.dtype([("last_id", "i8"), ("events", "i8")])


@compiled
def report(events: Table, counters: Table, kind: int, a: int, b: int, chance: float) -> None:
    # The table's second half is kept for births and deaths, which must never be dropped.
    if kind != SWAPPED or counters[0].events < len(events) // 2:
        event = events[counters[0].events]
        event.kind, event.a, event.b, event.chance = kind, a, b, chance
        counters[0].events += 1
