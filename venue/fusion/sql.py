"""Plain statements for what runs hundreds of times a second, where the ORM would cost more than the database."""

from collections.abc import Iterable, Sequence
from typing import Any

import orjson
from django.db import DatabaseError, InterfaceError, connection, connections
from django.db.backends.utils import CursorWrapper
from psycopg import Cursor

# What a database that is restarting, full or out of reach raises.
UNAVAILABLE = (DatabaseError, InterfaceError)
_ROWS_AT_ONCE = 100


def rows(statement: str, *values: Any) -> list[tuple[Any, ...]]:
    with _cursor() as cursor:
        cursor.execute(statement, values)
        return list(cursor.fetchall())


def change(statement: str, *values: Any) -> int:
    """How many rows changed."""
    with _cursor() as cursor:
        cursor.execute(statement, values)
        return int(cursor.rowcount)


def insert(into: str, new: Sequence[Sequence[Any]]) -> list[int]:
    """`into` is a table with its columns in brackets. Returns the rows' ids, in order."""
    ids = []
    for first in range(0, len(new), _ROWS_AT_ONCE):
        some = new[first : first + _ROWS_AT_ONCE]
        statement = f"INSERT INTO {into} VALUES {', '.join(f'({slots(row)})' for row in some)} RETURNING id"
        ids += sorted(key for (key,) in rows(statement, *(value for row in some for value in row)))
    return ids


def slots(values: Sequence[Any]) -> str:
    return ", ".join(["%s"] * len(values))


def among(values: Iterable[int] | Iterable[str]) -> tuple[str, Any]:
    """A condition to put after a column, and its one value. The statement is the same however many there are."""
    if connection.vendor == "postgresql":
        return "= ANY(%s)", list(values)
    return "IN (SELECT value FROM json_each(%s))", json(list(values))


def json(value: Any) -> str:
    """For a JSONField's column, which is also read as text."""
    return orjson.dumps(value).decode()


def _cursor() -> CursorWrapper:
    database = connections["default"]
    if database.vendor != "postgresql":
        return database.cursor()
    # Django's own cursor spells the values into the statement, which PostgreSQL then has to plan anew each time.
    database.ensure_connection()
    with database.wrap_database_errors:
        return database.make_cursor(Cursor(database.connection))  # type: ignore[arg-type]
