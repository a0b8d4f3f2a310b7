from collections.abc import Callable, Sequence
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser


class StandaloneCommand(BaseCommand):
    """Lists a command in `dosen help`. The program itself runs it before Django is loaded."""

    main: Callable[[Sequence[str]], int]
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("arguments", nargs="...", help="the command's own --help lists them")

    def handle(self, *, arguments: list[str], **options: Any) -> None:
        if status := self.main(arguments):
            raise CommandError("The command failed.", returncode=status)
