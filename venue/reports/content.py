"""What the displays served, and what they lacked. Their records know a language and nothing else about a visitor."""

from collections.abc import Sequence

from tracking.flows.paths import SECOND
from tracking.flows.table import Table
from venue.guidance.models import Miss, Serving
from venue.places.models import Floor, Venue
from venue.reports.cohorts import cohorts_of

CONTENT = {"served": ("day", "shape", "cohort"), "missed": ("day", "shape", "cohort")}


def content_tallies(floor: Floor, day: int, start: float, end: float) -> dict[str, Table]:
    servings = Serving.objects.filter(exhibit__floor=floor, start__gte=start, start__lt=end)
    misses = Miss.objects.filter(exhibit__floor=floor, time__gte=start, time__lt=end)
    served = [
        (exhibit, language, (end if until is None else until) - since)
        for exhibit, language, since, until in servings.values_list("exhibit", "language", "start", "end")
    ]
    return tally_content(floor.venue, day, served, list(misses.values_list("exhibit", "language", "first")))


def tally_content(
    venue: Venue, day: int, served: Sequence[tuple[int, str, float]], missed: Sequence[tuple[int, str, bool]]
) -> dict[str, Table]:
    """Rows are an exhibit and a language, then the seconds served, or whether it was the visitor's first miss."""
    cohorts = cohorts_of(venue, {language: {"language": language} for _, language, _ in (*served, *missed)})

    def keyed(rows: Sequence[tuple[int, str, object]]) -> Table:
        return Table(day=day, shape=[row[0] for row in rows], cohort=[cohorts[row[1]] for row in rows])

    counts = {
        "served": keyed(served).having(servings=1, ticks=[round(seconds * SECOND) for *_, seconds in served]),
        "missed": keyed(missed).having(misses=1, people=[first for *_, first in missed]),
    }
    return {topic: table.total(*CONTENT[topic]) for topic, table in counts.items()}
