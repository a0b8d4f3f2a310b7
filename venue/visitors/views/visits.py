"""What may be done to a visitor or a group that was found."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext, gettext_noop
from django.views.decorators.http import require_POST

from venue.accounts import audit
from venue.accounts.access import VenueRequest
from venue.visitors import counter, holdings, stock
from venue.visitors.models import Holding
from venue.visitors.views.answers import at_the_desk


@at_the_desk
@require_POST
def replace_tag(request: VenueRequest, visitor: int) -> HttpResponse:
    found = get_object_or_404(request.venue.visitors, pk=visitor, erased=None)
    try:
        if not (tag := stock.find(request.venue, request.POST.get("tag", ""))):
            raise counter.Refusal(gettext("That tag is not in stock. Scan another, or check its number."))
        counter.replace(found, tag)
    except counter.Refusal as refusal:
        messages.error(request, str(refusal))
    else:
        audit.record(request, gettext_noop("Replaced a visitor's tag"), visitor=found)
        messages.success(request, gettext("The visitor has tag %(tag)s now.") % {"tag": tag.label})
    return redirect("visitors:visitor", request.venue.slug, found.pk)


@at_the_desk
@require_POST
def erase(request: VenueRequest, visitor: int) -> HttpResponse:
    holdings.erase(get_object_or_404(request.venue.visitors, pk=visitor, erased=None))
    audit.record(request, gettext_noop("Erased a visitor"))
    messages.success(request, gettext("The visitor's details and path are erased."))
    return redirect("visitors:search", request.venue.slug)


@at_the_desk
@require_POST
def return_group(request: VenueRequest, group: int) -> HttpResponse:
    found = get_object_or_404(request.venue.groups, pk=group)
    with transaction.atomic():
        for holding in Holding.objects.select_for_update().filter(visitor__in=found.members.all(), end=None):
            holdings.take_back(holding.tag)
    audit.record(request, gettext_noop("Took back a group's tags"), found.pk)
    messages.success(request, gettext("The group's tags are back."))
    return redirect("visitors:search", request.venue.slug)
