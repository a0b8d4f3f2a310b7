"""Boxes as a detector gives them: from pinhole cameras at any frame rate, with occlusion and errors that last."""

from dataclasses import replace

import numpy as np

from ingest.boxes import on_floor
from tracking.calibration import calibration_of
from tracking.layout import Camera
from tracking.observations import Detections

SIZE, FOCAL = (1280, 720), 750.0
WIDTH = 0.55
CORNERS = [(-2, -1.5, 3.0), (12, 9.5, 3.0), (12, -1.5, 3.0), (-2, 9.5, 3.0)]


class Pinhole:
    def __init__(self, name, place, target=(5, 4, 0.4), fps=5):
        self.place = np.array(place, float)
        ahead = (target - self.place) / np.linalg.norm(target - self.place)
        right = np.cross(ahead, (0, 0, 1))
        right /= np.linalg.norm(right)
        self._axes = np.array([right, np.cross(ahead, right), ahead])
        marks = np.add(target[:2], [(-2, -2), (2, -2), (2, 2), (-2, 2), (0, 0.5)])
        pixels = self.project(marks, 0)[:, :2]
        points = tuple((tuple(pixel), tuple(mark)) for pixel, mark in zip(pixels.tolist(), marks.tolist(), strict=True))
        self.camera = Camera(id=name, fps=fps, size=SIZE, points=points)

    def project(self, floor, height):
        """Column, row and depth."""
        seen = (np.column_stack([floor, np.broadcast_to(height, len(floor))]) - self.place) @ self._axes.T
        return np.column_stack([FOCAL * seen[:, :2] / seen[:, 2:] + np.divide(SIZE, 2), seen[:, 2]])

    def boxes(self, floor, heights):
        """Left, top, width and height."""
        feet, crown = self.project(floor, 0), self.project(floor, heights)
        wide = WIDTH * FOCAL / feet[:, 2]
        return np.column_stack([feet[:, 0] - wide / 2, crown[:, 1], wide, feet[:, 1] - crown[:, 1]])

    def detections(self, times, boxes):
        return on_floor(self.camera.id, calibration_of(self.camera), np.asarray(times, float), np.asarray(boxes))

    def film(self, truth, heights, random):
        """A box that a nearer one covers is often missed, or loses its feet. Errors and misses last about a second."""
        people = [truth[truth.person == person] for person in heights]
        statures, drift = np.array(list(heights.values())), random.normal(size=(len(people), 5))
        keep, times, found = np.exp(-1 / self.camera.fps), [], []
        for time in np.arange(random.random() / self.camera.fps, truth.time.max(), 1 / self.camera.fps):
            drift = keep * drift + np.sqrt(1 - keep**2) * random.normal(size=drift.shape)
            here = np.flatnonzero([path.time[0] <= time <= path.time[-1] for path in people])
            floor = [[np.interp(time, people[p].time, axis) for axis in (people[p].x, people[p].y)] for p in here]
            boxes = self.boxes(np.reshape(floor, (-1, 2)), statures[here])
            low, high = boxes[:, :2], boxes[:, :2] + boxes[:, 2:]
            shared = np.maximum(np.minimum(high[:, None], high) - np.maximum(low[:, None], low), 0).prod(axis=2)
            hidden = (shared * (high[:, 1] > high[:, 1:])).max(axis=1, initial=0) / boxes[:, 2:].prod(axis=1)
            noise = 0.8 * drift[here] + 0.6 * random.normal(size=(len(here), 5))
            error = noise[:, :3] * (0.025, 0.02, 0.035) * boxes[:, 3:]
            error[:, 2] -= 0.3 * boxes[:, 3] * ((hidden > 0.3) & (noise[:, 3] > 0.5))
            boxes += np.column_stack([error[:, :2], np.zeros(len(here)), error[:, 2] - error[:, 1]])
            boxes[:, 3] = np.minimum(boxes[:, 3], SIZE[1] - boxes[:, 1])
            middle = boxes[:, 0] + boxes[:, 2] / 2
            seen = (noise[:, 4] < 1.9 - 3.5 * hidden) & (middle > 0) & (middle < SIZE[0]) & (boxes[:, 3] > 40)
            found.append(boxes[seen])
            times += [time] * seen.sum()
        return self.detections(times, np.concatenate(found))


def filmed(run, places=CORNERS, fps=5, seed=0, heights=None):
    """The run, seen by calibrated cameras in place of its own."""
    random = np.random.default_rng(seed)
    heights = heights or {person: random.normal(1.7, 0.1) for person in dict.fromkeys(run.truth.person)}
    cameras = [Pinhole(f"cam{number}", place, fps=fps) for number, place in enumerate(places)]
    detections = Detections.join(camera.film(run.truth, heights, random) for camera in cameras).in_order()
    layout = replace(run.layout, cameras=tuple(camera.camera for camera in cameras))
    holders = {tag: replace(holder, height=None) for tag, holder in run.holders.items()}
    return replace(run, layout=layout, holders=holders, observations=replace(run.observations, detections=detections))
