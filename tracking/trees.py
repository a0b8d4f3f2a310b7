"""Dataclasses to checkpoint trees and back: any by its type hints, and the most numerous by hand, for speed."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

from tracking.frames import Holder
from tracking.observations import Observations

NOTHING = Observations()


def to_tree(value: Any) -> Any:
    """A deep copy made of dicts, lists, arrays and plain values."""
    if is_dataclass(value):
        return {field.name: to_tree(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Mapping):
        return {key: to_tree(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [to_tree(item) for item in value]
    return value.copy() if isinstance(value, np.ndarray) else value


def from_tree(kind: Any, tree: Any) -> Any:
    origin, parts = get_origin(kind), get_args(kind)
    if tree is None or isinstance(tree, np.ndarray):
        return to_tree(tree)
    if isinstance(kind, type) and is_dataclass(kind):
        return kind(**fields_from_tree(kind, tree))
    if origin is UnionType:
        return from_tree(parts[0], tree)
    if origin in (dict, Mapping):
        return {key: from_tree(parts[1], item) for key, item in tree.items()}
    if origin in (list, tuple):
        return origin(from_tree(parts[0], item) for item in tree)
    return tree


def fields_from_tree(kind: type, tree: Mapping[str, Any]) -> dict[str, Any]:
    return {name: from_tree(_hints(kind)[name], item) for name, item in tree.items()}


def observations_tree(observations: Observations) -> list[Any]:
    """Not a copy, since observations never change."""
    return [part.measured() if len(part) else None for part in vars(observations).values()]


def observations_from(tree: list[Any]) -> Observations:
    """Parts that are missing from the end are empty."""
    parts = zip(vars(NOTHING).values(), tree, strict=False)
    return Observations(*(type(empty)(**columns) if columns else empty for empty, columns in parts))


def holder_tree(holder: Holder) -> list[Any]:
    return [holder.key, dict(holder.attributes), holder.height]


def holder_from(tree: list[Any]) -> Holder:
    key, attributes, height = tree
    return Holder(key, {name: tuple(values) for name, values in attributes.items()}, height)


_hints = cache(get_type_hints)
