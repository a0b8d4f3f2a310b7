"""What adapters have in common: the hardware's names, the floor's axes, and the count of what was refused."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC
from typing import Any

from ingest import values
from ingest.batches import MAX_BYTES, MAX_ITEMS, Batch, Rejection, State, Status
from ingest.documents import DocumentError, load_items
from ingest.sources import SourceSpec, hardware_name
from ingest.values import Refused
from tracking.calibration import Calibration
from tracking.observations import Detections, Fixes, Observations, Reads


@dataclass(frozen=True)
class Message:
    """`received` is in epoch seconds."""

    payload: bytes
    received: float
    topic: str = ""


def member(item: Any, *path: str) -> Any:
    """None wherever the path leads through something that is not an object."""
    for key in path:
        item = item.get(key) if type(item) is dict else None
    return item


def listed(value: Any) -> list[Any]:
    if type(value) is not list:
        raise Refused("unreadable")
    return value


class Collector:
    def __init__(self, spec: SourceSpec, received: float, calibrations: Mapping[str, Calibration]) -> None:
        self.spec, self.received, self.calibrations = spec, received, calibrations
        self.detections: list[Detections] = []
        self.reads: list[tuple[Any, ...]] = []
        self.fixes: list[tuple[Any, ...]] = []
        self._statuses: list[Status] = []
        self._rejected = Counter[tuple[str, str]]()
        self._current = ""

    def items(self, payload: bytes) -> list[Any]:
        try:
            items, broken = load_items(payload) if len(payload) <= MAX_BYTES else ([], True)
        except DocumentError:
            items, broken = [], True
        if broken:
            self.reject("unreadable")
        if len(items) > MAX_ITEMS:
            self.reject("overflow", count=len(items) - MAX_ITEMS)
        return items[:MAX_ITEMS]

    def each(self, items: Iterable[Any], take: Callable[[Any, "Collector"], None]) -> None:
        for item in items:
            self._current = ""
            try:
                take(item, self)
            except Refused as refusal:
                self.reject(refusal.reason, self._current)

    def device(self, name: Any, within: Any = None) -> str:
        """The camera or reader for the hardware's `name`, such as an antenna port, which may be `within` a host."""
        own = "" if name is None else values.name(name)
        names = [f"{within}:{own}", own] if type(within) is str else [own]
        if key := self.spec.device(*names):
            self._current = key
            return key
        self._current = f"{self.spec.key}/{names[0]}"[: values.MAX_NAME] if names[0].isprintable() else ""
        raise Refused("unknown-device")

    def devices_of(self, host: Any = None) -> list[str]:
        """All that the source maps, or those of one host where it tells hosts apart."""
        prefix = hardware_name(f"{host}:") if type(host) is str else None
        own = [key for name, key in self.spec.devices.items() if prefix and hardware_name(name).startswith(prefix)]
        return list(dict.fromkeys(own or self.spec.devices.values()))

    def time(self, value: Any) -> float:
        """Devices that name no zone keep UTC."""
        return values.moment(value, UTC)

    def read(self, time: float, reader: str, tag: Any, rssi: Any) -> None:
        self.reads.append((time, reader, values.tag(tag), values.rssi(rssi)))

    def fix(self, time: float, reader: str, tag: Any, x: Any, y: Any, per_metre: float = 1.0) -> None:
        """`x` and `y` are on the positioning system's own axes, in its own unit."""
        x, y = (values.number(value, -1e12, 1e12, "bad-position") / per_metre for value in (x, y))
        options = self.spec.options
        y, turn = -y if options.get("mirrored") else y, math.radians(options.get("rotation", 0.0))
        east = options.get("origin_x", 0.0) + x * math.cos(turn) - y * math.sin(turn)
        north = options.get("origin_y", 0.0) + x * math.sin(turn) + y * math.cos(turn)
        self.fixes.append((time, reader, values.tag(tag), values.metres(east), values.metres(north)))

    def status(self, devices: Iterable[str], state: State, detail: str = "", lasts: float = math.inf) -> None:
        self._statuses += [Status(self.received, device, state, detail, lasts) for device in devices]

    def reject(self, reason: str, device: str = "", count: int = 1) -> None:
        self._rejected[reason, device] += count

    def batch(self) -> Batch:
        seen = Observations(Detections.join(self.detections), Reads.from_rows(self.reads), Fixes.from_rows(self.fixes))
        rejections = tuple(Rejection(reason, device, count) for (reason, device), count in self._rejected.items())
        return Batch("", seen, tuple(self._statuses), rejections)
