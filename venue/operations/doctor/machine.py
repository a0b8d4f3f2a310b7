"""The data folder, the settings and the servers that Dosen depends on."""

import os
import shutil
import sqlite3
import tempfile
import time
from collections.abc import Iterator

from django.conf import settings
from django.core import checks
from django.db import connection

from ingest.models import default, store
from venue.operations import probes
from venue.operations.doctor.findings import Finding

GIGABYTE = 10**9
OLDEST_SQLITE = (3, 35)
CLOCK_TOLERANCE = 1.0


def data_folder() -> Iterator[Finding]:
    folder = settings.DATA_DIR
    try:
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        yield Finding("fault", f"{folder} cannot be written: {error.strerror}.", "Run as the user who owns it.")
    free = shutil.disk_usage(folder).free / GIGABYTE
    space = f"{folder} has {free:.1f} GB free."
    if free < 2:
        yield Finding("fault" if free < 0.1 else "warning", space, "Free some, or shorten retention in Set-up, Venue.")
    else:
        yield Finding("ok", space)
    if os.name == "posix" and folder.stat().st_mode & 0o007:
        yield Finding("warning", "Other users may open the data folder.", f"Run: chmod o-rwx {folder}")


def detector() -> Iterator[Finding]:
    path, cure = default.path(), "Run `dosen model fetch`, or see Set-up, Detector."
    missing = f"There is no {path}, so cameras read here use background subtraction. {default.COST_WITHOUT}"
    yield {
        "published": Finding("ok", f"The detector is the publisher's {default.NAME}."),
        "other": Finding("ok", f"The detector {path} loads. It is not the publisher's file."),
        "unusable": Finding("fault", f"The detector {path} cannot be read, or is not a detector.", cure),
        "missing": Finding("warning", missing, cure),
    }[store.state()]


def configuration() -> Iterator[Finding]:
    if settings.DEBUG:
        yield Finding("warning", "Error pages show the program's insides.", "Unset DOSEN_DEBUG.")
    if "*" in settings.HOSTS:
        yield Finding("warning", "Any site may open sockets to this server.", "List real host names in DOSEN_HOSTS.")
    for host in settings.HOSTS:
        if "/" in host or (":" in host and not host.endswith("]")):
            yield Finding("fault", f"{host} in DOSEN_HOSTS matches nothing.", "Leave out the scheme and the port.")
    if settings.HTTPS:
        for message in checks.run_checks(include_deployment_checks=True):
            yield Finding("warning", str(message.msg), "See docs/admin/settings.md.")
    elif settings.HOSTS:
        cure = "Put a TLS proxy in front, as in deploy/nginx.conf, and set DOSEN_HTTPS=true."
        yield Finding("warning", "Passwords cross the network in the clear.", cure)
    if settings.HOSTS:
        yield Finding("ok", f"The server answers to {', '.join(settings.HOSTS)}.")
    else:
        yield Finding("ok", "The server answers to this machine only. Other machines need DOSEN_HOSTS.")


def redis() -> Iterator[Finding]:
    if not settings.CLUSTER:
        return
    if connection.vendor != "postgresql":
        yield Finding("fault", "A cluster cannot share SQLite.", "Set DATABASE_URL too, or unset REDIS_URL.")
    if fault := probes.redis_fault():
        yield Finding("fault", f"Redis does not answer: {fault}", "Start it, or mend REDIS_URL.")
    else:
        yield Finding("ok", "Redis answers.")


def database() -> Iterator[Finding]:
    if fault := probes.database_fault():
        yield Finding(
            "fault", f"The database does not answer: {fault}", "Start it, or mend DATABASE_URL or DOSEN_DATA."
        )
        return
    yield from _sqlite() if connection.vendor == "sqlite" else _postgresql()
    if waiting := probes.migrations_waiting():
        yield Finding("fault", f"The database lacks {waiting} migrations.", "Run `dosen serve`, which applies them.")


def _sqlite() -> Iterator[Finding]:
    if sqlite3.sqlite_version_info < OLDEST_SQLITE:
        yield Finding("fault", f"SQLite {sqlite3.sqlite_version} is too old.", "Use a Python with 3.35 or later.")
    with connection.cursor() as cursor:
        (verdict,) = cursor.execute("PRAGMA quick_check(1)").fetchone()
    if verdict == "ok":
        yield Finding("ok", "The SQLite database is sound.")
    else:
        yield Finding("fault", f"The database is damaged: {verdict}", "Restore a backup into an empty DOSEN_DATA.")


def _postgresql() -> Iterator[Finding]:
    with connection.cursor() as cursor:
        asked = time.time()
        cursor.execute("SELECT extract(epoch FROM clock_timestamp())::float")
        (theirs,) = cursor.fetchone()
    yield Finding("ok", "PostgreSQL answers.")
    if (apart := max(asked - theirs, theirs - time.time())) > CLOCK_TOLERANCE:
        yield Finding(
            "warning", f"This machine's clock and the database's are {apart:.0f} s apart.", "Run NTP on both."
        )
