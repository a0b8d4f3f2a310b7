"""Where a lone walker was, which way they faced, and when they were not alone."""

from dataclasses import dataclass

import numpy as np

from tracking.frames import TICK
from tracking.observations import Detections, Flags, Floats, Ints

HEADINGS = 8
# Two cameras may place one person this far apart.
ONE_PERSON = 1.5
# A detector's ghosts seldom last this many seconds.
COMPANY = 3
WALKING_SPEED = 0.25


@dataclass(frozen=True, eq=False)
class Strides:
    """A row for each tick with one person in view. `heading` counts eighths of a turn, and is -1 while they stand."""

    time: Floats
    duration: Floats
    position: Floats
    heading: Ints


def strides_of(detections: Detections) -> Strides:
    time, position, several = _ticks(detections)
    # A slow camera's frame stands for the time until its next one, but a gap stands for nothing.
    duration = np.diff(time, append=time[-1:] + TICK)
    duration = np.where(duration <= 1.01, duration, TICK)
    time, duration, position = time[~several], duration[~several], position[~several]
    if not len(time):
        return Strides(time, duration, position, np.zeros(0, np.int64))
    across, up = (np.interp(time + 0.5, time, axis) - np.interp(time - 0.5, time, axis) for axis in position.T)
    heading = np.round(np.arctan2(up, across) / (2 * np.pi) * HEADINGS).astype(np.int64) % HEADINGS
    return Strides(time, duration, position, np.where(np.hypot(across, up) >= WALKING_SPEED, heading, -1))


def crowded_seconds(detections: Detections) -> Floats:
    """The whole seconds in which a second person was in view."""
    time, _, several = _ticks(detections)
    seconds, which = np.unique(np.floor(time), return_inverse=True)
    seconds = seconds[np.bincount(which, several) * 2 > np.bincount(which)]
    spells = np.split(seconds, np.flatnonzero(np.diff(seconds) > 1) + 1)
    return np.concatenate([np.zeros(0), *(spell for spell in spells if len(spell) >= COMPANY)])


def _ticks(detections: Detections) -> tuple[Floats, Floats, Flags]:
    """For each tick with a detection: its time, the mean position, and whether it held more than one person."""
    if not len(detections):
        return np.zeros(0), np.zeros((0, 2)), np.zeros(0, bool)
    rows = detections[np.lexsort((detections.camera.astype(str), detections.time))]
    ticks, starts, counts = np.unique(np.round(rows.time / TICK), return_index=True, return_counts=True)
    points = np.column_stack([rows.x, rows.y])
    spread = np.linalg.norm(np.maximum.reduceat(points, starts) - np.minimum.reduceat(points, starts), axis=1)
    same_frame = np.append(False, (np.diff(rows.time) == 0) & (rows.camera[1:] == rows.camera[:-1]))
    several = (spread > ONE_PERSON) | np.logical_or.reduceat(same_frame, starts)
    return ticks * TICK, np.add.reduceat(points, starts) / counts[:, None], several
