"""The observation API's JSON batch. One bad item is rejected alone; only a bad envelope costs the batch."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import Any, Literal

import numpy as np
import orjson

from ingest import values
from ingest.documents import DocumentError, load_json
from ingest.values import REASONS, SCORES, SIGMAS, Refused
from tracking.observations import HEIGHTS, Columns, Detections, Fixes, Observations, Reads

MAX_BYTES = 8 << 20
MAX_ITEMS = 50_000
MAX_ID = 100
LISTS = ("detections", "reads", "fixes", "alive", "rejected")

State = Literal["heartbeat", "up", "down"]


class BatchError(ValueError):
    """The batch as a whole cannot be taken."""


class BatchTooLarge(BatchError):
    """It passes MAX_BYTES or MAX_ITEMS."""


@dataclass(frozen=True)
class Status:
    """What hardware says of a device. A heartbeat vouches for it for `lasts` seconds; see `ingest.liveness`."""

    time: float
    device: str
    state: State
    detail: str = ""
    lasts: float = math.inf


@dataclass(frozen=True)
class Rejection:
    """`reason` is a key of REASONS. `item` is a place such as "reads[3]", or empty where the sender counted."""

    reason: str
    device: str = ""
    count: int = 1
    item: str = ""

    @property
    def message(self) -> str:
        return REASONS[self.reason]


@dataclass(frozen=True, eq=False)
class Batch:
    """Times are epoch seconds, and tags are normalised. `sender` names one in-order stream of batches, which has sent
    everything up to `until`. `alive` are the devices known to be working, whether or not they saw anything.
    `statuses` are what a relay works that out from, and are not sent.
    """

    id: str = ""
    observations: Observations = field(default_factory=Observations)
    statuses: tuple[Status, ...] = ()
    rejections: tuple[Rejection, ...] = ()
    sender: str = ""
    until: float | None = None
    alive: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.observations) + len(self.statuses) + len(self.rejections)


def parse_batch(body: bytes, zone: tzinfo | None = None) -> Batch:
    """A date-time with no offset is taken in `zone`, and rejected without one."""
    if len(body) > MAX_BYTES:
        raise BatchTooLarge(f"A batch has at most {MAX_BYTES >> 20} MiB. Send several smaller ones.")
    try:
        document = load_json(body)
    except DocumentError as error:
        raise BatchError(f"The batch cannot be read. {error}") from None
    batch = batch_from(document, zone)
    if not batch.id:
        raise BatchError(f"`batch` must be the sender's unique id for this batch: 1 to {MAX_ID} characters.")
    return batch


def batch_from(document: Any, zone: tzinfo | None = None) -> Batch:
    """From parsed JSON. The id is empty where the document has no usable one."""
    if not isinstance(document, dict):
        raise BatchError("A batch is a JSON object with `batch` and any of `detections`, `reads` and `fixes`.")
    lists: dict[str, Any] = {part: [] if document.get(part) is None else document[part] for part in LISTS}
    if wrong := [part for part, items in lists.items() if not isinstance(items, list)]:
        raise BatchError(f"`{wrong[0]}` must be a list.")
    if sum(map(len, lists.values())) > MAX_ITEMS:
        raise BatchTooLarge(f"A batch has at most {MAX_ITEMS:,} items. Send several smaller ones.")
    if not any(lists.values()) and (strays := [k for k, v in document.items() if k not in LISTS and type(v) is list]):
        raise BatchError(f"{strays[0][:40]!r} is not a list that a batch has. Use `detections`, `reads` or `fixes`.")
    rejections: list[Rejection] = []

    def each(part: str, parse: Callable[[dict[str, Any], tzinfo | None], Any]) -> Iterator[Any]:
        for index, item in enumerate(lists[part]):
            try:
                if type(item) is not dict:
                    raise Refused("unreadable")
                yield parse(item, zone)
            except Refused as refusal:
                rejections.append(Rejection(refusal.reason, _device_of(item), item=f"{part}[{index}]"))

    observations = Observations(
        _detections(each("detections", _detection)),
        Reads.from_rows(each("reads", _read)),
        Fixes.from_rows(each("fixes", _fix)),
    )
    counted = list(each("rejected", _counted))
    try:
        until = None if document.get("until") is None else values.moment(document["until"], zone)
    except Refused:
        until = None
        rejections.append(Rejection("bad-time", item="until"))
    return Batch(
        _name_or_nothing(document.get("batch")),
        observations,
        rejections=(*rejections, *counted),
        sender=_name_or_nothing(document.get("sender")),
        until=until,
        alive=tuple(filter(None, map(_name_or_nothing, lists["alive"]))),
    )


def dump_batch(batch: Batch) -> bytes:
    seen = batch.observations
    members = {
        "batch": batch.id,
        "sender": batch.sender,
        "until": batch.until,
        "alive": batch.alive,
        "detections": _items(seen.detections),
        "reads": _items(seen.reads),
        "fixes": _items(seen.fixes),
        "rejected": [{"reason": r.reason, "device": r.device, "count": r.count} for r in batch.rejections],
    }
    return orjson.dumps({key: value for key, value in members.items() if value})


def _items(columns: Columns) -> list[dict[str, Any]]:
    measured = columns.measured()
    rows = zip(*(column.tolist() for column in measured.values()), strict=True)
    items = [dict(zip(measured, row, strict=True)) for row in rows]
    for name in columns.OPTIONAL & measured.keys():
        for row in np.flatnonzero(np.isnan(measured[name])):
            del items[row][name]
    return items


def _detections(rows: Iterable[tuple[Any, ...]]) -> Detections:
    columns: list[Any] = list(zip(*rows, strict=True))
    if not columns:
        return Detections.from_rows()
    *positional, score, sigma = columns
    return Detections(*positional, score=score, sigma=sigma)


def _detection(item: dict[str, Any], zone: tzinfo | None) -> tuple[Any, ...]:
    get = item.get
    time, camera = values.moment(get("time"), zone), values.name(get("camera"))
    x, y = values.metres(get("x")), values.metres(get("y"))
    hint = values.hint
    return time, camera, x, y, hint(get("height"), HEIGHTS), hint(get("score"), SCORES), hint(get("sigma"), SIGMAS)


def _read(item: dict[str, Any], zone: tzinfo | None) -> tuple[Any, ...]:
    get = item.get
    return (
        values.moment(get("time"), zone),
        values.name(get("reader")),
        values.tag(get("tag")),
        values.rssi(get("rssi")),
    )


def _fix(item: dict[str, Any], zone: tzinfo | None) -> tuple[Any, ...]:
    get = item.get
    time, reader = values.moment(get("time"), zone), values.name(get("reader"))
    return time, reader, values.tag(get("tag")), values.metres(get("x")), values.metres(get("y"))


def _counted(item: dict[str, Any], zone: tzinfo | None) -> Rejection:
    reason = item.get("reason")
    count = int(values.number(item.get("count", 1), 1, 1e9, "unreadable"))
    return Rejection(reason if isinstance(reason, str) and reason in REASONS else "unreadable", _device_of(item), count)


def _device_of(item: Any) -> str:
    named = item if isinstance(item, dict) else {}
    return _name_or_nothing(named.get("camera") or named.get("reader") or named.get("device"))


def _name_or_nothing(value: Any) -> str:
    try:
        return values.name(value)
    except Refused:
        return ""
