"""A table's rows, in a form that belongs to neither database."""

import json
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import IO, Any

import msgpack
from django.db import connection, models

# Few, because a row may be half a megabyte of checkpoint.
AT_ONCE = 200
_PLAIN = (type(None), bool, int, float, str, bytes)


def tables(apps: Any) -> dict[str, Any]:
    """Each table's model."""
    return {model._meta.db_table: model for model in apps.get_models(include_auto_created=True)}


def columns(model: Any) -> list[str]:
    return [field.attname for field in model._meta.concrete_fields]


def dump(model: Any, file: IO[bytes]) -> int:
    fields, count = model._meta.concrete_fields, 0
    packer = msgpack.Packer()
    for row in model._base_manager.order_by("pk").values_list(*columns(model)).iterator(AT_ONCE):
        file.write(packer.pack([_encode(field, value) for field, value in zip(fields, row, strict=True)]))
        count += 1
    return count


def load(model: Any, names: Sequence[str], file: IO[bytes]) -> int:
    """By plain INSERT, since the ORM would stamp `auto_now` fields anew."""
    fields, count = [model._meta.get_field(name) for name in names], 0
    quote = connection.ops.quote_name
    into = f"{quote(model._meta.db_table)} ({', '.join(quote(field.column) for field in fields)})"
    statement = f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(fields))})"
    rows: Iterable[list[Any]] = msgpack.Unpacker(file, max_buffer_size=0)
    with connection.cursor() as cursor:
        while some := list(islice(rows, AT_ONCE)):
            decoded = [
                [_decode(field, value, cursor.db) for field, value in zip(fields, row, strict=True)] for row in some
            ]
            cursor.executemany(statement, decoded)
            count += len(some)
    return count


def _encode(field: Any, value: Any) -> Any:
    if isinstance(field, models.JSONField):
        return None if value is None else json.dumps(value, cls=field.encoder)
    if isinstance(value, memoryview):
        return bytes(value)
    return value if isinstance(value, _PLAIN) else str(value)


def _decode(field: Any, value: Any, database: Any) -> Any:
    if isinstance(value, str):
        value = json.loads(value) if isinstance(field, models.JSONField) else field.to_python(value)
    return field.get_db_prep_save(value, database)
