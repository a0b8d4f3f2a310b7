"""Signs of life, and when their absence means that a device is down rather than that nobody is there."""

from dataclasses import dataclass

from tracking.observations import Observations
from venue.fusion.parcels import GRACE

# This many people do not leave a camera's view between two frames.
CROWD = 4
# A device that goes on reporting for this long after its last heartbeat has stopped sending heartbeats.
LAPSE = 120.0


@dataclass(slots=True)
class Sign:
    """One device's rows in one batch. `crowd` is the number of people in a camera's last frame."""

    first: float
    last: float
    count: int = 0
    crowd: int = 0


def signs_of(observations: Observations) -> dict[str, Sign]:
    signs: dict[str, Sign] = {}
    detections, reads, fixes = observations.detections, observations.reads, observations.fixes
    for devices, times, people in (
        (detections.camera, detections.time, 1),
        (reads.reader, reads.time, 0),
        (fixes.reader, fixes.time, 0),
    ):
        for device, time in zip(devices.tolist(), times.tolist(), strict=True):
            sign = signs.get(device) or signs.setdefault(device, Sign(time, time))
            sign.count += 1
            if time > sign.last:
                sign.last, sign.crowd = time, people
            elif time == sign.last:
                sign.crowd += people
            elif time < sign.first:
                sign.first = time
    return signs


@dataclass
class Pulse:
    """The device is down after `due`. Without one, its silence may only mean an empty room."""

    due: float | None = None
    vouched: float | None = None

    def vouch(self, until: float) -> None:
        self.due = self.vouched = max(until, self.vouched or until)

    def hear(self, time: float, crowd: int) -> None:
        if self.vouched is not None and time < self.vouched + LAPSE:
            self.due = max(self.vouched, time + GRACE)
        else:
            self.due = time + GRACE if crowd >= CROWD else None
