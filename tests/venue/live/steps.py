"""Frames and steps made by hand, so that a test of the map depends on no engine."""

from dataclasses import dataclass, field

import numpy as np

from tracking.frames import Chances, Frame, Holder
from tracking.observations import Observations
from venue.fusion.steps import Step
from venue.visitors import holdings
from venue.visitors.models import Visitor

ANNA, KEN, ZOE = "E28011700000020A1B2C3D01", "E28011700000020A1B2C3D02", "E28011700000020A1B2C3D03"
DECLARED = {ANNA: ("en", "adult"), KEN: ("ja", "child"), ZOE: ("de", "senior")}
HOLDERS = {
    tag: Holder(str(900_001 + number), {"language": (language,), "age_group": (age,)})
    for number, (tag, (language, age)) in enumerate(DECLARED.items())
}


@dataclass
class Walker:
    track: int
    x: float
    y: float
    chances: dict = field(default_factory=dict)
    seen: bool = True


def frame_of(time, walkers, holders=HOLDERS):
    best = [max(walker.chances.items(), key=lambda pair: pair[1], default=("", 0.0)) for walker in walkers]
    rows = [(row, *pair) for row, walker in enumerate(walkers) for pair in walker.chances.items()]
    person, tag, chance = zip(*rows, strict=True) if rows else ((), (), ())
    probability = np.array([chance for _, chance in best])
    position = np.array([(walker.x, walker.y) for walker in walkers], float).reshape(-1, 2)
    return Frame(
        time=time,
        track=np.array([walker.track for walker in walkers], np.int64),
        position=position,
        velocity=np.zeros_like(position),
        seen=np.array([walker.seen for walker in walkers], bool),
        candidate=np.array([tag for tag, _ in best], object),
        probability=probability,
        named=probability > 0.8,
        chances=Chances(np.array(person, np.int64), np.array(tag, object), np.array(chance, float)),
        holders=holders,
    )


def step_of(floor, time, walkers=None, **changes):
    frames = [] if walkers is None else [frame_of(time, walkers)]
    values = {"layout": None, "engine": None, "observations": Observations(), "settled": [], "behind": 0.0}
    return Step(floor=floor, time=time, **values | {"frames": frames} | changes)


def hand_out(venue):
    """Issues the three tags, long ago, and gives their visitors by tag."""
    visitors = {}
    for tag, (language, age) in DECLARED.items():
        visitors[tag] = Visitor.objects.create(venue=venue, language=language, age_group=age)
        holdings.issue(venue.tags.create(code=tag), visitors[tag], at=0)
    return visitors
