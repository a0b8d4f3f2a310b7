"""Brings the database up to date before a command uses it."""

from django.core.management import CommandError, call_command
from django.db import OperationalError, connection

from venue.fusion import sql

_LOCK = int.from_bytes(b"dosen")


def migrate() -> None:
    """Servers that start together take turns."""
    try:
        if connection.vendor == "postgresql":
            sql.rows("SELECT pg_advisory_lock(%s)", _LOCK)
        call_command("migrate", interactive=False, verbosity=0)
    except OperationalError as error:
        raise CommandError(f"The database cannot be used: {error}\nCheck DATABASE_URL, or the disk.") from error
    finally:
        if connection.vendor == "postgresql":
            connection.close()
