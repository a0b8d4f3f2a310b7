"""The observation log: everything that was acknowledged, a row for each batch and floor."""

import hashlib
import math
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from django.db import connection, transaction
from django.db.models import QuerySet

from ingest.batches import Rejection
from tracking.observations import Observations
from venue.fusion import parcels, reception, sorting, sql
from venue.fusion.clocks import JITTER
from venue.fusion.models import Batch
from venue.fusion.parcels import GRACE, Parcel
from venue.fusion.signs import signs_of
from venue.places.models import Floor, Venue

# Wakes a worker in this process sooner than its next look at the database.
arrived = threading.Event()
_AT_ONCE = 500


@dataclass(frozen=True)
class Receipt:
    """`accepted` counts the observations that this call stored; `dropped` counts those left out, by reason."""

    accepted: int
    duplicate: bool
    dropped: dict[str, int]


def accept(
    venue: Venue,
    key: str,
    observations: Observations,
    *,
    sender: str = "",
    until: float | None = None,
    alive: Collection[str] = (),
    alive_for: float = GRACE,
    rejected: Collection[Rejection] = (),
) -> Receipt:
    """Commit a batch, unless `sender` has used this `key` before.

    A sender is one stream, in order of time; with `until` it states that it has sent everything up to then. The devices
    in `alive` work even if they saw nothing, and are down unless heard of again within `alive_for` seconds. `rejected`
    are the items that could not be read, for the devices' health.
    """
    now, memory = time.time(), reception.of(venue.pk)
    signs = signs_of(observations)
    named = {*signs, *alive}
    devices = memory.directory.devices(named | {item.device for item in rejected if item.device})
    kept, dropped = sorting.sift(observations, devices, memory.directory.unowned(sorting.tags_of(observations)))
    signs = {device: sign for device, sign in signs.items() if device in devices}
    alive = {device for device in alive if device in devices}

    offsets = memory.offsets({device: sign.last for device, sign in signs.items()}, now)
    kept = sorting.corrected(kept, offsets)
    if until is None:
        mark = _mark([sign.last - offsets.get(device, 0) for device, sign in signs.items()], now)
    else:
        mark = until - memory.offsets({(sender,): until}, now).get((sender,), 0)
    floors: defaultdict[int, set[str]] = defaultdict(set)
    for device in {*signs, *alive}:
        floors[devices[device].floor_id].add(device)
    shares = {
        floor: Parcel(
            sorting.from_devices(kept, its) if len(floors) > 1 else kept, mark, sorted(its & alive), alive_for
        )
        for floor, its in floors.items()
    }
    stored = store(shares, key, sender=sender, promised=until is not None)
    if shares and not stored:
        return Receipt(0, True, {})

    unread = Counter[tuple[str, str]]()
    for item in rejected:
        unread[item.device if item.device in devices else "", item.reason] += item.count
        if item.device and item.reason == sorting.UNKNOWN_DEVICE:
            named.add(item.device)
    memory.note_signs(signs, offsets, now)
    memory.note_alive(alive, alive_for, now)
    memory.note_reads(kept.reads, now)
    memory.note_rejected(dropped + unread, named - devices.keys(), now)
    reasons = Counter[str]()
    for (_, reason), count in dropped.items():
        reasons[reason] += count
    return Receipt(sum(len(shares[floor].observations) for floor in stored), False, dict(reasons))


def store(shares: dict[int, Parcel], key: str, *, sender: str, promised: bool) -> list[int]:
    """Write a parcel for each floor as it is, all or none. Returns the floors that did not have theirs yet."""
    digest = hashlib.blake2b(ascii((sender, key)).encode(), digest_size=16).hexdigest()
    rows = {}
    for floor, parcel in sorted(shares.items()):
        span, size = parcel.observations.span() or (parcel.mark, parcel.mark), len(parcel.observations)
        rows[floor] = (floor, digest, sender[:200], *span, parcel.mark, promised, time.time(), size, parcel.encode())
    # One statement commits by itself, which halves a usual request's round trips.
    with nullcontext() if len(rows) == 1 and connection.vendor == "postgresql" else transaction.atomic():
        stored = [floor for floor, row in rows.items() if _insert(row)]
    arrived.set()
    return stored


def read(floor: Floor, start: float = -math.inf, end: float = math.inf) -> Observations:
    """What was observed after `start`, up to and including `end`, in order. Tags that nobody holds are in it too."""
    whole = Observations.join(chunks(floor, start, end))
    return Observations(whole.detections.in_order(), whole.reads.in_order(), whole.fixes.in_order())


def chunks(floor: Floor, start: float = -math.inf, end: float = math.inf) -> Iterator[Observations]:
    """The same as `read`, a few hundred batches at a time and so only roughly in order."""
    ids = list(batches_between(floor, start, end).order_by("earliest", "id").values_list("id", flat=True))
    for first in range(0, len(ids), _AT_ONCE):
        found = parcels.fetch(ids[first : first + _AT_ONCE])
        yield Observations.join(parcel.observations for parcel in found).between(start, end)


def batches_between(floor: Floor, start: float, end: float) -> QuerySet[Batch]:
    return floor.batches.filter(latest__gt=start, earliest__lte=end, size__gt=0)


def expire(venue: Venue, before: float) -> int:
    """Delete the batches that arrived before this time and have been fused. Returns how many."""
    deleted = 0
    for floor in venue.floors.all():
        old = floor.batches.filter(latest__lt=before, received__lt=before, pending=None)
        # A few at a time, so that the live path never waits long for SQLite's one writer.
        while ids := list(old.values_list("id", flat=True)[:_AT_ONCE]):
            deleted += Batch.objects.filter(id__in=ids).delete()[0]
    return deleted


def _mark(times: list[float], now: float) -> float:
    """The newest of the devices' times. One whose clock runs ahead does not speak for the others."""
    return max([time for time in times if time <= now + JITTER] or times, default=now)


def _insert(row: tuple[Any, ...]) -> bool:
    """Whether the batch was new."""
    batch = (
        "INSERT INTO fusion_batch (floor_id, digest, sender, earliest, latest, mark, promised, received, size, data) "
        f"VALUES ({sql.slots(row)}) ON CONFLICT (floor_id, digest) DO NOTHING RETURNING id, floor_id, earliest"
    )
    queue = "INSERT INTO fusion_pending (batch_id, floor_id, earliest)"
    if connection.vendor == "postgresql":
        return bool(sql.change(f"WITH added AS ({batch}) {queue} SELECT * FROM added", *row))
    return any(sql.change(f"{queue} VALUES (%s, %s, %s)", *added) for added in sql.rows(batch, *row))
