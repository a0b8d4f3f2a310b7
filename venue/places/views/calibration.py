"""A camera's still, and its calibration."""

import io
import math
from typing import Any

import orjson
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.live.plans import plan_of
from venue.places import images, sight
from venue.places.models import Camera
from venue.places.shapes import PairsField
from venue.places.views.floors import picture

POOR_METRES = 0.3


@allow()
def calibration(request: VenueRequest, floor: int, camera: int) -> HttpResponse:
    chosen, where = _camera(request, floor, camera), [request.venue.slug, floor, camera]
    size = images.size_of(chosen.still)
    if request.method == "POST":
        try:
            _save(chosen, _pairs(request.POST.get("points", "")), size)
        except ValidationError as error:
            messages.error(request, error.messages[0])
        else:
            audit.record(request, gettext_noop("Calibrated a camera"), chosen)
            messages.success(request, _("%(camera)s is calibrated.") % {"camera": chosen})
            return redirect("places:floors", request.venue.slug)
    points = _points_for(chosen, size) if size else []
    page = {
        "key": chosen.key,
        "plan": plan_of(chosen.floor),
        "still": reverse("places:still", args=where),
        "size": size,
        "points": points,
        "preview": reverse("places:preview", args=where),
        "poor": POOR_METRES,
    }
    context = {"camera": chosen, "floor": chosen.floor, "page": page, "streams": chosen.streams()}
    return render(request, "places/calibration.html", {**context, "reshaped": size and chosen.points and not points})


@allow()
@require_POST
def preview(request: VenueRequest, floor: int, camera: int) -> HttpResponse:
    chosen = _camera(request, floor, camera)
    try:
        pairs = _pairs(request.POST.get("points", ""))
        fitted, covered = sight.view_of(pairs, images.size_of(chosen.still), chosen.floor.bounds)
    except ValidationError as error:
        return JsonResponse({"problem": error.messages[0], "tone": "" if error.code == "few" else "error"})
    errors = [round(error, 3) if math.isfinite(error) else None for error in fitted.errors().tolist()]
    step, grid = sight.grid(fitted, covered)
    walls = sight.in_picture(fitted, covered, chosen.floor.walls)
    return JsonResponse({"errors": errors, "coverage": covered, "grid": grid, "walls": walls, **_verdict(errors, step)})


@allow()
def still(request: VenueRequest, floor: int, camera: int) -> HttpResponseBase:
    chosen = _camera(request, floor, camera)
    if request.method != "POST":
        return picture(request, chosen.still)
    try:
        if "remove" in request.POST:
            images.discard(chosen.still)
            chosen.still = ""
        else:
            taken = _take(chosen, request.POST["stream"]) if "stream" in request.POST else request.FILES.get("file")
            images.read_still(taken).store(chosen.still)
    except ValidationError as error:
        messages.error(request, error.messages[0])
    else:
        chosen.save(update_fields=["still"])
        audit.record(request, gettext_noop("Changed a camera's still"), chosen)
    return redirect("places:calibration", request.venue.slug, floor, camera)


def _camera(request: VenueRequest, floor: int, camera: int) -> Camera:
    return get_object_or_404(Camera, pk=camera, floor=floor, floor__venue=request.venue)


def _pairs(text: str) -> Any:
    try:
        return PairsField(required=False).clean(orjson.loads(text))
    except ValueError:
        raise ValidationError(_("The points did not arrive whole. Reload the page.")) from None


@transaction.atomic
def _save(camera: Camera, pairs: Any, size: tuple[int, int] | None) -> None:
    camera.points, camera.size = pairs, size
    camera.coverage = sight.view_of(pairs, size, camera.floor.bounds)[1]
    camera.floor.revise()
    camera.save(update_fields=["points", "size", "coverage"])


def _points_for(camera: Camera, size: tuple[int, int]) -> list[Any]:
    """The stored points in the still's pixels. They are of no use on a still of another shape."""
    if not camera.size or not math.isclose(size[0] / size[1], camera.size[0] / camera.size[1], rel_tol=0.01):
        return []
    factor = size[0] / camera.size[0]
    return [{**pair, "pixel": [round(value * factor, 2) for value in pair["pixel"]]} for pair in camera.points]


def _verdict(errors: list[float | None], step: int) -> dict[str, str]:
    worst = max(math.inf if error is None else error for error in errors)
    if worst > POOR_METRES:
        tone, words = "warn", _("The points disagree by up to %(worst).2f m. Move or remove the worst one.")
    elif len(errors) == 4:
        tone, words = "", _("Four points always fit exactly: add a fifth to measure the error.")
    else:
        tone, words = "good", _("The points agree to within %(worst).2f m.")
    look = _("The grid's %(step)s m squares should lie flat on the floor.") % {"step": step}
    return {"tone": tone, "verdict": f"{words % {'worst': worst}} {look}"}


def _take(camera: Camera, key: str) -> io.BytesIO:
    # Video libraries take long to load, and nothing else in the server needs them.
    from ingest.video import take_still

    source = next((stream for stream in camera.streams() if stream.key == key), None)
    if source is None:
        raise ValidationError(_("That connection no longer serves this camera."))
    try:
        return io.BytesIO(take_still(source.address))
    except (OSError, ValueError) as error:
        # The error itself may quote the stream's password.
        raise ValidationError(_("The camera gave no picture. Check its connection, or upload a still.")) from error
