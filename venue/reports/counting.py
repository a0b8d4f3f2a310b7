"""From stored paths to roll-ups. A day with new paths is counted again whole, from the digests of its stretches."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tracking.flows.digest import Digest, digest
from tracking.flows.events import Events, events_of
from tracking.flows.heat import heat_tallies
from tracking.flows.paths import SECOND
from tracking.flows.shapes import Shapes
from tracking.flows.table import Table
from tracking.flows.tallies import Day, journey_tallies, place_tallies
from venue.places.models import Floor, Venue
from venue.reports import rollups
from venue.reports.clips import stored_paths
from venue.reports.cohorts import cohorts_of, declared_by
from venue.reports.content import content_tallies
from venue.reports.days import bounds_of, calendar_day, day_of
from venue.reports.models import Clip, StoredDigest

# SQLite and PostgreSQL both limit the values in one statement.
BATCH = 5000


class FloorDay(NamedTuple):
    """`cells` are each stretch's, in order."""

    events: Events
    cells: Iterable[Table]
    shapes: Shapes


def count(venue: Venue) -> None:
    """Bring the venue's reports up to its stored paths. Several processes may do so at once."""
    waiting: dict[int, list[int]] = {}
    for pk, start in Clip.objects.filter(floor__venue=venue, counted=False).values_list("pk", "start"):
        waiting.setdefault(day_of(venue, start), []).append(pk)
    for day, clips in sorted(waiting.items()):
        # If another process wrote the day first, it may not have seen these clips.
        while not _count_day(venue, day, clips):
            continue
    rollups.consolidate(venue)


def shapes_of(floor: Floor) -> Shapes:
    zones = list(floor.zones.all())
    return Shapes(
        bounds=floor.bounds,
        zones={zone.pk: zone.polygon for zone in zones},
        capacities={zone.pk: zone.capacity for zone in zones if zone.capacity is not None},
        exhibits={exhibit.pk: exhibit.polygon for exhibit in floor.exhibits.all()},
        lines={line.pk: (line.start, line.end) for line in floor.lines.all()},
        walls=floor.walls,
    )


def day_tallies(floors: Mapping[int, FloorDay], day: Day) -> dict[int | None, dict[str, Table]]:
    whole = journey_tallies([floor.events for floor in floors.values()], day)
    tallies: dict[int | None, dict[str, Table]] = {None: whole}
    for floor, (events, cells, shapes) in floors.items():
        journeys = whole if len(floors) == 1 else journey_tallies([events], day)
        heat = heat_tallies(events.presence, cells, shapes, day)
        tallies[floor] = journeys | place_tallies(events, shapes, day) | heat
    return tallies


def _count_day(venue: Venue, day: int, clips: list[int]) -> bool:
    """False if the day was written meanwhile, and this count may be the older."""
    before = rollups.edition(venue, day, day)
    start, end = bounds_of(venue, day)
    floors, content, made = {}, {}, {}
    for floor in venue.floors.all():
        if stretches := _stretches(floor, start, end):
            shapes = shapes_of(floor)
            digests, made[floor] = _digests(floor, shapes, stretches)
            events = events_of(Digest.join(map(Digest.unpack_without_cells, digests)))
            floors[floor.pk] = FloorDay(events, map(Digest.unpack_cells, digests), shapes)
            content[floor.pk] = content_tallies(floor, day, min(stretches), max(stretches) + StoredDigest.SECONDS)
    visitors = {person for one in floors.values() for person in one.events.presence.person.tolist() if person > 0}
    tallies = day_tallies(floors, calendar_day(venue, day, cohorts_of(venue, declared_by(venue, visitors))))
    for floor_id, topics in content.items():
        tallies[floor_id] |= topics
    counted = rollups.day_rollups(venue, day, tallies)

    with rollups.exclusively(venue):
        if rollups.edition(venue, day, day) != before:
            return False
        rollups.replace_day(venue, day, counted)
        for floor, fresh in made.items():
            # A digest of a clip that has been replaced meanwhile may hold someone who was erased.
            current = _stretches(floor, start, end)
            floor.digests.filter(start__in=[stored.start for stored in fresh]).delete()
            StoredDigest.objects.bulk_create(one for one in fresh if current.get(one.start) == one.newest_clip)
        for first in range(0, len(clips), BATCH):
            Clip.objects.filter(pk__in=clips[first : first + BATCH]).update(counted=True)
    return True


def _stretches(floor: Floor, start: int, end: int) -> dict[int, int]:
    """The start of each stretch that has paths, and the newest of the clips that its digest is made from."""
    clips = dict(floor.clips.filter(start__gte=start - Clip.SECONDS, start__lt=end).values_list("start", "pk"))
    return {
        stretch: max(
            clips.get(at, 0) for at in range(stretch - Clip.SECONDS, stretch + StoredDigest.SECONDS, Clip.SECONDS)
        )
        for stretch in sorted({at - at % StoredDigest.SECONDS for at in clips if at >= start})
    }


def _digests(floor: Floor, shapes: Shapes, stretches: dict[int, int]) -> tuple[list[bytes], list[StoredDigest]]:
    """Every stretch's digest, packed, and those of them that had to be made."""
    stored = {one.start: one for one in floor.digests.filter(start__range=(min(stretches), max(stretches)))}
    digests, fresh = [], []
    for start, newest in stretches.items():
        if start in stored and stored[start].newest_clip == newest:
            digests.append(bytes(stored[start].data))
        else:
            paths = stored_paths(floor, start - Clip.SECONDS, start + StoredDigest.SECONDS)
            digests.append(digest(paths, shapes, since=start * SECOND).pack())
            fresh.append(StoredDigest(floor=floor, start=start, newest_clip=newest, data=digests[-1]))
    return digests, fresh
