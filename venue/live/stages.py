"""Sends each step's newest frame to the maps, and notes once a second what look-ups and alerts need."""

from typing import Any

import numpy as np

from tracking.checkpoint import pack
from tracking.frames import TICK, Frame
from tracking.geometry import inside
from venue.config import push
from venue.fusion import sql
from venue.fusion.steps import Step
from venue.live.encoding import centimetres, encode, nobody, states
from venue.live.latches import Latches
from venue.live.models import Belief, Footprint
from venue.places.models import Floor

# Seconds behind the clock at which a frame is history rather than news.
TOO_LATE = 30
_FOOTPRINT = "INSERT INTO live_footprint (floor_id, time, places) VALUES (%s, %s, %s)"
_BELIEF = (
    "INSERT INTO live_belief (floor_id, time, chances, crowded) VALUES (%s, %s, %s, %s) ON CONFLICT (floor_id) "
    "DO UPDATE SET time = excluded.time, chances = excluded.chances, crowded = excluded.crowded"
)


def group_of(floor_id: int) -> str:
    return f"live.{floor_id}"


class MapStage:
    def __init__(self, floor: Floor, state: Any) -> None:
        self._crowding = Latches(rise=5, fall=15, spells=state)
        self._sent = 0.0
        self._revision: int | None = None
        self._limited: list[tuple[str, Any, Any]] = []

    def state(self) -> Any:
        return dict(self._crowding.spells)

    def advance(self, step: Step) -> None:
        if step.replayed or (step.behind > TOO_LATE and not step.finishing):
            # A later step with no tick in it must not be taken for an empty floor.
            self._sent = step.time
        elif step.finishing:
            # Track ids may start again, and must not inherit a route.
            for model in (Footprint, Belief):
                model.objects.filter(floor=step.floor).delete()
            self._send(step, nobody(step.time))
        elif (frame := self._newest(step)) is not None:
            second_begins = frame.time // 1 != self._sent // 1
            self._send(step, frame)
            if second_begins:
                self._note(step.floor, frame)

    def _newest(self, step: Step) -> Frame | None:
        if step.frames:
            return step.frames[-1]
        # An engine gives no frames for an empty floor, but the maps must learn that it is empty, not stale.
        return nobody(step.time) if step.time - self._sent > 2.5 * TICK else None

    def _send(self, step: Step, frame: Frame) -> None:
        # A frame may be dropped or repeated, so it need not wait for the step's commit.
        push.send(group_of(step.floor.pk), {"type": "frame", "text": encode(frame, behind=step.behind)})
        self._sent = frame.time

    def _note(self, floor: Floor, frame: Frame) -> None:
        if len(frame):
            places = pack({"track": frame.track, "position": centimetres(frame).astype(np.int32)})
            sql.change(_FOOTPRINT, floor.pk, frame.time, places)
        chances = {"track": frame.track, "state": states(frame), "seen": frame.seen, **vars(frame.chances)}
        sql.change(_BELIEF, floor.pk, frame.time, pack(chances), sql.json(self._crowded(floor, frame)))

    def _crowded(self, floor: Floor, frame: Frame) -> dict[str, int]:
        if floor.revision != self._revision:
            self._limited = list(floor.zones.exclude(capacity=None).values_list("key", "polygon", "capacity"))
            self._revision = floor.revision
        zones = self._limited
        heads = {key: int(inside(frame.position, polygon).sum()) for key, polygon, _ in zones}
        raised = self._crowding.update((key for key, _, capacity in zones if heads[key] > capacity), frame.time)
        return {key: heads[key] for key in raised if key in heads}


STAGES = {"map": MapStage}
