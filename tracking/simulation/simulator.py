"""The simulator as a stream. It runs for ever in bounded memory, and the size of the steps changes nothing."""

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from tracking.frames import TICK, Holder
from tracking.observations import Detections, Fixes, Observations, Outage, Reads
from tracking.simulation.antennas import Antennas
from tracking.simulation.arrivals import Script, Turnstile
from tracking.simulation.cameras import Cameras
from tracking.simulation.crowd import STEPS_A_SECOND, Crowd
from tracking.simulation.scene import Scene
from tracking.simulation.uwb import Uwb
from tracking.simulation.visits import Visit
from tracking.truth import Truth

STEPS_A_TICK = round(TICK * STEPS_A_SECOND)


@dataclass(frozen=True)
class Loan:
    """A tag was handed to `holder` or, when that is None, came back. Companions share a `party`."""

    time: float
    tag: str
    holder: Holder | None
    party: str = ""


@dataclass(frozen=True, eq=False)
class Stretch:
    observations: Observations
    truth: Truth
    loans: list[Loan]


class Simulator:
    """`tags` is the desk's stock, and `holders` says who has which now. `outages` may be changed at any time.

    With `full`, the crowd is already inside at `start`. With `visits`, exactly those people come, and nobody else.
    Without `reuse_tags`, a returned tag is never handed out again and the stock grows instead.
    """

    def __init__(
        self,
        scene: Scene,
        *,
        seed: int = 0,
        people: int | None = None,
        start: float = 0.0,
        full: bool = True,
        outages: Iterable[Outage] = (),
        visits: Iterable[Visit] | None = None,
        reuse_tags: bool = True,
    ) -> None:
        people = scene.people if people is None else people
        self.outages = list(outages)
        self.tags = [_code(number) for number in range(2 * people)]
        self.holders: dict[str, Holder] = {}
        self._stock, self._reuse_tags = deque(self.tags), reuse_tags
        self._step = math.ceil(start * STEPS_A_SECOND)
        self._arrivals = Turnstile(scene, people, seed, start, full=full) if visits is None else Script(visits)
        bodies, sight, radio, ranging = np.random.default_rng(seed).spawn(4)
        self._crowd = Crowd(bodies)
        self._cameras, self._antennas, self._uwb = Cameras(scene, sight), Antennas(scene, radio), Uwb(scene, ranging)

    def advance(self, until: float) -> Stretch:
        """Everything that happened since the last call, up to and including `until`."""
        detections, reads, fixes, truth, loans = [], [], [], [], []
        crowd = self._crowd
        while (now := self._step / STEPS_A_SECOND) <= until:
            loans += self._take_back(now) + self._hand_out(now)
            if len(crowd):
                crowd.move(now)
                detections.append(self._cameras.look(self._step, crowd, self.outages))
                reads.append(self._antennas.listen(self._step, crowd, self.outages))
                fixes.append(self._uwb.locate(self._step, crowd, self.outages))
                if self._step % STEPS_A_TICK == 0:
                    x, y = crowd.position.round(3).T
                    truth.append(Truth(np.full(len(crowd), now), crowd.person, x, y, crowd.tag))
            self._step += 1
        observations = Observations(Detections.join(detections), Reads.join(reads), Fixes.join(fixes))
        return Stretch(observations, Truth.join(truth), loans)

    def _take_back(self, now: float) -> list[Loan]:
        returned = self._crowd.leave(now)
        for tag in returned:
            del self.holders[tag]
        if self._reuse_tags:
            self._stock.extend(returned)
        return [Loan(now, tag, None) for tag in returned]

    def _hand_out(self, now: float) -> list[Loan]:
        visits = [visit for visit in self._arrivals.due(now, len(self._crowd)) if visit.end >= now]
        if not visits:
            return []
        tags = [self._next_tag() if visit.tagged else "" for visit in visits]
        self._crowd.enter(visits, tags, now)
        lent = [(tag, visit) for tag, visit in zip(tags, visits, strict=True) if tag]
        self.holders.update((tag, visit.holder) for tag, visit in lent)
        return [Loan(now, tag, visit.holder, visit.party) for tag, visit in lent]

    def _next_tag(self) -> str:
        if self._stock:
            return self._stock.popleft()
        self.tags.append(_code(len(self.tags)))
        return self.tags[-1]


def _code(number: int) -> str:
    """A 96-bit EPC whose last digits read as the tag's number."""
    return f"E2801170D05E{number + 1:012d}"
