import sys
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from venue.config.celery import app
from venue.fusion import memory
from venue.fusion.leases import new_name
from venue.fusion.warming import warm


class Command(BaseCommand):
    help = "Fuses a share of a cluster's floors, and runs its scheduled tasks. Start one for each core."

    def handle(self, **options: Any) -> None:
        if not settings.CLUSTER:
            raise CommandError("Workers belong to a cluster: set DATABASE_URL and REDIS_URL. Otherwise `serve` fuses.")
        memory.keep_lean()
        warm()
        sys.setswitchinterval(0.001)
        # The workers agree through the database, and have nothing to tell each other.
        alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
        app.worker_main(["--quiet", "worker", "--hostname", new_name(), *alone])
