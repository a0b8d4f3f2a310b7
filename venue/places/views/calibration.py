"""A camera's still, its calibration and its ignore areas."""

import hashlib
import io
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import orjson
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpResponse, HttpResponseBase, JsonResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from tracking.calibration import Calibration
from tracking.lens_fitting import LEAST_PAIRS
from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.live.plans import plan_of
from venue.places import demo, images, sight, stills
from venue.places.models import Camera
from venue.places.shapes import IgnoreAreasField, PairsField
from venue.places.views.floors import picture

POOR_METRES = 0.3
# Pairs of points and ignore areas, in the still's pixels.
Marks = tuple[list[Any], list[Any]]


@allow()
def calibration(request: VenueRequest, floor: int, camera: int) -> HttpResponse:
    chosen, where = camera_of(request, floor, camera), [request.venue.slug, floor, camera]
    size = images.size_of(chosen.still)
    marks = saved = _saved_marks(chosen)
    if request.method == "POST":
        try:
            marks = marks_in(request.POST, chosen)
            _save(chosen, marks, request.POST.get("version"))
        except ValidationError as error:
            messages.error(request, error.messages[0])
        else:
            audit.record(request, gettext_noop("Calibrated a camera"), chosen)
            messages.success(request, _("%(camera)s is calibrated.") % {"camera": chosen})
            return redirect("places:floors", request.venue.slug)
    page = {
        "key": chosen.key,
        "plan": plan_of(chosen.floor),
        "still": reverse("places:still", args=where),
        "size": size,
        "points": marks[0],
        "ignore": marks[1],
        "unsaved": marks != saved,
        "preview": reverse("places:preview", args=where),
        "check": reverse("places:check", args=where),
        "poor": POOR_METRES,
    }
    context = {
        "camera": chosen,
        "floor": chosen.floor,
        "page": page,
        "streams": chosen.streams(),
        "drawn": demo.is_drawn(chosen),
        "version": _version(chosen),
        "reshaped": size and chosen.points and not saved[0],
    }
    return render(request, "places/calibration.html", context)


@allow()
@require_POST
def preview(request: VenueRequest, floor: int, camera: int) -> HttpResponse:
    chosen = camera_of(request, floor, camera)
    try:
        points, _ignore = marks_in(request.POST, chosen)
        fitted, covered = sight.view_of(points, images.size_of(chosen.still), chosen.floor.bounds)
    except ValidationError as error:
        return JsonResponse({"problem": error.messages[0], "tone": "" if error.code == "few" else "error"})
    errors = [round(error, 3) if math.isfinite(error) else None for error in fitted.errors().tolist()]
    step, grid = sight.grid(fitted, covered)
    walls = sight.in_picture(fitted, covered, chosen.floor.walls)
    drawing = {"errors": errors, "coverage": covered, "grid": grid, "walls": walls}
    return JsonResponse({**drawing, **_verdict(errors, step), "lens": _on_lens(fitted)})


@allow()
def still(request: VenueRequest, floor: int, camera: int) -> HttpResponseBase:
    chosen = camera_of(request, floor, camera)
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


def camera_of(request: VenueRequest, floor: int, camera: int) -> Camera:
    return get_object_or_404(Camera, pk=camera, floor=floor, floor__venue=request.venue)


def marks_in(posted: QueryDict, camera: Camera) -> Marks:
    """A form that does not mention ignore areas keeps the camera's."""
    try:
        points = orjson.loads(posted.get("points", ""))
        ignore = orjson.loads(posted.get("ignore", "")) if "ignore" in posted else _saved_marks(camera)[1]
    except ValueError:
        raise ValidationError(_("The points did not arrive whole. Reload the page.")) from None
    return PairsField(required=False).clean(points), IgnoreAreasField(required=False).clean(ignore)


def same_shape(size: Sequence[float], other: Sequence[float]) -> bool:
    return math.isclose(size[0] / size[1], other[0] / other[1], rel_tol=0.01)


@transaction.atomic
def _save(camera: Camera, marks: Marks, version: str | None) -> None:
    """`version` is that of the page which sent the marks. Sending the same marks twice is no conflict."""
    # The floor is locked first, as the editor does.
    camera.floor.revise()
    camera.refresh_from_db(fields=["points", "ignore", "size", "still"])
    if version not in (None, _version(camera)) and marks != _saved_marks(camera):
        raise ValidationError(
            _(
                "Nothing was saved, because someone else has changed this camera meanwhile. "
                "Save again to replace their points and ignore areas with yours, or leave this page to keep theirs."
            )
        )
    size = images.size_of(camera.still)
    coverage = sight.view_of(marks[0], size, camera.floor.bounds)[1]
    Camera.objects.filter(pk=camera.pk).update(points=marks[0], ignore=marks[1], size=size, coverage=coverage)


def _version(camera: Camera) -> str:
    marked = [camera.still.name, camera.points, camera.ignore]
    return hashlib.sha256(orjson.dumps(marked, option=orjson.OPT_SORT_KEYS)).hexdigest()


def _saved_marks(camera: Camera) -> Marks:
    """They are of no use on a still of another shape."""
    size = images.size_of(camera.still)
    if not size or not camera.size or not same_shape(size, camera.size):
        return [], []
    factor = size[0] / camera.size[0]

    def scaled(pixels: Any) -> Any:
        return pixels if factor == 1 else np.multiply(pixels, factor).round(2).tolist()

    return [{**pair, "pixel": scaled(pair["pixel"])} for pair in camera.points], list(map(scaled, camera.ignore))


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


def _on_lens(fitted: Calibration) -> str:
    after, before = fitted.errors(), fitted.errors_without_lens()
    if len(after) < LEAST_PAIRS:
        return _(
            "If the lens bends straight lines, mark at least %(count)s pairs, some of them near the picture's edges."
        ) % {"count": LEAST_PAIRS}
    if not fitted.lens.distortion:
        return _("These points show no bending by the lens, so none is corrected.")
    # Without the lens, a far point may lie above the horizon and have no error to count.
    both = np.isfinite(after + before)
    words = _("Dosen corrects this wide lens: the mean error is %(before).2f m before and %(after).2f m after.")
    return words % {"before": before[both].mean(), "after": after[both].mean()}


def _take(camera: Camera, key: str) -> io.BytesIO:
    # Video libraries take long to load, and most of the server does without them.
    from ingest.video import take_still

    source = stills.stream_of(camera, key)
    with stills.faults_explained():
        return io.BytesIO(take_still(source.address))
