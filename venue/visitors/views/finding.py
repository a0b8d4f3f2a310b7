"""Finding a visitor or a group. Every look at where someone is goes in the audit log."""

import datetime
from collections.abc import Iterable
from typing import Any

from django.db.models import Count, Min, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache

from venue.accounts import audit
from venue.accounts.access import VenueRequest
from venue.config.palette import language_colour
from venue.live.plans import plan_of
from venue.places.models import Venue
from venue.reports.whereabouts import last_known_place
from venue.visitors import stock
from venue.visitors.declarations import describe
from venue.visitors.models import Holding
from venue.visitors.views.answers import at_the_desk

SHOWN = 100


@at_the_desk
@never_cache
def search(request: VenueRequest) -> HttpResponse:
    """Lists the groups that are inside, and a tag's visits by their times alone."""
    words = stock.tidy(request.GET.get("q", ""))
    groups = request.venue.groups.filter(members__holdings__isnull=False, members__holdings__end=None)
    groups = groups.annotate(inside=Count("members", distinct=True), since=Min("members__holdings__start"))
    named = request.venue.groups.filter(Q(name__icontains=words) | Q(members__booking__iexact=words))
    tag = stock.find(request.venue, words)
    visits = Holding.objects.filter(Q(tag=tag) | Q(visitor__booking__iexact=words)) if words else Holding.objects.none()
    visits = visits.filter(tag__venue=request.venue, visitor__erased=None).select_related("tag", "visitor__group")
    found: Any = groups.filter(pk__in=named).order_by("-since")[:SHOWN]
    context = {
        "words": words,
        "tag": tag,
        "groups": [{"group": group, "since": _moment(group.since)} for group in found],
        "visits": [
            {"holding": visit, "start": _moment(visit.start), "end": visit.end and _moment(visit.end)}
            for visit in visits.order_by("-start")[:SHOWN]
        ],
    }
    return render(request, "visitors/search.html", context)


@at_the_desk
@never_cache
def visitor_page(request: VenueRequest, visitor: int) -> HttpResponse:
    """Once the tag is back, all that is left to do with a visitor is to erase them."""
    found = get_object_or_404(request.venue.visitors, pk=visitor, erased=None)
    context: dict[str, Any] = {"visitor": found}
    if holding := found.holding():
        audit.record(request, gettext_noop("Looked up a visitor"), visitor=found)
        context |= {"holding": holding, **_whereabouts(request.venue, [holding])}
    return render(request, "visitors/visitor.html", context)


@at_the_desk
@never_cache
def group_page(request: VenueRequest, group: int) -> HttpResponse:
    found = get_object_or_404(request.venue.groups, pk=group)
    inside = Holding.objects.filter(visitor__group=found, end=None).select_related("tag", "visitor").order_by("id")
    # By its number: the log outlives the group, whose name may be a family's.
    audit.record(request, gettext_noop("Looked up a group"), found.pk)
    context = {"group": found, "left": found.members.filter(expected=None).count() - len(inside)}
    return render(request, "visitors/group.html", context | _whereabouts(request.venue, inside))


def _whereabouts(venue: Venue, inside: Iterable[Holding]) -> dict[str, Any]:
    people, maps = [], dict[int, dict[str, Any]]()
    for holding in inside:
        visitor, place = holding.visitor, last_known_place(holding.visitor)
        seen = place and _moment(place.time)
        people.append({"holding": holding, "description": describe(visitor), "place": place, "seen": seen})
        if place:
            if place.floor.pk not in maps:
                maps[place.floor.pk] = {"plan": plan_of(place.floor), "marks": []}
            colour = language_colour(visitor.language, venue.languages)
            maps[place.floor.pk]["marks"].append(
                {"at": [place.x, place.y], "text": holding.tag.label, "colour": colour}
            )
    return {"people": people, "maps": list(maps.values())}


def _moment(time: float) -> datetime.datetime:
    return datetime.datetime.fromtimestamp(time, datetime.UTC)
