"""The floor editor's page, and what its script asks of the server."""

import math
from pathlib import PurePath
from typing import Any

import orjson
from django.core.exceptions import RequestDataTooBig, ValidationError
from django.db import transaction
from django.forms import model_to_dict
from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from ingest.recording import FileError
from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.places import drafts, images
from venue.places.exchange import import_floor
from venue.places.features import FEATURE_FORMS, FloorForm
from venue.places.models import Camera, Floor, Reader
from venue.places.views.floors import floor_of


@allow()
def editor(request: VenueRequest, floor: int) -> HttpResponse:
    edited = floor_of(request, floor)
    routes = {"save": "places:save", "plan": "places:set-plan", "import": "places:import"}
    blanks = {"cameras": Camera(), "readers": Reader()}
    page = {
        **_state(edited),
        "urls": {name: reverse(route, args=[request.venue.slug, floor]) for name, route in routes.items()},
        "defaults": {part: model_to_dict(blank, FEATURE_FORMS[part].base_fields) for part, blank in blanks.items()},
    }
    forms = [FloorForm(prefix="floor"), *(form(prefix=part) for part, form in FEATURE_FORMS.items())]
    context = {"floor": edited, "page": page, "forms": forms, "megabytes": images.MEGABYTES}
    return render(request, "places/editor.html", context)


@allow()
@require_POST
def save(request: VenueRequest, floor: int) -> HttpResponse:
    edited = floor_of(request, floor)
    try:
        sent = orjson.loads(request.body)
        draft, dropping = dict(sent["floor"]), [str(key) for key in sent.get("dropping", [])]
    except RequestDataTooBig:
        return _refusal(_("The floor is too detailed to save. Remove some walls or corners."), 413)
    except (ValueError, TypeError, KeyError):
        return _refusal(_("The floor did not arrive whole. Reload the page."))
    try:
        drafts.save_draft(edited, draft, dropping=dropping)
    except drafts.StaleDraft:
        return _conflict(edited)
    except drafts.ContentAtStake as warning:
        exhibits = [{"key": exhibit.key, "name": exhibit.name} for exhibit in warning.exhibits]
        return _refusal(_("Not saved: that would delete an exhibit's content."), 409, exhibits=exhibits)
    except drafts.DraftError as error:
        return _refusal(str(error), part=error.part, key=error.key)
    audit.record(request, gettext_noop("Edited a floor"), edited)
    return JsonResponse(_state(edited))


@allow()
@require_POST
def set_plan(request: VenueRequest, floor: int) -> HttpResponse:
    edited = floor_of(request, floor)
    try:
        plan = None if "remove" in request.POST else images.read_plan(request.FILES.get("file"))
    except ValidationError as error:
        return _refusal(error.messages[0])
    with transaction.atomic():
        edited.refresh_from_db(from_queryset=Floor.objects.select_for_update(no_key=True))
        if request.POST.get("revision") != str(edited.revision):
            return _conflict(edited)
        if plan:
            _lay(edited, plan.size[1] / plan.size[0])
            plan.store(edited.plan)
        else:
            images.discard(edited.plan)
            edited.plan, edited.plan_bounds, edited.scaled = "", None, False
        edited.save()
        edited.revise()
    audit.record(request, gettext_noop("Changed a floor's plan"), edited)
    return JsonResponse(_state(edited))


@allow()
@require_POST
def import_layout(request: VenueRequest, floor: int) -> HttpResponse:
    edited, upload = floor_of(request, floor), request.FILES.get("file")
    try:
        return JsonResponse(import_floor(edited, images.content_of(upload), getattr(upload, "name", "")))
    except ValidationError as error:
        return _refusal(error.messages[0])
    except (FileError, drafts.DraftError) as error:
        return _refusal(str(error))


def _lay(floor: Floor, aspect: float) -> None:
    """A new edition of the same drawing keeps its place and scale. Any other is fitted into the floor."""
    x0, y0, x1, y1 = floor.plan_bounds or floor.bounds
    if floor.plan_bounds and math.isclose((y1 - y0) / (x1 - x0), aspect, rel_tol=0.005):
        return
    x0, y0, x1, y1 = floor.bounds
    width = min(x1 - x0, (y1 - y0) / aspect)
    floor.plan_bounds, floor.scaled = [x0, y0, round(x0 + width, 3), round(y0 + width * aspect, 3)], False
    if not (floor.walls or floor.doors or any(getattr(floor, part).exists() for part in FEATURE_FORMS)):
        floor.bounds = floor.plan_bounds


def _state(floor: Floor) -> dict[str, Any]:
    where = [floor.venue.slug, floor.pk]
    return {
        "floor": drafts.draft_of(floor),
        "image": f"{reverse('places:plan', args=where)}?{PurePath(floor.plan.name).stem}" if floor.plan.name else None,
        "keys": sorted(drafts.keys_elsewhere(floor)),
        "calibrations": {
            each.key: reverse("places:calibration", args=[*where, each.pk]) for each in floor.cameras.all()
        },
    }


def _conflict(floor: Floor) -> HttpResponse:
    return _refusal(_("Not saved: this floor was changed elsewhere since you opened it."), 409, state=_state(floor))


def _refusal(message: str, status: int = 400, **details: Any) -> HttpResponse:
    return JsonResponse({"error": message, **details}, status=status)
