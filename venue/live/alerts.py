"""What a duty manager should know now, on any floor: a device is down, fusion lags, or a zone is over capacity."""

import math
import threading
from collections.abc import Iterator, Mapping
from typing import Any
from weakref import WeakValueDictionary

from django.urls import reverse

from venue.fusion import health
from venue.live.latches import Latches
from venue.live.models import Belief
from venue.places.models import Camera, Floor, Reader, Venue, Zone

Alert = dict[str, Any]
LAG_SECONDS = 5
# A count older than this says nothing about a zone.
CROWD_SECONDS = 30


class Alerts:
    """Shared by the feeds of a venue's floors, which then cost one look at the store a second between them."""

    def __init__(self, venue: Venue) -> None:
        self._venue = venue
        # Fusion has already waited before it calls a device down or a floor late, so only the clearing is delayed.
        self._faults = Latches(rise=0, fall=15)
        self._raised: dict[str, Alert] = {}
        self._alerts: list[Alert] = []
        self._looked = -math.inf
        self._lock = threading.Lock()

    def at(self, now: float) -> list[Alert]:
        with self._lock:
            if abs(now - self._looked) >= 1:
                floors = self._venue.floors.in_bulk()
                states = {key: status.state for key, status in health.devices(self._venue, now).items()}
                found = {alert["id"]: alert for alert in (*self._lags(floors, now), *self._devices(floors, states))}
                self._raised = {key: found.get(key) or self._raised[key] for key in self._faults.update(found, now)}
                faults = [alert for alert in self._raised.values() if states.get(alert["key"]) != "starting"]
                self._alerts, self._looked = [*self._crowds(floors, now), *faults], now
            return self._alerts

    def _lags(self, floors: dict[int, Floor], now: float) -> Iterator[Alert]:
        for floor, lag in sorted(health.lags(self._venue, now).items()):
            if lag > LAG_SECONDS and floor in floors:
                yield self._alert("lag", floors[floor], "", seconds=round(lag))

    def _devices(self, floors: dict[int, Floor], states: Mapping[str, str]) -> Iterator[Alert]:
        down = [key for key, state in states.items() if state == "down"]
        for model in (Camera, Reader):
            for floor, key, name in model.objects.filter(floor__in=floors, key__in=down).values_list(
                "floor", "key", "name"
            ):
                yield self._alert("device", floors[floor], key, name=name)

    def _crowds(self, floors: dict[int, Floor], now: float) -> Iterator[Alert]:
        recent = Belief.objects.filter(floor__in=floors, time__gt=now - CROWD_SECONDS)
        for floor, heads in recent.values_list("floor", "crowded"):
            for zone in Zone.objects.filter(floor=floor, key__in=heads):
                values = {"name": zone.name, "heads": heads[zone.key], "capacity": zone.capacity}
                yield self._alert("crowd", floors[floor], zone.key, **values)

    def _alert(self, kind: str, floor: Floor, key: str, **values: Any) -> Alert:
        slug = self._venue.slug
        url = (
            reverse("live:floor", args=[slug, floor.pk]) if kind == "crowd" else reverse("places:devices", args=[slug])
        )
        where = {"floor": floor.pk, "floor_name": floor.name, "key": key, "url": url}
        return {"id": f"{kind}/{floor.pk}/{key}", "kind": kind, **where, **values}


_shared: WeakValueDictionary[int, Alerts] = WeakValueDictionary()


def alerts_of(venue: Venue) -> Alerts:
    return _shared.setdefault(venue.pk, Alerts(venue))
