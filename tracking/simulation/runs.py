"""Whole simulations at once."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np
import shapely

from tracking.frames import Holder
from tracking.layout import Layout
from tracking.observations import Observations, Outage
from tracking.simulation.planner import Planner
from tracking.simulation.scene import Scene
from tracking.simulation.simulator import Simulator
from tracking.simulation.visits import Visit
from tracking.truth import Truth

SURVEY_SPEED = 0.9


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
    """One tagged person criss-crosses the floor alone, preferring the places walked least."""
    layout, random = scene.layout, np.random.default_rng(seed)
    walls, floor = shapely.MultiLineString(layout.walls).buffer(0.3), shapely.box(*layout.bounds).buffer(-0.3)
    shapely.prepare(walls)
    here = np.array(floor.centroid.coords[0] if not layout.doors else layout.doors[0])
    keyframes, walked = [(0.0, *here)], Counter[tuple[float, ...]]()
    while keyframes[-1][0] < seconds:
        goals = here + random.uniform(-5, 5, (24, 2))
        legs = shapely.linestrings([(here, goal) for goal in goals])
        goals = goals[shapely.contains_xy(floor, *goals.T) & ~shapely.intersects(walls, legs)]
        goal = min(goals, key=lambda point: walked[tuple(point // 2.5)], default=here)
        walked[tuple(goal // 2.5)] += 1
        keyframes.append((keyframes[-1][0] + 0.1 + float(np.linalg.norm(goal - here)) / SURVEY_SPEED, *goal))
        here = goal
    visit = Visit.through(Holder("surveyor", height=1.7), keyframes)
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
