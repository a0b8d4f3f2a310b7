"""A stretch of a floor's log as a recording."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
from django.db.models import Max, Min

from ingest.recording import Loan, Recording, write_recording
from tracking.observations import Observations, Outage
from venue.fusion import log, sorting
from venue.fusion.directory import Directory
from venue.fusion.recordings import RecordingError
from venue.places import walks
from venue.places.exchange import venue_file_of
from venue.places.models import Floor
from venue.visitors.models import Holding


def export(floor: Floor, folder: Path, start: float = -math.inf, end: float = math.inf) -> int:
    """Write what was observed from `start` up to, and not including, `end`. Returns how many observations that is."""
    start, end = math.nextafter(start, -math.inf), math.nextafter(end, -math.inf)
    span = log.batches_between(floor, start, end).aggregate(first=Min("earliest"), last=Max("latest"))
    if span["first"] is None:
        days = floor.venue.observation_days
        raise RecordingError(f"The floor {floor.name!r} has no observations in that period. They are kept {days} days.")
    first, last = max(span["first"], start), min(span["last"], end) + 1
    origin = math.floor(first + 1e-3)
    zone = ZoneInfo(floor.venue.timezone)
    holdings = Holding.objects.filter(tag__venue=floor.venue, start__lte=last).exclude(end__lte=first)
    loans = [
        Loan(holding.tag.code, holding.visitor.holder(), *_within(holding.start, holding.end, first, last, origin))
        for holding in holdings.select_related("tag", "visitor").order_by("start", "pk")
    ]
    survey = floor.surveys.exclude(observations=None).order_by("pk").last()
    walk = walks.decode(survey.observations or b"") if survey else None
    recording = Recording(
        venue=replace(venue_file_of(floor), start=datetime.fromtimestamp(origin, zone)),
        holders={loan.tag: loan.holder for loan in loans if _throughout(loan)},
        loans=tuple(loan for loan in loans if not _throughout(loan) and loan.start < loan.end),
        outages=tuple(
            Outage(row.device, _since(row.start, origin), _since(last if row.end is None else row.end, origin))
            for row in floor.outages.filter(start__lte=last).exclude(end__lte=first).order_by("start", "device")
        ),
        survey=walk and _from(walk, math.floor((walk.span() or (0,))[0])),
    )
    count, lent = 0, {loan.tag for loan in recording.all_loans()}
    devices = Directory(floor.venue_id).devices()

    def chunks() -> Iterator[Observations]:
        nonlocal count
        for chunk in log.chunks(floor, start, end):
            # A recording's tags are all held, so those that lay in stock must stay out of it.
            held, _ = sorting.sift(chunk, devices, sorting.tags_of(chunk) - lent)
            count += len(held)
            yield _from(held, origin)

    write_recording(folder, recording, chunks())
    return count


def _from(rows: Observations, origin: float) -> Observations:
    # An epoch time is exact only to a fraction of a microsecond, which would show as noise in its last digits.
    return Observations(*(replace(part, time=np.round(part.time - origin, 6)) for part in vars(rows).values()))


def _since(time: float, origin: float) -> float:
    return round(time - origin, 6)


def _within(start: float, end: float | None, first: float, last: float, origin: float) -> tuple[float, float]:
    return (
        -math.inf if start <= first else _since(start, origin),
        math.inf if end is None or end > last else _since(end, origin),
    )


def _throughout(loan: Loan) -> bool:
    return loan.start == -math.inf and loan.end == math.inf
