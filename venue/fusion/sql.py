"""Plain statements for what runs hundreds of times a second, where the ORM would cost more than the database."""

from collections.abc import Sequence
from typing import Any

from django.db import DatabaseError, InterfaceError, connection

# What a database that is restarting, full or out of reach raises.
UNAVAILABLE = (DatabaseError, InterfaceError)


def rows(statement: str, *values: Any) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(statement, values)
        return list(cursor.fetchall())


def change(statement: str, *values: Any) -> int:
    """How many rows changed."""
    with connection.cursor() as cursor:
        cursor.execute(statement, values)
        return int(cursor.rowcount)


def slots(values: Sequence[Any]) -> str:
    return ", ".join(["%s"] * len(values))
