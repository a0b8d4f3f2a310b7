"""A venue made from a recording: its floor, survey, tags and visitors."""

import math
import time
from collections import Counter

from django.db import transaction

from ingest.recording import Loan, Recording
from venue.fusion.sorting import devices_in
from venue.places import walks
from venue.places.layouts import apply_layout, layout_of
from venue.places.models import Floor, Survey, Venue
from venue.visitors.models import Holding, Tag, Visitor


class RecordingError(ValueError):
    """The recording does not fit the venue."""


@transaction.atomic
def create_venue(recording: Recording, slug: str, *, start: float | None = None, simulated: bool = False) -> Floor:
    """`start` is the epoch time of the recording's zero, by default its own. Doing it again adds nothing.

    In a venue that exists, the floor with the recording's devices is kept as it is; without one, a floor is added.
    """
    about, loans = recording.venue, recording.all_loans()
    spoken = Counter(language for loan in loans for language in loan.holder.attributes.get("language", ()))
    languages = sorted(spoken, key=lambda language: (language != "en", -spoken[language], language)) or ["en"]
    details = {"name": about.name[:100], "timezone": about.timezone, "languages": languages, "simulated": simulated}
    venue, _ = Venue.objects.get_or_create(slug=slug, defaults=details)
    origin = about.start.timestamp() if start is None else start
    floor = _matching_floor(venue, recording) or _new_floor(venue, recording)
    if recording.survey and (span := recording.survey.span()) and not floor.surveys.exists():
        walk = walks.encode(recording.survey)
        Survey.objects.create(floor=floor, start=origin - (span[1] - span[0]), end=origin, observations=walk)
        floor.revise()
    first = min((recording.observations.span() or (0.0,))[0], 0.0)
    _issue(venue, loans, origin, min(origin + first, time.time()))
    return floor


def _matching_floor(venue: Venue, recording: Recording) -> Floor | None:
    wanted = devices_in(recording.layout)
    for floor in venue.floors.all():
        present = devices_in(layout_of(floor))
        if wanted & present or wanted == present:
            if missing := sorted(wanted - present):
                raise RecordingError(
                    f"The floor {floor.name!r} has some of the recording's devices, but not {missing[0]!r}. "
                    "Add that to the floor, or load into a new venue."
                )
            return floor
    return None


def _new_floor(venue: Venue, recording: Recording) -> Floor:
    about = recording.venue
    floor = Floor(venue=venue, name=about.name[:100])
    apply_layout(floor, about.layout)
    for (part, key), name in about.names.items():
        getattr(floor, part).filter(key=key).update(name=name[:100])
    for (part, key), values in about.details.items():
        getattr(floor, part).filter(key=key).update(**values)
    return floor


def _issue(venue: Venue, loans: list[Loan], origin: float, opening: float) -> None:
    Tag.objects.bulk_create([Tag(venue=venue, code=loan.tag) for loan in loans], ignore_conflicts=True)
    tags = dict(venue.tags.values_list("code", "pk"))
    others: dict[int, list[Holding]] = {}
    for holding in Holding.objects.filter(tag__venue=venue).exclude(end__lt=opening):
        others.setdefault(holding.tag_id, []).append(holding)
    holdings = []
    for loan in loans:
        start, end = max(origin + loan.start, opening), origin + loan.end
        overlapping = [
            other
            for other in others.get(tags[loan.tag], ())
            if other.start < end - 1e-3 and (math.inf if other.end is None else other.end) > start + 1e-3
        ]
        # A tag still out from an earlier recording comes back. Otherwise what the venue already knows stands.
        if end <= start or any(other.end is not None or other.start > start - 1e-3 for other in overlapping):
            continue
        for other in overlapping:
            other.end = start
            other.save()
        visitor = _visitor(venue, loan)
        holdings.append(
            Holding(tag_id=tags[loan.tag], visitor=visitor, start=start, end=None if end == math.inf else end)
        )
    Visitor.objects.bulk_create([holding.visitor for holding in holdings])
    Holding.objects.bulk_create(holdings)


def _visitor(venue: Venue, loan: Loan) -> Visitor:
    declared = {name: values[0] for name, values in loan.holder.attributes.items() if values and name != "needs"}
    return Visitor(
        venue=venue,
        language=declared.pop("language", ""),
        age_group=declared.pop("age_group", ""),
        needs=list(loan.holder.attributes.get("needs", ())),
        height=loan.holder.height,
        extra=declared,
    )
