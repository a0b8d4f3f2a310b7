from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management.base import BaseCommand, CommandError, CommandParser

from venue.accounts.members import password_link


class Command(BaseCommand):
    help = "Lifts a user's lock-out and prints a link that sets their password once."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--address", default=settings.ADDRESS, help="the server's address (%(default)s)")

    def handle(self, *args: Any, username: str, address: str, **options: Any) -> None:
        user = User.objects.filter(username=username).first()
        if user is None:
            names = ", ".join(User.objects.filter(is_superuser=True).values_list("username", flat=True))
            cure = f"The installation's administrators: {names}." if names else "Open the link that `serve` prints."
            raise CommandError(f"There is no user {username!r}. {cure}")
        self.stdout.write(address.rstrip("/") + password_link(user))
