import math
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser

from venue.fusion.exporting import export
from venue.fusion.management.options import find_venue, moment
from venue.fusion.recordings import RecordingError
from venue.places.models import Floor, Venue


class Command(BaseCommand):
    help = "Writes a floor's stored observations as a recording."

    def add_arguments(self, parser: CommandParser) -> None:
        when = "a date, a date and time (the venue's own unless it has an offset) or epoch seconds"
        parser.add_argument("--venue", required=True, metavar="SLUG")
        parser.add_argument("--out", required=True, metavar="DIR", type=Path, help="a new or empty folder")
        parser.add_argument("--floor", metavar="NAME", help="without it, each floor goes into a folder inside DIR")
        parser.add_argument("--from", dest="start", metavar="T", help=when)
        parser.add_argument("--to", dest="end", metavar="T", help="likewise; a date includes that day")

    def handle(self, *, out: Path, floor: str | None, start: str | None, end: str | None, **options: Any) -> None:
        venue = find_venue(options["venue"])
        first = moment(start, venue) if start else -math.inf
        last = moment(end, venue, day_ends=True) if end else math.inf
        if first >= last:
            raise CommandError("--from must be before --to.")
        floors, failures = _floors(venue, floor), []
        try:
            if out.exists() and any(out.iterdir()):
                raise CommandError(f"{out} is not empty. Choose a new folder, so that nothing is overwritten.")
            for each in floors:
                folder = out / f"floor-{each.pk}" if len(floors) > 1 else out
                try:
                    self.stdout.write(
                        f"Wrote {export(each, folder, first, last):,} observations of {each} to {folder}."
                    )
                except RecordingError as error:
                    failures.append(str(error))
        except OSError as error:
            raise CommandError(f"Cannot write to {out}: {error.strerror}.") from error
        if len(failures) == len(floors):
            raise CommandError(" ".join(failures) or "The venue has no floor yet.")
        for failure in failures:
            self.stderr.write(failure)


def _floors(venue: Venue, name: str | None) -> list[Floor]:
    floors = list(venue.floors.all())
    chosen = [floor for floor in floors if name in (None, floor.name, str(floor.pk))]
    if name and not chosen:
        raise CommandError(f"There is no floor called {name!r}. Choose one of {', '.join(map(str, floors))}.")
    return chosen
