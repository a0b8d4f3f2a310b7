"""What the server has not yet acknowledged, in order, within a bound, and safe from a killed process."""

import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import orjson

from ingest.batches import MAX_BYTES, MAX_ITEMS, Batch, Rejection, dump_batch

# A backlog is sent this many marks at a time: quickly, yet often enough that no device seems to have been down.
MARKS_A_BATCH = 10

_SCHEMA = """
PRAGMA locking_mode = EXCLUSIVE;
PRAGMA auto_vacuum = FULL;
PRAGMA journal_mode = WAL;
PRAGMA synchronous = NORMAL;
PRAGMA secure_delete = FAST;
CREATE TABLE IF NOT EXISTS parts (id INTEGER PRIMARY KEY, mark INTEGER, items INTEGER, body BLOB);
CREATE TABLE IF NOT EXISTS sealed (id TEXT, body BLOB);
CREATE TABLE IF NOT EXISTS identity (name TEXT);
"""


@dataclass(frozen=True)
class Sealed:
    id: str
    body: bytes


class Spool:
    """Parts are added as they come. A part with `until` is a mark: the parts up to it may leave as one batch.

    A batch is sealed, id and all, before it is first sent, so that a resend after a crash is the same batch.
    Past `limit` bytes the oldest parts are dropped, and counted for the server. Not for several threads at once.
    """

    def __init__(self, path: Path | str, limit: int, sender: str = "") -> None:
        self._db = sqlite3.connect(path, timeout=0, isolation_level=None, check_same_thread=False)
        self._limit = limit
        try:
            self._db.executescript(_SCHEMA)
            with self._transaction():
                if not self._db.execute("SELECT 1 FROM identity").fetchone():
                    self._db.execute("INSERT INTO identity VALUES (?)", [sender or f"ingest-{uuid.uuid4().hex[:12]}"])
        except sqlite3.Error:
            self._db.close()
            raise
        self.sender: str = self._db.execute("SELECT name FROM identity").fetchone()[0]
        self._size: int = self._db.execute("SELECT total(length(body)) FROM parts").fetchone()[0]

    def add(self, part: Batch) -> None:
        self._insert(part)
        if self._size > self._limit:
            self._drop_oldest()

    def next(self) -> Sealed | None:
        """The same batch until it is `done`."""
        if row := self._db.execute("SELECT id, body FROM sealed").fetchone():
            return Sealed(*row)
        if not (parts := self._due()):
            return None
        document: dict[str, Any] = {}
        for _, body in parts:
            part = orjson.loads(body)
            if "until" in part:
                document |= {"until": part.pop("until"), "alive": part.pop("alive", [])}
            for name, items in part.items():
                document.setdefault(name, []).extend(items)
        key = uuid.uuid4().hex
        sealed = Sealed(key, orjson.dumps({"batch": key, "sender": self.sender, **document}))
        with self._transaction():
            self._db.execute("INSERT INTO sealed VALUES (?, ?)", [sealed.id, sealed.body])
            self._db.execute("DELETE FROM parts WHERE id <= ?", [parts[-1][0]])
        self._size -= sum(len(body) for _, body in parts)
        return sealed

    def done(self, sealed: Sealed) -> None:
        self._db.execute("DELETE FROM sealed WHERE id = ?", [sealed.id])

    def empty(self) -> bool:
        return not self._db.execute("SELECT 1 FROM parts UNION ALL SELECT 1 FROM sealed LIMIT 1").fetchone()

    def close(self) -> None:
        self._db.close()

    def _insert(self, part: Batch) -> None:
        body = dump_batch(Batch("", part.observations, (), part.rejections, until=part.until, alive=part.alive))
        items = len(part.observations) + len(part.rejections)
        self._db.execute("INSERT INTO parts VALUES (NULL, ?, ?, ?)", [part.until is not None, items, body])
        self._size += len(body)

    def _due(self) -> list[tuple[int, bytes]]:
        parts: list[tuple[int, bytes]] = []
        marked = marks = items = size = 0
        for key, mark, count, body in self._db.execute("SELECT id, mark, items, body FROM parts ORDER BY id"):
            items, size = items + count, size + len(body)
            if parts and (items > MAX_ITEMS // 2 or size > MAX_BYTES // 2):
                return parts[:marked] or parts
            parts.append((key, body))
            if mark:
                marked, marks = len(parts), marks + 1
                if marks == MARKS_A_BATCH:
                    break
        return parts[:marked]

    def _drop_oldest(self) -> None:
        last = lost = freed = 0
        for key, body in self._db.execute("SELECT id, body FROM parts ORDER BY id"):
            if self._size - freed <= 0.95 * self._limit:
                break
            part = orjson.loads(body)
            lost += sum(len(part.get(name, ())) for name in ("detections", "reads", "fixes"))
            lost += sum(item["count"] for item in part.get("rejected", ()) if item["reason"] == "overflow")
            last, freed = key, freed + len(body)
        with self._transaction():
            self._db.execute("DELETE FROM parts WHERE id <= ?", [last])
            if lost:
                self._insert(Batch(rejections=(Rejection("overflow", count=lost),)))
        self._size -= freed

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._db:
            self._db.execute("BEGIN IMMEDIATE")
            yield
