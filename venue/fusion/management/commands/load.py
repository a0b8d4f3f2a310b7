from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.core.validators import slug_re
from rich.console import Console
from rich.progress import Progress

from ingest.recording import FileError, read_recording
from tracking.frames import TICK
from venue.fusion import health
from venue.fusion.loading import load, origin_of
from venue.fusion.management.schema import migrate
from venue.fusion.now import fuse_now
from venue.fusion.recordings import RecordingError
from venue.places.models import Floor
from venue.reports import counting


class Command(BaseCommand):
    help = "Creates a venue from a recording, and fuses its observations into history. Loading twice adds nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("folder", metavar="DIR", type=Path)
        parser.add_argument("--venue", required=True, metavar="SLUG")
        parser.add_argument("--layout-only", action="store_true", help="only the floor, the tags and the visitors")

    def handle(self, *, folder: Path, venue: str, layout_only: bool, **options: Any) -> None:
        if not slug_re.match(venue) or len(venue) > 50:
            raise CommandError(f"{venue!r} cannot be a venue's slug. Use up to 50 letters, digits and hyphens.")
        try:
            recording = read_recording(folder, observations=not layout_only)
            migrate()
            floor, added = load(recording, venue)
        except (FileError, RecordingError) as error:
            raise CommandError(str(error)) from error
        for note in recording.notes:
            self.stderr.write(note)
        span = recording.observations.shifted(origin_of(recording)).span()
        # An earlier load may have been interrupted.
        if span and (added or (health.progress(floor).time or 0) < span[1] - TICK):
            self._fuse(floor, *span)
        tags = floor.venue.tags.count()
        self.stdout.write(f"Venue {venue} has {tags:,} tags. Added {added:,} observations to {floor.name}.")

    def _fuse(self, floor: Floor, first: float, last: float) -> None:
        console = Console(stderr=True)
        with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("Fusing", total=last - first)
            fuse_now(floor, finish=True, on_step=lambda clock: bar.update(task, completed=clock - first))
        counting.count(floor.venue)
