"""Tracks a recording's detections with norfair-rs, and names nobody. Run by a Python that has it: peer.py DIR OUT."""

import csv
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
from norfair_rs import Detection, Tracker

STEP = 0.1
SAME_PERSON = 0.4


def merged(by_camera):
    """One point a person: a detection is dropped when an earlier camera has one close to it."""
    kept = np.zeros((0, 2))
    for points in map(np.array, by_camera.values()):
        near = kept[(kept[:, 0] > points[:, 0].min() - SAME_PERSON) & (kept[:, 0] < points[:, 0].max() + SAME_PERSON)]
        apart = np.linalg.norm(points[:, None] - near, axis=2).min(axis=1, initial=np.inf) > SAME_PERSON
        kept = np.vstack([kept, points[apart]])
    return kept


def main(recording, output):
    steps = defaultdict(lambda: defaultdict(list))
    with (Path(recording) / "detections.csv").open() as file:
        for row in csv.DictReader(file):
            steps[int(float(row["time"]) / STEP + 1e-6)][row["camera"]].append((float(row["x"]), float(row["y"])))
    tracker = Tracker("euclidean", 0.7, hit_counter_max=15, initialization_delay=3)
    with Path(output).open("w") as file:
        for step in sorted(steps):
            people = tracker.update([Detection(point[None]) for point in merged(steps[step])])
            for person in people if step % 2 == 0 else ():
                x, y = person.estimate[0]
                file.write(f"{step * STEP:.1f},{person.id},{x:.2f},{y:.2f}\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
