"""A batch as the log stores it and as a worker reads it."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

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


def backlog() -> dict[int, tuple[int, int]]:
    """For each floor with pending batches, a value that changes when another arrives."""
    found = sql.rows("SELECT floor_id, count(*), max(batch_id) FROM fusion_pending GROUP BY floor_id")
    return {floor: (count, newest) for floor, count, newest in found}


def pending(floor_id: int, limit: int) -> list[Label]:
    """The floor's oldest batches that no step has consumed."""
    statement = (
        f"SELECT {_COLUMNS} FROM fusion_pending p JOIN fusion_batch b ON b.id = p.batch_id "
        "WHERE p.floor_id = %s ORDER BY p.earliest, p.batch_id LIMIT %s"
    )
    return [Label(*row) for row in sql.rows(statement, floor_id, limit)]


def consumed(floor_id: int, limit: int) -> list[Label]:
    """The floor's newest batches that a step has consumed, oldest first."""
    statement = (
        f"SELECT {_COLUMNS} FROM fusion_batch b WHERE b.floor_id = %s "
        "AND NOT EXISTS (SELECT 1 FROM fusion_pending p WHERE p.batch_id = b.id) ORDER BY b.latest DESC LIMIT %s"
    )
    return [Label(*row) for row in reversed(sql.rows(statement, floor_id, limit))]


def fetch(ids: Sequence[int]) -> list[Parcel]:
    """In the order of `ids`, less any that have expired."""
    found = dict(sql.rows(f"SELECT id, data FROM fusion_batch WHERE id IN ({sql.slots(ids)})", *ids)) if ids else {}
    return [Parcel.decode(found[batch]) for batch in ids if batch in found]
