"""Dataclasses to checkpoint trees and back, guided by their type hints."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np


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


_hints = cache(get_type_hints)
