"""Paths as a table of `track`, `tick`, `x`, `y` and `visitor` (0 where the track bears no name), by track and tick."""

from collections.abc import Iterable, Sequence

import numpy as np

from tracking.flows.table import Table
from tracking.frames import TICK, Frame
from tracking.observations import Floats

SECOND = round(1 / TICK)
METRE = 100


def paths_of(frames: Sequence[Frame]) -> Table:
    """The frames' holders must have whole numbers for keys."""
    if not frames:
        return Table()
    visitors: list[int] = []
    keys: dict[str, int] = {}
    holders = None
    for frame in frames:
        if frame.holders is not holders:
            holders = frame.holders
            keys = {tag: int(holder.key) for tag, holder in holders.items()}
        visitors += [keys.get(tag, 0) for tag in frame.tag.tolist()]
    x, y = np.rint(np.concatenate([frame.position.reshape(-1, 2) for frame in frames]) * METRE).T
    ticks = np.repeat([round(frame.time * SECOND) for frame in frames], [len(frame) for frame in frames])
    tracks = np.concatenate([frame.track for frame in frames])
    return Table(track=tracks, tick=ticks, x=x, y=y, visitor=visitors).sorted("track", "tick")


def merged(parts: Iterable[Table]) -> Table:
    """One table of paths. Where parts have the same track at the same tick, the last holds."""
    paths = Table.join(parts).sorted("track", "tick")
    return paths[(np.diff(paths.track, append=-1) != 0) | (np.diff(paths.tick, append=-1) != 0)]


def positions(paths: Table) -> Floats:
    """In metres, as (n, 2)."""
    return np.stack([paths.x, paths.y]).T / METRE
