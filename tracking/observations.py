"""What devices saw, in columns. Units are metres, seconds and dBm; NaN stands for a value that was not measured."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Names = NDArray[np.object_]

# A detection with a lower score may continue a track, and is otherwise no evidence of a person.
WEAK_BELOW = 0.35
HEIGHTS = (0.3, 3.0)  # of anyone at all


@dataclass(frozen=True, eq=False)
class Columns:
    """Equal-length columns. Each may be given as any sequence, and an optional one may be left out."""

    TEXT: ClassVar[frozenset[str]] = frozenset({"camera", "reader", "tag"})
    OPTIONAL: ClassVar[frozenset[str]] = frozenset({"height", "score", "sigma", "rssi"})

    time: Floats

    def __post_init__(self) -> None:
        for name, given in list(vars(self).items()):
            if given is None:
                given = np.full(len(self.time), np.nan)
            column = np.asarray(given, dtype=object if name in self.TEXT else float)
            if column.shape != (len(self.time),):
                raise ValueError(f"column {name} has {column.size} values for {len(self.time)} times")
            object.__setattr__(self, name, column)

    @classmethod
    def names(cls) -> list[str]:
        """The columns of a row. Those that are given by keyword alone are not among them."""
        return list(cls.__match_args__)

    def measured(self) -> dict[str, Any]:
        """The columns by name, less the optional ones that hold no value."""
        return {
            name: column
            for name, column in vars(self).items()
            if name not in self.OPTIONAL or not np.isnan(column).all()
        }

    @classmethod
    def from_rows(cls, rows: Iterable[Sequence[Any]] = ()) -> Self:
        """From tuples in column order, all of one length."""
        columns: list[Any] = list(zip(*rows, strict=True)) or [() for _ in cls.names()]
        return cls(*columns)

    @classmethod
    def join(cls, parts: Iterable[Self]) -> Self:
        filled = [part for part in parts if len(part)]
        if len(filled) <= 1:
            return filled[0] if filled else cls.from_rows()
        return cls(**{name: np.concatenate([getattr(part, name) for part in filled]) for name in vars(filled[0])})

    def __len__(self) -> int:
        return len(self.time)

    def __getitem__(self, which: slice | Ints | Flags) -> Self:
        return type(self)(**{name: column[which] for name, column in vars(self).items()})

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*(getattr(self, name).tolist() for name in self.names()), strict=True)

    def in_order(self) -> Self:
        return self[np.argsort(self.time, kind="stable")]

    def between(self, start: float, end: float) -> Self:
        """Rows after `start`, up to and including `end`."""
        if not len(self):
            return self
        within = (self.time > start) & (self.time <= end)
        return self if within.all() else self[within]

    def shifted(self, seconds: float) -> Self:
        return replace(self, time=self.time + seconds)


@dataclass(frozen=True, eq=False)
class Detections(Columns):
    """Anonymous people on the floor. Rows of one camera and time are one frame. `height` is the person's.

    `score` is the detector's confidence, from 0 to 1, and `sigma` the standard deviation of this one position.
    """

    camera: Names
    x: Floats
    y: Floats
    height: Floats = None  # type: ignore[assignment]
    _: KW_ONLY
    score: Floats = None  # type: ignore[assignment]
    sigma: Floats = None  # type: ignore[assignment]

    def strong(self) -> Self:
        """Without the weak ones, for whatever takes each detection for a person."""
        return self[~(self.score < WEAK_BELOW)]


@dataclass(frozen=True, eq=False)
class Reads(Columns):
    """Passive or active tags that an antenna heard."""

    reader: Names
    tag: Names
    rssi: Floats = None  # type: ignore[assignment]


@dataclass(frozen=True, eq=False)
class Fixes(Columns):
    """Positions of UWB tags."""

    reader: Names
    tag: Names
    x: Floats
    y: Floats


@dataclass(frozen=True, eq=False)
class Observations:
    detections: Detections = field(default_factory=Detections.from_rows)
    reads: Reads = field(default_factory=Reads.from_rows)
    fixes: Fixes = field(default_factory=Fixes.from_rows)

    @classmethod
    def join(cls, parts: Iterable["Observations"]) -> "Observations":
        parts = list(parts)
        return cls(
            Detections.join(part.detections for part in parts),
            Reads.join(part.reads for part in parts),
            Fixes.join(part.fixes for part in parts),
        )

    def __len__(self) -> int:
        return len(self.detections) + len(self.reads) + len(self.fixes)

    def span(self) -> tuple[float, float] | None:
        """The first and the last time, or None when empty."""
        times = np.concatenate([self.detections.time, self.reads.time, self.fixes.time])
        return (float(times.min()), float(times.max())) if len(times) else None

    def between(self, start: float, end: float) -> "Observations":
        return Observations(
            self.detections.between(start, end), self.reads.between(start, end), self.fixes.between(start, end)
        )

    def shifted(self, seconds: float) -> "Observations":
        return Observations(self.detections.shifted(seconds), self.reads.shifted(seconds), self.fixes.shifted(seconds))


@dataclass(frozen=True)
class Outage:
    """A camera or reader was down, so its silence says nothing. `end` is infinite while it lasts."""

    device: str
    start: float
    end: float = float("inf")
