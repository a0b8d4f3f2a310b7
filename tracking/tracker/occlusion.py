"""Who hides whom from a camera whose place is known."""

import math

import numpy as np

from tracking.calibration import ADULT_HEIGHT
from tracking.compiled import Record, Table, compiled
from tracking.grid import distance_outside
from tracking.observations import Floats, Ints
from tracking.tuning import Optics

# Two people's middles come no nearer than this, so a track any nearer is no excuse for a miss.
BODY_DEPTH = 0.3
BOX_WIDTH = 0.6


@compiled
def occlusions(tracks: Table, camera: Record, coverage: Floats, tuning: Optics) -> tuple[Ints, Floats]:
    """The slots of the tracks in this camera's view; and by slot, the share of each person that the others hide."""
    if not camera.z:
        return np.empty(0, np.int64), np.empty(0)
    in_view, hidden, count = np.empty(len(tracks), np.int64), np.zeros(len(tracks)), 0
    for slot in range(len(tracks)):
        if tracks[slot].id and distance_outside(coverage, tracks[slot].x, tracks[slot].y) == 0.0:
            in_view[count] = slot
            count += 1
    for slot in in_view[:count]:
        visible = 1.0
        for other in in_view[:count]:
            front = tracks[other]
            distance, nearer, aside = _on_ray(tracks[slot], front, camera)
            if front.confirmed and BODY_DEPTH < nearer < distance - BODY_DEPTH and abs(aside) < tuning.shoulders:
                height = front.height if front.height_count else ADULT_HEIGHT
                shadow = min(max((camera.z - (camera.z - height) * distance / nearer) / ADULT_HEIGHT, 0.0), 1.0)
                visible *= 1 - front.presence * shadow * (1 - abs(aside) / tuning.shoulders)
        hidden[slot] = 1 - visible
    return in_view[:count], hidden


@compiled
def overlap(frame: Table, index: int, camera: Record, tuning: Optics) -> float:
    """From 0 to 1, how far another box of the frame covers this one. Such a box often has the other's head or feet."""
    most = 0.0
    for other in range(len(frame)):
        distance, nearer, aside = _on_ray(frame[index], frame[other], camera)
        if other == index or nearer < BODY_DEPTH:
            continue
        # The other box, carried along the rays to where this person stands.
        scale, half = distance / nearer, BOX_WIDTH / 2
        wide = min(half, scale * (aside + half)) - max(-half, scale * (aside - half))
        tall = min(ADULT_HEIGHT, camera.z - scale * (camera.z - ADULT_HEIGHT)) - max(0.0, camera.z * (1 - scale))
        share = max(wide, 0.0) * max(tall, 0.0) / (BOX_WIDTH * ADULT_HEIGHT)
        most = max(most, share * (1.0 if nearer < distance + BODY_DEPTH else tuning.behind))
    return min(max((most - tuning.overlap_from) / tuning.overlap_span, 0.0), 1.0)


@compiled
def _on_ray(target: Record, other: Record, camera: Record) -> tuple[float, float, float]:
    """The target's distance from the camera, and the other's along the ray to the target and beside that ray."""
    dx, dy, ox, oy = target.x - camera.x, target.y - camera.y, other.x - camera.x, other.y - camera.y
    distance = max(math.hypot(dx, dy), 1e-6)
    return distance, (ox * dx + oy * dy) / distance, (oy * dx - ox * dy) / distance
