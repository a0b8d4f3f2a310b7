import threading
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandParser

from venue.accounts import first_run
from venue.fusion import memory
from venue.fusion.management.schema import migrate
from venue.fusion.serving import serve
from venue.fusion.warming import warm


class Command(BaseCommand):
    help = "Brings the database up to date, then serves the pages and the API."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 serves other machines too; see DOSEN_HOSTS")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *, host: str, port: int, **options: Any) -> None:
        memory.keep_lean()
        migrate()
        if not settings.CLUSTER:
            # Setting a venue up need not wait for the compiler.
            threading.Thread(target=warm, name="warming", daemon=True).start()
        serve(host, port, self._announce)

    def _announce(self, address: str) -> None:
        self.stdout.write(f"Dosen is serving at {address}")
        if link := first_run.link(settings.ADDRESS if settings.HTTPS else address):
            self.stdout.write(f"Create the first administrator at {link}")
        self.stdout.flush()
