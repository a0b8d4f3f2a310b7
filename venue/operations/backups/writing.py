"""Taking a backup. It reads one moment of the database, and holds no writer up."""

import contextlib
import os
import tempfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

from django.conf import settings
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from venue.operations.backups import rows
from venue.operations.backups.manifest import BackupError, Manifest

# Sessions would let the file's reader in as somebody. The others describe processes that are running now.
LEFT_EMPTY = ("django_session", "axes_", "fusion_worker")


def write_backup(path: Path) -> Manifest:
    """The file appears whole or not at all, and only its owner may read it."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".dosen-backup-") as folder:
        draft = Path(folder, path.name)
        draft.touch(0o600)
        with draft.open("wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
                manifest = _fill(archive)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    return manifest


def _fill(archive: zipfile.ZipFile) -> Manifest:
    with _snapshot():
        # The tables as they are, which after an upgrade and before its first `serve` is not as the models have them.
        loader = MigrationLoader(connection)
        applied = sorted(loader.applied_migrations)
        if not applied:
            raise BackupError("The database is empty. Run this with the server's DOSEN_DATA and DATABASE_URL.")
        if not set(applied) <= loader.graph.nodes.keys():
            raise BackupError("The database is from a newer Dosen. Take the backup with that version.")
        tables = rows.tables(loader.project_state(applied).apps)
        # Before the tables, which leaves an upload the least time to be replaced.
        for upload in sorted(filter(Path.is_file, Path(settings.MEDIA_ROOT).rglob("*"))):
            with contextlib.suppress(FileNotFoundError):
                archive.write(upload, f"uploads/{upload.relative_to(settings.MEDIA_ROOT).as_posix()}")
        counts = {}
        for name, model in tables.items():
            with archive.open(f"tables/{name}", "w", force_zip64=True) as file:
                counts[name] = 0 if name.startswith(LEFT_EMPTY) else rows.dump(model, file)
    archive.writestr("secret-key", settings.SECRET_KEY)
    manifest = Manifest(
        taken=timezone.now().isoformat(timespec="seconds"),
        migrations=[list(migration) for migration in applied],
        columns={name: rows.columns(model) for name, model in tables.items()},
        rows=counts,
    )
    manifest.write(archive)
    return manifest


@contextlib.contextmanager
def _snapshot() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    else:
        # Not `atomic`, which here begins by taking SQLite's one write lock.
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
