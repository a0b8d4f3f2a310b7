from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import Error as DatabaseError
from django.utils import timezone

from venue.operations.backups.manifest import BackupError
from venue.operations.backups.writing import write_backup


class Command(BaseCommand):
    help = (
        "Writes the database, the uploads and the secret key to one zip file, and prints its path. Safe while serving."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("target", nargs="?", type=Path, default=Path(), help="a new file, or a folder (this one)")

    def handle(self, *, target: Path, **options: Any) -> None:
        if target.is_dir():
            target /= f"dosen-{timezone.now():%Y%m%dT%H%M%SZ}.zip"
        if target.exists():
            raise CommandError(f"{target} exists already. Give another name, or a folder.")
        try:
            write_backup(target)
        except OSError as error:
            raise CommandError(f"Cannot write in {target.parent}: {error.strerror}. Choose another folder.") from error
        except DatabaseError as error:
            raise CommandError(f"The database cannot be read: {error}. Run `dosen doctor`.") from error
        except BackupError as error:
            raise CommandError(error) from error
        self.stdout.write(str(target))
