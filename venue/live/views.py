import secrets
from datetime import timedelta

from django import forms
from django.contrib import auth
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST, require_safe

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.accounts.views.entrance import PASSWORD_BACKEND
from venue.live.lookups import look_up, route_of
from venue.live.models import Demonstration
from venue.live.plans import plan_of
from venue.live.traits import traits_of
from venue.visitors.models import Visitor

LOOKED_UP = gettext_noop("Looked up a person on the map")
# An open card refreshes itself every few seconds, which is still one look-up.
ONE_LOOK_UP = timedelta(minutes=5)


class RouteForm(forms.Form):
    since = forms.FloatField()


@allow(Role.OPERATOR)
def live_map(request: VenueRequest, floor: int | None = None) -> HttpResponse:
    floors = request.venue.floors.all()
    shown = floors.first() if floor is None else get_object_or_404(floors, pk=floor)
    if shown is None:
        return render(request, "live/no_floor.html")
    context = {"floor": shown, "floors": floors, "plan": plan_of(shown), "traits": traits_of(request.venue)}
    return render(request, "live/map.html", context)


@allow(Role.OPERATOR)
def plan(request: VenueRequest, floor: int) -> HttpResponse:
    return JsonResponse(plan_of(get_object_or_404(request.venue.floors, pk=floor)))


@allow(Role.OPERATOR)
@require_POST
def person(request: VenueRequest, floor: int, track: int) -> HttpResponse:
    shown = get_object_or_404(request.venue.floors, pk=floor)
    form = RouteForm(request.POST)
    route = route_of(shown, track, form.cleaned_data["since"] if form.is_valid() else 0)
    found = look_up(shown, track)
    if found or route:
        _audit(request, f"{shown.name} #{track}", found.candidates[0].visitor if found and found.candidates else None)
    card = render_to_string("live/person.html", {"person": found, "venue": request.venue})
    return JsonResponse({"card": card, "route": route, "readers": [one.key for one in found.heard] if found else []})


@require_safe
def enter(request: HttpRequest, key: str) -> HttpResponse:
    """The link that `dosen demo` prints. No other store has a demonstration."""
    demo = Demonstration.objects.first()
    if demo is None or not secrets.compare_digest(key, demo.key):
        raise Http404
    auth.login(request, demo.user, PASSWORD_BACKEND)
    return redirect("live:map", demo.venue.slug)


def _audit(request: VenueRequest, subject: str, visitor: Visitor | None) -> None:
    recent = request.venue.audit_entries.filter(
        username=request.user.get_username(), time__gt=timezone.now() - ONE_LOOK_UP
    )
    if not recent.filter(action=LOOKED_UP, subject=subject, visitor=visitor).exists():
        audit.record(request, LOOKED_UP, subject, visitor=visitor)
