import numpy as np

from tracking.observations import Detections, Observations, Reads


def to_and_fro(start, company=()):
    """Eighty seconds along y = 2.5 at 1 m/s. The tag is read in every round going right, and never going left."""
    times = np.arange(1, 400) * 0.2
    rightwards = times % 10 < 5
    across = 0.5 + np.where(rightwards, times % 10, 10 - times % 10)
    rows = [(start + at, "cam1", x, 2.5) for at, x in zip(times, across, strict=True)]
    rows += [(start + at, "cam2", 9, 6) for at in times if int(at) in company]
    reads = [(start + at, "ant1", "A1") for at in times[rightwards]] + [(start + at, "ant1", "B2") for at in times]
    return Observations(Detections.from_rows(rows), Reads.from_rows(reads))
