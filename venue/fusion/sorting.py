"""Sorts a batch's rows: by floor, and out altogether if the venue has no such device or tag."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tracking.layout import Layout
from tracking.observations import Names, Observations
from venue.fusion.directory import Device

UNKNOWN_DEVICE, WRONG_KIND, UNOWNED_TAG = "unknown-device", "wrong-kind", "foreign-tag"
_KINDS = {"detections": {"camera"}, "reads": {"passive", "active"}, "fixes": {"uwb"}}


def devices_of(part: Any) -> Names:
    names: Names = part.camera if hasattr(part, "camera") else part.reader
    return names


def devices_in(layout: Layout) -> set[str]:
    return {camera.id for camera in layout.cameras} | {reader.id for reader in layout.readers}


def tags_of(observations: Observations) -> set[str]:
    return {*observations.reads.tag.tolist(), *observations.fixes.tag.tolist()}


def sift(
    observations: Observations, devices: Mapping[str, Device], unowned: set[str]
) -> tuple[Observations, Counter[tuple[str, str]]]:
    """The rows to keep, and a count of the others by device and reason."""
    kept, dropped = {}, Counter[tuple[str, str]]()
    for name, part in vars(observations).items():
        wrong = {key for key in set(devices_of(part)) if key not in devices or devices[key].kind not in _KINDS[name]}
        if wrong:
            bad = _among(devices_of(part), wrong)
            dropped.update(
                (key, WRONG_KIND) if key in devices else ("", UNKNOWN_DEVICE) for key in devices_of(part)[bad]
            )
            part = part[~bad]
        if unowned and name != "detections":
            bad = _among(part.tag, unowned)
            dropped.update((key, UNOWNED_TAG) for key in part.reader[bad])
            part = part[~bad]
        kept[name] = part
    return Observations(**kept), dropped


def corrected(observations: Observations, offsets: Mapping[str, float]) -> Observations:
    if not offsets:
        return observations
    return Observations(
        *(
            replace(part, time=part.time - np.array([offsets.get(key, 0.0) for key in devices_of(part)]))
            for part in vars(observations).values()
        )
    )


def from_devices(observations: Observations, keys: set[str]) -> Observations:
    return Observations(*(part[_among(devices_of(part), keys)] for part in vars(observations).values()))


def _among(names: Names, wanted: set[str]) -> Any:
    return np.fromiter((name in wanted for name in names), bool, len(names))
