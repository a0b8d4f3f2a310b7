"""Opens every report on a simulated year of 2,000 visitors a day, on SQLite and on PostgreSQL.

A time is that of the whole page from Django, without the browser's drawing: the median of three.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date

import django
from django.conf import settings
from django.core.management import call_command

from tests.services.servers import PostgreSQL

TARGET = 1.0
FILTERS = {
    "everyone": {},
    "one filter": {"age_group": "adult"},
    "all filters": {"language": "en", "age_group": "adult", "attribute-ticket": "day", "attribute-home": "abroad"},
    "filter, compared": {"age_group": "adult", "compare": "week"},
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=int, default=365)
    parser.add_argument("--visitors", type=int, default=2000)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--cpu", action="store_true", help="time this process's CPU, for a busy machine")
    parser.add_argument("--copy", help=argparse.SUPPRESS)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="dosen-benchmark-") as folder:
        start_django(folder, options.copy)
        from tests.benchmarks import reports_year

        if options.copy:
            reports_year.copy_from("source")
            return measure("PostgreSQL", options)
        reports_year.make(options.days, options.visitors)
        met = measure("SQLite", options)
        with PostgreSQL() as server:
            again = [sys.executable, "-m", __spec__.name, *sys.argv[1:], "--copy", f"{folder}/dosen.sqlite3"]
            environment = {**os.environ, "DATABASE_URL": server.new_database("reports")}
            met &= subprocess.run(again, env=environment, check=False).returncode == 0
        reports_year.print_storage(options.days, options.visitors)
        return met


def start_django(folder, source):
    os.environ.update(DOSEN_DATA=folder, DJANGO_SETTINGS_MODULE="venue.config.settings", REDIS_URL="")
    if source:
        settings.DATABASES["source"] = {"ENGINE": "django.db.backends.sqlite3", "NAME": source}
    else:
        os.environ.pop("DATABASE_URL", None)
    django.setup()
    call_command("migrate", verbosity=0)


def measure(database, options):
    from django.contrib.auth.models import User
    from django.test import Client
    from django.urls import reverse

    from venue.places.models import Venue
    from venue.reports.kinds import KINDS
    from venue.reports.rollups import extent

    venue, client = Venue.objects.get(), Client(headers={"Host": "localhost"})
    client.force_login(User.objects.create_superuser("reader"))
    period = dict(zip(["from", "to"], map(date.fromordinal, extent(venue)), strict=True))
    clock = time.process_time if options.cpu else time.perf_counter

    def seconds(kind, filters):
        began = clock()
        page = client.get(reverse(f"reports:{kind}", args=[venue.slug]), period | filters)
        took = clock() - began
        assert page.status_code == 200 and 'class="chart"' in page.text and "Too few visitors" not in page.text
        return took

    # A server imports and compiles once, not for each page.
    seconds("overview", {"from": period["to"]})
    print(f"\n{database:<12}" + "".join(f"{name:>18}" for name in FILTERS))
    slowest = 0
    for kind in KINDS:
        row = [statistics.median(seconds(kind, one) for _ in range(options.repeats)) for one in FILTERS.values()]
        print(f"{kind:<12}" + "".join(f"{took:>16.2f} s" for took in row), flush=True)
        slowest = max(slowest, *row)
    print(f"slowest {slowest:.2f} s (target: under {TARGET:.0f} s)", flush=True)
    return slowest < TARGET


if __name__ == "__main__":
    sys.exit(not main())
