"""JSON from outside: bounded in depth, and lenient about NaN so that one bad value costs only its own item."""

import json
import re
from typing import Any

import numpy as np
import orjson

MAX_DEPTH = 32

_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


class DocumentError(ValueError):
    """The bytes are not JSON that we take."""


def load_json(data: bytes) -> Any:
    _check_depth(data)
    try:
        return orjson.loads(data)
    except orjson.JSONDecodeError:
        pass
    try:
        return json.loads(data)
    except json.JSONDecodeError as error:
        raise DocumentError(f"It is not JSON: {error.msg} at line {error.lineno}, column {error.colno}.") from None
    except (ValueError, RecursionError):
        raise DocumentError("It is not JSON in UTF-8.") from None


def load_items(data: bytes) -> tuple[list[Any], bool]:
    """The items of an object, an array, or several of them run together; and whether something unreadable followed."""
    _check_depth(data)
    try:
        values, broken = [orjson.loads(data)], False
    except orjson.JSONDecodeError:
        values, broken = _run_together(data.decode("utf-8-sig", "replace"))
    return [item for value in values for item in (value if isinstance(value, list) else [value])], broken


def _run_together(text: str) -> tuple[list[Any], bool]:
    values: list[Any] = []
    decoder, start, position = json.JSONDecoder(), re.compile(r"[^\s,]"), 0
    while found := start.search(text, position):
        try:
            value, position = decoder.raw_decode(text, found.start())
        except (ValueError, RecursionError):
            return values, True
        values.append(value)
    return values, False


def _check_depth(data: bytes) -> None:
    # Brackets in strings do not nest, but taking strings out is slow, so it is done only to confirm.
    if _depth(data) > MAX_DEPTH and _depth(_STRING.sub(b"", data)) > MAX_DEPTH:
        raise DocumentError(f"It is nested more than {MAX_DEPTH} levels deep.")


def _depth(data: bytes) -> int:
    brackets = np.frombuffer(data.translate(None, _NOT_BRACKETS), np.uint8)
    opens = (brackets == ord("[")) | (brackets == ord("{"))
    return int(np.cumsum(np.where(opens, np.int8(1), np.int8(-1)), dtype=np.int32).max(initial=0))
