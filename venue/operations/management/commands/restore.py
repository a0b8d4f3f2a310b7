import os
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import Error as DatabaseError

from venue.operations.backups.manifest import BackupError
from venue.operations.backups.restoring import restore_backup


class Command(BaseCommand):
    help = "Restores a backup into this installation, whichever database either uses. Safe while serving."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--replace", action="store_true", help="overwrite an installation that has data")

    def handle(self, *, file: Path, replace: bool, **options: Any) -> None:
        try:
            manifest, secret = restore_backup(file, replace=replace)
        except OSError as error:
            raise CommandError(f"{error.filename or file}: {error.strerror}. Mend that and restore again.") from error
        except DatabaseError as error:
            raise CommandError(f"The database refused the backup, and nothing was replaced: {error}") from error
        except BackupError as error:
            raise CommandError(error) from error
        self.stdout.write(
            f"Restored {sum(manifest.rows.values())} rows from {manifest.taken}. Everyone signs in again."
        )
        if secret != settings.SECRET_KEY:
            if os.environ.get("DOSEN_SECRET_KEY"):
                stored = settings.DATA_DIR / "secret-key"
                self.stdout.write(f"DOSEN_SECRET_KEY differs from the backup's key. Unset it, or copy {stored} to it.")
            self.stdout.write("The backup has another secret key, so restart any server or worker that is running.")
