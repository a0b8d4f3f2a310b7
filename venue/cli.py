"""The `dosen` program."""

import os
import sys
from importlib import import_module

# These need no database, and start sooner without Django.
WITHOUT_DJANGO = {"replay": "ingest.replay", "model": "ingest.models.command"}


def main() -> None:
    if module := WITHOUT_DJANGO.get("".join(sys.argv[1:2])):
        sys.exit(import_module(module).main(sys.argv[2:]))

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "venue.config.settings")
    from django.core.management import execute_from_command_line

    if sys.argv[1:2] == ["demo"]:
        from venue.live.demo.store import throw_away_store

        with throw_away_store():
            execute_from_command_line()
    else:
        execute_from_command_line()
