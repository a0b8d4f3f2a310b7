"""Walking a floor with one tag, and the heat maps that come of it."""

import time
from datetime import UTC, datetime

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, pgettext_lazy
from django.views.decorators.http import require_POST

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.live.plans import plan_of
from venue.places import heat, surveys
from venue.places.forms import SurveyForm
from venue.places.views.floors import floor_of

HEADINGS = [
    ("→", pgettext_lazy("direction", "right")),
    ("↗", pgettext_lazy("direction", "up and right")),
    ("↑", pgettext_lazy("direction", "up")),
    ("↖", pgettext_lazy("direction", "up and left")),
    ("←", pgettext_lazy("direction", "left")),
    ("↙", pgettext_lazy("direction", "down and left")),
    ("↓", pgettext_lazy("direction", "down")),
    ("↘", pgettext_lazy("direction", "down and right")),
]


@allow()
def survey(request: VenueRequest, floor: int) -> HttpResponse:
    walked, where = floor_of(request, floor), [request.venue.slug, floor]
    antennas = walked.readers.exclude(kind="uwb")
    if walking := walked.surveys.filter(end=None).first():
        page = {
            "plan": plan_of(walked),
            "cell": surveys.cell_size(walked),
            "cells": surveys.cells_to_walk(walked),
            "antennas": [antenna.key for antenna in antennas],
            "progress": reverse("places:survey-progress", args=[*where, walking.pk]),
        }
        return render(request, "places/walk.html", {"floor": walked, "survey": walking, "page": page})
    form = SurveyForm(request.venue, request.POST or None)
    if form.is_valid():
        walked.surveys.create(tag=form.cleaned_data["tag"], start=time.time())
        audit.record(request, gettext_noop("Started a survey"), walked)
        return redirect("places:survey", *where)
    page = {"plan": plan_of(walked), "heat": reverse("places:heat", args=where)}
    context = {"floor": walked, "form": form, "antennas": antennas, "page": page}
    if last := walked.surveys.defer("observations").last():
        context |= {"walked": datetime.fromtimestamp(last.start, UTC), "crowded": last.crowded}
    return render(request, "places/survey.html", {**context, "headings": HEADINGS})


@allow()
def progress(request: VenueRequest, floor: int, survey: int) -> HttpResponse:
    walking = floor_of(request, floor).surveys.filter(pk=survey, end=None).first()
    if walking is None:
        return JsonResponse({"over": True})
    try:
        since = forms.FloatField().clean(request.GET.get("since", 0))
    except ValidationError as error:
        return JsonResponse({"error": error.messages[0]}, status=400)
    return JsonResponse(surveys.progress(walking, since or 0, time.time()))


@allow()
@require_POST
def end(request: VenueRequest, floor: int, survey: int) -> HttpResponse:
    walked = floor_of(request, floor)
    walk = walked.surveys.filter(pk=survey, end=None).first()
    if walk and "discard" in request.POST:
        walk.delete()
        audit.record(request, gettext_noop("Discarded a survey"), walked)
    elif walk:
        try:
            surveys.finish(walk, time.time())
        except ValidationError as error:
            messages.error(request, error.messages[0])
        else:
            audit.record(request, gettext_noop("Finished a survey"), walked)
            messages.success(request, _("The survey is saved, and the engine learns from it."))
    return redirect("places:survey", request.venue.slug, floor)


@allow()
def heat_maps(request: VenueRequest, floor: int) -> HttpResponse:
    key = request.GET.get("reader", "").replace("\0", "")
    reader = get_object_or_404(floor_of(request, floor).readers.exclude(kind="uwb"), key=key)
    maps = {"surveyed": heat.surveyed(reader), "learned": heat.learned(reader)}
    missing = {
        "surveyed": _("Nothing yet. Walk a survey to fill this in."),
        "learned": _("Nothing yet. This appears once the “fusion” method has run on this floor for a while."),
    }
    return JsonResponse({**maps, "notes": {name: note for name, note in missing.items() if maps[name] is None}})
