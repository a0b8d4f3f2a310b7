"""A convenience store of the history paper's size: two shelves, nine cameras, three readers with small areas."""

from dataclasses import replace
from itertools import pairwise
from random import Random

from tracking.layout import Camera, Layout, Reader
from tracking.simulation import Scene, stage
from tracking.simulation.planner import Planner
from tracking.simulation.scene import Stop, Tour, rectangle, viewing_place

AISLES, BAYS = (1.05, 3.25, 5.45), (1.3, 4.15, 7.0)
SHELVES = {
    "magazines": ((0, 3.2), 0),
    "snacks": ((2.15, 5.0), 180),
    "drinks": ((1.6, 8.3), 270),
    "noodles": ((2.15, 4.2), 0),
    "lunches": ((4.9, 8.3), 270),
    "bread": ((4.35, 5.0), 0),
    "till": ((6.5, 2.0), 180),
}
MOUNTS = {f"{x}-{y}": (x, y) for x in AISLES for y in BAYS}
OUTLINE = ((2.2, 0), (0, 0), (0, 8.3), (6.5, 8.3), (6.5, 0), (4.3, 0))
SHOP = Layout(
    bounds=(0, 0, 6.5, 8.3),
    walls=(*pairwise(OUTLINE), *(((x, 2.5), (x, 5.9)) for x in (2.15, 4.35))),
    doors=((3.25, 0.4),),
    cameras=tuple(
        Camera(id=name, fps=5, sigma=0.15, coverage=rectangle(x - 1.15, y - 1.45, x + 1.15, y + 1.45))
        for name, (x, y) in MOUNTS.items()
    ),
    readers=tuple(
        Reader(id=name, kind="active", x=x, y=y, near_radius=1.0, min_rssi=-55)
        for name, (x, y) in {"door": (3.25, 0.9), "drinks": (1.2, 7.3), "till": (5.7, 2.2)}.items()
    ),
    exhibits=tuple(viewing_place(name, at, heading, 2.0, 1.1) for name, (at, heading) in SHELVES.items()),
)
STOPS = tuple(Stop(name, 0.9 if name == "till" else 0.6, 5) for name in SHELVES)
SCENE = Scene(
    name="Shop", layout=SHOP, mounts=MOUNTS, tours=(Tour(0, STOPS, 0), Tour(0, (*STOPS[-2::-1], STOPS[-1]), 0))
)


def scenario(tagged, untagged, seed):
    """Customers come in alone, a few seconds apart."""
    random, planner, people = Random(seed), Planner(SCENE), tagged + untagged
    visits = [planner.party(random, f"c{i}", 5 * i + random.uniform(0, 3), largest=1)[0] for i in range(people)]
    holders = random.sample(range(people), tagged)
    return stage(SCENE, [replace(visit, tagged=i in holders) for i, visit in enumerate(visits)], seed=seed)
