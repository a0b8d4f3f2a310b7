"""The one pass over raw points. It decides nothing, so the digests of any stretches of time can be put together."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields

import msgpack
import numpy as np
from shapely import Geometry

from tracking.flows.paths import METRE, SECOND, positions
from tracking.flows.runs import runs_of
from tracking.flows.shapes import (
    SMALLEST_CELL,
    Shapes,
    cell_size,
    steps_over,
    within,
)
from tracking.flows.table import Table
from tracking.observations import Flags, Ints

STANDING_SPEED = 0.3
CONTEXT = 20 * SECOND


@dataclass(frozen=True, kw_only=True)
class Digest:
    """Every table has `track`, `start` and `end`, and those about a zone, an exhibit or a line have its `shape`."""

    names: Table
    standing: Table
    in_zone: Table
    near_zone: Table
    at_exhibit: Table
    near_exhibit: Table
    passing: Table
    over_line: Table
    near_line: Table
    cells: Table

    @classmethod
    def join(cls, digests: Iterable["Digest"]) -> "Digest":
        parts = list(digests)
        return cls(**{field.name: Table.join(vars(part)[field.name] for part in parts) for field in fields(cls)})

    def pack(self) -> bytes:
        return msgpack.packb({name: table.pack() for name, table in vars(self).items()})

    @classmethod
    def unpack_without_cells(cls, data: bytes | memoryview) -> "Digest":
        packed = msgpack.unpackb(data)
        return cls(cells=Table(), **{name: Table.unpack(table) for name, table in packed.items() if name != "cells"})

    @staticmethod
    def unpack_cells(data: bytes | memoryview) -> Table:
        return Table.unpack(msgpack.unpackb(data)["cells"])


def digest(paths: Table, shapes: Shapes, *, since: int = 0) -> Digest:
    """What happened from the tick `since`. The paths should reach CONTEXT further back, to show how people came."""
    points, wanted = positions(paths), paths.tick >= since

    def runs_in(regions: Mapping[int, Geometry]) -> Table:
        rows = Table.join(Table(shape=shape, row=within(points, region)) for shape, region in regions.items())
        rows = rows[wanted[rows.row]]
        return runs_of(
            Table(shape=rows.shape, track=paths.track[rows.row], tick=paths.tick[rows.row]), "shape", "track"
        )

    over_line = []
    for line, segment in shapes.lines.items():
        rows, direction = steps_over(points, segment)
        tick, track = paths.tick[rows], paths.track[rows]
        real = wanted[rows] & (track == paths.track[rows - 1]) & (tick - paths.tick[rows - 1] <= CONTEXT)
        over_line.append(Table(shape=line, track=track, start=tick, end=tick + 1, direction=direction)[real])
    known, dx, dy = _movement(paths, SECOND)
    standing = known & (np.hypot(dx, dy) < STANDING_SPEED * METRE)
    return Digest(
        names=runs_of(paths[wanted], "track", "visitor"),
        standing=runs_of(paths[wanted & standing], "track"),
        over_line=Table.join(over_line),
        cells=_cells(paths, wanted, standing, cell_size(shapes.bounds)),
        **{name: runs_in(regions) for name, regions in shapes.regions.items()},
    )


def _movement(paths: Table, ticks: int) -> tuple[Flags, Ints, Ints]:
    """Whether each sample's track is known `ticks` earlier, and how far it has moved since."""
    known = (paths.track == np.roll(paths.track, ticks)) & (paths.tick - np.roll(paths.tick, ticks) == ticks)
    known[:ticks] = False
    return known, known * (paths.x - np.roll(paths.x, ticks)), known * (paths.y - np.roll(paths.y, ticks))


def _cells(paths: Table, wanted: Flags, standing: Flags, size: int) -> Table:
    """For each track and name, the `ticks` in each cell, those spent `standing`, and the way walked there."""
    _, dx, dy = _movement(paths, 1)
    side = round(size * SMALLEST_CELL * METRE)
    samples = paths.having(x=paths.x // side * size, y=paths.y // side * size)
    samples = samples.having(ticks=1, standing=standing, dx=dx * ~standing, dy=dy * ~standing)[wanted]
    cells = samples.total("track", "visitor", "x", "y", of=["ticks", "standing", "dx", "dy"])
    # Any tick at which the track bore the name says whose cells these are, and one tick for all packs best.
    first = samples[samples.firsts("track", "visitor") == 1].sorted("track", "visitor").tick
    start = first[cells.groups("track", "visitor")[1]]
    return cells.having(start=start, end=start + 1)
