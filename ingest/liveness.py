"""Which devices of one source are working, from what it has said of them."""

import math
from dataclasses import dataclass, field

from ingest.batches import Batch


@dataclass
class Liveness:
    """A device works from when it is first heard, until it is said to be down or its heartbeats stop.

    A heartbeat cannot lift "down", since a reader's heartbeat speaks for all its antennas; "up" or an observation can.
    The fields are plain data, so that a server can keep them between webhook posts.
    """

    heard: dict[str, float] = field(default_factory=dict)
    patience: dict[str, float] = field(default_factory=dict)
    down: dict[str, str] = field(default_factory=dict)

    def note(self, batch: Batch, now: float) -> None:
        seen = batch.observations
        for device in {*seen.detections.camera, *seen.reads.reader, *seen.fixes.reader}:
            self.heard[device] = now
            self.down.pop(device, None)
        for status in batch.statuses:
            self.heard[status.device] = now
            if status.state == "down":
                self.down[status.device] = status.detail
            elif status.state == "up":
                self.down.pop(status.device, None)
            elif math.isfinite(status.lasts):
                self.patience[status.device] = status.lasts

    def alive(self, now: float) -> list[str]:
        lively = (device for device, last in self.heard.items() if now - last <= self.patience.get(device, math.inf))
        return sorted(device for device in lively if device not in self.down)

    def trouble(self) -> str:
        return " ".join(f"{device}: {detail}" for device, detail in sorted(self.down.items()) if detail)
