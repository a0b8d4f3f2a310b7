"""The versioned byte form of a state: a tree of dicts, lists, plain values and arrays. Nothing in it is executed."""

from typing import Any

import msgpack
import numpy as np
from numpy.lib import format as npy

MAGIC = b"DOSEN"
FORMAT = 2
_NUMBERS, _TEXTS = 1, 2


class CheckpointError(ValueError):
    """The bytes are no checkpoint that this version can open."""


def pack(tree: Any) -> bytes:
    """Tuples come back as lists."""
    return MAGIC + bytes([FORMAT]) + msgpack.packb(tree, default=_encode)


def unpack(data: bytes) -> Any:
    if len(data) <= len(MAGIC) or not data.startswith(MAGIC):
        raise CheckpointError("This is not a Dosen checkpoint.")
    if (version := data[len(MAGIC)]) > FORMAT:
        raise CheckpointError(f"The checkpoint has format {version}, from a newer Dosen. Upgrade to open it.")
    try:
        return msgpack.unpackb(memoryview(data)[len(MAGIC) + 1 :], ext_hook=_decode, strict_map_key=False)
    except (ValueError, TypeError, msgpack.UnpackException) as error:
        raise CheckpointError(f"The checkpoint is damaged: {error}") from error


def widened(table: np.ndarray, dtype: np.dtype) -> np.ndarray:
    """A copy of a stored table with today's fields. Those that it lacks are zero, and those since dropped are left."""
    result = np.zeros(table.shape, dtype)
    for name in set(dtype.names or ()) & set(table.dtype.names or ()):
        result[name] = table[name]
    return result


def _encode(value: Any) -> Any:
    if isinstance(value, np.generic):
        return value.item()
    if not isinstance(value, np.ndarray):
        raise TypeError(f"A checkpoint cannot hold a {type(value).__name__}.")
    if value.dtype == object:
        return msgpack.ExtType(_TEXTS, msgpack.packb(value.tolist()))
    return msgpack.ExtType(_NUMBERS, msgpack.packb([npy.dtype_to_descr(value.dtype), value.shape, value.tobytes()]))


def _decode(code: int, data: bytes) -> Any:
    if code == _TEXTS:
        return np.array(msgpack.unpackb(data), dtype=object)
    dtype, shape, content = msgpack.unpackb(data)
    fields: Any = dtype if isinstance(dtype, str) else [(name, kind, *map(tuple, size)) for name, kind, *size in dtype]
    return np.frombuffer(content, npy.descr_to_dtype(fields)).reshape(shape).copy()
