"""Where to send a visitor who is leaving an exhibit."""

import math
from collections.abc import Mapping, Sized
from typing import Any

import shapely

from tracking.guidance import Visit
from venue.guidance.shelf import Shelf

SQUARE_METRES_A_VIEWER = 2.0


class Signposts:
    def __init__(self, shelves: Mapping[str, Shelf]) -> None:
        self._shelves = shelves
        shapes = {key: shapely.Polygon(shelf.exhibit.polygon) for key, shelf in shelves.items()}
        self._middles = {key: (shape.centroid.x, shape.centroid.y) for key, shape in shapes.items()}
        self._room = {key: max(2, round(shape.area / SQUARE_METRES_A_VIEWER)) for key, shape in shapes.items()}

    def suggest(self, visit: Visit, audiences: Mapping[str, Sized]) -> tuple[dict[str, Any], dict[str, int]] | None:
        """The nearest exhibit that is unseen, readable and not crowded, and why those nearer were passed over."""
        here = self._middles[visit.exhibit]
        passed = {"seen": 0, "unreadable": 0, "crowded": 0}
        for key in sorted(self._middles, key=lambda key: math.dist(here, self._middles[key])):
            shelf, there = self._shelves[key], self._middles[key]
            if key in visit.seen:
                passed["seen"] += key != visit.exhibit
            elif not shelf.languages or shelf.lacks(visit.language):
                passed["unreadable"] += 1
            elif len(audiences.get(key, ())) >= self._room[key]:
                passed["crowded"] += 1
            else:
                return {
                    "next": key,
                    "language": shelf.served_as(visit.language),
                    "title": shelf.title(visit.language),
                    "metres": round(math.dist(here, there)),
                    "heading": round(math.degrees(math.atan2(there[1] - here[1], there[0] - here[0]))) % 360,
                }, passed
        return None
