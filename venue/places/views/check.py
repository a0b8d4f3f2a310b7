"""“Check what it sees”: a fresh picture with its detections. It goes to the administrator's page and nowhere else."""

import base64
import threading
from collections.abc import Generator
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from django.core.exceptions import ValidationError
from django.http import HttpResponse, JsonResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from ingest.boxes import on_floor
from ingest.ignore_areas import ignored
from tracking.calibration import Calibration
from tracking.observations import WEAK_BELOW, Floats
from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.places import demo, images, sight, stills
from venue.places.models import Camera
from venue.places.views.calibration import camera_of, marks_in, same_shape

if TYPE_CHECKING:
    from ingest.video.files import Image

# A check takes a core for some seconds, and the server may also be fusing.
_running = threading.Lock()


@allow()
@require_POST
@never_cache
def check(request: VenueRequest, floor: int, camera: int) -> HttpResponse:
    """By the posted points and ignore areas, or without any by the saved ones."""
    chosen = camera_of(request, floor, camera)
    if not _running.acquire(blocking=False):
        return JsonResponse({"error": _("Another check is running. Try again in a few seconds.")}, status=409)
    try:
        if "points" in request.POST:
            points, ignore = marks_in(request.POST, chosen)
            calibration = sight.calibrate(points, images.size_of(chosen.still), ignore)
        elif chosen.points:
            calibration = sight.calibrate(chosen.points, chosen.size, chosen.ignore)
        else:
            raise ValidationError(_("Calibrate the camera first: people cannot be placed without it."))
        answer = _look(chosen, calibration, request.POST.get("stream", ""))
    except ValidationError as error:
        return JsonResponse({"error": error.messages[0]}, status=400)
    finally:
        _running.release()
    audit.record(request, gettext_noop("Checked what a camera sees"), chosen)
    return JsonResponse(answer)


def _look(camera: Camera, calibration: Calibration, stream: str) -> dict[str, Any]:
    # Video libraries take long to load, and most of the server does without them.
    from ingest.video.checking import RATE, WATCH_SECONDS, Checker

    frames, model = _frames(camera, stream, RATE)
    try:
        checker = Checker(calibration, Path(model) if model else None)
    except ValueError as error:
        words = _("This server cannot load the detector model. Check the model file and the connection's settings.")
        raise ValidationError(words) from error
    with stills.faults_explained(), closing(frames):
        snapshot = checker.look(frames)
    warnings = []
    if checker.needs_motion:
        words = _(
            "This check used background subtraction for %(seconds)s s, so it found only people who moved meanwhile, "
            "and it may box the place that someone has just left."
        )
        warnings.append(words % {"seconds": WATCH_SECONDS})
    if not same_shape(snapshot.size, calibration.size):
        warnings.append(
            _("The picture has another shape than the calibrated one. Take a new still and calibrate again.")
        )
    return {
        "image": f"data:image/jpeg;base64,{base64.b64encode(snapshot.jpeg).decode()}",
        "size": calibration.size,
        "ignore": calibration.ignore,
        "boxes": [_box(camera, calibration, row) for row in snapshot.boxes],
        "warnings": warnings,
    }


def _frames(camera: Camera, stream: str, fps: float) -> tuple[Generator["Image"], str | None]:
    """The camera's pictures from now on, and the connection's own model."""
    from ingest.video.watching import paced

    if not stream and demo.is_drawn(camera):
        return demo.frames(fps), None
    source = stills.stream_of(camera, stream)
    return (image for _, image in paced(source.address, fps, threading.Event())), source.options.get("model")


def _box(camera: Camera, calibration: Calibration, row: Floats) -> dict[str, Any]:
    found = on_floor(camera.key, calibration, np.zeros(1), row[None])
    if not len(found):
        kind, place = "ignored" if ignored(calibration, row[None])[0] else "nowhere", None
    else:
        kind, place = "weak" if found.score[0] < WEAK_BELOW else "person", [float(found.x[0]), float(found.y[0])]
    return {"box": row[:4].round(1).tolist(), "kind": kind, "place": place}
