from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from ingest.replay import DESCRIPTION, main


class Command(BaseCommand):
    """Lists `replay` in `dosen help`. The program itself runs it before Django is loaded."""

    help = DESCRIPTION
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("arguments", nargs="...", help="see `dosen replay --help`")

    def handle(self, *, arguments: list[str], **options: Any) -> None:
        if status := main(arguments):
            raise CommandError("The replay failed.", returncode=status)
