"""A floor as the engine knows it. Metres and degrees; x runs right, y up, headings anticlockwise from +x."""

from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]
Segment = tuple[Point, Point]
Polygon = tuple[Point, ...]
ReaderKind = Literal["passive", "active", "uwb"]


@dataclass(frozen=True, kw_only=True)
class Camera:
    """`sigma` is the nominal floor error. A camera that gives pixels has `size` and (pixel, floor) `points`.

    `ignore` has polygons in those pixels, around screens, mirrors and windows: whoever is seen in one is not there.
    """

    id: str
    fps: float = 10.0
    sigma: float | None = None
    coverage: Polygon = ()
    size: tuple[int, int] | None = None
    points: tuple[tuple[Point, Point], ...] = ()
    ignore: tuple[Polygon, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Reader:
    """One antenna or one UWB system, with the installer's nominal values. `rate` is rounds or fixes a second."""

    id: str
    kind: ReaderKind
    rate: float = 5.0
    x: float = 0.0
    y: float = 0.0
    heading: float = 0.0
    range: float = 7.0
    near_rssi: float = -55.0
    near_radius: float = 1.5
    min_rssi: float | None = None
    sigma: float = 0.5


@dataclass(frozen=True)
class Area:
    """A zone, or the place where an exhibit's viewers stand."""

    id: str
    polygon: Polygon


@dataclass(frozen=True)
class Line:
    """A counting line. Crossing from its right to its left, looking from `start` to `end`, is "in"."""

    id: str
    start: Point
    end: Point


@dataclass(frozen=True, kw_only=True)
class Layout:
    """Walls block sight and weaken radio. People come and go at `doors`, or anywhere when there is none."""

    bounds: tuple[float, float, float, float]
    cameras: tuple[Camera, ...] = ()
    readers: tuple[Reader, ...] = ()
    walls: tuple[Segment, ...] = ()
    doors: tuple[Point, ...] = ()
    zones: tuple[Area, ...] = ()
    exhibits: tuple[Area, ...] = ()
    lines: tuple[Line, ...] = ()
