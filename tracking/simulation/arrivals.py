"""Who walks in when."""

from collections import deque
from collections.abc import Iterable
from random import Random

from tracking.simulation.planner import Planner
from tracking.simulation.scene import Scene
from tracking.simulation.visits import Visit


class Script:
    """Visits that were written beforehand."""

    def __init__(self, visits: Iterable[Visit]) -> None:
        self._waiting = deque(sorted(visits, key=lambda visit: visit.start))

    def due(self, now: float, present: int) -> list[Visit]:
        arrived = []
        while self._waiting and self._waiting[0].start <= now:
            arrived.append(self._waiting.popleft())
        return arrived


class Turnstile(Script):
    """Lets parties in at random moments, keeping the crowd near `people` and never above it."""

    def __init__(self, scene: Scene, people: int, seed: int, start: float, *, full: bool) -> None:
        self._planner, self._random, self._people = Planner(scene), Random(seed), people
        self._parties, self._next = 0, start
        self._gap = 4.0 / len({tour.entrance for tour in scene.tours})
        inside: list[Visit] = []
        while full and len(inside) < people:
            inside += [visit for visit in self._party(start, people - len(inside), True) if visit.end > start]
        super().__init__(inside)

    def due(self, now: float, present: int) -> list[Visit]:
        if now >= self._next:
            self._next = now + self._gap * (0.5 + self._random.expovariate(1))
            # A large venue waits for room for a whole family, or only lone visitors would ever get in.
            if (room := self._people - present - len(self._waiting)) >= min(4, 1 + self._people // 8):
                self._waiting = deque(sorted([*self._waiting, *self._party(now, room)], key=lambda visit: visit.start))
        return super().due(now, present)

    def _party(self, now: float, room: int, under_way: bool = False) -> list[Visit]:
        self._parties += 1
        return self._planner.party(self._random, f"p{self._parties}", now, largest=room, under_way=under_way)
