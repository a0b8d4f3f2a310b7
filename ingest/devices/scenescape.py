"""A camera's detections in Intel SceneScape's format. Only boxes and scores are read: never age, gender or looks."""

from typing import Any

import numpy as np

from ingest import values
from ingest.boxes import on_floor
from ingest.devices.collector import Collector, Message, listed, member
from ingest.values import Refused

_SIDES = {"x": -1e5, "y": -1e5, "width": 1e-3, "height": 1e-3}
# Some pipelines publish only the frames that have someone in them, so silence is given a minute.
PATIENCE = 60.0


def collect(message: Message, into: Collector) -> None:
    into.each(into.items(message.payload), _frame)


def _frame(frame: Any, into: Collector) -> None:
    if type(member(frame, "objects")) is not dict:
        raise Refused("unreadable")
    camera = into.device(frame.get("id"))
    time = into.time(frame.get("timestamp"))
    into.status([camera], "heartbeat", lasts=PATIENCE)
    if camera not in into.calibrations:
        raise Refused("uncalibrated")
    boxes = []
    for person in listed(frame["objects"].get("person") or []):
        try:
            box = member(person, "bounding_box_px")
            sides = [values.number(member(box, side), low, 1e5, "unreadable") for side, low in _SIDES.items()]
            boxes.append([*sides, values.hint(person.get("confidence"), values.SCORES)])
        except Refused as refusal:
            into.reject(refusal.reason, camera)
    into.detections.append(on_floor(camera, into.calibrations[camera], np.full(len(boxes), time), np.array(boxes)))
