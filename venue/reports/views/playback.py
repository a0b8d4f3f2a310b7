"""What the player needs: the days that can be played, their frames, and their paths as a file."""

from datetime import date
from typing import Any

from django import forms
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from tracking.flows.paths import SECOND
from tracking.flows.tallies import SLOT_SECONDS
from venue.accounts.access import VenueRequest, allow
from venue.accounts.audit import record
from venue.places.models import Floor
from venue.reports import trajectories
from venue.reports.days import local
from venue.reports.query import READERS, QueryForm
from venue.reports.scope import Scope

LONGEST_DOWNLOAD = 1800
LAST_MOMENT = 2**33


class Window(forms.Form):
    """`start` is in epoch seconds and `step` in ticks."""

    start = forms.IntegerField(min_value=0, max_value=LAST_MOMENT)
    step = forms.IntegerField(min_value=1, max_value=16, required=False)


def player_of(scope: Scope, floor: Floor) -> dict[str, Any]:
    days = trajectories.days_with_paths(floor, *scope.days) if scope.days else {}
    starts = scope.crowd.slot * SLOT_SECONDS
    since, until = max(days.values(), key=lambda day: day[1] - day[0], default=(0, 0))
    playable = scope.crowd[(starts >= since) & (starts < until)]
    return {
        # The busiest moment of the longest day, rather than an empty floor before the doors open.
        "opening": int(playable.slot[playable.ticks.argmax()]) * SLOT_SECONDS if len(playable) else 0,
        "days": [
            {"label": date_format(date.fromordinal(day), "DATE_FORMAT"), "start": start, "end": end}
            for day, (start, end) in days.items()
        ],
        "outages": [[outage.start, outage.end, outage.device] for outage in scope.timeline.outages],
        "zone": scope.venue.timezone,
        "length": trajectories.FRAMES,
        "frames": reverse("reports:frames", args=[scope.venue.slug, floor.pk]),
        "paths": reverse("reports:paths", args=[scope.venue.slug, floor.pk]),
    }


@allow(*READERS)
def frames(request: VenueRequest, floor_id: int) -> HttpResponse:
    floor = get_object_or_404(request.venue.floors, pk=floor_id)
    form, window = QueryForm(request.venue, request.GET), Window(request.GET)
    if not (form.is_valid() and window.is_valid()):
        return _refusal()
    start, step = window.cleaned_data["start"], window.cleaned_data["step"] or 1
    return JsonResponse(trajectories.frames(floor, form.query().filters, start * SECOND, step))


@allow(*READERS)
def paths(request: VenueRequest, floor_id: int) -> HttpResponse:
    floor, window = get_object_or_404(request.venue.floors, pk=floor_id), Window(request.GET)
    if not window.is_valid():
        return _refusal()
    start = window.cleaned_data["start"]
    moment = local(request.venue, start)
    record(request, gettext_noop("Downloaded paths"), f"{floor.name}, {moment:%Y-%m-%d %H:%M}")
    disposition = content_disposition_header(True, f"{request.venue.slug}-paths-{moment:%Y-%m-%d-%H%M}.txt")
    text = "".join(trajectories.pedpy_text(floor, start, start + LONGEST_DOWNLOAD))
    return HttpResponse(text, "text/plain; charset=utf-8", headers={"Content-Disposition": disposition})


def _refusal() -> HttpResponse:
    return JsonResponse({"error": _("This address is incomplete. Open Playback under Reports again.")}, status=400)
