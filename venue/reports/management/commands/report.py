import json
import math
from argparse import ArgumentParser
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from django.core.management import BaseCommand, CommandError
from django.core.serializers.json import DjangoJSONEncoder

from ingest.times import parse_time
from venue.places.models import Floor, Venue
from venue.reports import exports
from venue.reports.clips import clips_between
from venue.reports.counting import count
from venue.reports.days import bounds_of, day_of, local
from venue.reports.kinds import KINDS, make
from venue.reports.query import EARLIEST, LATEST, OWN, QueryForm
from venue.reports.trajectories import pedpy_text

FILTERS = ("language", "age_group", "compare")


class Command(BaseCommand):
    help = "Prints a report, or with `paths` a floor's paths in the text format that PedPy loads."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("report", choices=[*KINDS, "paths"])
        add("--venue", required=True, metavar="SLUG")
        add("--from", metavar="T", help="a day, an ISO 8601 time or epoch seconds; by default, all history")
        add("--to", metavar="T", help="likewise; a day is included")
        add("--floor", help="its name or id")
        add("--language", metavar="TAG")
        add("--age-group")
        add("--where", action="append", default=[], metavar="KEY=VALUE", help="one of the venue's own attributes")
        add("--compare", help="previous, week or year")
        add("--format", choices=["csv", "json", "xlsx"], help="by default, the ending of --out, or csv")
        add("--table", help="which of the report's tables a CSV holds; by default, the first")
        add("--out", type=Path, metavar="FILE", help="instead of standard output")

    def handle(self, **options: Any) -> None:
        venue = Venue.objects.filter(slug=options["venue"]).first()
        if venue is None:
            known = ", ".join(Venue.objects.values_list("slug", flat=True)) or "none yet"
            raise CommandError(f"There is no venue {options['venue']!r}. The venues are: {known}.")
        start, end = (_moment(venue, options[name], name) for name in ("from", "to"))
        floor = _floor(venue, options["floor"]) if options["floor"] else None
        if options["report"] == "paths":
            self._emit(_paths(floor or venue.floors.first(), start, end, options), options["out"])
        else:
            count(venue)
            self._report(venue, floor, start, end, options)

    def _report(
        self, venue: Venue, floor: Floor | None, start: float | None, end: float | None, options: dict[str, Any]
    ) -> None:
        asked = {name: options[name] for name in FILTERS} | {"floor": floor and floor.pk}
        for pair in options["where"]:
            key, _, value = pair.partition("=")
            if not value:
                raise CommandError(f"--where takes KEY=VALUE, not {pair!r}.")
            asked[key if key in ("language", "age_group") else OWN + key] = value
        for name, moment in ("from", start), ("to", end):
            if moment is not None:
                asked[name] = local(venue, moment if name == "from" else math.ceil(moment) - 1).date()
                if moment not in bounds_of(venue, day_of(venue, moment)):
                    self.stderr.write(f"Reports cover whole days, so --{name} takes in all of {asked[name]}.")
        form = QueryForm(venue, asked)
        if not form.is_valid():
            raise CommandError(form.complaint())
        report, scope = make(options["report"], form.query())
        out: Path | None = options["out"]
        match options["format"] or (out.suffix[1:].lower() if out else ""):
            case "json":
                answer = exports.as_json(report, scope.query)
                self._emit([json.dumps(answer, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1), "\n"], out)
            case "xlsx" if out is None:
                raise CommandError("A workbook is no text. Name a file with --out.")
            case "xlsx":
                _write([exports.as_xlsx(report, scope.query)], Path(options["out"]))
            case _:
                try:
                    self._emit([exports.as_csv(exports.sheet_named(report, options["table"]))], out)
                except exports.NoSuchTable as error:
                    raise CommandError(error) from error
        for note in report.notes:
            self.stderr.write(note)

    def _emit(self, texts: Iterable[str], out: Path | None) -> None:
        if out:
            _write((text.encode() for text in texts), out)
        else:
            for text in texts:
                self.stdout.write(text, ending="")


def _write(parts: Iterable[bytes], out: Path) -> None:
    try:
        with out.open("wb") as file:
            file.writelines(parts)
    except OSError as error:
        raise CommandError(f"Cannot write {out}: {error.strerror}.") from error


def _paths(floor: Floor | None, start: float | None, end: float | None, options: dict[str, Any]) -> Iterable[str]:
    if any(options[name] for name in (*FILTERS, "where", "format", "table")):
        raise CommandError("Paths are everyone's, and have one format. Give only a floor, a period and --out.")
    start, end = start or 0, end or 2**40
    if floor is None or not clips_between(floor, start, end).exists():
        raise CommandError("No paths are stored for this floor and period. They may have expired.")
    return pedpy_text(floor, start, end)


def _floor(venue: Venue, name: str) -> Floor:
    floors = list(venue.floors.all())
    for floor in [*(one for one in floors if one.name == name), *(one for one in floors if str(one.pk) == name)]:
        return floor
    raise CommandError(f"There is no floor {name!r}. The floors are: {', '.join(floor.name for floor in floors)}.")


def _moment(venue: Venue, text: str | None, option: str) -> float | None:
    """A day begins a period with its start, and ends one with its end."""
    if text is None:
        return None
    try:
        try:
            moment = float(bounds_of(venue, date.fromisoformat(text).toordinal())[option == "to"])
        except ValueError:
            moment = float(text) if text.replace(".", "", 1).isdigit() else parse_time(text, ZoneInfo(venue.timezone))
        if EARLIEST <= local(venue, moment).date() < LATEST:
            return moment
        raise ValueError("lies in no plausible year")
    except (ValueError, OverflowError, OSError) as error:
        raise CommandError(f"--{option} {text}: {error}. Give a day such as 2026-11-03.") from error
