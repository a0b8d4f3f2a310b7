import io

import pytest
from django.core.management import CommandError, call_command
from django.db import OperationalError, connection

from tests.support import free_port
from venue.fusion.models import Progress


def doctor(*, fails):
    printed = io.StringIO()
    if fails:
        with pytest.raises(CommandError, match="Faults to mend"):
            call_command("doctor", stdout=printed)
    else:
        call_command("doctor", stdout=printed)
    return printed.getvalue()


def test_an_unfinished_installation_gets_warnings_with_their_cures(floor, settings):
    settings.HOSTS = ["dosen.example.org"]
    printed = doctor(fails=False)
    for words in ("database is sound", "no administrator", "no tags", "never heard: ant1, cam1", "DOSEN_HTTPS=true"):
        assert words in printed


def test_each_fault_is_named(floor, settings):
    settings.HOSTS = ["https://dosen.example.org"]
    settings.CLUSTER, settings.REDIS_URL = True, f"redis://:hidden@127.0.0.1:{free_port()}"
    floor.plan = "plans/gone.png"
    floor.save()
    Progress.objects.create(floor=floor, error="ValueError\x1b[2J")
    printed = doctor(fails=True)
    faults = "\n".join(line for line in printed.splitlines() if line.startswith("fault"))
    for words in ("matches nothing", "share SQLite", "Redis does not", "No worker", "plans/gone.png", "ValueError"):
        assert words in faults
    assert "hidden" not in printed and "\x1b" not in printed


def test_a_database_that_is_down_or_behind_is_a_fault_and_no_traceback(db):
    def refuse(*query):
        raise OperationalError("connection refused")

    with connection.execute_wrapper(refuse):
        assert "does not answer: connection refused" in doctor(fails=True)
    connection.cursor().execute("DELETE FROM django_migrations WHERE app = 'sessions'")
    assert "lacks 1 migrations" in doctor(fails=True)
