"""The `dosen` program."""

import os
import sys


def main() -> None:
    if sys.argv[1:2] == ["replay"]:
        # Replay needs no database, and starts sooner without Django.
        from ingest.replay import main as replay

        sys.exit(replay(sys.argv[2:]))

    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "venue.config.settings")
    from django.core.management import execute_from_command_line

    if sys.argv[1:2] == ["demo"]:
        from venue.live.demo.store import throw_away_store

        with throw_away_store():
            execute_from_command_line()
    else:
        execute_from_command_line()
