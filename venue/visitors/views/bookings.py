"""The bookings that are still to come."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Min
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, gettext_noop
from django.views.decorators.http import require_POST

from venue.accounts import audit
from venue.accounts.access import VenueRequest
from venue.visitors import bookings
from venue.visitors.imports import visitors as visitor_import
from venue.visitors.views.answers import at_the_desk
from venue.visitors.views.importing import answer_upload


@at_the_desk
def overview(request: VenueRequest) -> HttpResponse:
    waiting = bookings.waiting(request.venue).order_by("expected", "booking").values("expected", "booking")
    listed = waiting.annotate(people=Count("id"), first=Min("id"), party=Min("group__name"))
    context = {"page": Paginator(listed, 100).get_page(request.GET.get("page")), "today": bookings.today(request.venue)}
    return render(request, "visitors/bookings.html", context)


@at_the_desk
@require_POST
def cancel(request: VenueRequest, visitor: int) -> HttpResponse:
    """Deletes everyone who is still to come in this visitor's booking."""
    waiting = bookings.waiting(request.venue)
    first = get_object_or_404(waiting, pk=visitor)
    waiting.filter(booking=first.booking, expected=first.expected).delete()
    audit.record(request, gettext_noop("Cancelled a booking"))
    messages.success(request, gettext("The booking is deleted."))
    return redirect("visitors:bookings", request.venue.slug)


@at_the_desk
@require_POST
def upload(request: VenueRequest) -> JsonResponse:
    return answer_upload(request, visitor_import.preview, gettext_noop("Imported bookings"))
