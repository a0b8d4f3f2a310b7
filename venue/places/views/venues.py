"""A new venue, its settings, and the checklist."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language, gettext_noop
from django.utils.translation import gettext as _

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.places.checklist import steps
from venue.places.forms import NewVenueForm, VenueForm
from venue.places.models import Venue


@login_required
def new_venue(request: VenueRequest) -> HttpResponse:
    if not request.user.is_superuser:
        raise PermissionDenied
    form = NewVenueForm(request.POST or None, initial={"languages": list(dict.fromkeys([get_language(), "en"]))})
    if not form.is_valid():
        return render(request, "places/new_venue.html", {"form": form})
    request.venue = form.save()
    audit.record(request, gettext_noop("Created the venue"), request.venue)
    return redirect("places:setup", request.venue.slug)


@allow()
def checklist(request: VenueRequest) -> HttpResponse:
    every = steps(request.venue)
    following = next((step for step in every if not step.done and not step.optional), None)
    return render(request, "places/checklist.html", {"steps": every, "following": following})


@allow()
def settings(request: VenueRequest) -> HttpResponse:
    # A copy, so that a refused name does not appear in the top bar.
    form = VenueForm(request.POST or None, instance=Venue.objects.get(pk=request.venue.pk))
    if not form.is_valid():
        return render(request, "places/venue.html", {"form": form})
    venue = form.save()
    # Running engines hold the venue's time zone and languages.
    for floor in venue.floors.all():
        floor.revise()
    audit.record(request, gettext_noop("Changed the venue's settings"), venue)
    messages.success(request, _("The settings are saved."))
    return redirect("places:venue", venue.slug)
