"""A batch as the log stores it and as a worker reads it."""

import zlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.db import connection

from tracking import checkpoint, trees
from tracking.observations import Observations
from venue.fusion import sql

GRACE = 5.0
_COLUMNS = "b.id, b.sender, b.earliest, b.mark, b.promised, b.received, b.size"


@dataclass(frozen=True)
class Parcel:
    """The devices in `alive` were working at `mark`, and are down unless heard of again within `alive_for` seconds."""

    observations: Observations
    mark: float
    alive: Sequence[str] = ()
    alive_for: float = GRACE

    def encode(self) -> bytes:
        tree = [trees.observations_tree(self.observations), self.mark, list(self.alive), self.alive_for]
        return zlib.compress(checkpoint.pack(tree), 1)

    @classmethod
    def decode(cls, data: bytes | memoryview) -> "Parcel":
        observations, *rest = checkpoint.unpack(zlib.decompress(data))
        return cls(trees.observations_from(observations), *rest)


class Label(NamedTuple):
    """What is known of a batch without opening it."""

    id: int
    sender: str
    earliest: float
    mark: float
    promised: bool
    received: float
    size: int
    data: bytes | None = None


class Backlog(NamedTuple):
    """Of one floor's pending batches. It changes when another arrives."""

    batches: int
    newest: int


def backlog() -> dict[int, Backlog]:
    """Of each floor that has one."""
    found = sql.rows("SELECT floor_id, count(*), max(batch_id) FROM fusion_pending GROUP BY floor_id")
    return {floor: Backlog(count, newest) for floor, count, newest in found}


def pending(floor_id: int, limit: int) -> list[Label]:
    """The floor's oldest batches that no step has consumed."""
    oldest = "SELECT batch_id FROM fusion_pending WHERE floor_id = %s ORDER BY earliest, batch_id LIMIT %s"
    return [Label(*row) for row in sql.rows(_selecting(_COLUMNS, oldest), floor_id, limit)]


def arrivals(floor_ids: Collection[int]) -> dict[int, list[Label]]:
    """`pending` with the batches' data, in one round trip for all the floors that keep up."""
    found: dict[int, list[Label]] = {floor: [] for floor in floor_ids}
    among, floors = sql.among(floor_ids)
    theirs = f"SELECT batch_id FROM fusion_pending WHERE floor_id {among}"
    statement = _selecting(f"b.floor_id, {_COLUMNS}, b.data", theirs)
    for floor, *label in sql.rows(statement, floors) if floor_ids else ():
        found[floor].append(Label(*label))
    return found


def consumed(floor_id: int, limit: int) -> list[Label]:
    """The floor's newest batches that a step has consumed, oldest first."""
    statement = (
        f"SELECT {_COLUMNS} FROM fusion_batch b WHERE b.floor_id = %s "
        "AND NOT EXISTS (SELECT 1 FROM fusion_pending p WHERE p.batch_id = b.id) ORDER BY b.latest DESC LIMIT %s"
    )
    return [Label(*row) for row in reversed(sql.rows(statement, floor_id, limit))]


def opened(labels: Sequence[Label]) -> list[Parcel]:
    at_hand = [label.data for label in labels if label.data is not None]
    return list(map(Parcel.decode, at_hand)) if len(at_hand) == len(labels) else fetch([label.id for label in labels])


def fetch(ids: Sequence[int]) -> list[Parcel]:
    """In the order of `ids`, less any that have expired."""
    among, batches = sql.among(ids)
    found = dict(sql.rows(f"SELECT id, data FROM fusion_batch WHERE id {among}", batches)) if ids else {}
    return [Parcel.decode(found[batch]) for batch in ids if batch in found]


def _selecting(columns: str, ids: str) -> str:
    # Prepared while the log is still short, a join would go on reading all of it.
    among = f"= ANY(ARRAY({ids}))" if connection.vendor == "postgresql" else f"IN ({ids})"
    return f"SELECT {columns} FROM fusion_batch b WHERE b.id {among} ORDER BY b.earliest, b.id"
