"""The image cost of proximity-dp, after Yamada, Uchida and Taniguchi, "Object Tracking with RFID".

A place costs the share of background in a box of the holder's size there, plus the Bhattacharyya distance between the
box's colours and the holder's. The paper's colours were given by hand. Ours are learnt where the radio put the tag.
"""

from collections.abc import Callable

import numpy as np

from ingest.recording import Recording
from ingest.video.files import Image
from ingest.video.footage import COLOURS, Footage
from tracking.calibration import ADULT_HEIGHT
from tracking.compiled import compiled
from tracking.methods.proximity_dp import NearestDetection, Search
from tracking.observations import Floats

EMPTY = 2.0
UNSEEN = 1.5  # out of every camera's view: dearer than a likeness, cheaper than a place that is seen to be empty
NEAR = 1.0  # metres between a holder and their anchor, typically
ALIKE = 0.1  # how fast a sighting loses its say as its colours differ from the rest
ROWS, COLUMNS = 20, 8  # pixels sampled in a box
BINS = 2 * COLOURS  # the upper and lower halves of a box are counted apart


class Likeness:
    """A camera of the recording that has no video counts by its nearest detection."""

    def __init__(self, recording: Recording) -> None:
        videos, seen = recording.videos, recording.observations.detections.strong()
        self._films = [Footage(videos[camera.id], camera) for camera in recording.layout.cameras if camera.id in videos]
        self._others = NearestDetection(seen[~np.isin(seen.camera, list(videos))])

    def __call__(self, search: Search) -> Callable[[int], Floats]:
        height = search.holder.height or ADULT_HEIGHT
        floor = np.stack(np.meshgrid(search.x, search.y, indexing="ij"), axis=2).reshape(-1, 2)
        views = [(film, film.boxes(floor, height), self._colours(film, search, height)) for film in self._films]
        unseen = np.all([np.isnan(boxes[:, 0]) for _, boxes, _ in views], axis=0)
        others = self._others(search)

        def cost(step: int) -> Floats:
            nearest = others(step)
            costs = np.minimum(np.where(unseen, UNSEEN, EMPTY), EMPTY * nearest.ravel())
            for film, boxes, colours in views:
                _lower(costs, film.at(search.times[step])[0], boxes, colours)
            return costs.reshape(nearest.shape)

        return cost

    def _colours(self, film: Footage, search: Search, height: float) -> Floats:
        """The holder's histogram in this camera, or zeros. Of the people near the anchors, the holder recurs most."""
        sightings, nearness = [], []
        for step in np.flatnonzero(np.isfinite(search.anchors[:, 0])):
            picture, places = film.at(search.times[step])
            apart = np.linalg.norm(places - search.anchors[step], axis=1) / NEAR
            for box, distance in zip(film.boxes(places, height), apart, strict=True):
                counts = np.zeros(BINS)
                if distance < 3 and np.isfinite(box[0]) and _count(counts, picture, box):
                    sightings.append(counts / counts.sum())
                    nearness.append(np.exp(-(distance**2) / 2))
        if not sightings:
            return np.zeros(BINS)
        seen, weights = np.array(sightings), np.array(nearness)
        for _ in range(3):
            overlap = np.sqrt(seen * np.average(seen, axis=0, weights=weights)).sum(axis=1)
            weights = nearness * np.exp((overlap - 1) / ALIKE)
        return np.asarray(np.average(seen, axis=0, weights=weights))


@compiled
def _count(counts: Floats, picture: Image, box: Floats) -> float:
    """Adds the box's foreground to a histogram, and gives its share of what is in the picture."""
    inside = found = 0
    for row in range(ROWS):
        v = int(np.floor(box[1] + (box[3] - box[1]) * (row + 0.5) / ROWS))
        for column in range(COLUMNS):
            u = int(np.floor(box[0] + (box[2] - box[0]) * (column + 0.5) / COLUMNS))
            if 0 <= v < picture.shape[0] and 0 <= u < picture.shape[1]:
                inside += 1
                if picture[v, u]:
                    counts[COLOURS * (2 * row // ROWS) + picture[v, u] - 1] += 1
                    found += 1
    return found / max(inside, 1)


@compiled
def _lower(costs: Floats, picture: Image, boxes: Floats, colours: Floats) -> None:
    counts, known = np.zeros(BINS), colours.sum() > 0
    for place in range(len(costs)):
        share = _count(counts, picture, boxes[place]) if np.isfinite(boxes[place, 0]) else 0.0
        if share > 0:
            overlap = total = 0.0
            for index in range(BINS):
                if counts[index]:
                    overlap, total = overlap + np.sqrt(counts[index] * colours[index]), total + counts[index]
                    counts[index] = 0.0
            unlike = np.sqrt(max(1 - overlap / np.sqrt(total), 0.0)) if known else 1 - share
            costs[place] = min(costs[place], 1 - share + unlike)
