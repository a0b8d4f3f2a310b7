"""The engine's inputs as trees for `tracking.checkpoint.pack`, and back. `dataclasses.asdict` gives the others."""

from typing import Any

from tracking.frames import Holder
from tracking.layout import Area, Camera, Layout, Line, Reader
from tracking.observations import Detections, Fixes, Observations, Reads

NOTHING = Observations()
_FEATURES = {"cameras": Camera, "readers": Reader, "zones": Area, "exhibits": Area, "lines": Line}


def of_observations(observations: Observations) -> list[Any]:
    return [vars(part) if len(part) else None for part in vars(observations).values()]


def to_observations(tree: list[Any]) -> Observations:
    detections, reads, fixes = tree
    return Observations(
        Detections(**detections) if detections else NOTHING.detections,
        Reads(**reads) if reads else NOTHING.reads,
        Fixes(**fixes) if fixes else NOTHING.fixes,
    )


def of_holder(holder: Holder) -> list[Any]:
    return [holder.key, dict(holder.attributes), holder.height]


def to_holder(tree: list[Any]) -> Holder:
    key, attributes, height = tree
    return Holder(key, _frozen(attributes), height)


def to_layout(tree: dict[str, Any]) -> Layout:
    parts = _frozen(tree)
    return Layout(**parts | {name: tuple(kind(**item) for item in parts[name]) for name, kind in _FEATURES.items()})


def _frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _frozen(item) for name, item in value.items()}
    return tuple(_frozen(item) for item in value) if isinstance(value, list | tuple) else value
