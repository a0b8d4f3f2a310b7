"""A layout, and what only the simulator knows about it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from tracking.layout import Area, Layout, Point, Polygon


@dataclass(frozen=True)
class Stop:
    """An exhibit on a tour: the chance that a party stops there, and its median stay in seconds."""

    exhibit: str
    chance: float = 0.7
    stay: float = 20.0


@dataclass(frozen=True)
class Tour:
    """One way through the floor. `entrance` and `exit` index the layout's doors."""

    entrance: int
    stops: tuple[Stop, ...]
    exit: int
    weight: float = 1.0


@dataclass(frozen=True, kw_only=True, eq=False)
class Scene:
    """`people` is the usual crowd, and `tagged` the share of it that takes a tag. `mounts` are where cameras hang.

    `building` seeds what stays the same from day to day: multipath and the cameras' calibration errors.
    """

    name: str
    layout: Layout
    mounts: Mapping[str, Point]
    tours: tuple[Tour, ...] = ()
    people: int = 1
    tagged: float = 0.8
    building: int = 0
    names: Mapping[str, str] = field(default_factory=dict)
    japanese: Mapping[str, str] = field(default_factory=dict)


def rectangle(x0: float, y0: float, x1: float, y1: float) -> Polygon:
    return ((x0, y0), (x1, y0), (x1, y1), (x0, y1))


def viewing_place(exhibit: str, on_wall: Point, outwards: float, width: float = 3.0, depth: float = 1.8) -> Area:
    """The floor in front of an exhibit that hangs at `on_wall` and looks along the heading `outwards`."""
    cos, sin = math.cos(math.radians(outwards)), math.sin(math.radians(outwards))
    corners = rectangle(0.5, -width / 2, 0.5 + depth, width / 2)
    x, y = on_wall
    return Area(exhibit, tuple((round(x + a * cos - b * sin, 2), round(y + a * sin + b * cos, 2)) for a, b in corners))
