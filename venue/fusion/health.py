"""How the devices and fusion itself are doing."""

import time
from dataclasses import dataclass
from typing import Literal

from django.db.models import Count, Min

from venue.fusion import leases, reception
from venue.fusion.models import Health, Pending, Progress
from venue.fusion.vitals import Vitals
from venue.places.models import Camera, Floor, Reader, Venue

SILENCE = 10.0
CLOCK_TOLERANCE = 2.0
State = Literal["ok", "silent", "starting", "down", "never"]


@dataclass(frozen=True, kw_only=True)
class DeviceStatus:
    """A `silent` device may only have nobody to report; one that is `down` owes a heartbeat or vanished mid-crowd.
    A camera is `starting` while its relay says so, until its first picture or fault.

    `rate` is observations a second, and `clock_offset` the device's time less the server's. The warnings are "clock"
    (it is off), "jumped" (it is so far off that its times are corrected) and "once" (each tag is reported only once).
    """

    key: str
    floor_id: int
    state: State
    last_seen: float | None
    rate: float
    rejected: dict[str, int]
    clock_offset: float
    warnings: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class FloorStatus:
    """`time` is the floor's clock. `waiting` batches are not fused yet, and the oldest came `lag` seconds ago."""

    time: float | None
    lag: float
    waiting: int
    worker: str
    error: str


def devices(venue: Venue, now: float | None = None) -> dict[str, DeviceStatus]:
    """Every camera and reader, by key. What another process received shows within a second."""
    stored = _stored(venue).devices
    return {
        key: _status(key, floor, Vitals(**stored.get(key, {})), time.time() if now is None else now)
        for model in (Camera, Reader)
        for key, floor in model.objects.filter(floor__venue=venue).values_list("key", "floor")
    }


def strangers(venue: Venue) -> dict[str, float]:
    """Names that reported in the last day but belong to no camera or reader, and when each last did."""
    known = devices(venue)
    since = time.time() - 86400
    return {key: seen for key, seen in _stored(venue).strangers.items() if key not in known and seen > since}


def unattributed(venue: Venue) -> dict[str, int]:
    """Rejected items that named no known device, by reason."""
    return Vitals(**_stored(venue).devices.get("", {})).rejections(time.time())


def progress(floor: Floor, now: float | None = None) -> FloorStatus:
    row = Progress.objects.filter(floor=floor).first() or Progress()
    queue = Pending.objects.filter(floor=floor).aggregate(count=Count("*"), oldest=Min("batch__received"))
    return FloorStatus(
        time=row.time,
        lag=max((time.time() if now is None else now) - queue["oldest"], 0.0) if queue["count"] else 0.0,
        waiting=queue["count"],
        worker=row.worker if row.worker in leases.living() else "",
        error=row.error,
    )


def lags(venue: Venue, now: float) -> dict[int, float]:
    """`FloorStatus.lag` for each floor that has batches waiting."""
    oldest = Pending.objects.filter(floor__venue=venue).values_list("floor").annotate(Min("batch__received"))
    return {floor: max(now - received, 0.0) for floor, received in oldest}


def workers() -> list[str]:
    return sorted(name for name, shares in leases.living().items() if shares)


def _stored(venue: Venue) -> Health:
    reception.of(venue.pk).write()
    return Health.objects.filter(venue=venue).first() or Health()


def _status(key: str, floor_id: int, vitals: Vitals, now: float) -> DeviceStatus:
    warnings = {
        "clock": abs(vitals.lead) > CLOCK_TOLERANCE and not vitals.corrected,
        "jumped": vitals.corrected,
        "once": vitals.reports_once,
    }
    return DeviceStatus(
        key=key,
        floor_id=floor_id,
        state=_state(vitals, now),
        last_seen=vitals.seen,
        rate=vitals.rate_now(now),
        rejected=vitals.rejections(now),
        clock_offset=vitals.lead,
        warnings=tuple(name for name, applies in warnings.items() if applies),
    )


def _state(vitals: Vitals, now: float) -> State:
    if vitals.due is not None and now <= vitals.due:
        return "ok"
    if now < vitals.starting_until:
        return "starting"
    if vitals.seen is None:
        return "never"
    if vitals.due is not None:
        return "down"
    return "silent" if now - vitals.seen > SILENCE else "ok"
