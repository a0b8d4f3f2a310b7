"""From a tick's detections as they came to camera frames that are ready to be associated."""

import numpy as np

from tracking.compiled import Table, compiled
from tracking.grid import distance_outside
from tracking.observations import Floats, Ints
from tracking.tracker.cameras import correct
from tracking.tracker.occlusion import overlap
from tracking.tuning import Optics

# A detection that lies more metres than this outside the floor, or its camera's coverage, is nobody's.
FARTHEST = 1.0


@compiled
def into_frames(sightings: Table, cameras: Table, outlines: Floats, optics: Optics) -> tuple[Table, Ints]:
    """The sightings that count, filled in; and the bounds between their frames, from 0 to their number."""
    kept, ends = np.empty_like(sightings), np.zeros(len(sightings) + 1, np.int64)
    first = count = frames = 0
    for last in range(1, len(sightings) + 1):
        number = sightings[first].camera
        if last < len(sightings) and sightings[last].camera == number and sightings[last].lag == sightings[first].lag:
            continue
        camera, frame = cameras[number], sightings[first:last]
        for index in range(len(frame)):
            kept[count] = frame[index]
            sighting = kept[count]
            sighting.beyond = max(
                distance_outside(outlines[number], sighting.x, sighting.y),
                distance_outside(outlines[-1], sighting.x, sighting.y),
            )
            if sighting.beyond <= FARTHEST:
                sighting.overlap = overlap(frame, index, camera, optics) if camera.z else 0.0
                correct(sighting, camera, optics)
                count += 1
        frames += count > ends[frames]
        ends[frames], first = count, last
    return kept[:count], ends[: frames + 1]
