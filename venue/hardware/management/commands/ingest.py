import os
import re
import signal
import threading
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser

from ingest.relay.outbox import SpoolError
from ingest.relay.relay import ASK_EVERY, SPOOL_LIMIT, Relay
from ingest.relay.server import Server, ServerError
from venue.hardware.local import local_tokens

LOCAL = "http://127.0.0.1:8000"


class Command(BaseCommand):
    help = (
        "Connects to the cameras, readers and brokers under Set-up, Connections, and relays what they see. "
        "Beside the server it needs no arguments. Elsewhere, give --server, --venue and a token."
    )
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: CommandParser) -> None:
        add, env = parser.add_argument, os.environ.get
        add("--server", metavar="URL", default=env("DOSEN_SERVER") or LOCAL, help=f"or DOSEN_SERVER; default: {LOCAL}")
        add("--venue", metavar="SLUG", default=env("DOSEN_VENUE") or None, help="or DOSEN_VENUE; default: every venue")
        add("--token", default=env("DOSEN_TOKEN"), help="or DOSEN_TOKEN, which other users of the machine cannot see")
        add("--source", action="append", default=[], metavar="NAME", help="make only this connection; may be repeated")
        add("--spool", type=Path, default=settings.DATA_DIR / "ingest", metavar="DIR", help="default: %(default)s")
        add(
            "--spool-mb",
            type=int,
            default=SPOOL_LIMIT >> 20,
            metavar="N",
            help="MiB kept for a venue; default: %(default)s",
        )

    def handle(self, *, server: str, venue: str | None, token: str | None, **options: Any) -> None:
        server, token = _checked(server), (token or "").strip()
        if token and not (venue and re.fullmatch(r"[-\w]+", venue, re.ASCII)):
            raise CommandError("A token is of one venue: add --venue with its slug, as in its pages' addresses.")
        if not (token.isascii() and token.isprintable()):
            raise CommandError("The token has characters that no token has. Copy it again.")
        if options["spool_mb"] < 1:
            raise CommandError("--spool-mb must be 1 or more.")
        stopping = threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: stopping.set())
        relays: dict[str, Relay] = {}
        said = ""
        try:
            while not stopping.is_set():
                if token and venue:
                    tokens: dict[str, str] | None = {} if relays else {venue: token}
                else:
                    tokens = local_tokens(options["spool"].joinpath, venue, set(relays))
                for slug, secret in (tokens or {}).items():
                    relays[slug] = self._start(Server(server, slug, secret), options)
                if not relays and (news := _waiting(tokens is None, venue)) != said:
                    self._say(said := news)
                stopping.wait(ASK_EVERY)
        finally:
            for relay in relays.values():
                relay.stop()

    def _start(self, server: Server, options: dict[str, Any]) -> Relay:
        try:
            server.setup()
        except ServerError as error:
            if error.status in (401, 403):
                raise CommandError(error) from None
        try:
            relay = Relay(
                server, options["spool"] / server.venue, only=options["source"], limit=options["spool_mb"] << 20
            )
        except (SpoolError, OSError) as error:
            raise CommandError(error) from None
        relay.start()
        self._say(f"Relaying {server.venue} to {server.address}")
        return relay

    def _say(self, line: str) -> None:
        self.stdout.write(line)
        self.stdout.flush()


def _checked(server: str) -> str:
    try:
        parts = urlsplit(server)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and not parts.username:
            return server
    except ValueError:
        pass
    raise CommandError("--server must be the server's address, such as https://dosen.example.org.")


def _waiting(no_database: bool, venue: str | None) -> str:
    if no_database:
        return "Waiting for `dosen serve` to start here. On another machine, give --server, --venue and a token."
    return f"Waiting for a connection{f' in {venue}' if venue else ''}. Add one under Set-up, Connections."
