"""Whole simulations at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from random import Random

from tracking.frames import Holder
from tracking.layout import Layout
from tracking.observations import Observations, Outage
from tracking.simulation.planner import Planner
from tracking.simulation.scene import Scene
from tracking.simulation.simulator import Simulator
from tracking.simulation.visits import Visit
from tracking.simulation.wandering import wander
from tracking.truth import Truth


@dataclass(frozen=True, eq=False)
class Run:
    """What a recording holds. `holders` lists every tag of the run; none is used twice."""

    layout: Layout
    observations: Observations
    truth: Truth
    holders: dict[str, Holder]
    outages: tuple[Outage, ...] = ()


def simulate(
    scene: Scene,
    seconds: float,
    *,
    seed: int = 0,
    people: int | None = None,
    full: bool = True,
    outages: Iterable[Outage] = (),
) -> Run:
    """The scene's own visitors, from time 0."""
    simulator = Simulator(scene, seed=seed, people=people, full=full, outages=outages, reuse_tags=False)
    return _record(scene, simulator, seconds)


def stage(scene: Scene, visits: Sequence[Visit], *, seed: int = 0, outages: Iterable[Outage] = ()) -> Run:
    """Scripted visits, seen by the scene's devices."""
    start = min(visit.start for visit in visits)
    simulator = Simulator(scene, seed=seed, start=start, outages=outages, visits=visits, reuse_tags=False)
    return _record(scene, simulator, max(visit.end for visit in visits))


def survey_walk(scene: Scene, seconds: float, *, seed: int = 0) -> Observations:
    """One tagged person criss-crosses the floor alone."""
    x0, y0, x1, y1 = scene.layout.bounds
    origin = scene.layout.doors[0] if scene.layout.doors else ((x0 + x1) / 2, (y0 + y1) / 2)
    visit = wander(scene.layout, Holder("surveyor", height=1.7), origin, 0, seconds, seed=seed)
    return Simulator(scene, seed=seed, visits=[visit]).advance(seconds).observations


def day_of_visits(scene: Scene, opens: float, closes: float, visitors: int, seed: int = 0) -> list[Visit]:
    """True paths only, with no device watching, in order of arrival. The early afternoon is busiest."""
    random, planner = Random(seed), Planner(scene)
    arrivals = sorted(opens + 0.96 * (closes - opens) * random.betavariate(2.0, 2.0) for _ in range(visitors))
    visits: list[Visit] = []
    while len(visits) < visitors:
        key = f"d{seed}p{len(visits) + 1}"
        visits += planner.party(random, key, arrivals[len(visits)], largest=visitors - len(visits))
    return sorted(visits, key=lambda visit: visit.start)


def _record(scene: Scene, simulator: Simulator, until: float) -> Run:
    stretch = simulator.advance(until)
    holders = {loan.tag: loan.holder for loan in stretch.loans if loan.holder}
    return Run(scene.layout, stretch.observations, stretch.truth, holders, tuple(simulator.outages))
