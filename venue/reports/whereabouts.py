"""Where history last saw a visitor."""

from dataclasses import dataclass

import numpy as np

from tracking.geometry import inside
from venue.places.models import Floor
from venue.visitors.models import Visitor


@dataclass(frozen=True, kw_only=True)
class Place:
    """`zone` is the name of the zone there, or "". `time` is in epoch seconds."""

    floor: Floor
    zone: str
    x: float
    y: float
    time: float


def last_known_place(visitor: Visitor) -> Place | None:
    """History trails the live map by up to about a minute."""
    seen = visitor.sightings.select_related("floor").order_by("-last").first()
    if seen is None:
        return None
    spot = np.array([[seen.x, seen.y]])
    zone = next((zone.name for zone in seen.floor.zones.all() if inside(spot, zone.polygon)[0]), "")
    return Place(floor=seen.floor, zone=zone, x=seen.x, y=seen.y, time=seen.last)
