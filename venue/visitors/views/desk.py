"""The desk's page, and what its script asks for."""

from typing import Any

from django.db import transaction
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import get_language, gettext, gettext_noop

from venue.accounts import audit
from venue.accounts.access import VenueRequest
from venue.accounts.models import Role
from venue.config.palette import language_name
from venue.places.models import Reader
from venue.visitors import bookings, counter, desk_reader, holdings, stock
from venue.visitors.counter import Refusal
from venue.visitors.declarations import COMMON_LANGUAGES, DeclarationForm, describe
from venue.visitors.models import AgeGroup, Group, Holding, Need, Visitor
from venue.visitors.views.answers import at_the_desk, checked, chosen, desk_action, loans_answer, tag_answer, totals


@at_the_desk
def page(request: VenueRequest) -> HttpResponse:
    venue = request.venue
    others = [(code, language_name(code, get_language())) for code in COMMON_LANGUAGES if code not in venue.languages]
    context = {
        "languages": [(code, language_name(code)) for code in venue.languages],
        "other_languages": sorted(others, key=lambda other: other[1]),
        "age_groups": AgeGroup.choices,
        "needs": Need.choices,
        "heights": range(80, 211, 5),
        "attributes": venue.attributes.all(),
        "readers": Reader.objects.filter(floor__venue=venue).exclude(kind="uwb").select_related("floor"),
        "totals": totals(venue),
    }
    return render(request, "visitors/desk.html", context)


@desk_action
def scan(request: VenueRequest) -> dict[str, Any]:
    """One field takes a tag, a booking or a run of numbers. A tag that is out is in the clerk's hand, so it is back."""
    venue, text = request.venue, stock.tidy(request.POST.get("text", ""))
    if tag := stock.find(venue, text):
        if counter.is_echo(tag):
            return {"echo": tag_answer(tag)}
        returned = holdings.take_back(tag)
        return {"tags": [tag_answer(tag)], "returned": returned and returned.pk}
    if booked := bookings.find(venue, text):
        return _booking_answer(request, booked)
    if run := stock.find_range(venue, text):
        out = set(Holding.objects.filter(tag__in=run, end=None).values_list("tag", flat=True))
        skipped = [tag.label for tag in run if tag.pk in out]
        return {"tags": [tag_answer(tag) for tag in run if tag.pk not in out], "skipped": skipped, "run": True}
    return {"unknown": text[:140], "may_add": request.role != Role.DESK}


@desk_action
def open_booking(request: VenueRequest) -> dict[str, Any]:
    """Apart from `scan`, because a booking's reference may also be a tag's number."""
    if booked := bookings.find(request.venue, stock.tidy(request.POST.get("text", ""))):
        return _booking_answer(request, booked)
    raise Refusal(gettext("Everyone in this booking has a tag already."))


@desk_action
def hand_out(request: VenueRequest) -> dict[str, Any]:
    tags = chosen(request, "tag", request.venue.tags)
    checked(form := DeclarationForm(request.venue, request.POST))
    with transaction.atomic():
        return loans_answer(counter.hand_out(request.venue, tags, form.declared(), _group(request)))


@desk_action
def check_in(request: VenueRequest) -> dict[str, Any]:
    tag, visitor = chosen(request, "tag", request.venue.tags)[0], chosen(request, "visitor", request.venue.visitors)[0]
    return loans_answer([counter.check_in(tag, visitor)])


@desk_action
def correct(request: VenueRequest) -> dict[str, Any]:
    loans = _loans(request)
    checked(form := DeclarationForm(request.venue, request.POST))
    counter.correct(loans, form.declared())
    for loan in loans:
        audit.record(request, gettext_noop("Corrected a visitor's details"), visitor=loan.visitor)
    return loans_answer(loans)


@desk_action
def take_back(request: VenueRequest) -> dict[str, Any]:
    """By holding, so that an old line on the screen cannot take the tag from its next visitor."""
    loans = _loans(request)
    with transaction.atomic():
        for loan in Holding.objects.select_for_update().filter(pk__in=[loan.pk for loan in loans], end=None):
            holdings.take_back(loan.tag)
    return {}


@desk_action
def undo_return(request: VenueRequest) -> dict[str, Any]:
    return loans_answer([counter.give_back(_loans(request)[0])])


@at_the_desk
def on_reader(request: VenueRequest, reader: int) -> JsonResponse:
    tags: list[Any] = desk_reader.tags_on(get_object_or_404(Reader, pk=reader, floor__venue=request.venue))
    return JsonResponse({"tags": [{**tag_answer(tag), "code": tag.code, "out": tag.out} for tag in tags]})


def _loans(request: VenueRequest) -> list[Holding]:
    return chosen(request, "holding", Holding.objects.filter(tag__venue=request.venue).select_related("tag", "visitor"))


def _group(request: VenueRequest) -> Group | None:
    if request.POST.get("group"):
        group: Group = chosen(request, "group", request.venue.groups)[0]
        return group
    if "group_name" not in request.POST:
        return None
    unnamed = gettext("Group of %(time)s") % {"time": f"{timezone.localtime():%H:%M}"}
    return request.venue.groups.create(name=stock.tidy(request.POST["group_name"])[:100] or unnamed)


def _booking_answer(request: VenueRequest, booked: list[Visitor]) -> dict[str, Any]:
    audit.record(request, gettext_noop("Opened a booking"), visitor=booked[0])
    day = booked[0].expected
    booking = {
        "reference": booked[0].booking,
        "other_day": None if day == bookings.today(request.venue) else day,
        "people": [{"id": visitor.pk, "description": describe(visitor)} for visitor in booked],
    }
    return {"booking": booking}
