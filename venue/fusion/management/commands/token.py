from typing import Any

from django.core.management import BaseCommand, CommandParser

from venue.fusion.management.options import find_venue
from venue.places.models import Token


class Command(BaseCommand):
    help = "Prints a new ingest token. It is shown only this once."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--venue", required=True, metavar="SLUG")
        parser.add_argument("--name", default="Command line", help="what the Tokens page calls it")
        parser.add_argument("--post-only", action="store_true", help="for a device: it cannot fetch the connections")

    def handle(self, *, venue: str, name: str, post_only: bool, **options: Any) -> None:
        self.stdout.write(Token.issue(find_venue(venue), name[:100], connects=not post_only))
