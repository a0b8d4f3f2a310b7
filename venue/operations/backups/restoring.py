"""Restoring a backup. The tables change in one transaction, so a running server sees the old data or the new."""

import shutil
import tempfile
import zipfile
import zlib
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import OperationalError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from venue.operations.backups import rows
from venue.operations.backups.manifest import BackupError, Manifest

DEADLOCK = "40P01"
EMPTY_ONE = "an empty DOSEN_DATA or database"


def restore_backup(path: Path, *, replace: bool) -> tuple[Manifest, str]:
    """Returns the backup's manifest and its secret key, which is stored too."""
    try:
        with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as folder:
            manifest, staged = Manifest.read(archive), Path(folder)
            # `extractall` keeps every name inside the folder.
            archive.extractall(staged, ["secret-key", *(n for n in archive.namelist() if n.startswith("uploads/"))])
            secret = (staged / "secret-key").read_text()
            _refill(archive, manifest, _prepare_tables(manifest), replace)
            _put_in_place(staged)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError) as error:
        raise BackupError(f"{path} is damaged or no backup ({error}). Nothing was replaced; try another.") from error
    call_command("migrate", interactive=False, verbosity=0)
    return manifest, secret


def _prepare_tables(manifest: Manifest) -> dict[str, Any]:
    """Bring the database to the shape that it had at the backup."""
    executor = MigrationExecutor(connection)
    wanted = [(app, name) for app, name in manifest.migrations]
    if not set(wanted) <= executor.loader.graph.nodes.keys():
        raise BackupError("The backup is from a newer Dosen. Upgrade, and restore it then.")
    if executor.loader.applied_migrations.keys() - set(wanted):
        raise BackupError(f"The backup is from an older Dosen. Restore it into {EMPTY_ONE}, where it is upgraded.")
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.migrate(wanted, [step for step in everything if (step[0].app_label, step[0].name) in wanted])
    return rows.tables(executor.loader.project_state(wanted).apps)


@transaction.atomic
def _refill(archive: zipfile.ZipFile, manifest: Manifest, tables: dict[str, Any], replace: bool) -> None:
    if not replace and any(tables[name]._base_manager.exists() for name in ("auth_user", "places_venue")):
        raise BackupError(f"This installation has data. Add --replace to overwrite it, or restore into {EMPTY_ONE}.")
    if {name: set(rows.columns(model)) for name, model in tables.items()} != {
        name: set(columns) for name, columns in manifest.columns.items()
    }:
        raise BackupError(
            "The backup's tables are not those of its migrations. Restore it with the Dosen that took it."
        )
    _empty(list(tables))
    for name, model in tables.items():
        with archive.open(f"tables/{name}") as file:
            if rows.load(model, manifest.columns[name], file) != manifest.rows[name]:
                raise ValueError(f"rows of {name} are missing")
        _advance_ids(model)


def _empty(tables: list[str]) -> None:
    while True:
        try:
            with transaction.atomic(), connection.cursor() as cursor:
                for statement in connection.ops.sql_flush(no_style(), tables):
                    cursor.execute(statement)
            return
        except OperationalError as error:
            # A worker in mid-step locks the same tables in another order.
            if getattr(error.__cause__, "sqlstate", None) != DEADLOCK:
                raise


def _advance_ids(model: Any) -> None:
    """Never back, since running servers remember rows by their ids. SQLite does this by itself."""
    if connection.vendor == "postgresql" and (key := model._meta.auto_field):
        table, column = (connection.ops.quote_name(name) for name in (model._meta.db_table, key.column))
        with connection.cursor() as cursor:
            cursor.execute(
                f"SELECT setval(ids, greatest(nextval(ids), (SELECT max({column}) FROM {table}))) "
                "FROM pg_get_serial_sequence(%s, %s) AS ids",
                [table, key.column],
            )


def _put_in_place(staged: Path) -> None:
    # File by file, because the uploads may be a mount of their own.
    uploads, restored = Path(settings.MEDIA_ROOT), staged / "uploads"
    restored.mkdir(exist_ok=True)
    kept = {path.relative_to(restored) for path in restored.rglob("*")}
    shutil.copytree(restored, uploads, dirs_exist_ok=True, copy_function=shutil.move)
    for path in list(filter(Path.is_file, uploads.rglob("*"))):
        if path.relative_to(uploads) not in kept:
            path.unlink()
    (staged / "secret-key").chmod(0o600)
    (staged / "secret-key").replace(settings.DATA_DIR / "secret-key")
