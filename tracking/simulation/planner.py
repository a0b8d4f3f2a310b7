"""Plans a party's whole visit when it arrives. Plain Python, because the arrays would have three rows."""

import math
from dataclasses import dataclass, field
from random import Random

import numpy as np
import shapely

from tracking.frames import Holder
from tracking.layout import Area, Point
from tracking.simulation.people import draw_party
from tracking.simulation.routes import LEEWAY, Routes
from tracking.simulation.scene import Scene, Stop, Tour
from tracking.simulation.visits import Visit

ELBOW_ROOM = 0.75
FOLLOWING_GAP = 0.8


class Stand:
    """The spots in front of one exhibit, and when each is taken."""

    def __init__(self, area: Area, walls: shapely.Geometry) -> None:
        polygon = shapely.Polygon(area.polygon)
        x0, y0, x1, y1 = polygon.bounds
        grid = np.mgrid[x0 + 0.25 : x1 - 0.15 : ELBOW_ROOM, y0 + 0.25 : y1 - 0.15 : ELBOW_ROOM].reshape(2, -1).T
        self.spots: list[Point] = [(x, y) for x, y in grid[shapely.contains_xy(polygon, *grid.T)].tolist()]
        self.focus: Point = shapely.shortest_line(polygon.centroid, walls).coords[1]
        self._nearest = [sorted(range(len(self.spots)), key=lambda i: math.dist(s, self.spots[i])) for s in self.spots]
        self._taken: list[list[tuple[float, float]]] = [[] for _ in self.spots]

    def take(self, wanted: int, start: float, end: float, now: float) -> Point | None:
        """The free spot nearest to the one wanted, or None when the exhibit is crowded out."""
        for spot in self._nearest[wanted]:
            taken = self._taken[spot] = [booking for booking in self._taken[spot] if booking[1] > now]
            if all(until < start or since > end for since, until in taken):
                taken.append((start, end))
                return self.spots[spot]
        return None


@dataclass
class Walker:
    """A path being drawn, as rows of (time, x, y, heading)."""

    rows: list[list[float]]
    stays: list[tuple[str, float, float]] = field(default_factory=list)

    def walk(self, x: float, y: float, speed: float) -> None:
        last = self.rows[-1]
        dx, dy = x - last[1], y - last[2]
        last[3] = math.atan2(dy, dx)
        self.rows.append([last[0] + 0.01 + math.hypot(dx, dy) / speed, x, y, last[3]])

    def stand(self, exhibit: str, focus: Point, until: float) -> None:
        last = self.rows[-1]
        last[3] = math.atan2(focus[1] - last[2], focus[0] - last[1])
        self.rows.append([max(until, last[0] + 1), *last[1:]])
        self.stays.append((exhibit, last[0], self.rows[-1][0]))


class Planner:
    def __init__(self, scene: Scene) -> None:
        if not scene.tours:
            raise ValueError(f"{scene.name} has no tours for visitors to take. Add one, or script the visits.")
        self._scene = scene
        self._routes = Routes(scene.layout)
        walls = shapely.MultiLineString(scene.layout.walls)
        self._stands = {area.id: (place, Stand(area, walls)) for place, area in enumerate(scene.layout.exhibits)}
        self._weights = np.cumsum([tour.weight for tour in scene.tours]).tolist()

    def party(self, random: Random, key: str, now: float, *, largest: int = 4, under_way: bool = False) -> list[Visit]:
        """A party that arrives `now` or, with `under_way`, is somewhere in the middle of its visit by then."""
        members = draw_party(random, key, largest)
        tour = random.choices(self._scene.tours, cum_weights=self._weights)[0]
        stops = [stop for stop in tour.stops if random.random() < stop.chance] or [random.choice(tour.stops)]
        start = now - (random.random() * sum(1.3 * stop.stay + 14 for stop in stops) if under_way else 0)
        walkers = self._walk(random, tour, stops, len(members), start, now)
        takes_tags = random.random() < self._scene.tagged / 0.95
        return [
            _visit(walker, holder, key, tagged=takes_tags and random.random() < max(0.95, self._scene.tagged))
            for walker, holder in zip(walkers, members, strict=True)
        ]

    def _walk(self, random: Random, tour: Tour, stops: list[Stop], size: int, start: float, now: float) -> list[Walker]:
        doors = self._scene.layout.doors
        speed, patience = random.uniform(0.7, 1.2), random.lognormvariate(0, 0.25)
        walkers = [Walker([[start + i * FOLLOWING_GAP, *_near(random, doors[tour.entrance]), 0]]) for i in range(size)]
        here = self._routes.door(tour.entrance)
        for stop in stops:
            place, stand = self._stands[stop.exhibit]
            via = self._routes.via(here, place)
            wanted = random.randrange(len(stand.spots))
            way = [walkers[0].rows[-1][1:3], *via, stand.spots[wanted]]
            arrival = walkers[0].rows[-1][0] + sum(map(math.dist, way, way[1:])) / speed
            leaving = arrival + 3 + stop.stay * patience * random.lognormvariate(0, 0.5)
            spots = [spot for _ in walkers if (spot := stand.take(wanted, arrival, leaving + 2, now))]
            if len(spots) < size:
                continue
            for i, (walker, spot) in enumerate(zip(walkers, spots, strict=True)):
                for point in via:
                    walker.walk(*_near(random, point), speed)
                walker.walk(*_near(random, spot, 0.1), speed)
                walker.stand(stop.exhibit, stand.focus, leaving + i * FOLLOWING_GAP)
            here = place
        for walker in walkers:
            for point in (*self._routes.via(here, self._routes.door(tour.exit)), doors[tour.exit]):
                walker.walk(*_near(random, point), speed)
        return walkers


def _near(random: Random, point: Point, reach: float = LEEWAY) -> Point:
    return point[0] + reach * (2 * random.random() - 1), point[1] + reach * (2 * random.random() - 1)


def _visit(walker: Walker, holder: Holder, party: str, *, tagged: bool) -> Visit:
    time, x, y, heading = np.array(walker.rows).T
    stays = tuple(walker.stays)
    return Visit(holder=holder, time=time, x=x, y=y, heading=heading, tagged=tagged, party=party, stays=stays)
