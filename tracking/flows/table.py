"""Named columns of whole numbers, with the few operations that counting needs and a compact byte form."""

import math
import zlib
from collections.abc import Iterable
from typing import Any

import msgpack
import numpy as np
from numpy.typing import ArrayLike

from tracking.observations import Ints

FORMAT = 1


class Table:
    """Columns are attributes, and one given as a single number is repeated.

    A table without columns stands for any empty table.
    """

    def __init__(self, **columns: ArrayLike) -> None:
        given = [np.asarray(column, np.int64) for column in columns.values()]
        if len({column.shape for column in given}) > 1:
            given = list(np.broadcast_arrays(*given))
        self.columns: dict[str, Ints] = dict(zip(columns, given, strict=True))

    def __getattr__(self, name: str) -> Ints:
        if name.startswith("_") or (self.columns and name not in self.columns):
            raise AttributeError(name)
        return self.columns[name] if self.columns else np.zeros(0, np.int64)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __getitem__(self, rows: Any) -> "Table":
        return Table(**{name: column[rows] for name, column in self.columns.items()})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and self.rows() == other.rows()

    def __repr__(self) -> str:
        return f"Table({self.columns})"

    def rows(self, *names: str) -> list[tuple[int, ...]]:
        return list(zip(*(getattr(self, name).tolist() for name in names or self.columns), strict=True))

    def having(self, **columns: ArrayLike) -> "Table":
        """With these columns added or replaced."""
        return Table(**{**self.columns, **columns}) if self.columns else self

    def sorted(self, *keys: str) -> "Table":
        return self[np.argsort(self.code(*keys), kind="stable")]

    def groups(self, *keys: str) -> tuple["Table", Ints]:
        """The distinct keys in order, and for each row the number of its group."""
        code = self.code(*keys)
        if len(code) and code.max() < 8 * len(code):
            group = (np.cumsum(np.bincount(code) > 0) - 1)[code]
        else:
            group = np.unique(code, return_inverse=True)[1]
        sample = np.zeros(group.max(initial=-1) + 1, np.int64)
        sample[group] = np.arange(len(group))
        return Table(**{key: getattr(self, key)[sample] for key in keys}), group

    def total(self, *keys: str, of: Iterable[str] | None = None) -> "Table":
        """A row for each distinct key, with the sums of the columns `of`: by default, all the others."""
        distinct, group = self.groups(*keys)
        names = [name for name in self.columns if name not in keys] if of is None else of
        return distinct.having(**{name: np.bincount(group, getattr(self, name), len(distinct)) for name in names})

    def firsts(self, *keys: str) -> Ints:
        """1 in the first row of each distinct key and 0 in the others, so that a sum counts distinct keys."""
        flags = np.zeros(len(self), np.int64)
        flags[np.unique(self.code(*keys), return_index=True)[1]] = 1
        return flags

    def code(self, *keys: str) -> Ints:
        """One number a row that sorts as its keys do."""
        code, size = np.zeros(len(self), np.int64), 1
        for key in keys if len(self) else ():
            column = getattr(self, key)
            column = column - column.min()
            if size * (int(column.max()) + 1) >= 2**63:
                code, column = (np.unique(part, return_inverse=True)[1] for part in (code, column))
                size = int(code.max()) + 1
            radix = int(column.max()) + 1
            code, size = code * radix + column, size * radix
        return code

    @staticmethod
    def join(tables: Iterable["Table"]) -> "Table":
        parts = [table for table in tables if table.columns]
        names = parts[0].columns if parts else ()
        return Table(**{name: np.concatenate([part.columns[name] for part in parts]) for name in names})

    def pack(self, *, smooth: bool = False) -> bytes:
        """With `smooth`, as differences between rows, which is far smaller for paths."""
        columns = {name: _pack(column, smooth) for name, column in self.columns.items()} if len(self) else {}
        return msgpack.packb([FORMAT, smooth, columns])

    @staticmethod
    def unpack(data: bytes | memoryview) -> "Table":
        version, smooth, columns = msgpack.unpackb(data)
        if version > FORMAT:
            raise ValueError(f"This history has format {version}, from a newer Dosen. Upgrade to open it.")
        return Table(**{name: _unpack(smooth, *column) for name, column in columns.items()})


def _pack(column: Ints, smooth: bool) -> list[Any]:
    first = int(column[0])
    values = np.diff(column, prepend=first) if smooth else column
    low = int(values.min())
    values = values - low
    width = max(1, math.ceil(int(values.max()).bit_length() / 8))
    # All the low bytes, then all the next: the high ones hardly vary, and compress to nothing.
    planes = values.astype("<i8").view(np.uint8).reshape(-1, 8)[:, :width].T
    return [first, low, width, zlib.compress(planes.tobytes(), 3)]


def _unpack(smooth: bool, first: int, low: int, width: int, data: bytes) -> Ints:
    planes = np.frombuffer(zlib.decompress(data), np.uint8).reshape(width, -1)
    values = planes[-1].astype(np.int64)
    for plane in planes[-2::-1]:
        values <<= 8
        values |= plane
    values += low
    return np.cumsum(values) + first if smooth else values
