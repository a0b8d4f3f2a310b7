from typing import Any

from django.core.management import BaseCommand, CommandParser, call_command

from venue.accounts import first_run
from venue.fusion.serving import serve


class Command(BaseCommand):
    help = "Brings the database up to date, then serves the pages and the API."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves other machines too; see DOSEN_HOSTS")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        call_command("migrate", interactive=False, verbosity=0)
        serve(host, port, self._announce)

    def _announce(self, address: str) -> None:
        self.stdout.write(f"Dosen is serving at {address}")
        if link := first_run.link(address):
            self.stdout.write(f"Create the first administrator at {link}")
        self.stdout.flush()
